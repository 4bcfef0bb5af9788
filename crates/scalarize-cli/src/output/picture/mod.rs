//! `--plot` and `--report`.

mod axis;
mod band;
mod canvas;
mod history;
mod plot;
mod report;
mod text;

use anyhow::Result;

use super::file::{Files, replace};
use crate::document::Document;

/// Writes the pictures that were asked for. One that fails does not hold up the other.
pub(super) fn write(document: &Document, files: &Files) -> Result<()> {
    let plot = files.plot.as_ref().map(|path| replace(path, &plot::standalone(document)));
    let report = files.report.as_ref().map(|path| replace(path, &report::render(document)));
    plot.into_iter().chain(report).collect()
}
