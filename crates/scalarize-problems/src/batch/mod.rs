//! Many queries on one network, answered in parallel and handed over in order.

mod ordered;

use std::io;

use scalarize_results::batch::{Reason, Record, Unanswered, csv_header};

use crate::data::Node;
use crate::error::{Error, Result};
use crate::outcome::Outcome;
use crate::problem::{Network, ROUTES};
use crate::request::Format;
use crate::run::Run;
use crate::solving::needs_map;

/// How much finished work may wait behind a slow query.
const MOST_WAITING_BYTES: usize = 64 << 20;
const MOST_QUERIES_AT_ONCE: usize = 1024;

/// One query of a batch.
#[derive(Clone, Debug)]
pub struct Trip {
    place: String,
    /// The source and the target, or the text that should have given them.
    ends: std::result::Result<[Node; 2], String>,
}

impl Trip {
    /// The query with this number, from 1.
    pub fn new(number: usize, source: Node, target: Node) -> Self {
        Self { place: format!("query {number}"), ends: Ok([source, target]) }
    }

    /// The queries in a file: a source and a target on each line.
    pub fn all_in<'a>(
        file: &'a scalarize_formats::Source,
        run: &Run,
    ) -> impl Iterator<Item = Self> + Send + use<'a> {
        scalarize_formats::read_queries(file, &run.reading).map(|query| Self {
            place: format!("{}, line {}", file.name(), query.line()),
            ends: query
                .ends()
                .map(|ends| ends.clone().map(Node::Id))
                .ok_or_else(|| query.text().into()),
        })
    }
}

/// What became of one query.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answered {
    /// What messages call the query.
    pub place: String,
    /// Its routes, or why there are none.
    pub outcome: Result<Outcome>,
    /// The same, as a batch is stored.
    record: Option<Record>,
}

impl From<Outcome> for Answered {
    fn from(outcome: Outcome) -> Self {
        Self { place: String::new(), outcome: Ok(outcome), record: None }
    }
}

impl Answered {
    /// Its part of a batch in the run's format. `table` puts a result in words for people.
    pub fn text(
        &self,
        objectives: &[String],
        run: &Run,
        table: impl Fn(&scalarize_results::Document) -> String,
    ) -> String {
        let answered = self
            .outcome
            .as_ref()
            .ok()
            .map(|outcome| Record::Answered(outcome.document.clone().into()));
        let Some(record) = answered.as_ref().or(self.record.as_ref()) else { return String::new() };
        match (run.request.format, record) {
            (Format::Json | Format::Geojson, _) => record.to_json(),
            (Format::Csv, _) => record.to_csv(objectives),
            (Format::Table, Record::Answered(document)) => {
                format!("{}{}\n", record.heading(), table(document))
            }
            (Format::Table, _) => format!("{record}\n"),
        }
    }
}

impl Run {
    /// Refuses the settings that are for one query alone.
    pub fn check_for_batch(&self) -> Result<()> {
        let request = &self.request;
        let pictures =
            [request.plot.as_ref().map(|_| "plot"), request.report.as_ref().map(|_| "report")];
        if let Some(setting) = pictures.into_iter().flatten().next().or(needs_map(self)) {
            let remedy = self.worded("give {source} and {target} in place of {queries}");
            return Err(input!("{} shows one query: {remedy}", self.name(setting)));
        }
        let lacks_column = request.pick.is_some() && request.format == Format::Csv;
        self.refuse_if(
            lacks_column,
            "the CSV of {queries} has no column for {pick}; use {format=json}",
        )
    }

    /// The columns of a table of queries that hold their ends, if their headings show it.
    pub fn ends_among(&self, headings: &[String]) -> Option<[usize; 2]> {
        let likely =
            || scalarize_formats::likely_ends(headings).filter(|_| self.request.ends.is_none());
        scalarize_formats::find_ends(headings, &self.reading).or_else(likely)
    }

    /// What comes before the first query of a batch.
    pub fn batch_header(&self, objectives: &[String]) -> String {
        if self.request.format == Format::Csv { csv_header(objectives) } else { String::new() }
    }
}

impl Network {
    /// Answers queries in parallel, until they end or the run is cancelled. The time limit is for each.
    ///
    /// `finish` gets each answer on the thread that made it, and gives something with its size in bytes.
    /// `take` gets those in the order of the queries.
    pub fn paths<T: Send>(
        &self,
        trips: impl Iterator<Item = Trip> + Send,
        run: &Run,
        finish: impl Fn(Answered) -> (T, usize) + Sync,
        take: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let ids = self.ids();
        // A batch is spared a scan of the ids for each query.
        let find = ids.finder();
        let located = |node: &Node| match node {
            Node::Id(id) => find(id).map_or_else(|| node.clone(), Node::Position),
            _ => node.clone(),
        };
        let id = |node: &Node| match node {
            Node::Position(at) if (*at as usize) < ids.count() => ids.name(*at),
            Node::Position(at) => at.to_string(),
            Node::Id(id) => id.clone(),
        };
        let work = |Trip { place, ends }: Trip| {
            let outcome = match &ends {
                Ok(ends) => self.route(
                    &ends.each_ref().map(located),
                    ["source", "target"],
                    &run.for_one_query(),
                    None,
                ),
                Err(text) => Err(input!("expected a source and a target, not {text:?}")),
            };
            let record = outcome.as_ref().err().map(|error| {
                let (reason, cause) = match error {
                    Error::Infeasible(cause) => (Reason::Infeasible, cause.clone()),
                    Error::Input(cause) => (Reason::BadQuery, format!("{place}: {cause}")),
                    other => (Reason::OracleFailed, other.to_string()),
                };
                Record::Unanswered(Unanswered::new(
                    ROUTES,
                    ends.ok().map(|ends| ends.each_ref().map(id)),
                    reason,
                    cause,
                ))
            });
            finish(Answered { place, outcome, record })
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = run.threads.unwrap_or_else(cores).min(MOST_QUERIES_AT_ONCE);
        let trips = trips.take_while(|_| !run.request.cancel.is_cancelled());
        ordered::hand_over(trips, threads, MOST_WAITING_BYTES, take, work)
    }
}
