//! A table with a row for each point or item, in files or in memory.

use std::sync::Arc;

use scalarize_formats::{Costs, Either, Error, Options, Sheets, Source, Table, read_points};

use crate::data::Data;
use crate::error::Result;
use crate::run::Run;

pub(crate) enum Tables {
    /// There is at least one.
    Files(Vec<Source>),
    Memory(Arc<dyn Table>),
}

/// The row of a table in memory that each point is from. Rows that a file's reader skips are not counted.
#[derive(Default)]
pub(crate) struct Rows(Option<Vec<usize>>);

impl Rows {
    pub(crate) fn of(&self, point: usize) -> usize {
        self.0.as_ref().map_or(point, |rows| rows[point])
    }
}

impl Tables {
    pub(crate) fn open(data: Data, run: &Run) -> Result<Self> {
        match data {
            Data::Files(paths) => run.open_all(&paths, Sheets::Only).map(Self::Files),
            Data::Table(table) => Ok(Self::Memory(table)),
            _ => Err(input!("expected a table here")),
        }
    }

    pub(crate) fn open_one(data: Data, run: &Run) -> Result<Self> {
        match data {
            Data::Files(paths) if paths.len() == 1 => Ok(Self::Files(vec![run.open(&paths[0])?])),
            Data::Files(_) => Err(input!("expected one file here")),
            other => Self::open(other, run),
        }
    }

    /// The first.
    pub(crate) fn either(&self) -> Either<'_> {
        match self {
            Self::Files(sources) => Either::File(&sources[0]),
            Self::Memory(table) => Either::Table(&**table),
        }
    }

    pub(crate) fn name(&self) -> &str {
        if let Self::Files(sources) = self { sources[0].name() } else { "the data" }
    }

    pub(crate) fn points(&self, options: &Options) -> std::result::Result<(Costs, Rows), Error> {
        match self {
            Self::Files(sources) => Ok((read_points(sources, options)?, Rows::default())),
            Self::Memory(table) => {
                Costs::from_table(&**table, options).map(|(costs, rows)| (costs, Rows(rows)))
            }
        }
    }
}
