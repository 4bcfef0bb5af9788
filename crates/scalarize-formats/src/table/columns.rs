//! Decides what each column of a table holds.

use super::header::{is_label, key_columns};
use crate::costs::default_names;
use crate::numbers::{Marks, is_missing, looks_like_cost};
use crate::rows::Row;
use crate::units::{Amount, Notation, flag, is_surely_unit};
use crate::{Cause, Decimal, Error, Options, Setting, limits};

/// What the cells of one column look like.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub(super) has_costs: bool,
    has_text: bool,
    has_gaps_in_words: bool,
    has_whole_numbers: bool,
    /// The first cell with a point, and its line.
    dotted: Option<(String, usize)>,
    marks: Marks,
    /// The marks in numbers that carry a unit.
    marks_of_amounts: Marks,
    /// As the first cell with a unit or a flag shows it.
    notation: Notation,
    /// Whether some text is no amount in a well-known unit.
    has_words: bool,
    may_be_names: bool,
}

impl Content {
    /// That of a column whose type is known.
    pub(super) fn of_type(is_numeric: bool) -> Self {
        Self {
            has_costs: is_numeric,
            has_text: !is_numeric,
            has_words: !is_numeric,
            ..Self::default()
        }
    }

    pub(super) fn of(cells: &[String], options: &Options) -> Self {
        let mut content = Self::default();
        cells.iter().zip(1..).for_each(|(cell, row)| content.add(cell, row));
        content.conclude(options);
        content
    }

    fn add(&mut self, cell: &str, line: usize) {
        self.marks.observe(cell);
        if is_missing(cell) {
            self.has_gaps_in_words |= !cell.is_empty();
            return;
        }
        let amount = Amount::of(cell);
        if let Some(amount) = &amount {
            self.marks_of_amounts.observe(&amount.number);
            if self.notation.unit().is_none() {
                self.notation = Notation::Unit { unit: amount.unit.into(), line };
                self.may_be_names = true;
            }
            self.may_be_names &= amount.may_be_name(cell);
        }
        if self.has_costs || looks_like_cost(cell) {
            self.has_costs = true;
        } else {
            self.has_text = true;
            if flag(cell).is_some() && self.notation.unit().is_none() {
                self.notation = Notation::Flags;
            }
            if !amount.as_ref().is_some_and(|amount| is_surely_unit(amount.unit)) {
                self.has_words = true;
                return;
            }
        }
        if !amount.as_ref().map_or(cell, |amount| &amount.number).contains('.') {
            self.has_whole_numbers = true;
        } else if self.dotted.is_none() && !cell.contains(',') {
            self.dotted = Some((cell.into(), line));
        }
    }

    /// Settles what only the whole column shows.
    fn conclude(&mut self, options: &Options) {
        if self.has_text && !self.has_words {
            (self.has_costs, self.has_text) = (true, false);
        }
        let has_stray_flags = self.has_costs && matches!(self.notation, Notation::Flags);
        if has_stray_flags || (self.may_be_names && !options.names_objectives()) {
            self.notation = Notation::Bare;
        }
    }

    fn is_empty(&self) -> bool {
        !(self.has_costs || self.has_text || self.has_gaps_in_words)
    }
}

/// A first pass over all rows, so that one stray word cannot turn costs into text.
#[derive(Default)]
pub(super) struct Survey {
    columns: Vec<Content>,
    pub(super) rows: usize,
}

impl Survey {
    pub(super) fn of(columns: Vec<Content>) -> Self {
        Self { columns, rows: 0 }
    }

    pub(super) fn add(&mut self, row: &Row<'_>) {
        self.rows += 1;
        self.columns.resize(self.columns.len().max(row.cells.len()), Content::default());
        for (content, cell) in self.columns.iter_mut().zip(&row.cells) {
            content.add(&row.source.figure(cell), row.line);
        }
    }
}

pub(super) struct Columns {
    pub(super) width: usize,
    pub(super) keys: Vec<usize>,
    pub(super) costs: Vec<usize>,
    /// One for each of `costs`.
    pub(super) notations: Vec<Notation>,
    /// The first column of text, which names the rows.
    pub(super) label: Option<usize>,
    pub(super) names: Vec<String>,
    pub(super) marks: Marks,
    pub(super) notes: Vec<String>,
}

