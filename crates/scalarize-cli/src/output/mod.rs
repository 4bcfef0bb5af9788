//! Results go to standard output or a file; notes go to standard error.

mod screen;
mod sink;
mod status;

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use scalarize::results::text::inert;

pub(crate) use screen::width_of;
pub(crate) use sink::Sink;
pub(crate) use status::StatusLine;

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    Sink::fill(None, |out| out.write_all(text.as_bytes()))
}

pub(crate) fn note(message: impl Display) {
    let message = inert(&message.to_string());
    StatusLine::clear();
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(std::io::stderr(), "scalarize: {message}");
}
