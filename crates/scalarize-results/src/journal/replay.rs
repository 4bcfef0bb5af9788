//! What a run with given settings takes from a journal's records.

use std::collections::{HashMap, VecDeque};

use scalarize_core::{Answer, Knowledge};
use serde_json::Value;

use super::record::{Record, Search, Storable, from_limits};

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
    answers: HashMap<Key, Answer<S>>,
    searches: HashMap<Key, VecDeque<Search>>,
}

/// What was recorded before the first run with the same settings. Later records stay out, or a
/// resumed run would take another course.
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

impl<S: Storable> Replay<S> {
    pub(super) fn new(records: Vec<Record>, settings: &Value) -> serde_json::Result<Self> {
        let mut replay = Self {
            run: 0,
            is_first_run: true,
            earlier: None,
            answers: HashMap::new(),
            searches: HashMap::new(),
        };
        let mut earlier = Earlier { knowledge: Knowledge::default(), calls: 0 };
        for record in records {
            match record {
                Record::Run(theirs) if theirs == *settings => replay.is_first_run = false,
                Record::Run(_) => replay.run += usize::from(replay.is_first_run),
                Record::Solve { weights, answer } => {
                    let answer = answer.answer()?;
                    replay.answers.entry(Key::new(&weights, &[])).or_insert_with(|| answer.clone());
                    if replay.is_first_run {
                        earlier.knowledge.add_answer(weights, answer);
                        earlier.calls += 1;
                    }
                }
                Record::Search(search) if replay.is_first_run => {
                    for (place, solution) in search.solutions.iter().enumerate() {
                        let own = Some(&search.weights)
                            .filter(|_| place == 0 && search.limits.is_empty());
                        match own.or(solution.weights.as_ref()) {
                            Some(weights) => earlier
                                .knowledge
                                .add_answer(&**weights, marked(solution.answer()?, weights)),
                            None => earlier.knowledge.add_solution(solution.answer()?),
                        }
                    }
                    for limits in search.empty.iter().flatten() {
                        earlier.knowledge.add_empty_box(from_limits(limits));
                    }
                    earlier.calls += 1;
                }
                Record::Search(search) if search.run == replay.run => {
                    let key = Key::new(&search.weights, &from_limits(&search.limits));
                    replay.searches.entry(key).or_default().push_back(search);
                }
                Record::Search(_) => {}
            }
        }
        Ok(Self { earlier: Some(earlier), ..replay })
    }

    pub(super) fn answer(&self, weights: &[f64]) -> Option<Answer<S>> {
        self.answers.get(&Key::new(weights, &[])).cloned()
    }

    /// Each search replays once: a run that repeats one is asking for more.
    pub(super) fn take_search(&mut self, weights: &[f64], limits: &[f64]) -> Option<Search> {
        self.searches.get_mut(&Key::new(weights, limits))?.pop_front()
    }
}
