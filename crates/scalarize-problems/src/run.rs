//! A request that is checked, with its clock and its notes.

use std::fmt::Display;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use scalarize_core::{MethodKind, Status};
use scalarize_formats::Options;
use scalarize_results::text::inert;

use crate::caller::{Caller, Nobody, Note, NoteKind};
use crate::error::Result;
use crate::files::{Files, unless_stdout};
use crate::request::{Format, MethodName, Request};

const DEFAULT_FACTOR: f64 = 1.05;
const DEFAULT_EPSILON: f64 = 0.1;

/// A [`Request`] that is checked, and whose time is running. Clones share their notes.
#[derive(Clone)]
pub struct Run {
    pub(crate) request: Arc<Request>,
    pub(crate) caller: Arc<dyn Caller>,
    pub(crate) reading: Options,
    pub(crate) method: MethodKind,
    pub(crate) files: Files,
    pub(crate) started: Instant,
    pub(crate) threads: Option<usize>,
    /// Whether reading a graph also reads its coordinates.
    pub(crate) wants_map: bool,
    notes: Arc<Mutex<Vec<Note>>>,
}

impl Request {
    /// Checks the request, and that its files can be written. Then it starts the clock.
    pub fn start(self) -> Result<Run> {
        let caller = self.caller.clone().unwrap_or_else(|| Arc::new(Nobody));
        let files = Files {
            output: unless_stdout(self.output.clone()),
            plot: self.plot.clone(),
            report: self.report.clone(),
            map: self.map.clone(),
            spelling: caller.spelling(),
        };
        files.check()?;
        let run = Run {
            reading: self.reading().spelt(caller.spelling()),
            method: self.method_kind(),
            started: Instant::now(),
            threads: self.threads,
            wants_map: self.format == Format::Geojson
                || self.map.is_some()
                || self.report.is_some(),
            notes: Arc::default(),
            request: Arc::new(self),
            caller,
            files,
        };
        run.check()?;
        run.note_ignored_settings();
        Ok(run)
    }

    fn method_kind(&self) -> MethodKind {
        let (factor, epsilon) =
            (self.factor.unwrap_or(DEFAULT_FACTOR), self.epsilon.unwrap_or(DEFAULT_EPSILON));
        match self.method {
            MethodName::Adaptive => self.gap.map_or(MethodKind::Factor(factor), MethodKind::Gap),
            MethodName::Convex => MethodKind::Convex(epsilon),
            MethodName::Extreme => MethodKind::Extreme,
            MethodName::Grid if self.scheme => MethodKind::GridForScheme(epsilon),
            MethodName::Grid => MethodKind::Grid(epsilon),
            MethodName::Bisect => MethodKind::Bisect(epsilon),
        }
    }

    fn reading(&self) -> Options {
        let options = Options::default().objectives(&self.objectives);
        let options = self.delimiter.into_iter().fold(options, Options::delimiter);
        let options = self.decimal.into_iter().fold(options, Options::decimal);
        let options = self.missing.into_iter().fold(options, Options::missing);
        let options = self.header.into_iter().fold(options, Options::header);
        let options = self.cost_vectors.into_iter().fold(options, Options::cost_vectors);
        self.ends.iter().fold(options, |options, [tail, head]| options.ends(tail, head))
    }
}

