//! One row a solution: its point, then its fields as lists of words.

use super::fields::{fields, shortest};
use super::text::csv_line;
use crate::document::{Document, Entry};

pub(super) fn render(document: &Document) -> String {
    let first = document.solutions.iter().take(1).flat_map(|entry| fields(&entry.solution));
    let objectives = document.objectives.iter().map(String::as_str);
    let mut text = csv_line(objectives.chain(first.map(|field| field.name)));
    text.extend(document.solutions.iter().map(|entry| csv_line(cells(entry))));
    text
}

pub(super) fn cells(entry: &Entry) -> Vec<String> {
    let lists = fields(&entry.solution).into_iter().map(|field| field.words.join(" "));
    entry.point.iter().copied().map(shortest).chain(lists).collect()
}
