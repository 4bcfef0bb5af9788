//! Journals: which settings tell one run from another, and what is said about the file.

use scalarize_core::{Knowledge, MethodKind, Oracle};
use scalarize_results::journal::{Journal, Journalled, Storable};

use crate::caller::NoteKind;
use crate::decision::Decision;
use crate::error::{Context, Result};
use crate::run::Run;
use crate::solving::Solving;

/// Opens the journal, if there is one. Also gives what adaptive starts from.
pub(crate) fn open<'a, O: Oracle<Solution: Storable>>(
    journal: Journal,
    oracle: &'a O,
    &Solving { run, objectives, .. }: &Solving<'_>,
) -> Result<(Journalled<'a, O>, Knowledge<O::Solution>)> {
    let Some(path) = &run.request.journal else {
        return Ok((Journalled::off(oracle), Knowledge::default()));
    };
    run.files.spare("journal", path)?;
    let method = run.method;
    let (factor, gap) = match method {
        MethodKind::Factor(factor) => (Some(factor), None),
        MethodKind::Gap(gap) => (None, Some(gap)),
        _ => (None, None),
    };
    let decision = Decision::about(run, objectives, oracle)?;
    let journalled = journal
        .with_limits(&decision.limits, decision.exact)
        .with_setting("method", method.name())
        .with_setting("factor", factor)
        .with_setting("gap", gap)
        .with_setting("epsilon", method.epsilon())
        .with_setting("scheme", matches!(method, MethodKind::GridForScheme(_)))
        .with_setting("in_flight", run.request.in_flight)
        .with_setting("supported_only", run.request.supported_only)
        .open(path, oracle)
        .context(format_args!("cannot use the journal {}", path.display()))?;
    let earlier = factor.or(gap).map(|_| journalled.take_earlier());
    Ok((journalled, earlier.unwrap_or_default()))
}

pub(crate) fn note_reuse<O: Oracle<Solution: Storable>>(oracle: &Journalled<'_, O>, run: &Run) {
    if run.request.journal.is_some() {
        let (count, noun) =
            (oracle.reused(), if oracle.reused() == 1 { "answer" } else { "answers" });
        run.note(NoteKind::Done, format_args!("reused {count} {noun} from the journal"));
    }
}
