//! Tells rows of totals, averages and extremes from data.

use crate::rows::Row;

/// What a word such as `Total` says that its row holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Summary {
    Sum,
    Mean,
    Least,
    Most,
    Other,
}

const WORDS: [(Summary, &[&str]); 5] = [
    (
        Summary::Sum,
        &["total", "totals", "grand total", "subtotal", "sub-total", "sum", "summe", "gesamt"],
    ),
    (Summary::Mean, &["average", "avg", "mean"]),
    (Summary::Least, &["min", "minimum"]),
    (Summary::Most, &["max", "maximum"]),
    (Summary::Other, &["median", "std", "stdev", "count"]),
];

/// Totals are often shown with fewer digits than their terms.
const ROUNDING: f64 = 1e-3;

impl Summary {
    pub(super) fn named(cell: &str) -> Option<Self> {
        let cell = cell.trim_end_matches(':');
        let has_it = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
        WORDS.iter().find(|(_, words)| has_it(words)).map(|&(summary, _)| summary)
    }

    /// Whether `costs` is this summary of the several rows in `others`, and repeats none of them.
    pub(super) fn fits(self, others: &[f64], costs: &[f64]) -> bool {
        let rows = || others.chunks_exact(costs.len());
        let fits = |(at, &cost): (usize, &f64)| {
            let column = rows().map(|row| row[at]);
            match self {
                Self::Sum => is_near(column.sum(), cost),
                Self::Mean => is_near(column.sum::<f64>() / rows().len() as f64, cost),
                Self::Least => column.reduce(f64::min) == Some(cost),
                Self::Most => column.reduce(f64::max) == Some(cost),
                Self::Other => false,
            }
        };
        rows().len() > 1 && costs.iter().enumerate().all(fits) && rows().all(|row| row != costs)
    }
}

pub(super) fn title(row: &Row<'_>) -> Option<Summary> {
    row.cells.iter().find_map(|cell| Summary::named(cell))
}

fn is_near(exact: f64, shown: f64) -> bool {
    (exact - shown).abs() <= ROUNDING * shown.abs()
}

/// Whether each cost of `last` is the sum of its column in `above`, which has several rows.
pub(super) fn adds_up(above: &[f64], last: &[f64]) -> bool {
    let is_sum = |(column, &total): (usize, &f64)| {
        let sum: f64 = above.iter().skip(column).step_by(last.len()).sum();
        is_near(sum, total)
    };
    above.len() >= 2 * last.len() && last.iter().enumerate().all(is_sum)
}
