//! The command as the caller of a run: it starts one, shows how it goes, and prints its result.

use std::io::{Write, stdout};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use scalarize::Progress;
use scalarize::problems::files::unless_stdout;
use scalarize::problems::{Caller, Error, Format, Note, Outcome, Request, Run, Stage};
use scalarize::results::Document;

use crate::output::{Sink, StatusLine, note, width_of};

const HOW_TO_GET_ALL: &str = "To get all, add --output FILE or redirect the output. For a shorter \
    list with its own guarantee, add --max-solutions K.";

static STATUS: Mutex<Option<StatusLine>> = Mutex::new(None);

fn status() -> MutexGuard<'static, Option<StatusLine>> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the line of progress off the screen.
pub(crate) fn end_status() {
    status().take();
}

/// It passes each stage on to this function too.
struct Terminal(fn(Stage<'_>));

impl Caller for Terminal {
    fn spelling(&self) -> fn(&str, Option<&str>) -> String {
        |name, value| match (name.replace('_', "-"), value) {
            (name, None | Some("true")) => format!("--{name}"),
            (name, Some("false")) if name == "directed" => "--undirected".into(),
            (name, Some("false")) => format!("--no-{name}"),
            (name, Some(value)) => format!("--{name} {value}"),
        }
    }

    fn note(&self, Note { text, .. }: &Note) {
        note(text);
    }

    fn stage(&self, stage: Stage<'_>) {
        self.0(stage);
        let mut status = status();
        if status.is_none() && !matches!(stage, Stage::Building { .. }) {
            *status = StatusLine::show();
        }
        if let (Some(status), Stage::Preparing { left, nodes }) = (&*status, stage) {
            status.describe(format!("preparing, {left} of {nodes} nodes left"));
        }
    }

    fn wants_progress(&self) -> bool {
        status().is_some()
    }

    fn progress(&self, progress: &Progress) {
        status().iter().for_each(|status| status.update(progress));
    }
}

/// Starts a run whose notes and progress go to the terminal.
pub(crate) fn start(mut request: Request, on_stage: fn(Stage<'_>)) -> Result<Run> {
    request.caller = Some(Arc::new(Terminal(on_stage)));
    Ok(request.start()?)
}

/// Writes the result and its pictures, and then fails if the solver did.
pub(crate) fn present(outcome: &Outcome, run: &Run) -> Result<()> {
    end_status();
    let (document, format) = (outcome.document(), run.request().format);
    if format == Format::Csv {
        note(document.sentence());
        document.directed().into_iter().for_each(note_direction);
    }
    // The table has it in its text.
    document.advice().into_iter().filter(|_| format != Format::Table).for_each(note);
    let saved = fill_output(run, |out| match format {
        Format::Table => out.write_all(table(document, run).as_bytes()),
        _ => outcome.write(out),
    });
    // A file that fails does not hold up the others.
    let pictures = outcome.save_pictures();
    saved?;
    pictures?;
    document.failure().map_or(Ok(()), |cause| Err(Error::Solver(cause.into()).into()))
}

/// Lets `fill` write to the run's output, or else to standard output.
pub(crate) fn fill_output(
    run: &Run,
    fill: impl FnOnce(&mut Sink<'_>) -> std::io::Result<()>,
) -> Result<()> {
    Sink::fill(unless_stdout(run.request().output.clone()).as_deref(), fill)
}

/// For CSV, which has no place for it.
pub(crate) fn note_direction(directed: bool) {
    note(match directed {
        true => "edges are taken as directed (see --undirected)",
        false => "edges are taken as undirected (see --directed)",
    });
}

/// The columns of the terminal that the result goes to, if it goes to one.
pub(crate) fn screen_width(run: &Run) -> Option<usize> {
    width_of(stdout()).filter(|_| unless_stdout(run.request().output.clone()).is_none())
}

pub(crate) fn table(document: &Document, run: &Run) -> String {
    screen_width(run)
        .map_or_else(|| document.to_string(), |width| document.to_screen(width, HOW_TO_GET_ALL))
}
