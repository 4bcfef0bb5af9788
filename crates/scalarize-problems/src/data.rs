//! What a problem is read from: files, or data in memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use scalarize_formats::{Columns, Ids, Matrices, Table};

/// What a problem is read from. Paths and [`Columns`] turn into it.
#[derive(Clone)]
#[non_exhaustive]
pub enum Data {
    /// Files in any format that the problem reads. `-` is standard input.
    Files(Vec<PathBuf>),
    /// A table, which is read by its headings as its file would be.
    Table(Arc<dyn Table>),
    /// A graph whose nodes are numbered already.
    Edges(Edges),
    /// A matrix for each objective.
    Matrices(Matrices),
}

/// A graph by the positions of its nodes.
#[derive(Clone)]
#[non_exhaustive]
pub struct Edges {
    /// What results call the nodes.
    pub ids: Ids,
    /// The tail and the head of each edge.
    pub ends: Vec<[u32; 2]>,
    /// Whether the edges are one-way.
    pub is_directed: bool,
    /// A row for each edge, with its costs and perhaps its `geometry`.
    pub costs: Arc<dyn Table>,
    /// Where the nodes are. It is only read for a map.
    pub places: Option<Arc<dyn Table>>,
}

impl Edges {
    /// A graph without places.
    pub fn new(ids: Ids, ends: Vec<[u32; 2]>, is_directed: bool, costs: Arc<dyn Table>) -> Self {
        Self { ids, ends, is_directed, costs, places: None }
    }
}

impl Data {
    /// Some files.
    pub fn files(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self::Files(paths.into_iter().map(Into::into).collect())
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Files(paths) if !paths.is_empty() => paths[0].display().to_string(),
            _ => "the data".into(),
        }
    }
}

impl From<&str> for Data {
    fn from(path: &str) -> Self {
        Self::files([path])
    }
}

impl From<&Path> for Data {
    fn from(path: &Path) -> Self {
        Self::files([path])
    }
}

impl From<PathBuf> for Data {
    fn from(path: PathBuf) -> Self {
        Self::files([path])
    }
}

impl From<Vec<PathBuf>> for Data {
    fn from(paths: Vec<PathBuf>) -> Self {
        Self::Files(paths)
    }
}

impl From<Columns> for Data {
    fn from(table: Columns) -> Self {
        Self::Table(Arc::new(table))
    }
}

/// A node of a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// By its id.
    Id(String),
    /// By its position, from 0.
    Position(u32),
}

impl From<&str> for Node {
    fn from(id: &str) -> Self {
        Self::Id(id.into())
    }
}

impl From<String> for Node {
    fn from(id: String) -> Self {
        Self::Id(id)
    }
}
