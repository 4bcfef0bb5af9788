//! Assignment problems: a table of cells, or a size and then square matrices.

use crate::costs::default_names;
use crate::graph_formats;
use crate::numbers::Marks;
use crate::table::{Matrices, Sides};
use crate::words::Words;
use crate::{Cause, Costs, Delimiter, Error, Graph, GraphFormat, Ids, Options, Source, limits};

/// Rows, columns, and the cells that may pair them, in the file's order.
#[derive(Clone, Debug, PartialEq)]
pub struct CostMatrix {
    rows: Ids,
    columns: Ids,
    cells: Vec<[u32; 2]>,
    costs: Costs,
}

impl CostMatrix {
    /// Reads tables (row, column, costs), matrices with headings, or matrix files: n alone on a line,
    /// then n × n matrices.
    ///
    /// Each source adds its objectives. Matrices with headings are matched by their labels; others
    /// must have the same cells in the same order.
    pub fn read(sources: &[Source], options: &Options) -> Result<Self, Error> {
        let (first, others) = Source::split(sources)?;
        let is_matrix = opens_with_size(first);
        if let Some(other) = others.iter().find(|other| opens_with_size(other) != is_matrix) {
            let message = format!("this file and {} are in different formats", first.name());
            return Err(other.error(Cause::Mismatch(message)));
        }
        if !is_matrix {
            return Self::from_tables(sources, options);
        }
        let (size, costs) = read_matrices(first, options)?;
        let mut parts = vec![costs];
        for source in others {
            let (found, costs) = read_matrices(source, options)?;
            if found != size {
                let message = format!("the size is {found}, but in {} it is {size}", first.name());
                return Err(source.error(Cause::Mismatch(message)));
            }
            parts.push(costs);
        }
        Ok(Self {
            rows: Ids::from_one(size),
            columns: Ids::from_one(size),
            cells: (0..size).flat_map(|row| (0..size).map(move |column| [row, column])).collect(),
            costs: Costs::join(parts, first, options)?,
        })
    }

    fn from_tables(sources: &[Source], options: &Options) -> Result<Self, Error> {
        sources.iter().try_for_each(must_be_table)?;
        if let Some(Matrices { rows, columns, cells, costs, .. }) =
            Matrices::read(sources, Sides::Apart, options)?
        {
            return Ok(Self { rows, columns, cells, costs });
        }
        Graph::read(sources, options).map(Self::from_graph)
    }

    /// Each edge is a cell: its tail a row, and its head a column.
    pub fn from_graph(graph: Graph) -> Self {
        let mut sides = [(); 2].map(|()| (vec![None; graph.ids.count()], Vec::new()));
        let mut number = |side: usize, node: u32| {
            let (numbers, names) = &mut sides[side];
            *numbers[node as usize].get_or_insert_with(|| {
                names.push(graph.ids.name(node));
                names.len() as u32 - 1
            })
        };
        let cells =
            graph.ends.iter().map(|&[row, column]| [number(0, row), number(1, column)]).collect();
        let [rows, columns] = sides.map(|(_, names)| Ids::named(names));
        Self { rows, columns, cells, costs: graph.costs }
    }

    /// The cells that are allowed, row by row.
    pub fn from_matrices(matrices: crate::Matrices) -> Result<Self, Error> {
        let width = matrices.columns.count();
        let (cells, costs) = matrices.cells(matrices.rows.count() * width, |_| 0..width)?;
        Ok(Self { rows: matrices.rows, columns: matrices.columns, cells, costs })
    }

    /// The ids of the rows. A matrix's count from 1.
    pub fn rows(&self) -> &Ids {
        &self.rows
    }

    /// The ids of the columns, which have nothing to do with those of the rows.
    pub fn columns(&self) -> &Ids {
        &self.columns
    }

    /// The row and column of each cell, as indices from 0. A matrix's cells come row by row.
    pub fn cells(&self) -> &[[u32; 2]] {
        &self.cells
    }

    /// The costs of each cell.
    pub fn costs(&self) -> &Costs {
        &self.costs
    }
}

fn opens_with_size(source: &Source) -> bool {
    let mut words = Words::new(source);
    words.seek_past_comments(b'#');
    words.word().parse::<f64>().is_ok() && matches!(words.peek(), None | Some(b'#'))
}

/// Refuses other graph formats, and bare numbers that would also do as a size and matrices.
fn must_be_table(source: &Source) -> Result<(), Error> {
    if graph_formats::detect(source) != GraphFormat::Table {
        let message = "an assignment needs a table (row, column, costs) or a matrix file";
        return Err(source.error(Cause::Unsupported(message.into())));
    }
    let mut words = Words::new(source);
    words.seek_past_comments(b'#');
    let Ok(size @ 2..) = words.word().parse::<u32>() else { return Ok(()) };
    let mut numbers = 0_u64;
    while words.seek_past_comments(b'#').is_some() {
        if words.word().parse::<f64>().is_err() {
            return Ok(());
        }
        numbers += 1;
    }
    if !numbers.is_multiple_of(u64::from(size).pow(2)) {
        return Ok(());
    }
    Err(source.error(Cause::Ambiguous(format!(
        "this could be a table, or matrices of size {size}; give a table a header, or put the \
         size on a line of its own"
    ))))
}

fn read_matrices(source: &Source, options: &Options) -> Result<(u32, Costs), Error> {
    let mut words = Words::new(source);
    words.seek_past_comments(b'#');
    let size = words.index("the size of the matrices", u32::MAX)? + 1;
    limits::CELLS.admit(u64::from(size).pow(2)).map_err(|cause| words.error(cause))?;
    let (mut values, mut widths) = (Vec::new(), Vec::new());
    while words.seek_past_comments(b'#').is_some() {
        let before = values.len();
        while !matches!(words.peek(), None | Some(b'#')) {
            values.push(match options.decimal {
                None => words.cost(options)?,
                Some(_) => Marks::default()
                    .number(&source.figure(words.word()), options, Delimiter::Blanks)
                    .and_then(|cost| options.admit(cost))
                    .map_err(|cause| words.error(cause))?,
            });
        }
        widths.push(values.len() - before);
    }
    let (found, cells) = (values.len(), (size as usize).pow(2));
    if found == 0 || !found.is_multiple_of(cells) {
        return Err(source.malformed(format!(
            "a matrix of size {size} has {cells} costs, but {found} follow the size, which is no \
             whole number of matrices"
        )));
    }
    // Nothing states the number of matrices, so a wrong size can fit the count of numbers.
    let width = widths[widths.len() - 1];
    let full_lines = widths.iter().filter(|&&other| other == width).count();
    let is_square = full_lines + 1 >= widths.len() && full_lines.is_multiple_of(width);
    if is_square && width > 1 && width != size as usize {
        return Err(source.error(Cause::Ambiguous(format!(
            "the size is given as {size}, but the lines form matrices of size {width}; correct \
             the size, or write one row a line"
        ))));
    }
    let by_cell = (0..cells).flat_map(|cell| values[cell..].iter().step_by(cells).copied());
    Ok((size, Costs::new(default_names(source, found / cells), by_cell.collect())))
}
