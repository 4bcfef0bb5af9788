//! What is asked for. [`Run`](crate::Run) checks it.

use std::path::PathBuf;
use std::sync::Arc;

use scalarize_core::Cancel;
use scalarize_formats::{Decimal, Delimiter, Encoding, Missing};

use crate::caller::Caller;
use crate::data::Data;

/// The goal, the limits, how to read and what to write. Each field is the command's option of that name.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request {
    /// The columns to use, by name. None stands for all.
    pub objectives: Vec<String>,
    /// The objectives to maximise. An empty list stands for all.
    pub maximize: Option<Vec<String>>,
    /// How to choose the weights.
    pub method: MethodName,
    /// The goal of adaptive: 1.05 by default.
    pub factor: Option<f64>,
    /// An additive goal, in place of a factor.
    pub gap: Option<f64>,
    /// The slack of convex, grid and bisect: 0.1 by default.
    pub epsilon: Option<f64>,
    /// For grid with a solver of ratio 1 + τ: the sum p + ε.
    pub scheme: bool,
    /// Keeps adaptive to weighted sums.
    pub supported_only: bool,
    /// Limits on the objectives, such as `minutes<=60`.
    pub limit: Vec<String>,
    /// The objective in which nothing is given away.
    pub exact: Option<String>,
    /// Marks one solution: `balanced`, an objective, or weights such as `1,4`.
    pub pick: Option<String>,

    /// The most solutions to list.
    pub max_solutions: Option<usize>,
    /// The most calls to make.
    pub max_calls: Option<u64>,
    /// The seconds from the [start](Self::start) to the written result.
    pub time_limit: Option<f64>,
    /// By default one for each core.
    pub threads: Option<usize>,
    /// The least number of calls to ask for at once.
    pub in_flight: Option<usize>,
    /// Where a model's or your own solver's answers are kept.
    pub journal: Option<PathBuf>,
    /// Ends the run with what it has found.
    pub cancel: Cancel,
    /// Who is told of notes and progress.
    pub caller: Option<Arc<dyn Caller>>,

    /// Overrides whether edges are one-way, for the problems in which that matters.
    pub directed: Option<bool>,
    /// The textbook algorithm alone, for the problems that improve on one.
    pub plain: bool,
    /// For tours and vertex covers in planar graphs: each weighted sum within 1 plus this.
    pub ptas: Option<f64>,

    /// The sheets of a workbook to read.
    pub sheet: Vec<String>,
    /// The encoding of files without a byte-order mark.
    pub encoding: Option<Encoding>,
    /// What separates the cells of a table.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark in tables.
    pub decimal: Option<Decimal>,
    /// What to do with an empty cost.
    pub missing: Option<Missing>,
    /// Whether tables start with a header.
    pub header: Option<bool>,
    /// The columns that hold an edge's ends.
    pub ends: Option<[String; 2]>,
    /// The number of cost vectors in each file of a set cover.
    pub cost_vectors: Option<usize>,
    /// Where the nodes are, for a map.
    pub coordinates: Option<Data>,

    /// How the result is [written](crate::Outcome::write).
    pub format: Format,
    /// Where it is [saved](crate::Outcome::save).
    pub output: Option<PathBuf>,
    /// Where its plot is saved, as SVG.
    pub plot: Option<PathBuf>,
    /// Where a page for choosing among the solutions is saved.
    pub report: Option<PathBuf>,
    /// Where its plot is saved beside a map, as SVG.
    pub map: Option<PathBuf>,
}

/// How to choose the weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MethodName {
    /// [`Adaptive`](scalarize_core::Adaptive).
    #[default]
    Adaptive,
    /// [`Convex`](scalarize_core::Convex).
    Convex,
    /// [`Extreme`](scalarize_core::Extreme).
    Extreme,
    /// [`Grid`](scalarize_core::Grid).
    Grid,
    /// [`Bisect`](scalarize_core::Bisect).
    Bisect,
}

/// How to write a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people.
    #[default]
    Table,
    /// With its certificate, so that it can be read back and verified.
    Json,
    /// A row for each solution.
    Csv,
    /// A feature for each solution.
    Geojson,
}