impl Run {
    fn check(&self) -> Result<()> {
        let request = &*self.request;
        let numbers = [
            ("epsilon", request.epsilon, f64::MIN_POSITIVE, "above 0"),
            ("factor", request.factor, 1.0, "at least 1"),
            ("gap", request.gap, 0.0, "at least 0"),
            ("time_limit", request.time_limit, f64::MIN_POSITIVE, "above 0"),
        ];
        for (name, value, least, rule) in numbers {
            let value = value.unwrap_or(least);
            ensure!(
                (least..f64::INFINITY).contains(&value),
                "{} must be finite and {rule}, not {value}",
                self.name(name)
            );
        }
        let counts = [
            ("threads", request.threads == Some(0)),
            ("max_calls", request.max_calls == Some(0)),
            ("max_solutions", request.max_solutions == Some(0)),
            ("in_flight", request.in_flight == Some(0)),
        ];
        for (name, is_zero) in counts {
            ensure!(!is_zero, "{} must be at least 1", self.name(name));
        }
        let is_narrowed = !request.limit.is_empty() || request.exact.is_some();
        self.refuse_if(
            request.factor.and(request.gap).is_some(),
            "{factor} cannot be used with {gap}",
        )?;
        self.refuse_if(
            request.scheme && request.method != MethodName::Grid,
            "{scheme} needs {method=grid}",
        )?;
        self.refuse_if(
            is_narrowed && request.method != MethodName::Adaptive,
            "{limit} and {exact} need {method=adaptive}",
        )
    }

    fn note_ignored_settings(&self) {
        let (request, method) = (&self.request, self.method.name());
        let has_goal = request.method == MethodName::Adaptive;
        let settings = [
            (request.factor.is_some() && !has_goal, "{factor}, which is for adaptive"),
            (request.gap.is_some() && !has_goal, "{gap}, which is for adaptive"),
            (
                request.epsilon.is_some() && self.method.epsilon().is_none(),
                "{epsilon}, which is for convex, grid and bisect",
            ),
        ];
        for (_, setting) in settings.iter().filter(|(is_ignored, _)| *is_ignored) {
            self.note(NoteKind::Request, format_args!("{method} ignores {}", self.worded(setting)));
        }
        if request.coordinates.is_some() && !self.wants_map {
            self.note(
                NoteKind::Request,
                self.worded("{coordinates} is ignored without {report}, {map} or {format=geojson}"),
            );
        }
    }

    /// What was asked for.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The method with its goal.
    pub fn method(&self) -> MethodKind {
        self.method
    }

    /// The time since its start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Why it has to stop, if it has to.
    pub fn reason_to_stop(&self) -> Option<Status> {
        if self.request.cancel.is_cancelled() {
            return Some(Status::Interrupted);
        }
        self.time_left().filter(Duration::is_zero).map(|_| Status::TimeLimit)
    }

    /// The notes so far.
    pub fn notes(&self) -> Vec<Note> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        // A limit too long for a `Duration` is no limit.
        let limit = Duration::try_from_secs_f64(self.request.time_limit?).ok()?;
        Some(limit.saturating_sub(self.elapsed()))
    }

    /// The run of one query of a batch, which has a time limit and notes of its own.
    pub(crate) fn for_one_query(&self) -> Self {
        Self { started: Instant::now(), threads: Some(1), notes: Arc::default(), ..self.clone() }
    }

    pub(crate) fn note(&self, kind: NoteKind, text: impl Display) {
        let note = Note { kind, text: inert(&text.to_string()) };
        self.caller.note(&note);
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(note);
    }

    /// Passes on what a reader left out or assumed.
    pub(crate) fn note_all(&self, texts: &[String]) {
        texts.iter().for_each(|text| self.note(NoteKind::Data, text));
    }

    /// What the caller calls a setting, which may be given with its value: `method=grid`.
    pub(crate) fn name(&self, setting: &str) -> String {
        let (name, value) =
            setting.split_once('=').map_or((setting, None), |(name, value)| (name, Some(value)));
        self.caller.spelling()(name, value)
    }

    /// `text`, with the caller's name for each setting in braces.
    pub(crate) fn worded(&self, text: &'static str) -> String {
        let part = |(place, part): (usize, &str)| {
            if place % 2 == 0 { part.into() } else { self.name(part) }
        };
        text.split(['{', '}']).enumerate().map(part).collect()
    }

    pub(crate) fn refuse_if(&self, is_wrong: bool, text: &'static str) -> Result<()> {
        ensure!(!is_wrong, "{}", self.worded(text));
        Ok(())
    }
}
