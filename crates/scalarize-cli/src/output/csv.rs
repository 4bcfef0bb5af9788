//! One row a solution: its point, then its fields as lists of words.

use anyhow::Result;

use super::fields::{fields, shortest};
use crate::document::Document;

pub(super) fn render(document: &Document) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let first = document.solutions.iter().take(1).flat_map(|entry| fields(&entry.solution));
    let objectives = document.objectives.iter().map(String::as_str);
    writer.write_record(objectives.chain(first.map(|field| field.name)))?;
    for entry in &document.solutions {
        let lists = fields(&entry.solution).into_iter().map(|field| field.words.join(" "));
        writer.write_record(entry.point.iter().copied().map(shortest).chain(lists))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}
