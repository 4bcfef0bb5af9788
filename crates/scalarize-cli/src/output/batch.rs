//! The part of a batch's output that one query takes up.

use super::fields::{fields, shortest};
use super::table;
use crate::arguments::Format;
use crate::document::{Document, Unanswered};

const IN_MEMORY: &str = "plain data can always be written to memory";

pub(crate) fn header(objectives: &[String], format: Format) -> String {
    let Format::Csv = format else { return String::new() };
    let before = ["source", "target", "status", "factor"].map(String::from);
    record([&before, objectives, &["nodes", "edges", "error"].map(String::from)].concat())
}

pub(crate) fn render(
    outcome: &Result<Document, Unanswered>,
    objectives: usize,
    format: Format,
) -> String {
    let (source, target, status) = match outcome {
        Ok(document) => (&document.source, &document.target, &document.status),
        Err(query) => (&query.source, &query.target, &query.status),
    };
    let title = super::title(source.as_deref(), target.as_deref());
    let row = |factor: Option<f64>, mut cells: Vec<String>, error: &str| {
        cells.resize(objectives + 2, String::new());
        let before = [source.clone(), target.clone(), Some(status.clone()), factor.map(shortest)];
        record(before.map(Option::unwrap_or_default).into_iter().chain(cells).chain([error.into()]))
    };
    match (format, outcome) {
        (Format::Json, Ok(document)) => serde_json::to_string(document).expect(IN_MEMORY) + "\n",
        (Format::Json, Err(query)) => serde_json::to_string(query).expect(IN_MEMORY) + "\n",
        (Format::Table, Ok(document)) => format!("{title}{}\n", table::render(document)),
        (Format::Table, Err(query)) => format!("{title}{status}: {}\n\n", query.error),
        (Format::Csv, Err(query)) => row(None, Vec::new(), &query.error),
        (Format::Csv, Ok(document)) if document.solutions.is_empty() => row(None, Vec::new(), ""),
        (Format::Csv, Ok(document)) => (document.solutions.iter())
            .map(|entry| {
                let lists = fields(&entry.solution).into_iter().map(|field| field.words.join(" "));
                row(
                    document.factor,
                    entry.point.iter().copied().map(shortest).chain(lists).collect(),
                    "",
                )
            })
            .collect(),
    }
}

fn record(cells: impl IntoIterator<Item = String>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells).expect(IN_MEMORY);
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}
