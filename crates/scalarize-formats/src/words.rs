//! A cursor over words separated by blanks, which knows its line and column.

use crate::{Cause, Error, Options, Source, limits};

/// Whole numbers of up to this many digits are exact in an `f64`.
const EXACT_DIGITS: usize = 15;

/// A file may claim this many nodes, however short it is.
const NODES_ON_TRUST: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Words<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    line: usize,
    column: usize,
}

impl<'a> Words<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        Self { source, text: source.text(), at: 0, line: 1, column: 0 }
    }

    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// Moves to the next word of this line and returns its first byte, if there is one.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => return None,
                byte => return Some(byte),
            }
        }
    }

    /// Moves to the next word, on whichever line, and returns its first byte.
    #[inline]
    pub(crate) fn seek(&mut self) -> Option<u8> {
        loop {
            if let Some(byte) = self.peek() {
                return Some(byte);
            }
            if self.at == self.text.len() {
                return None;
            }
            self.at += 1;
            self.line += 1;
            self.column = 0;
        }
    }

    /// Like [`Self::seek`], but passes over comments that run from `mark` or `#` to the line's end.
    pub(crate) fn seek_past_comments(&mut self, mark: u8) -> Option<u8> {
        while self.seek()?.eq_ignore_ascii_case(&mark) || self.peek() == Some(b'#') {
            self.rest_of_line();
        }
        self.peek()
    }

    /// Takes the next word of this line: empty if there is none.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a str {
        self.peek();
        let start = self.at;
        while !ends_word(self.text.as_bytes().get(self.at)) {
            self.at += 1;
        }
        self.column += 1;
        &self.text[start..self.at]
    }

    /// Takes what is left of this line.
    pub(crate) fn rest_of_line(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.find('\n').unwrap_or(rest.len());
        self.at += length;
        self.column = 0;
        rest[..length].trim()
    }

    /// Takes the next word if it is a short run of digits.
    #[inline(always)]
    fn digits(&mut self) -> Option<u64> {
        self.peek()?;
        let bytes = self.text.as_bytes();
        let (mut end, mut value) = (self.at, 0_u64);
        while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        (end - self.at <= EXACT_DIGITS && ends_word(bytes.get(end))).then(|| {
            self.at = end;
            self.column += 1;
            value
        })
    }

    /// Takes a whole line if it is `tag` and just enough short numbers, each after one blank.
    /// Takes nothing otherwise. This is the form of nearly all lines of large files.
    #[inline(always)]
    pub(crate) fn plain_line(&mut self, tag: u8, numbers: &mut [u32]) -> Option<()> {
        let mut rest = self.text.as_bytes()[self.at..].strip_prefix(&[tag])?;
        for number in numbers {
            let digits = rest.strip_prefix(b" ")?;
            let (value, length) = leading_digits(*digits.first_chunk()?)?;
            *number = value;
            rest = &digits[length..];
        }
        matches!(rest, [b'\n' | b'\r', ..]).then(|| self.at = self.text.len() - rest.len())
    }

    /// Takes a whole number from this line.
    #[inline(always)]
    pub(crate) fn count(&mut self, what: &str) -> Result<u64, Error> {
        self.digits().ok_or_else(|| self.unexpected(what))
    }

    /// Takes a number in `1..=count` from this line, and returns it counted from 0.
    #[inline(always)]
    pub(crate) fn index(&mut self, what: &str, count: u32) -> Result<u32, Error> {
        match self.count(what)? {
            number if (1..=u64::from(count)).contains(&number) => Ok(number as u32 - 1),
            number => Err(self.out_of_range(what, count, number)),
        }
    }

    #[cold]
    fn out_of_range(&self, what: &str, count: u32, number: u64) -> Error {
        self.malformed(format!("expected {what} from 1 to {count}, found {number}"))
    }

    /// Takes a cost from this line.
    #[inline(always)]
    pub(crate) fn cost(&mut self, options: &Options) -> Result<f64, Error> {
        match self.digits() {
            Some(value) => Ok(value as i64 as f64),
            None => options.cost(self.word()).map_err(|cause| self.error(cause)),
        }
    }

    /// Accepts a header's number of nodes, unless the file is far too short to speak of them.
    pub(crate) fn plausible_nodes(&self, claim: u64) -> Result<u32, Error> {
        limits::NODES.admit(claim).map_err(|cause| self.error(cause))?;
        let most = self.text.len().max(NODES_ON_TRUST);
        u32::try_from(claim).ok().filter(|&nodes| nodes as usize <= most).ok_or_else(|| {
            let bytes = self.text.len();
            self.malformed(format!("a file of {bytes} bytes cannot describe {claim} nodes"))
        })
    }

    /// Fails unless this line is finished.
    #[inline]
    pub(crate) fn end_of_line(&mut self) -> Result<(), Error> {
        self.peek().map_or(Ok(()), |_| Err(self.unexpected("the end of the line")))
    }

    /// An error about the next word.
    #[cold]
    pub(crate) fn unexpected(&mut self, what: &str) -> Error {
        let found = self.word();
        self.error(Cause::expected(what, found))
    }

    /// An error about the word or line taken last.
    #[cold]
    pub(crate) fn error(&self, cause: Cause) -> Error {
        let error = self.source.error(cause).on_line(self.line);
        if self.column == 0 { error } else { error.in_column(self.column) }
    }

    pub(crate) fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(Cause::Malformed(message.into()))
    }
}

#[inline]
fn ends_word(byte: Option<&u8>) -> bool {
    matches!(byte, None | Some(b' ' | b'\t' | b'\r' | b'\n'))
}

/// The value and length of the run of digits that opens `bytes`, if there is one. All eight bytes
/// are handled at once, since a loop would mispredict the end of each number.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> Option<(u32, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    let above_nine = (digits | digits.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
    let length = above_nine.trailing_zeros() / 8;
    let ones = digits.checked_shl(64 - 8 * length)?;
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours as u32) * 10_000 + (fours >> 32) as u32, length as usize))
}
