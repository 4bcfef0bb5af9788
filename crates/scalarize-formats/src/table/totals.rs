//! Tells a last row of totals from data.

use crate::rows::Row;

const WORDS: [&str; 9] =
    ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "average", "mean"];

/// Totals are often shown with fewer digits than their terms.
const ROUNDING: f64 = 1e-3;

pub(super) fn is_titled(row: &Row<'_>) -> bool {
    let is_word = |cell: &str| WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell));
    row.cells.iter().any(|cell| is_word(cell.trim_end_matches(':')))
}

/// Whether each cost of `last` is the sum of its column in `above`, which has several rows.
pub(super) fn adds_up(above: &[f64], last: &[f64]) -> bool {
    let is_sum = |(column, &total): (usize, &f64)| {
        let sum: f64 = above.iter().skip(column).step_by(last.len()).sum();
        (sum - total).abs() <= ROUNDING * total.abs()
    };
    above.len() >= 2 * last.len() && last.iter().enumerate().all(is_sum)
}
