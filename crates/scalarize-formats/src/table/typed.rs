//! Tables in memory. What their columns are is decided by the code that does so for files.

use super::columns::{Columns, Content, Survey};
use super::ends::{find_ends, likely_ends};
use super::totals;
use crate::frame::{Fetched, Table};
use crate::network::{Edges, Schema};
use crate::numbers::is_missing;
use crate::rows::Row;
use crate::{
    Cause, Costs, Delimiter, Error, Graph, GraphFormat, Ids, Missing, Options, Setting, Source,
    limits,
};

/// So many cells of a column of text show whether it holds numbers.
const SAMPLE: usize = 1000;

pub(crate) struct Typed<'a> {
    pub(crate) table: &'a dyn Table,
    pub(crate) source: Source,
    /// Empty for a column of labels that plays no part.
    pub(crate) headings: Vec<String>,
    hidden: usize,
}

/// The costs in a table, with the columns of its keys.
pub(crate) struct Body {
    pub(crate) costs: Costs,
    pub(crate) keys: Vec<usize>,
    /// The rows that the costs are from, unless that is all.
    pub(crate) rows: Option<Vec<usize>>,
}

impl<'a> Typed<'a> {
    pub(crate) fn new(table: &'a dyn Table) -> Self {
        Self { table, source: Source::of_table(), headings: table.headings(), hidden: 0 }
    }

    pub(crate) fn without_labels(mut self) -> Self {
        self.hidden = self.table.label_columns().min(self.headings.len());
        self.headings[..self.hidden].fill(String::new());
        self
    }

    /// The labels count where they may be the ends, as in the edges of OSMnx.
    pub(crate) fn of_edges(table: &'a dyn Table, options: &Options) -> Result<Self, Error> {
        let typed = Self::new(table);
        let (labels, others) =
            typed.headings.split_at(table.label_columns().min(typed.headings.len()));
        let ends = find_ends(&typed.headings, options).or_else(|| likely_ends(&typed.headings));
        let is_cost = |heading| options.objectives.contains(heading);
        match ends {
            Some(_) if find_ends(others, options).is_some() => Ok(typed.without_labels()),
            Some(ends) if ends.iter().any(|&at| at < labels.len()) => Ok(typed),
            None if labels.len() > 1 && others.iter().all(is_cost) => Ok(typed),
            None if labels.len() > 1 && options.ends.is_none() => {
                let setting = options.name(Setting::Ends);
                let message = format!(
                    "the ends may be in the index {labels:?} or the columns; name them with {setting}"
                );
                Err(typed.source.error(Cause::Ambiguous(message)))
            }
            _ => Ok(typed.without_labels()),
        }
    }

    pub(crate) fn fetch<T>(&self, fetched: Fetched<T>) -> Result<T, Error> {
        fetched.map_err(|cause| self.source.malformed(cause))
    }

