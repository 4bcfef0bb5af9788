//! The result for people: the guarantee, then one line a solution.

use scalarize::Sense;

use super::advice;
use super::fields::{excerpt, fields, list, number, rounded_up};
use crate::document::{Document, Entry, Guarantee};

/// A longer list is shown by its two ends.
const MOST_WORDS: usize = 12;

pub(super) fn render(document: &Document) -> String {
    let mut lines = vec![guarantee(document)];
    lines.extend(maximised(document));
    if let Some(Guarantee { sigma, sum }) = document.guarantee {
        lines.push(format!(
            "Multi-factor guarantee: one ratio is at most {}, and those above 1 add up to at most {}.",
            rounded_up(sigma),
            rounded_up(sum)
        ));
    }
    lines.extend(advice::on_status(document));
    if !document.solutions.is_empty() {
        lines.push(String::new());
        lines.extend(rows(document));
    }
    lines.extend([String::new(), summary(document), String::new()]);
    lines.join("\n")
}

pub(super) fn guarantee(document: &Document) -> String {
    let count = document.solutions.len();
    let subject = if count == 1 { "this one".into() } else { format!("one of these {count}") };
    match (document.factor, document.gap, &document.certificate.scales) {
        _ if count == 0 => {
            format!("The run ended ({}) before its first solution.", document.status)
        }
        (Some(1.0), ..) => format!(
            "This is the whole front: for every feasible solution, {subject} is at least as good in all objectives."
        ),
        (Some(factor), ..) if document.senses.contains(&Sense::Max) => format!(
            "For every feasible solution, {subject} reaches at least 1/{} of its value in all objectives.",
            rounded_up(factor)
        ),
        (Some(factor), ..) => format!(
            "For every feasible solution, {subject} is within a factor of {} in all objectives.",
            rounded_up(factor)
        ),
        (None, Some(gap), Some(scales)) => format!(
            "For every feasible solution, {subject} is behind it by at most a gap of {} times ({}) \
             in all objectives.",
            rounded_up(gap),
            list(scales)
        ),
        _ => "No factor is proven for this result.".into(),
    }
}

fn maximised(document: &Document) -> Option<String> {
    let objectives = document.objectives.iter().zip(&document.senses);
    let names: Vec<_> = objectives
        .filter(|(_, sense)| **sense == Sense::Max)
        .map(|(name, _)| name.replace(char::is_control, " "))
        .collect();
    (!names.is_empty()).then(|| format!("Maximised: {}.", names.join(", ")))
}

pub(super) fn summary(document: &Document) -> String {
    let Document { problem, method, status, calls, seconds, .. } = document;
    let direction = match document.directed {
        Some(true) => " (directed)",
        Some(false) => " (undirected)",
        None if document.distances.as_deref() == Some("direct") => " (direct distances)",
        None if document.distances.is_some() => " (distances along shortest paths)",
        None => "",
    };
    format!(
        "{problem}{direction}, method {method}, status {status}, calls {calls}, read {:.3} s, \
         solve {:.3} s",
        seconds.read, seconds.solve
    )
}

fn rows(document: &Document) -> Vec<String> {
    let first = fields(&document.solutions[0].solution);
    let mut header = vec!["#".to_owned()];
    header.extend(document.objectives.iter().map(|name| name.replace(char::is_control, " ")));
    header.push(first.first().map_or("", |field| field.name).to_owned());
    let mut rows = vec![header];
    rows.extend(document.solutions.iter().zip(1..).map(|(entry, place)| cells(place, entry)));

    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    // The last column is left unpadded.
    let widths: Vec<_> = (0..=document.objectives.len()).filter_map(width).chain([0]).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}"));
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

fn cells(place: usize, entry: &Entry) -> Vec<String> {
    let mut cells = vec![place.to_string()];
    cells.extend(entry.point.iter().copied().map(number));
    cells.push(fields(&entry.solution).first().map_or_else(String::new, |f| abridged(&f.words)));
    cells
}

fn abridged(words: &[String]) -> String {
    match words.len() {
        1 => excerpt(&words[0]),
        0..=MOST_WORDS => words.join(" "),
        count => {
            format!(
                "{} ... {} ({count} in all)",
                words[..4].join(" "),
                words[count - 2..].join(" ")
            )
        }
    }
}
