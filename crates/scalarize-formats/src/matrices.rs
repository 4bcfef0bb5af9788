//! Matrices in memory, one for each objective.

use crate::{Costs, Error, Graph, Ids, Source, limits};

/// A matrix of costs for each objective. NaN or infinity in any of them forbids a pair.
#[derive(Clone, Debug)]
pub struct Matrices {
    pub(crate) rows: Ids,
    pub(crate) columns: Ids,
    names: Vec<String>,
    values: Vec<Vec<f64>>,
}

impl Matrices {
    /// Each matrix comes with its objective's name, and has its cells row after row.
    pub fn new(
        rows: Ids,
        columns: Ids,
        matrices: impl IntoIterator<Item = (String, Vec<f64>)>,
    ) -> Result<Self, Error> {
        let (names, values): (Vec<_>, Vec<_>) = matrices.into_iter().unzip();
        let (height, width) = (rows.count(), columns.count());
        let source = Source::of_table();
        limits::EDGES.admit(height as u64 * width as u64).map_err(|cause| source.error(cause))?;
        let is_repeated = |at: usize| names[..at].contains(&names[at]);
        if values.is_empty()
            || values.iter().any(|matrix| matrix.len() != height * width)
            || (0..names.len()).any(is_repeated)
        {
            let message = format!(
                "each objective needs a name of its own, and a matrix of {height} by {width}"
            );
            return Err(source.malformed(message));
        }
        Ok(Self { rows, columns, names, values })
    }

    /// The cells that are allowed, among the `wanted` columns of each row.
    pub(crate) fn cells<Columns: Iterator<Item = usize>>(
        &self,
        most: usize,
        wanted: impl Fn(usize) -> Columns,
    ) -> Result<(Vec<[u32; 2]>, Costs), Error> {
        let (p, width) = (self.values.len(), self.columns.count());
        let (mut cells, mut values) = (Vec::with_capacity(most), Vec::with_capacity(most * p));
        for row in 0..self.rows.count() {
            for column in wanted(row) {
                let costs = self.values.iter().map(|matrix| matrix[row * width + column]);
                if costs.clone().all(|cost| cost < f64::INFINITY) {
                    cells.push([row as u32, column as u32]);
                    values.extend(costs);
                }
            }
        }
        let fault = match values.iter().position(|&value| value < 0.0) {
            None if cells.is_empty() => "no cell has a cost in every matrix".into(),
            None => return Ok((cells, Costs::new(self.names.clone(), values))),
            Some(at) => {
                let ([row, column], name, value) = (cells[at / p], &self.names[at % p], values[at]);
                let pair = (self.rows.name(row), self.columns.name(column));
                format!("{name:?} of {pair:?} is {value}, but it must be 0 or more")
            }
        };
        Err(Source::of_table().malformed(fault))
    }

    fn is_symmetric(&self) -> bool {
        // A band of columns at a time, so that the mirrored reads stay in cache.
        const BAND: usize = 32;
        let size = self.rows.count();
        let is_same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
        let holds = |matrix: &[f64], start: usize| {
            (start..size).all(|a| {
                (start..a.min(start + BAND))
                    .all(|b| is_same(matrix[a * size + b], matrix[b * size + a]))
            })
        };
        self.values.iter().all(|matrix| (0..size).step_by(BAND).all(|start| holds(matrix, start)))
    }
}

impl Graph {
    /// The graph whose edges are the cells off the diagonal, row by row. If the matrices are symmetric,
    /// the edges are two-way, and those above the diagonal. An edge's [place](Self::place_in_file) is that of
    /// its cell among all.
    pub fn from_matrices(matrices: Matrices) -> Result<Self, Error> {
        if matrices.rows != matrices.columns {
            return Err(Source::of_table()
                .malformed("the matrices' rows and columns must be the same places"));
        }
        let (size, is_directed) = (matrices.rows.count(), !matrices.is_symmetric());
        let others = |row: usize| (0..if is_directed { row } else { 0 }).chain(row + 1..size);
        let (ends, costs) =
            matrices.cells(size * size / if is_directed { 1 } else { 2 }, others)?;
        let mut graph = Self::in_memory(matrices.rows, ends, costs, is_directed);
        graph.traffic.places =
            graph.ends.iter().map(|&[row, column]| row * size as u32 + column).collect();
        Ok(graph)
    }
}
