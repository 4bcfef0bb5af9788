//! The way of a result to its file or to standard output.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use scalarize::problems::files::{Channel, unless_reader_left};

/// Where a result goes. If its file fails, standard output takes over, so that no work is lost.
pub(crate) struct Sink<'a> {
    /// The file, until it fails.
    path: Option<&'a Path>,
    channel: Channel,
    failure: Option<anyhow::Error>,
}

impl<'a> Sink<'a> {
    /// Lets `fill` write a result to `path`, or else to standard output.
    pub(crate) fn fill(
        path: Option<&'a Path>,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> Result<()> {
        let mut sink = Self { path, channel: Channel::direct(io::stdout()), failure: None };
        let opened = path.map_or(Ok(()), |path| Channel::open(path).map(|to| sink.channel = to));
        let outcome = (opened.or_else(|error| sink.fall_back(error)))
            .and_then(|()| fill(&mut sink))
            .and_then(|()| sink.channel.commit().or_else(|error| sink.fall_back(error)));
        unless_reader_left(outcome).context("cannot write to standard output")?;
        sink.failure.map_or(Ok(()), Err)
    }

    fn fall_back(&mut self, error: io::Error) -> io::Result<()> {
        let is_fault = !matches!(error.kind(), ErrorKind::BrokenPipe | ErrorKind::Interrupted);
        let Some(path) = self.path.take_if(|_| is_fault) else { return Err(error) };
        let remark = format!("cannot write {}, so standard output has the result", path.display());
        self.failure = Some(anyhow::Error::new(error).context(remark));
        std::mem::replace(&mut self.channel, Channel::direct(io::stdout()))
            .divert(self.channel.writer())?;
        self.flush()
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.channel.writer().write(bytes).or_else(|error| {
            self.fall_back(error)?;
            self.channel.writer().write(bytes)
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.channel.writer().flush()
    }
}
