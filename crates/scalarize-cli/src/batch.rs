//! `path --queries`: the answers are written as they come.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Result, bail};
use scalarize::formats::Source;
use scalarize::problems::{Answered, Error, Format, Network, Run, Trip};

use crate::failure::Failure;
use crate::output::{StatusLine, note};
use crate::{abandon, terminal};

pub(crate) fn answer(network: &Network, queries: &Source, run: &Run) -> Result<()> {
    abandon::call_off();
    if run.request().format == Format::Csv {
        terminal::note_direction(network.is_directed());
    }
    let [any_usable, any_failure] = [false; 2].map(AtomicBool::new);
    let status = StatusLine::show();
    let finish = |answered: Answered| {
        match answered.outcome.as_ref().map(|outcome| outcome.document().failure()) {
            Ok(None) => any_usable.store(true, Relaxed),
            Err(Error::Input(_)) => {}
            Err(_) => any_failure.store(true, Relaxed),
            Ok(Some(cause)) => {
                note(format_args!("{}: {cause}", answered.place));
                any_failure.store(true, Relaxed);
            }
        }
        status.iter().for_each(StatusLine::count_query);
        let text =
            answered.text(network.objectives(), run, |document| terminal::table(document, run));
        let size = text.len();
        (text, size)
    };

    let (shares_screen, mut was_cut_short) = (terminal::screen_width(run).is_some(), true);
    terminal::fill_output(run, |out| {
        out.write_all(run.batch_header(network.objectives()).as_bytes())?;
        network.paths(Trip::all_in(queries, run), run, finish, |text: String| {
            if shares_screen {
                StatusLine::clear();
            }
            out.write_all(text.as_bytes()).and_then(|()| out.flush())
        })?;
        was_cut_short = false;
        Ok(())
    })?;
    if was_cut_short || any_usable.into_inner() {
        Ok(())
    } else if any_failure.into_inner() || run.request().cancel.is_cancelled() {
        Err(Failure::NoResult.into())
    } else {
        bail!("{} has no valid query", queries.name())
    }
}
