//! Numbers as spreadsheets write them: with either decimal mark, and with groups of thousands.

use crate::options::number;
use crate::{Cause, Decimal, Delimiter, Options, Setting};

const MISSING: [&str; 9] = ["", "nan", "-", "?", "na", "n/a", "#n/a", "null", "none"];

/// Optimisers give a failed trial such a value.
pub(crate) fn is_infinite(cell: &str) -> bool {
    let word = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    ["inf", "infinity", "∞"].iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// What a spreadsheet shows in place of a value: `#N/A`, `#DIV/0!`, or `####` in a narrow column.
pub(crate) fn is_sheet_error(cell: &str) -> bool {
    const ERRORS: [&str; 10] =
        ["N/A", "VALUE!", "DIV/0!", "REF!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!", "ERROR!"];
    cell.strip_prefix('#').is_some_and(|rest| {
        ERRORS.iter().any(|word| word.eq_ignore_ascii_case(rest))
            || (rest.len() > 1 && rest.bytes().all(|byte| byte == b'#'))
    })
}

pub(crate) fn is_number(cell: &str) -> bool {
    read(cell, Decimal::Point).or_else(|| read(cell, Decimal::Comma)).is_some()
}

/// Whether a cell was meant as a number. A first row of bad numbers must not pass for a header.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let is_figure =
        cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic);
    is_figure || is_number(cell)
}

/// Whether a cell makes its column one of costs. `12 km` does, so that it is not dropped as text.
pub(crate) fn looks_like_cost(cell: &str) -> bool {
    let is_date = ['-', '/', '.'].into_iter().any(|mark| {
        let mut parts = cell.split(mark);
        parts.clone().count() == 3 && parts.any(|part| part.len() == 4) && !is_number(cell)
    });
    let amount = cell.trim_end_matches(char::is_alphabetic).trim_end();
    let has_currency = cell.split_once(' ').is_some_and(|(code, amount)| {
        ["EUR", "USD", "GBP", "CHF"].contains(&code) && is_number(amount)
    });
    !is_date && (looks_numeric(cell) || is_number(amount) || has_currency)
}

fn read(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, group) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let groups = [group, ' ', '\'', '’'];
    let Some(group) = cell.chars().find(|c| groups.contains(c)) else {
        return if mark == '.' { cell.parse().ok() } else { cell.replace(mark, ".").parse().ok() };
    };
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut parts = whole.strip_prefix(['-', '+']).unwrap_or(whole).split(group);
    let first = parts.next()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && is_digits(fraction)
        && parts.all(|part| part.len() == 3 && is_digits(part));
    is_grouped.then(|| format!("{}.{fraction}", whole.replace(group, "")).parse().ok())?
}

/// Which decimal marks a table has shown beyond doubt.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub(crate) fn observe(&mut self, cell: &str) {
        if cell.contains(['.', ',']) {
            let [point, comma] = [Decimal::Point, Decimal::Comma].map(|d| read(cell, d).is_some());
            self.point |= point && !comma;
            self.comma |= comma && !point;
        }
    }

    pub(crate) fn shows_point(self) -> bool {
        self.point
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { point: self.point || other.point, comma: self.comma || other.comma }
    }

    /// Reads a finite number. A lone `1,234` or `1.234` is never taken for thousands unasked.
    pub(crate) fn number(
        self,
        cell: &str,
        options: &Options,
        delimiter: Delimiter,
    ) -> Result<f64, Cause> {
        let (stated, name) = (options.decimal, |decimal| options.name(Setting::Decimal(decimal)));
        let reading = |decimal| read(cell, decimal).filter(|value| value.is_finite());
        let unless_stated = |other, decimal| reading(decimal).filter(|_| stated != Some(other));
        let point = unless_stated(Decimal::Comma, Decimal::Point);
        let comma = unless_stated(Decimal::Point, Decimal::Comma);
        let usual_point = !self.comma && (self.point || delimiter != Delimiter::Semicolon);
        let value = match (point, comma) {
            (Some(point), Some(comma)) if point != comma => match cell.contains(',') {
                true if self.comma && !self.point => comma,
                false if usual_point => point,
                _ => {
                    return Err(Cause::Ambiguous(format!(
                        "{cell:?} is {point} with {}, and {comma} with {}",
                        name(Some(Decimal::Point)),
                        name(Some(Decimal::Comma))
                    )));
                }
            },
            (Some(value), _) | (_, Some(value)) => value,
            _ if stated.is_some() => {
                return Err(Cause::expected(&format!("a number as {} says", name(None)), cell));
            }
            _ => number(cell)?,
        };
        // Adding 0 turns -0 into 0.
        Ok(value + 0.0)
    }
}
