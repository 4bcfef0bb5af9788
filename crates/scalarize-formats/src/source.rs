//! Named texts, from files, streams or memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::decode::{decode, decompress};
use crate::error::IN_MEMORY;
use crate::{Cause, Encoding, Error, Sheets, limits, workbook};

/// How the file of a prepared network begins.
pub(crate) const PREPARED_MAGIC: [u8; 8] = *b"\x89SCZprep";

/// A named text: the input of every reader.
///
/// A sheet of an xlsx or ods workbook is such a text, with tabs between its cells and a line for
/// each row. Unless [`Sheets`] says otherwise, a workbook stands for its only table.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    notes: Vec<String>,
    sheet: Option<SheetOrigin>,
}

#[derive(Clone, Debug)]
struct SheetOrigin {
    /// What an unnamed objective is called.
    stem: String,
    /// The empty columns on the left, which the text leaves out.
    margin: usize,
    /// Where in the text the stored numbers start that look like groups of thousands.
    fractions: Vec<usize>,
}

impl Source {
    /// Takes bytes, gzipped or not, and detects their encoding. Errors and unnamed objectives
    /// are called after `name`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::decode(name.into(), bytes.into(), None, Sheets::Only).map(only)
    }

    /// Reads a file, gzipped or not, and detects its encoding.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_as(path, None)
    }

    /// Reads a file that has this encoding, unless a byte-order mark says otherwise.
    pub fn open_as(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self, Error> {
        Self::open_sheets(path, encoding, Sheets::Only).map(only)
    }

    /// Like [`Self::open_as`], with a source for each chosen sheet of a workbook: at least one.
    pub fn open_sheets(
        path: impl AsRef<Path>,
        encoding: Option<Encoding>,
        sheets: Sheets<'_>,
    ) -> Result<Vec<Self>, Error> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|io| Error::new(&name, Cause::Io(io)))?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        limits::BYTES.admit(length).map_err(|cause| Error::new(&name, cause))?;
        Self::fill(name, Vec::with_capacity(length as usize), file, encoding, sheets)
    }

    /// Like [`Self::open_as`], for a stream such as standard input.
    pub fn read(
        name: impl Into<String>,
        stream: impl Read,
        encoding: Option<Encoding>,
    ) -> Result<Self, Error> {
        Self::read_sheets(name, stream, encoding, Sheets::Only).map(only)
    }

    /// Like [`Self::open_sheets`], for a stream.
    pub fn read_sheets(
        name: impl Into<String>,
        stream: impl Read,
        encoding: Option<Encoding>,
        sheets: Sheets<'_>,
    ) -> Result<Vec<Self>, Error> {
        Self::fill(name.into(), Vec::new(), stream, encoding, sheets)
    }

    fn fill(
        name: String,
        mut bytes: Vec<u8>,
        stream: impl Read,
        encoding: Option<Encoding>,
        sheets: Sheets<'_>,
    ) -> Result<Vec<Self>, Error> {
        let length = stream.take(limits::BYTES.most + 1).read_to_end(&mut bytes).map_err(Cause::Io);
        length
            .and_then(|length| limits::BYTES.admit(length as u64))
            .map_err(|cause| Error::new(&name, cause))?;
        Self::decode(name, bytes, encoding, sheets)
    }

    fn decode(
        name: String,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
        sheets: Sheets<'_>,
    ) -> Result<Vec<Self>, Error> {
        let bytes = decompress(bytes).map_err(|cause| Error::new(&name, cause))?;
        if bytes.starts_with(&PREPARED_MAGIC) {
            let message = "this is a prepared network, which serves only for routes: as the one file, not compressed";
            return Err(Error::new(&name, Cause::Unsupported(message.into())));
        }
        if workbook::recognises(&bytes) {
            return Self::from_workbook(&name, &bytes, sheets);
        }
        let (text, note) = decode(bytes, encoding).map_err(|cause| Error::new(&name, cause))?;
        let notes = note.iter().map(|note| format!("{name}: {note}")).collect();
        Ok(vec![Self { name, text, notes, sheet: None }])
    }

    fn from_workbook(file: &str, bytes: &[u8], sheets: Sheets<'_>) -> Result<Vec<Self>, Error> {
        let workbook::Chosen { sheets, has_several, mut note } =
            workbook::read(file, bytes, sheets)?;
        let source = |sheet: workbook::SheetText| Self {
            name: workbook::sheet_name(file, &sheet.name),
            text: sheet.text,
            notes: note.take().iter().map(|note| format!("{file}: {note}")).collect(),
            sheet: Some(SheetOrigin {
                stem: if has_several { sheet.name } else { stem(file) },
                margin: sheet.margin,
                fractions: sheet.fractions,
            }),
        };
        Ok(sheets.into_iter().map(source).collect())
    }

    /// What stands for data in memory where a reader names its source.
    pub(crate) fn of_table() -> Self {
        Self { name: IN_MEMORY.into(), text: String::new(), notes: Vec::new(), sheet: None }
    }

    pub(crate) fn is_table(&self) -> bool {
        self.name == IN_MEMORY
    }

    /// Whether this is a sheet of a workbook.
    pub fn is_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    /// The number that the user knows a column by, for a cell counted from 0.
    pub(crate) fn column_number(&self, cell: usize) -> usize {
        cell + 1 + self.sheet.as_ref().map_or(0, |sheet| sheet.margin)
    }

    /// A slice of the text, spelt for reading it as a number. A workbook's stored 1.234 gets a
    /// further 0, so that it cannot pass for 1234.
    pub(crate) fn figure<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        let start = cell.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        match &self.sheet {
            Some(sheet) if sheet.fractions.binary_search(&start).is_ok() => {
                format!("{cell}0").into()
            }
            _ => cell.into(),
        }
    }

    /// What was assumed in decoding, as sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The name that errors show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What an objective is called that the text leaves unnamed.
    pub(crate) fn stem(&self) -> String {
        self.sheet.as_ref().map_or_else(|| stem(&self.name), |sheet| sheet.stem.clone())
    }

    pub(crate) fn error(&self, cause: Cause) -> Error {
        Error::new(&self.name, cause)
    }

    pub(crate) fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(Cause::Malformed(message.into()))
    }

    /// The first source and the others.
    pub(crate) fn split(sources: &[Self]) -> Result<(&Self, &[Self]), Error> {
        let none = || Error::new("input", Cause::Malformed("no file was given".into()));
        sources.split_first().ok_or_else(none)
    }
}

/// The one source that [`Sheets::Only`] gives.
fn only(mut sources: Vec<Source>) -> Source {
    sources.swap_remove(0)
}

/// The name without folders and extensions: `a/NY.d.gr.gz` gives `NY.d`.
fn stem(name: &str) -> String {
    let name = name.strip_suffix(".gz").unwrap_or(name);
    Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy().into())
}
