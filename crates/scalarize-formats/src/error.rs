//! The one error of all readers: a place and a cause.

use std::fmt;

/// What messages call data in memory. It has rows in place of lines, and its columns go by their headings.
pub(crate) const IN_MEMORY: &str = "the data";

/// Why a file could not be read, and where.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    cause: Cause,
}

impl Error {
    pub(crate) fn new(file: &str, cause: Cause) -> Self {
        Self(Box::new(Details { file: file.to_owned(), line: None, column: None, cause }))
    }

    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    pub(crate) fn in_column(mut self, column: usize) -> Self {
        self.0.column = Some(column);
        self
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, counted from 1, if one is at fault.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The cell or word of that line, counted from 1, if one is at fault.
    pub fn column(&self) -> Option<usize> {
        self.0.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.file() == IN_MEMORY {
            self.line().filter(|&row| row > 0).map_or(Ok(()), |row| write!(f, "row {row}: "))?;
            return self.cause().fmt(f);
        }
        f.write_str(self.file())?;
        if let Some(line) = self.line() {
            write!(f, ", line {line}")?;
        }
        if let Some(column) = self.column() {
            write!(f, ", column {column}")?;
        }
        write!(f, ": {}", self.cause())
    }
}

impl std::error::Error for Error {}

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It could not be opened or decompressed.
    #[error("{0}")]
    Io(std::io::Error),
    /// It is not text in a supported encoding.
    #[error("this is not text in the expected encoding; save it as UTF-8, or state its encoding")]
    Encoding,
    /// It breaks the rules of its format.
    #[error("{0}")]
    Malformed(String),
    /// A cost is negative where none may be.
    #[error("the cost {0} is negative, and this problem needs costs of 0 or more")]
    NegativeCost(f64),
    /// It can be read in more than one way.
    #[error("{0}")]
    Ambiguous(String),
    /// It does not describe the same structure as another file.
    #[error("{0}")]
    Mismatch(String),
    /// It lacks an objective that was asked for, or one was asked for twice.
    #[error("{0}")]
    Objectives(String),
    /// It is a workbook that lacks a sheet that was asked for, or leaves open which one to read.
    #[error("{0}")]
    Sheets(String),
    /// It uses a part of its format that is not read.
    #[error("{0}")]
    Unsupported(String),
    /// It is past a limit on sizes.
    #[error("{0}")]
    TooLarge(String),
}

impl Cause {
    /// Adds a remedy to the message about a malformed file.
    pub(crate) fn with_hint(self, hint: &str) -> Self {
        match self {
            Self::Malformed(message) => Self::Malformed(format!("{message}; {hint}")),
            other => other,
        }
    }

    pub(crate) fn expected(what: &str, found: &str) -> Self {
        let shown: String = found.chars().take(40).collect();
        Self::Malformed(match found {
            "" => format!("expected {what}, found nothing"),
            _ => format!("expected {what}, found {shown:?}"),
        })
    }
}
