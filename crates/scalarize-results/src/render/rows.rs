//! The lines of the table: each solution's values, and how far they are from the best listed.

use std::collections::BTreeSet;

use scalarize_core::Sense;
use unicode_width::UnicodeWidthStr;

use crate::document::{Document, Entry};
use crate::solution::Column;
use crate::text::{clipped, excerpt, inert, number, shortest};

/// A longer list is shown by its two ends.
const MOST_WORDS: usize = 12;
/// A terminal shows all of so many solutions, and a spread of a longer list.
const MOST_ROWS: usize = 40;
const SPREAD_ROWS: usize = 20;
/// On a terminal a name is cut at this width, and a solution keeps at least as much.
const NAME_WIDTH: usize = 20;
const GUTTER: &str = "  ";

/// The best listed value of one objective.
pub(super) struct Best {
    place: usize,
    pub(super) value: f64,
    /// A percentage needs a best value above 0, and no negative one.
    is_relative: bool,
}

impl Best {
    pub(super) fn of(document: &Document, objective: usize) -> Self {
        let values = || document.solutions.iter().map(|entry| entry.point[objective]);
        let value = match document.senses[objective] {
            Sense::Min => values().fold(f64::INFINITY, f64::min),
            Sense::Max => values().fold(f64::NEG_INFINITY, f64::max),
        };
        let place = values().position(|other| other == value).unwrap_or_default();
        Self { place, value, is_relative: value > 0.0 && values().all(|other| other >= 0.0) }
    }

    pub(super) fn distance(&self, value: f64) -> String {
        // Zeros in place of dropped digits would pass for exact ones.
        let short = |value: f64| match value {
            1e3..1e16 => shortest(value.round()),
            _ => shortest(format!("{value:.3e}").parse().unwrap_or(value)),
        };
        let (sign, difference) =
            (if value > self.value { '+' } else { '-' }, (value - self.value).abs());
        match difference / self.value * 100.0 {
            _ if value == self.value => "best".into(),
            _ if !self.is_relative => format!("{sign}{}", short(difference)),
            ..0.1 => "<0.1%".into(),
            99.95.. if sign == '-' && value != 0.0 => "<-99.9%".into(),
            percent @ ..1000.0 => format!("{sign}{percent:.1}%"),
            _ => format!("x{}", short(value / self.value)),
        }
    }
}

/// The header, and a line for each solution shown. There must be a solution.
/// `screen` is the width of a terminal.
pub(super) fn lines(document: &Document, screen: Option<usize>) -> Vec<String> {
    let best: Vec<_> = (0..document.objectives.len()).map(|j| Best::of(document, j)).collect();
    let name = |name: &String| clipped(&inert(name), screen.map_or(usize::MAX, |_| NAME_WIDTH));
    let mut header = vec!["#".to_owned()];
    header.extend(document.objectives.iter().flat_map(|title| [name(title), "vs best".into()]));
    header
        .extend(document.solutions[0].solution.main_columns().into_iter().map(|field| field.name));
    let remarks = |entry: &Entry| entry.solution.remarks(&document.objectives);
    let has_remarks = document.solutions.iter().any(|entry| !remarks(entry).is_empty());
    header.extend(has_remarks.then(|| "cells".into()));
    let row = |place: usize| {
        let entry = &document.solutions[place];
        let mark = if document.pick == Some(place) { "* " } else { "" };
        let mut cells = vec![format!("{mark}{}", place + 1)];
        let values = entry.point.iter().zip(&best);
        cells.extend(values.flat_map(|(&value, best)| [number(value), best.distance(value)]));
        cells.extend(entry.solution.main_columns().iter().map(|f| inert(&abridged(f))));
        cells.extend(has_remarks.then(|| inert(&remarks(entry))));
        cells
    };
    let count = document.solutions.len();
    let shown: BTreeSet<_> = if screen.is_some() && count > MOST_ROWS {
        let spread = (0..SPREAD_ROWS).map(|step| step * (count - 1) / (SPREAD_ROWS - 1));
        spread.chain(best.iter().map(|best| best.place)).chain(document.pick).collect()
    } else {
        (0..count).collect()
    };
    aligned(&[header].into_iter().chain(shown.into_iter().map(row)).collect::<Vec<_>>(), screen)
}

/// Sets all columns flush right but the last, which gets the rest of the screen.
fn aligned(rows: &[Vec<String>], screen: Option<usize>) -> Vec<String> {
    let last = rows[0].len() - 1;
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max();
    let widths: Vec<_> = (0..last).filter_map(width).collect();
    let used = widths.iter().map(|width| width + GUTTER.len()).sum();
    let rest = screen.map_or(usize::MAX, |width| width.saturating_sub(used).max(NAME_WIDTH));
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| " ".repeat(width - cell.width()) + cell;
        let cells = row.iter().zip(&widths).map(padded).chain([clipped(&row[last], rest)]);
        cells.collect::<Vec<_>>().join(GUTTER).trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

fn abridged(column: &Column<'_>) -> String {
    let words = |places| Vec::from_iter(column.words(places)).join(" ");
    match column.len() {
        1 => excerpt(&column.text()),
        0..=MOST_WORDS => column.text(),
        count => format!("{} ... {} ({count} in all)", words(0..4), words(count - 2..count)),
    }
}
