//! The one place where bytes become text.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::{Cause, Error};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A named text: the input of every reader.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Takes UTF-8 bytes, gzipped or not. Errors and unnamed objectives are called after `name`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let name = name.into();
        let bytes = decompress(bytes.into()).map_err(|io| Error::new(&name, Cause::Io(io)))?;
        let text = decode(&name, bytes)?;
        Ok(Self { name, text })
    }

    /// Reads a file, gzipped or not.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let bytes = std::fs::read(path).map_err(|io| Error::new(&name, Cause::Io(io)))?;
        Self::new(name, bytes)
    }

    /// The name that errors show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name without folders and extensions: `a/NY.d.gr.gz` gives `NY.d`.
    pub(crate) fn stem(&self) -> String {
        let name = self.name.strip_suffix(".gz").unwrap_or(&self.name);
        Path::new(name).file_stem().map_or(name.into(), |stem| stem.to_string_lossy().into())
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

fn decompress(bytes: Vec<u8>) -> std::io::Result<Vec<u8>> {
    if !bytes.starts_with(&GZIP_MAGIC) {
        return Ok(bytes);
    }
    let mut plain = Vec::new();
    MultiGzDecoder::new(bytes.as_slice())
        .read_to_end(&mut plain)
        .map_err(|io| std::io::Error::new(io.kind(), format!("damaged gzip data ({io})")))?;
    Ok(plain)
}

fn decode(name: &str, mut bytes: Vec<u8>) -> Result<String, Error> {
    if bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }
    // UTF-16 without a mark is valid UTF-8 with a zero in every other byte.
    if bytes.iter().take(64).any(|&byte| byte == 0) {
        return Err(Error::new(name, Cause::Encoding));
    }
    let text = String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        Error::new(name, Cause::Encoding).on_line(valid.split(|&byte| byte == b'\n').count())
    })?;
    let has_lone_return = text.match_indices('\r').any(|(at, _)| !text[at..].starts_with("\r\n"));
    Ok(if has_lone_return { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}
