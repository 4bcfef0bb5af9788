//! Tables in memory, whose columns have types.

use crate::Ids;
use crate::ids::Interner;

/// What a [`Table`] gives, or why it cannot.
pub type Fetched<T> = Result<T, String>;

/// A table in memory, such as a data frame. The readers decide from its headings which columns they
/// need, as they do for a file, and ask for those alone. Rows and columns count from 0.
pub trait Table: Send + Sync {
    /// The heading of each column.
    fn headings(&self) -> Vec<String>;

    /// The number of rows.
    fn rows(&self) -> usize;

    /// Whether a column holds nothing but numbers and gaps.
    fn is_numeric(&self, column: usize) -> Fetched<bool>;

    /// The values of some numeric columns, row after row. NaN is a gap.
    fn numbers(&self, columns: &[usize]) -> Fetched<Vec<f64>>;

    /// Some cells of any column, as text. A gap is empty.
    fn texts(&self, column: usize, rows: &[usize]) -> Fetched<Vec<String>>;

    /// The distinct values in some columns, in the order of their first use, and the number of each
    /// cell's value, row after row. That of a gap is `u32::MAX`. `None` stands for all rows.
    fn keys(&self, columns: &[usize], rows: Option<&[usize]>) -> Fetched<(Ids, Vec<u32>)> {
        let rows = rows.map_or_else(|| (0..self.rows()).collect(), <[_]>::to_vec);
        let texts =
            columns.iter().map(|&column| self.texts(column, &rows)).collect::<Fetched<Vec<_>>>()?;
        let mut ids = Interner::default();
        let cells = (0..rows.len()).flat_map(|row| texts.iter().map(move |column| &column[row]));
        let keys = cells.map(|id| if id.is_empty() { u32::MAX } else { ids.index(id) }).collect();
        Ok((ids.finish(), keys))
    }

    /// So many of the first columns label the rows, as a data frame's index does. They are never costs.
    fn label_columns(&self) -> usize {
        0
    }

    /// What messages call a row.
    fn row_name(&self, row: usize) -> String {
        format!("row {}", row + 1)
    }
}

/// A [`Table`] of plain vectors. A column that is shorter than another ends in gaps.
///
/// ```
/// use scalarize_formats::{Columns, Graph, Options};
///
/// let roads = Columns::default().text("from", ["a", "b"]).text("to", ["b", "c"]).number("km", [4.0, 2.0]);
/// assert_eq!(Graph::from_table(&roads, &Options::default())?.ends(), [[0, 1], [1, 2]]);
/// # Ok::<(), scalarize_formats::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Columns(Vec<(String, Column)>);

#[derive(Clone, Debug)]
enum Column {
    Numbers(Vec<f64>),
    Texts(Vec<String>),
}

impl Columns {
    /// Adds a column of numbers, in which NaN is a gap.
    #[must_use]
    pub fn number(mut self, heading: impl Into<String>, values: impl Into<Vec<f64>>) -> Self {
        self.0.push((heading.into(), Column::Numbers(values.into())));
        self
    }

    /// Adds a column of text, such as ids.
    #[must_use]
    pub fn text(
        mut self,
        heading: impl Into<String>,
        cells: impl IntoIterator<Item: ToString>,
    ) -> Self {
        self.0.push((
            heading.into(),
            Column::Texts(cells.into_iter().map(|cell| cell.to_string()).collect()),
        ));
        self
    }

    fn value(&self, column: usize, row: usize) -> Option<f64> {
        let Column::Numbers(values) = &self.0[column].1 else { return None };
        values.get(row).copied().filter(|value| !value.is_nan())
    }
}

impl Table for Columns {
    fn headings(&self) -> Vec<String> {
        self.0.iter().map(|(heading, _)| heading.clone()).collect()
    }

    fn rows(&self) -> usize {
        let length = |(_, column): &(_, Column)| match column {
            Column::Numbers(values) => values.len(),
            Column::Texts(cells) => cells.len(),
        };
        self.0.iter().map(length).max().unwrap_or(0)
    }

    fn is_numeric(&self, column: usize) -> Fetched<bool> {
        Ok(matches!(self.0[column].1, Column::Numbers(_)))
    }

    fn numbers(&self, columns: &[usize]) -> Fetched<Vec<f64>> {
        let row =
            |row| columns.iter().map(move |&column| self.value(column, row).unwrap_or(f64::NAN));
        Ok((0..self.rows()).flat_map(row).collect())
    }

    fn texts(&self, column: usize, rows: &[usize]) -> Fetched<Vec<String>> {
        let cell = |&row: &usize| match &self.0[column].1 {
            Column::Numbers(_) => self.value(column, row).map(|value| value.to_string()),
            Column::Texts(cells) => cells.get(row).cloned(),
        };
        Ok(rows.iter().map(|row| cell(row).unwrap_or_default()).collect())
    }
}
