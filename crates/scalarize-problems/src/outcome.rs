//! The result of a run, and its files.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use scalarize_results::{Document, Map};

use crate::caller::Note;
use crate::choice::Positions;
use crate::error::Result;
use crate::files::{Files, replace};
use crate::request::Format;
use crate::run::Run;

/// The result of a run. If the solver failed on the way, [the document says so](Document::failure).
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) document: Document,
    pub(crate) positions: Vec<Positions>,
    pub(crate) map: Option<Arc<Map>>,
    notes: Vec<Note>,
    format: Format,
    files: Files,
}

impl Outcome {
    /// An outcome that has only a document, to be written as `run` asks.
    pub fn new(document: Document, run: &Run) -> Self {
        let (notes, format, files) = (run.notes(), run.request.format, run.files.clone());
        Self { document, positions: Vec::new(), map: None, notes, format, files }
    }

    pub(crate) fn with_notes_of(self, run: &Run) -> Self {
        Self { notes: run.notes(), ..self }
    }

    /// The solutions, what is claimed for them, and the proof.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document and the positions, by value.
    pub fn into_parts(self) -> (Document, Vec<Positions>) {
        (self.document, self.positions)
    }

    /// Each of the document's solutions by position.
    pub fn positions(&self) -> &[Positions] {
        &self.positions
    }

    /// What was assumed or left out.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Writes the result in the request's format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let text = match self.format {
            Format::Table => self.document.to_string(),
            Format::Csv => self.document.to_csv(),
            Format::Geojson => self.with_map(Document::to_geojson),
            // Large solutions are written as they are put into words, so the whole text is never in memory.
            Format::Json => {
                return self.document.write(out).map_err(|error| match error {
                    scalarize_results::Error::Io(error) => error,
                    other => io::Error::other(other),
                });
            }
        };
        out.write_all(text.as_bytes())
    }

    /// Writes all files that the request names. One that fails does not hold up the others.
    pub fn save(&self) -> Result<()> {
        let output =
            self.files.output.iter().try_for_each(|path| replace(path, |out| self.write(out)));
        output.and(self.save_pictures())
    }

    /// The same without the `output`.
    pub fn save_pictures(&self) -> Result<()> {
        let save = |path: &Option<PathBuf>, draw: fn(&Document, &Map) -> String| {
            path.iter().try_for_each(|path| {
                replace(path, |out| out.write_all(self.with_map(draw).as_bytes()))
            })
        };
        let plot = save(&self.files.plot, |document, _| document.plot());
        plot.and(save(&self.files.report, Document::report_with_map))
            .and(save(&self.files.map, Document::plot_with_map))
    }

    /// A result that was stopped while reading has an empty map.
    fn with_map(&self, draw: fn(&Document, &Map) -> String) -> String {
        draw(&self.document, self.map.as_deref().unwrap_or(&Map::new([("", [0.0; 2]); 0], true)))
    }
}
