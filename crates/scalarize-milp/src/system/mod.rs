//! A model in exact numbers, and the changes to it that keep its solutions.

mod reduce;
mod tighten;

use crate::model::{Interval, Model, Terms};
use crate::number::{Rational, meant, nearest};
pub(crate) use reduce::Definition;
use scalarize_core::Sense;

/// A closed interval. An end that is `None` is infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Range<N = Rational> {
    pub(crate) lower: Option<N>,
    pub(crate) upper: Option<N>,
}

impl Range {
    pub(crate) fn at(value: Rational) -> Self {
        Self { lower: Some(value.clone()), upper: Some(value) }
    }

    /// The one value in it, if there is no other.
    pub(crate) fn only(&self) -> Option<&Rational> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }

    /// The range of `shift + factor · x`, for a factor other than 0.
    pub(crate) fn mapped(&self, factor: &Rational, shift: &Rational) -> Self {
        let [lower, upper] =
            [&self.lower, &self.upper].map(|end| end.as_ref().map(|end| end * factor + shift));
        if *factor > Rational::ZERO {
            Self { lower, upper }
        } else {
            Self { lower: upper, upper: lower }
        }
    }

    /// The value in it that is nearest to `value`.
    pub(crate) fn clamp(&self, value: Rational) -> Rational {
        match (&self.lower, &self.upper) {
            (Some(lower), _) if value < *lower => lower.clone(),
            (_, Some(upper)) if value > *upper => upper.clone(),
            _ => value,
        }
    }

    pub(crate) fn nearest(&self) -> Interval {
        Interval {
            lower: self.lower.as_ref().map_or(f64::NEG_INFINITY, nearest),
            upper: self.upper.as_ref().map_or(f64::INFINITY, nearest),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Continuous,
    Integer,
    /// An equation makes it whole once the integers are, so no search branches on it.
    Implied,
}

/// Variables by number, in ascending order, with coefficients other than 0.
pub(crate) type ExactTerms = Vec<(usize, Rational)>;

pub(crate) fn sum_at(terms: &ExactTerms, values: &[Rational]) -> Rational {
    let used = terms.iter().filter(|(column, _)| !values[*column].is_zero());
    used.fold(Rational::ZERO, |sum, (column, coefficient)| sum + coefficient * &values[*column])
}

/// Takes out the terms whose variables are fixed, and returns their sum.
pub(crate) fn take_fixed(terms: &mut ExactTerms, ranges: &[Range]) -> Rational {
    let mut fixed = Rational::ZERO;
    terms.retain(|(column, value)| {
        ranges[*column].only().inspect(|&only| fixed += value * only).is_none()
    });
    fixed
}

/// `constant + Σ terms`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub(crate) terms: ExactTerms,
    pub(crate) constant: Rational,
}

impl Linear {
    pub(crate) fn at(&self, values: &[Rational]) -> Rational {
        sum_at(&self.terms, values) + &self.constant
    }

    /// Adds `factor` times `other`.
    pub(crate) fn add(&mut self, factor: &Rational, other: &Self) {
        self.constant += factor * &other.constant;
        self.terms.extend(other.terms.iter().map(|(column, value)| (*column, value * factor)));
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += &next.1;
            }
            is_same
        });
        self.terms.retain(|(_, value)| !value.is_zero());
    }

    /// The least value that the variables' ranges allow, if there is one.
    pub(crate) fn least(&self, ranges: &[Range]) -> Option<Rational> {
        self.terms.iter().try_fold(self.constant.clone(), |sum, (column, value)| {
            let Range { lower, upper } = &ranges[*column];
            Some(sum + value * if *value > Rational::ZERO { lower } else { upper }.as_ref()?)
        })
    }

    /// The constraint that it is at most `limit`.
    pub(crate) fn at_most(&self, limit: &Rational, origin: Part) -> Constraint {
        let range = Range { lower: None, upper: Some(limit - &self.constant) };
        Constraint { terms: self.terms.clone(), range, origin }
    }
}

/// A part of the model as it was stated, by its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Variable(usize),
    Constraint(usize),
    Objective(usize),
}

impl Part {
    pub(crate) fn title(self, model: &Model) -> String {
        match self {
            Self::Variable(at) => format!("the variable {:?}", model.columns[at].name),
            Self::Constraint(at) => format!("the constraint {:?}", model.rows[at].name),
            Self::Objective(at) => format!("the objective {:?}", model.objectives[at].name),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) terms: ExactTerms,
    pub(crate) range: Range,
    pub(crate) origin: Part,
}

/// Variables and constraints.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub(crate) ranges: Vec<Range>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) rows: Vec<Constraint>,
}

impl System {
    /// A valid model's constraints, and its objectives, each turned so that less is better.
    pub(crate) fn stated(model: &Model) -> (Self, Vec<Linear>) {
        let range = |Interval { lower, upper }| {
            let end = |end: f64| end.is_finite().then(|| meant(end));
            Range { lower: end(lower), upper: end(upper) }
        };
        let terms = |terms: &Terms, sign: f64| {
            terms.iter().map(|&(column, value)| (column, meant(sign * value))).collect()
        };
        let kind = |is_integer| if is_integer { Kind::Integer } else { Kind::Continuous };
        let rows = model.rows.iter().enumerate().map(|(at, row)| Constraint {
            terms: terms(&row.terms, 1.0),
            range: range(row.range),
            origin: Part::Constraint(at),
        });
        let objectives = model.objectives.iter().map(|objective| {
            let sign = if objective.sense == Sense::Max { -1.0 } else { 1.0 };
            Linear {
                terms: terms(&objective.terms, sign),
                constant: meant(sign * objective.constant),
            }
        });
        let system = Self {
            ranges: model.columns.iter().map(|column| range(column.range)).collect(),
            kinds: model.columns.iter().map(|column| kind(column.is_integer)).collect(),
            rows: rows.collect(),
        };
        (system, objectives.collect())
    }

    pub(crate) fn is_whole(&self, column: usize) -> bool {
        self.kinds[column] != Kind::Continuous
    }

    /// The number of coefficients.
    pub(crate) fn size(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    /// An integer variable that lacks a bound, so that branching may never end.
    pub(crate) fn endless_integer(&self) -> Option<usize> {
        let is_open = |Range { lower, upper }: &Range| lower.is_none() || upper.is_none();
        (0..self.kinds.len())
            .find(|&at| self.kinds[at] == Kind::Integer && is_open(&self.ranges[at]))
    }
}
