//! One line of the report.

use std::fmt;

use scalarize::TOLERANCE;

pub(crate) struct Row {
    pub(crate) statement: &'static str,
    pub(crate) claim: &'static str,
    pub(crate) run: String,
    pub(crate) worst: String,
    pub(crate) bound: String,
    pub(crate) holds: bool,
}

impl Row {
    /// Holds if something was measured and nothing is above its bound. Shows the closest case.
    pub(crate) fn at_most(
        statement: &'static str,
        claim: &'static str,
        run: &str,
        cases: &[Case],
    ) -> Self {
        let share = |case: &&Case| case.seen / case.bound;
        let worst = cases.iter().max_by(|a, b| share(a).total_cmp(&share(b)));
        let show = |value: f64| ((value * 1e4).round() / 1e4).to_string();
        Self {
            statement,
            claim,
            run: format!("{run}; {} cases", cases.len()),
            worst: worst.map_or_else(String::new, |case| show(case.seen)),
            bound: worst.map_or_else(String::new, |case| format!("≤ {}", show(case.bound))),
            holds: worst.is_some() && cases.iter().all(|case| share(&case) <= 1.0 + TOLERANCE),
        }
    }
}

/// A measured value and the most that it may be.
pub(crate) struct Case {
    pub(crate) seen: f64,
    pub(crate) bound: f64,
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { statement, claim, run, worst, bound, holds } = self;
        let result = if *holds { "ok" } else { "FAILED" };
        write!(f, "| {statement} | {claim} | {run} | {worst} | {bound} | {result} |")
    }
}

#[test]
fn a_row_fails_on_any_excess_and_on_no_cases() {
    let holds = |seen: &[f64]| {
        let cases: Vec<_> = seen.iter().map(|&seen| Case { seen, bound: 2.0 }).collect();
        Row::at_most("", "", "", &cases).holds
    };
    assert!(holds(&[1.0, 2.0]));
    assert!(!holds(&[1.0, 2.001]) && !holds(&[f64::NAN]) && !holds(&[]));
}
