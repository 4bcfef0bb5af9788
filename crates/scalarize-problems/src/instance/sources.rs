//! The one way in which a file is opened.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use scalarize_formats::{Cause, Sheets, Source};

use crate::caller::NoteKind;
use crate::error::Result;
use crate::run::Run;

impl Run {
    /// Reads a file, or one sheet of a workbook. `-` is standard input.
    pub fn open(&self, path: &Path) -> Result<Source> {
        let mut sources = self.read(path, Sheets::Only)?;
        ensure!(
            sources.len() == 1,
            "{}: only one {} can be read here",
            path.display(),
            self.name("sheet")
        );
        Ok(sources.remove(0))
    }

    /// Reads files. Each sheet that is asked for counts as a file of its own.
    pub(crate) fn open_all(
        &self,
        paths: &[PathBuf],
        by_default: Sheets<'_>,
    ) -> Result<Vec<Source>> {
        ensure!(!paths.is_empty(), "no file was given");
        let all = paths.iter().map(|path| self.read(path, by_default));
        Ok(all.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn read(&self, path: &Path, by_default: Sheets<'_>) -> Result<Vec<Source>> {
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
        self.files.spare("input", path)?;
        let (named, encoding) = (&self.request.sheet, self.request.encoding);
        let sheets = if named.is_empty() { by_default } else { Sheets::Named(named) };
        let sources = if path == Path::new("-") {
            ensure!(!STDIN_IS_TAKEN.swap(true, Relaxed), "only one file can be - (standard input)");
            Source::read_sheets("stdin", std::io::stdin().lock(), encoding, sheets)
        } else {
            Source::open_sheets(path, encoding, sheets)
        };
        let sources = sources.map_err(|error| match error.cause() {
            Cause::Encoding => input!("{error} with {}", self.name("encoding")),
            Cause::Sheets(_) => input!("{error} with {}", self.name("sheet")),
            _ => error.into(),
        })?;
        for source in &sources {
            let setting = self.name(if source.is_sheet() { "sheet" } else { "encoding" });
            source
                .notes()
                .iter()
                .for_each(|text| self.note(NoteKind::Data, format_args!("{text} (see {setting})")));
        }
        Ok(sources)
    }
}
