//! The part of a batch's output that one query takes up.

use super::fields::shortest;
use super::text::{csv_line, inert, json_line};
use super::{csv, screen, table};
use crate::arguments::Format;
use crate::document::{Document, Unanswered};
use crate::settings::Settings;

pub(crate) fn header(objectives: &[String], format: Format) -> String {
    let Format::Csv = format else { return String::new() };
    let before = ["source", "target", "status", "factor"].map(String::from);
    csv_line([&before, objectives, &["nodes", "edges", "error"].map(String::from)].concat())
}

pub(crate) fn render(
    outcome: &Result<Document, Unanswered>,
    objectives: usize,
    settings: &Settings,
) -> String {
    let (source, target, status) = match outcome {
        Ok(document) => (&document.source, &document.target, &document.status),
        Err(query) => (&query.source, &query.target, &query.status),
    };
    let title = super::title(source.as_deref(), target.as_deref());
    let row = |factor: Option<f64>, mut cells: Vec<String>, error: &str| {
        cells.resize(objectives + 2, String::new());
        let before = [source.clone(), target.clone(), Some(status.clone()), factor.map(shortest)];
        csv_line(
            before.map(Option::unwrap_or_default).into_iter().chain(cells).chain([error.into()]),
        )
    };
    match (settings.format, outcome) {
        (Format::Json, Ok(document)) => json_line(document),
        (Format::Json, Err(query)) => json_line(query),
        (Format::Table, Ok(document)) => {
            format!("{title}{}\n", table::render(document, screen(settings)))
        }
        (Format::Table, Err(query)) => format!("{title}{status}: {}\n\n", inert(&query.error)),
        (Format::Csv, Err(query)) => row(None, Vec::new(), &query.error),
        (Format::Csv, Ok(document)) if document.solutions.is_empty() => row(None, Vec::new(), ""),
        (Format::Csv, Ok(document)) => document
            .solutions
            .iter()
            .map(|entry| row(document.factor, csv::cells(entry), ""))
            .collect(),
    }
}
