//! What is measured, a module a topic.

mod roads;
mod threads;

use std::path::Path;

use anyhow::Result;

use crate::row::Row;

pub(crate) struct Topic {
    pub(crate) name: &'static str,
    /// Takes the data folder.
    pub(crate) measure: fn(&Path) -> Result<Vec<Row>>,
}

pub(crate) const TOPICS: &[Topic] = &[
    Topic { name: "roads", measure: roads::measure },
    Topic { name: "threads", measure: threads::measure },
];
