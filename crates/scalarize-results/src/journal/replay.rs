//! What a run with given settings takes from a journal's records.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use scalarize_core::{Answer, Knowledge};
use serde_json::Value;

use super::record::{Record, Search, Storable, Stored, from_limits};

/// The numbers of a call, bit for bit.
#[derive(PartialEq, Eq, Hash)]
struct Key(Vec<u64>);

impl Key {
    fn new(weights: &[f64], limits: &[f64]) -> Self {
        Self(weights.iter().chain(limits).map(|number| number.to_bits()).collect())
    }
}

pub(super) struct Replay<S> {
    /// The place of these settings among those that the journal has seen.
    pub(super) run: usize,
    pub(super) is_first_run: bool,
    pub(super) earlier: Option<Earlier<S>>,
    /// That through the later records.
    pub(super) progress: Arc<scalarize_core::Replay>,
    calls: u64,
    /// Each with whether it is a later record that is still unused.
    answers: HashMap<Key, (Answer<S>, bool)>,
    searches: HashMap<Key, VecDeque<Search>>,
}

/// What was recorded before the first run with the same settings. Later records come in only if the run
/// strays from them, or a resumed run would take another course.
pub(super) struct Earlier<S> {
    pub(super) knowledge: Knowledge<S>,
    pub(super) calls: u64,
}

/// An answer that stopped at a gap counts as unfinished, since a later run may need more.
fn marked<S>(answer: Answer<S>, weights: &[f64]) -> Answer<S> {
    let size: f64 = weights.iter().zip(answer.point()).map(|(weight, y)| weight * y.abs()).sum();
    if answer.bound().is_some() || answer.margin() > 1e-6 * size {
        answer.unfinished()
    } else {
        answer
    }
}

/// Whether a run with these settings used a solver with limits. Its records may not say so themselves.
fn used_limits(settings: &Value) -> bool {
    settings["takes_limits"] == true || settings["search"] == "limits"
}

/// Adds all that `record` shows. `runs` are the settings of the runs so far.
fn learn<S: Storable>(
    known: &mut Knowledge<S>,
    record: &Record,
    runs: &[Value],
) -> serde_json::Result<()> {
    let search = match record {
        Record::Run(_) => return Ok(()),
        Record::Solve { weights, answer } => {
            return answer.answer().map(|answer| known.add_answer(&**weights, answer));
        }
        Record::Search(search) => search,
    };
    let mut solutions = search.solutions.iter();
    if search.limits.is_empty() {
        for (place, solution) in solutions.enumerate() {
            match Some(&search.weights).filter(|_| place == 0).or(solution.weights.as_ref()) {
                Some(weights) => known.add_answer(&**weights, marked(solution.answer()?, weights)),
                None => known.add_solution(solution.answer()?),
            }
        }
        return Ok(());
    }
    // A malformed answer is never stored, so no solution means that there is none.
    if search.within || runs.get(search.run).is_some_and(used_limits) {
        let best = solutions.next().map(Stored::answer).transpose()?;
        known.add_answer_within(&search.weights, &from_limits(&search.limits), best);
    } else {
        search.empty.iter().flatten().for_each(|limits| known.add_empty_box(from_limits(limits)));
    }
    solutions.try_for_each(|solution| solution.answer().map(|answer| known.add_solution(answer)))
}

impl<S: Storable> Replay<S> {
    pub(super) fn new(records: Vec<Record>, settings: &Value) -> serde_json::Result<Self> {
        let (mut runs, mut own, mut calls, mut later) = (Vec::new(), None, 0, 0);
        let mut earlier = Earlier { knowledge: Knowledge::default(), calls: 0 };
        let mut all = Knowledge::default();
        let (mut answers, mut searches) = (HashMap::new(), HashMap::<_, VecDeque<_>>::new());
        for record in records {
            learn(&mut all, &record, &runs)?;
            calls += u64::from(!matches!(record, Record::Run(_)));
            match record {
                Record::Run(theirs) => {
                    if own.is_none() && theirs == *settings {
                        (own, earlier) =
                            (Some(runs.len()), Earlier { knowledge: all.clone(), calls });
                    }
                    runs.push(theirs);
                }
                Record::Solve { weights, answer } => {
                    if let Entry::Vacant(place) = answers.entry(Key::new(&weights, &[])) {
                        place.insert((answer.answer()?, own.is_some()));
                        later += u64::from(own.is_some());
                    }
                }
                Record::Search(search) => {
                    later += u64::from(own.is_some());
                    if own == Some(search.run) {
                        let key = Key::new(&search.weights, &from_limits(&search.limits));
                        searches.entry(key).or_default().push_back(search);
                    }
                }
            }
        }
        let progress = scalarize_core::Replay::of(later);
        if own.is_none() {
            earlier = Earlier { knowledge: all, calls };
        } else if later > 0 {
            earlier.knowledge = earlier.knowledge.or_if_strayed(Arc::clone(&progress), all);
        }
        let (run, is_first_run) = (own.unwrap_or(runs.len()), own.is_none());
        Ok(Self { run, is_first_run, earlier: Some(earlier), progress, calls, answers, searches })
    }

    /// The number of all recorded calls, if the run has started anew from them.
    pub(super) fn calls_if_strayed(&self) -> Option<u64> {
        self.progress.has_strayed().then_some(self.calls)
    }

    pub(super) fn answer(&mut self, weights: &[f64]) -> Option<Answer<S>> {
        let (answer, is_unused) = self.answers.get_mut(&Key::new(weights, &[]))?;
        if std::mem::take(is_unused) {
            self.progress.advance();
        }
        Some(answer.clone())
    }

    /// Each search replays once: a run that repeats one is asking for more.
    pub(super) fn take_search(&mut self, weights: &[f64], limits: &[f64]) -> Option<Search> {
        let search = self.searches.get_mut(&Key::new(weights, limits))?.pop_front();
        search.inspect(|_| self.progress.advance())
    }
}