    pub(crate) fn header(&self) -> Row<'_> {
        Row { source: &self.source, line: 0, cells: self.headings.iter().map(Into::into).collect() }
    }

    /// The cells of a column in `rows`, or in all.
    pub(crate) fn texts(
        &self,
        column: usize,
        rows: Option<&[usize]>,
    ) -> Result<Vec<String>, Error> {
        let all = || Vec::from_iter(0..self.table.rows());
        self.fetch(self.table.texts(column, &rows.map_or_else(all, <[_]>::to_vec)))
    }

    /// The values of some columns as ids. A gap is an error.
    pub(crate) fn keys(
        &self,
        columns: &[usize],
        rows: Option<&[usize]>,
    ) -> Result<(Ids, Vec<u32>), Error> {
        let (ids, keys) = self.fetch(self.table.keys(columns, rows))?;
        if keys.len() != columns.len() * rows.map_or(self.table.rows(), <[_]>::len) {
            return Err(self.source.malformed("its columns differ in length"));
        }
        let Some(at) = keys.iter().position(|&key| key as usize >= ids.count()) else {
            return Ok((ids, keys));
        };
        let (row, column) = (at / columns.len(), columns[at % columns.len()]);
        Err(self.lack(rows.map_or(row, |rows| rows[row]), column, ""))
    }

    fn lack(&self, row: usize, column: usize, remedy: &str) -> Error {
        self.source.malformed(format!(
            "{} has no {:?}{remedy}",
            self.table.row_name(row),
            self.headings[column]
        ))
    }

    fn columns(&self, keys: usize, options: &Options) -> Result<Columns, Error> {
        let (mut options, mut contents) = (options.clone(), vec![Content::default(); self.hidden]);
        let sample = Vec::from_iter(0..self.table.rows().min(SAMPLE));
        for (at, heading) in self.headings.iter().enumerate().skip(self.hidden) {
            let is_named =
                options.objectives.iter().any(|name| name.to_lowercase() == heading.to_lowercase());
            let is_left_out = options.names_objectives()
                || options.left_out.contains(&at)
                || at < self.table.label_columns();
            contents.push(if is_left_out && !is_named {
                options.left_out.push(at);
                Content::of_type(false)
            } else if self.fetch(self.table.is_numeric(at))? {
                Content::of_type(true)
            } else {
                let content = Content::of(&self.texts(at, Some(&sample))?, &options);
                // Only among edges, where graph files and their tools leave numbers as text, does text count.
                if !content.has_costs {
                    options.left_out.push(at);
                }
                if keys == 2 || is_named { content } else { Content::of_type(false) }
            });
        }
        Columns::of(&self.header(), true, keys, Survey::of(contents), &options)
    }

    fn values(&self, columns: &Columns, options: &Options) -> Result<Vec<f64>, Error> {
        let kinds = columns.costs.iter().map(|&at| self.fetch(self.table.is_numeric(at)));
        let kinds = kinds.collect::<Result<Vec<_>, _>>()?;
        let numbers = |columns: &[usize]| {
            let values = self.fetch(self.table.numbers(columns))?;
            let fits = values.len() == columns.len() * self.table.rows();
            fits.then_some(values)
                .ok_or_else(|| self.source.malformed("its columns differ in length"))
        };
        if !kinds.contains(&false) {
            return numbers(&columns.costs);
        }
        let mut values = vec![f64::NAN; kinds.len() * self.table.rows()];
        for (place, (&at, notation)) in columns.costs.iter().zip(&columns.notations).enumerate() {
            let read = |(row, cell): (usize, &String)| {
                let number = || {
                    notation
                        .number(cell)
                        .and_then(|n| columns.marks.number(&n, options, Delimiter::Comma))
                };
                let located = |cause| {
                    self.source.malformed(format!(
                        "{:?} of {}: {cause}",
                        self.headings[at],
                        self.table.row_name(row)
                    ))
                };
                if is_missing(cell) { Ok(f64::NAN) } else { number().map_err(located) }
            };
            let column = match kinds[place] {
                true => numbers(&[at])?,
                false => {
                    self.texts(at, None)?.iter().enumerate().map(read).collect::<Result<_, _>>()?
                }
            };
            values
                .chunks_exact_mut(kinds.len())
                .zip(column)
                .for_each(|(row, value)| row[place] = value);
        }
        Ok(values)
    }

    /// Reads the costs of a table with so many key columns.
    pub(crate) fn body(&self, keys: usize, options: &Options) -> Result<Body, Error> {
        limits::EDGES.admit(self.table.rows() as u64).map_err(|cause| self.source.error(cause))?;
        if self.table.rows() == 0 {
            return Err(self.source.malformed("the table has no rows"));
        }
        // Python and its libraries write numbers with a point.
        let options = &options.clone().decimal(options.decimal.unwrap_or(crate::Decimal::Point));
        let columns = self.columns(keys, options)?;
        let (mut values, p) = (self.values(&columns, options)?, columns.costs.len());
        let (mut notes, mut gaps, mut dropped) = (columns.notes, Vec::new(), Vec::new());
        let empty_keys = |row: usize| {
            let cells = columns.keys.iter().map(|&at| self.texts(at, Some(&[row])));
            Ok::<_, Error>(
                cells
                    .collect::<Result<Vec<_>, _>>()?
                    .concat()
                    .iter()
                    .filter(|cell| cell.is_empty())
                    .count(),
            )
        };
        let (above, last) = values.split_at(values.len().saturating_sub(p));
        if keys > 0
            && !above.is_empty()
            && totals::adds_up(above, last)
            && empty_keys(above.len() / p)? > 0
        {
            notes.push(format!(
                "{} is skipped as a row of totals",
                self.table.row_name(above.len() / p)
            ));
            values.truncate(above.len());
        }
        let least = if options.admit(-1.0).is_ok() { f64::MIN } else { 0.0 };
        let is_cost = |value: &f64| (least..=f64::MAX).contains(value);
        for (row, costs) in
            values.chunks_exact_mut(p).enumerate().filter(|(_, costs)| !costs.iter().all(is_cost))
        {
            if keys > 0 && costs.iter().all(|cost| cost.is_nan()) && empty_keys(row)? == keys {
                dropped.push(row);
                continue;
            }
            for (cost, &at) in
                costs.iter_mut().zip(&columns.costs).filter(|(cost, _)| !is_cost(cost))
            {
                match options.missing {
                    Some(Missing::Skip) if !cost.is_finite() => {}
                    Some(Missing::Zero) if cost.is_nan() => *cost = 0.0,
                    _ => return Err(self.refusal(row, at, *cost, options)),
                }
            }
            gaps.push(row);
            dropped.extend((options.missing == Some(Missing::Skip)).then_some(row));
        }
        if let Some(&first) = gaps.first() {
            let fate = if options.missing == Some(Missing::Skip) {
                "are skipped"
            } else {
                "have 0 in its place"
            };
            notes.push(format!(
                "rows that lack a cost ({}, first {}) {fate}",
                gaps.len(),
                self.table.row_name(first)
            ));
        }
        let is_whole = dropped.is_empty() && values.len() == p * self.table.rows();
        let rows = (!is_whole).then(|| {
            Vec::from_iter((0..values.len() / p).filter(|row| dropped.binary_search(row).is_err()))
        });
        if let Some(rows) = &rows {
            rows.iter()
                .enumerate()
                .for_each(|(place, &row)| values.copy_within(row * p..(row + 1) * p, place * p));
            values.truncate(rows.len() * p);
        }
        if values.is_empty() {
            return Err(self.source.malformed("there are no rows of numbers"));
        }
        let mut costs = Costs::new(columns.names, values);
        costs.notes = notes;
        Ok(Body { costs, keys: columns.keys, rows })
    }

    fn refusal(&self, row: usize, column: usize, value: f64, options: &Options) -> Error {
        let [skip, zero] =
            [Missing::Skip, Missing::Zero].map(|fate| options.name(Setting::Missing(fate)));
        if value.is_nan() {
            return self.lack(
                row,
                column,
                &format!("; {skip} leaves out such rows, and {zero} reads 0"),
            );
        }
        let rule = if value.is_finite() {
            "0 or more".into()
        } else {
            format!("finite; {skip} leaves out such rows")
        };
        let (heading, row) = (&self.headings[column], self.table.row_name(row));
        self.source.malformed(format!("{heading:?} of {row} is {value}, but it must be {rule}"))
    }
}