impl Columns {
    /// `first` is the header, or else the first row.
    pub(super) fn of(
        first: &Row<'_>,
        is_header: bool,
        keys: usize,
        survey: Survey,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut contents = survey.columns;
        // Further cells of text are remarks; further numbers are refused row by row.
        let remarks = contents.iter().skip(first.cells.len()).take_while(|c| !c.has_costs).count();
        let width = first.cells.len() + remarks;
        contents.resize(width, Content::default());
        contents.iter_mut().for_each(|content| content.conclude(options));
        let heading = |at| if is_header { first.cell(at) } else { "" };
        let used: Vec<usize> = (0..width.saturating_sub(options.ignored_columns))
            .filter(|&at| !(heading(at).is_empty() && contents[at].is_empty()))
            .collect();
        let keys = key_columns(first, is_header, keys, &used, options)?;

        let mut cells: Vec<usize> = used.into_iter().filter(|at| !keys.contains(at)).collect();
        let texts = cells.clone();
        let mut notes = Vec::new();
        let mut is_cost = |&at: &usize| {
            if options.left_out.contains(&at) {
                return false;
            }
            let Content { has_costs, has_text, .. } = contents[at];
            let is_label = is_header && is_label(heading(at));
            let reason = match (is_label, has_costs) {
                (true, true) => "its heading marks no objective",
                (true, false) => return false,
                (false, false) if has_text => "it holds text",
                (false, _) => return true,
            };
            let title = if is_header { format!(" ({:?})", heading(at)) } else { String::new() };
            notes.push(match first.source.is_table() {
                true => format!("the column {:?} is left out: {reason}", heading(at)),
                false => format!(
                    "column {}{title} is left out: {reason}",
                    first.source.column_number(at)
                ),
            });
            false
        };
        if !is_header {
            cells.retain(&mut is_cost);
        }
        let names = match is_header {
            true => cells.iter().map(|&at| heading(at).to_owned()).collect(),
            false => default_names(first.source, cells.len()),
        };
        let chosen = options.choose(&names).map_err(|cause| first.source.error(cause))?;
        let chosen: Vec<usize> =
            chosen.unwrap_or_else(|| (0..cells.len()).filter(|&at| is_cost(&cells[at])).collect());
        if chosen.is_empty() {
            let wanted = ["costs", "an id and its costs", "two ends and their costs"][keys.len()];
            let cause = Cause::expected(wanted, first.cells.join(" ").trim());
            let [delimiter, objectives] =
                [Setting::Delimiter, Setting::Objectives].map(|s| options.name(s));
            let hint = match first.source.is_table() {
                true if keys.len() == 2 => {
                    format!("{} and {objectives} name the columns", options.name(Setting::Ends))
                }
                true => format!("{objectives} names the columns"),
                false => format!("{delimiter} sets the separator, and {objectives} the columns"),
            };
            return Err(first.error(first.cells.len(), cause.with_hint(&hint)));
        }
        limits::OBJECTIVES.admit(chosen.len() as u64).map_err(|cause| first.source.error(cause))?;
        for &at in &chosen {
            if let Some(twin) = (at + 1..names.len()).find(|&other| names[other] == names[at]) {
                let message = format!("two columns are named {:?}", names[at]);
                return Err(first.error(cells[twin], Cause::Ambiguous(message)));
            }
        }
        // From all columns, so that the choice of objectives cannot change a value.
        let marks = cells.iter().fold(Marks::default(), |all, &at| all.union(contents[at].marks));
        let costs: Vec<usize> = chosen.iter().map(|&at| cells[at]).collect();
        let marks = costs.iter().fold(marks, |all, &at| all.union(contents[at].marks_of_amounts));
        for (&at, &name) in costs.iter().zip(&chosen) {
            let unit = contents[at].notation.unit();
            notes.extend(unit.map(|unit| format!("{:?} is read in {unit:?}", names[name])));
        }
        for &at in costs.iter().filter(|_| options.decimal.is_none()) {
            if let Content { dotted: Some((cell, line)), has_whole_numbers: true, marks, .. } =
                &contents[at]
                && !marks.union(contents[at].marks_of_amounts).shows_point()
            {
                notes.push(format!(
                    "{cell:?} (line {line}, column {}) is read as a fraction; if its point groups thousands, give {}",
                    first.source.column_number(at),
                    options.name(Setting::Decimal(Some(Decimal::Comma)))
                ));
            }
        }
        let label = texts.into_iter().filter(|at| !costs.contains(at)).find(|&at| {
            let Content { has_text, has_costs, .. } = contents[at];
            (has_text && (!has_costs || is_label(heading(at))))
                || heading(at).eq_ignore_ascii_case("name")
        });
        Ok(Self {
            width,
            keys,
            notations: costs.iter().map(|&at| contents[at].notation.clone()).collect(),
            costs,
            label,
            names: chosen.iter().map(|&at| names[at].clone()).collect(),
            marks,
            notes,
        })
    }
}
