//! The points under test, and reference points whose columns line up with theirs.

use scalarize_core::Sense;
use scalarize_formats::{Cause, Costs, Delimiter, Either, Error};
use scalarize_results::{Document, Guarantee};

use crate::caller::NoteKind;
use crate::decision::senses;
use crate::error::{Context, Result};
use crate::instance::Tables;
use crate::run::Run;

/// The ways in which the header of a CSV result ends.
const SOLUTION_COLUMNS: [&str; 10] = [
    ",pairs,nodes,edges",
    ",nodes,edges",
    ",nodes,assignment",
    ",pairs,edges",
    ",nodes",
    ",sets",
    ",items",
    ",variables",
    ",solution",
    ",row",
];

pub(super) struct Subject {
    pub(super) objectives: Vec<String>,
    pub(super) senses: Vec<Sense>,
    pub(super) points: Vec<Vec<f64>>,
    pub(super) factor: Option<f64>,
    pub(super) gap: Option<f64>,
    pub(super) scales: Option<Vec<f64>>,
    pub(super) guarantee: Option<Guarantee>,
    pub(super) limits: Vec<Option<f64>>,
    pub(super) exact: Option<usize>,
}

impl Subject {
    pub(super) fn read(tables: &Tables, run: &Run) -> Result<Self> {
        if let Either::File(file) = tables.either()
            && file.text().trim_start().starts_with('{')
        {
            let doing = format!("cannot use {}", file.name());
            return Self::of_result(&Document::from_json(file.text()).context(doing)?, run);
        }
        let table = read_table(tables, &run.request.objectives, run)?;
        run.note_all(table.notes());
        Ok(Self {
            senses: senses(run, table.names())?,
            objectives: table.names().to_vec(),
            points: table.rows().map(<[f64]>::to_vec).collect(),
            factor: None,
            gap: None,
            scales: None,
            guarantee: None,
            limits: Vec::new(),
            exact: None,
        })
    }

    pub(super) fn of_result(document: &Document, run: &Run) -> Result<Self> {
        run.refuse_if(
            run.request.maximize.is_some(),
            "{maximize} is for tables: a result has its senses",
        )?;
        Ok(Self {
            objectives: document.objectives().to_vec(),
            senses: document.senses().to_vec(),
            points: document.entries().iter().map(|entry| entry.point().to_vec()).collect(),
            factor: document.factor(),
            gap: document.gap(),
            scales: document.gap().map(|_| document.scales().map(<[f64]>::to_vec)).transpose()?,
            guarantee: document.guarantee(),
            limits: document.limits().to_vec(),
            exact: document.exact(),
        })
    }

    /// Matches columns by name where the reference has all the names, and otherwise by position.
    pub(super) fn read_reference(&self, against: &Tables, run: &Run) -> Result<Costs> {
        if run.request.objectives.is_empty() {
            match read_table(against, &self.objectives, run) {
                Err(error) if matches!(error.cause(), Cause::Objectives(_)) => {}
                by_name => return Ok(by_name?),
            }
        }
        let reference = read_table(against, &run.request.objectives, run)?;
        let (ours, theirs) = (self.objectives.as_slice(), reference.names());
        let is_moved =
            |(place, name): (usize, &String)| theirs.contains(name) && theirs[place] != *name;
        ensure!(
            ours.len() == theirs.len() && !ours.iter().enumerate().any(is_moved),
            "the objectives {ours:?} do not line up with {theirs:?} in {}; choose and order its \
             columns with {}",
            against.name(),
            run.name("objectives")
        );
        if ours != theirs {
            run.note(NoteKind::Data, format_args!("matching {ours:?} with {theirs:?} by position"));
        }
        Ok(reference)
    }
}

fn read_table(
    tables: &Tables,
    objectives: &[String],
    run: &Run,
) -> std::result::Result<Costs, Error> {
    let mut options = run.reading.clone().objectives(objectives).allow_negative();
    let Either::File(source) = tables.either() else { return Ok(tables.points(&options)?.0) };
    // A list of ids can look like a number, so a result's solutions are known by their headings.
    let whole = source.text().lines().next().unwrap_or_default();
    let header = whole.strip_suffix(",pick").unwrap_or(whole);
    let cells = header.find(",row,").filter(|_| header.ends_with(",ties")).map(|at| &header[at..]);
    if let Some(ending) =
        cells.or(SOLUTION_COLUMNS.into_iter().find(|ending| header.ends_with(ending)))
        && objectives.is_empty()
    {
        let ending = &whole[header.len() - ending.len()..];
        run.note(
            NoteKind::Data,
            format_args!("{}: {} is left out as a result's solutions", source.name(), &ending[1..]),
        );
        let count = ending.split('"').step_by(2).map(|part| part.matches(',').count()).sum();
        options = options.delimiter(Delimiter::Comma).header(true).ignore_last_columns(count);
    }
    Ok(tables.points(&options)?.0)
}