impl Costs {
    /// Like [`read_points`](crate::read_points), for a table in memory. Also gives the row of each point,
    /// if some are skipped.
    pub fn from_table(
        table: &dyn Table,
        options: &Options,
    ) -> Result<(Self, Option<Vec<usize>>), Error> {
        let Body { costs, rows, .. } = Typed::new(table).without_labels().body(0, options)?;
        Ok((costs, rows))
    }
}

impl Graph {
    /// Like [`read`](Self::read), for a table of edges in memory. An edge's
    /// [place](Self::place_in_file) is its row, even after rows that are skipped.
    pub fn from_table(table: &dyn Table, options: &Options) -> Result<Self, Error> {
        let typed = Typed::of_edges(table, options)?;
        let ends = find_ends(&typed.headings, options).unwrap_or([typed.hidden, typed.hidden + 1]);
        let mut schema = Schema::of(&typed.headings, &ends, &typed.source, options);
        let Body { costs, keys, rows } = typed.body(2, &schema.reading)?;
        let (ids, ends) = typed.keys(&keys, rows.as_deref())?;
        for (at, signs) in &mut schema.signs {
            typed
                .texts(*at, rows.as_deref())?
                .iter()
                .enumerate()
                .for_each(|(edge, cell)| signs.set(edge, cell));
        }
        let places = Vec::from_iter(rows.iter().flatten().map(|&row| row as u32));
        let lines = (0..ends.len() / 2)
            .map(|edge| 1 + places.get(edge).unwrap_or(&(edge as u32)))
            .collect();
        let edges = Edges::numbered(ids, ends.as_chunks().0.to_vec(), lines);
        let mut graph = schema.finish(GraphFormat::Table, edges, costs)?.graph;
        graph.traffic.places = places;
        graph.drop_closed(&typed.source)?;
        Ok(graph)
    }

    /// A graph whose edges join the nodes `0..ids.count()`. `costs` has a row for each edge.
    pub fn from_ends(
        ids: Ids,
        ends: Vec<[u32; 2]>,
        is_directed: bool,
        costs: &dyn Table,
        options: &Options,
    ) -> Result<Self, Error> {
        let fault = match ends.as_flattened().iter().max() {
            None => Some("the graph has no edges".into()),
            Some(&node) if node as usize >= ids.count() => {
                Some(format!("the graph has no node {node}"))
            }
            _ => (ends.len() != costs.rows()).then(|| "each edge needs one row of costs".into()),
        };
        fault.map_or(Ok(()), |fault: String| Err(Source::of_table().malformed(fault)))?;
        let (costs, rows) = Costs::from_table(costs, options)?;
        let ends =
            rows.as_ref().map(|rows| rows.iter().map(|&row| ends[row]).collect()).unwrap_or(ends);
        let mut graph = Self::in_memory(ids, ends, costs, is_directed);
        graph.traffic.places = rows.into_iter().flatten().map(|row| row as u32).collect();
        Ok(graph)
    }
}
