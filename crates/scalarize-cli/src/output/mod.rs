//! Results go to standard output or a file; notes go to standard error.

mod file;
mod screen;
mod status;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use scalarize::results::text::inert;

use crate::host;
pub(crate) use file::{Files, Sink, discard_staged_before_exit, replace, unless_stdout};
pub(crate) use screen::width_of;
pub(crate) use status::StatusLine;

/// Writes a result to a file, or else to standard output.
pub(crate) fn save(path: Option<&Path>, text: &str) -> Result<()> {
    if let Some(host) = host::current().filter(|_| path.is_none()) {
        host.output().printed += text;
        return Ok(());
    }
    Sink::fill(path, |out| out.write_all(text.as_bytes()))
}

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    save(None, text)
}

pub(crate) fn note(message: impl Display) {
    let message = inert(&message.to_string());
    if let Some(host) = host::current() {
        return host.output().notes.push(message);
    }
    StatusLine::clear();
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "scalarize: {message}");
}
