//! A model, as the user states it.

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

use scalarize_core::Sense;

pub(crate) use crate::interface::Interval;
use crate::number::{meant, nearest};
use crate::vertex::Origin;

/// A variable of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub(crate) usize);

/// A value for each variable of a [`Model`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Values(
    pub(crate) Vec<f64>,
    #[cfg_attr(feature = "serde", serde(skip))] pub(crate) Origin,
);

impl Values {
    /// The value of `variable`, unless it belongs to another model and is out of range.
    pub fn of(&self, variable: Variable) -> Option<f64> {
        self.0.get(variable.0).copied()
    }

    /// All values, in the order in which the variables were added.
    pub fn as_slice(&self) -> &[f64] {
        &self.0
    }
}

impl From<Vec<f64>> for Values {
    fn from(values: Vec<f64>) -> Self {
        Self(values, Origin::default())
    }
}

impl Interval {
    fn of(range: impl RangeBounds<f64>) -> Self {
        let end = |bound: Bound<&f64>, open: f64| match bound {
            Bound::Included(&value) | Bound::Excluded(&value) => value,
            Bound::Unbounded => open,
        };
        Self {
            lower: end(range.start_bound(), f64::NEG_INFINITY),
            upper: end(range.end_bound(), f64::INFINITY),
        }
    }

    fn is_well_formed(self) -> bool {
        self.lower < f64::INFINITY && self.upper > f64::NEG_INFINITY
    }
}

/// Variables by number, each once, with coefficients other than 0.
pub(crate) type Terms = Vec<(usize, f64)>;

fn merged(terms: impl IntoIterator<Item = (Variable, f64)>) -> Terms {
    let mut sums = BTreeMap::new();
    for (variable, value) in terms {
        // Added exactly, so that 0.1 x + 0.2 x − 0.3 x leaves nothing.
        let add = |sum: &mut f64| {
            let rounded = *sum + value;
            *sum =
                if rounded.is_finite() { nearest(&(meant(*sum) + meant(value))) } else { rounded };
        };
        sums.entry(variable.0).and_modify(add).or_insert(value);
    }
    sums.into_iter().filter(|&(_, value)| value != 0.0).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) range: Interval,
    pub(crate) is_integer: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) terms: Terms,
    pub(crate) range: Interval,
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub(crate) name: String,
    pub(crate) sense: Sense,
    pub(crate) terms: Terms,
    pub(crate) constant: f64,
}

/// Variables, linear constraints and linear objectives.
///
/// A range includes its ends however it is written, and an end that is left out is infinite.
/// A number stands for its decimal digits, so 0.1 is exactly a tenth. Terms of the same variable add
/// up. [`Milp::new`](crate::Milp::new) checks the numbers.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    pub(crate) objectives: Vec<Objective>,
}

impl Model {
    /// A model with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable that takes any value in `range`.
    pub fn continuous(
        &mut self,
        name: impl Into<String>,
        range: impl RangeBounds<f64>,
    ) -> Variable {
        self.columns.push(Column {
            name: name.into(),
            range: Interval::of(range),
            is_integer: false,
        });
        Variable(self.columns.len() - 1)
    }

    /// Adds a variable that takes the whole numbers in `range`.
    pub fn integer(&mut self, name: impl Into<String>, range: impl RangeBounds<f64>) -> Variable {
        let Interval { lower, upper } = Interval::of(range);
        let variable = self.continuous(name, lower.ceil()..=upper.floor());
        self.columns[variable.0].is_integer = true;
        variable
    }

    /// Requires the sum of `terms` to lie in `range`.
    pub fn constrain(
        &mut self,
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        range: impl RangeBounds<f64>,
    ) {
        self.rows.push(Row { name: name.into(), terms: merged(terms), range: Interval::of(range) });
    }

    /// Adds the objective `Σ terms + constant`. It may have no terms.
    pub fn objective(
        &mut self,
        name: impl Into<String>,
        sense: Sense,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        constant: f64,
    ) {
        self.objectives.push(Objective {
            name: name.into(),
            sense,
            terms: merged(terms),
            constant,
        });
    }

    /// The names of the variables, in the order of [`Values::as_slice`].
    pub fn variable_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The names of the objectives, in the order of a point's values.
    pub fn objective_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.objectives.iter().map(|objective| objective.name.as_str())
    }

    /// The objectives' senses, in order.
    pub fn senses(&self) -> impl ExactSizeIterator<Item = Sense> {
        self.objectives.iter().map(|objective| objective.sense)
    }

    pub(crate) fn validate(&self) -> Result<(), ModelError> {
        let fault =
            |kind, name: &str, cause| Err(ModelError::Malformed { kind, name: name.into(), cause });
        let check_terms = |kind, name: &str, terms: &Terms| {
            if terms.iter().any(|&(column, _)| column >= self.columns.len()) {
                fault(kind, name, "uses a variable of another model")
            } else if terms.iter().any(|(_, value)| !value.is_finite()) {
                fault(kind, name, "has a coefficient that is not finite")
            } else {
                Ok(())
            }
        };
        let ranges = self.columns.iter().map(|column| ("variable", &column.name, column.range));
        for (kind, name, range) in
            ranges.chain(self.rows.iter().map(|r| ("constraint", &r.name, r.range)))
        {
            if !range.is_well_formed() {
                return fault(kind, name, "has a bound that is NaN, or infinite on the wrong side");
            } else if range.lower > range.upper {
                return Err(ModelError::EmptyRange { kind, name: name.clone() });
            }
        }
        self.rows.iter().try_for_each(|row| check_terms("constraint", &row.name, &row.terms))?;
        for objective in &self.objectives {
            check_terms("objective", &objective.name, &objective.terms)?;
            if !objective.constant.is_finite() {
                return fault("objective", &objective.name, "has a constant that is not finite");
            }
        }
        if self.objectives.is_empty() || self.columns.is_empty() {
            Err(ModelError::Empty)
        } else {
            Ok(())
        }
    }
}

/// Why a model cannot be solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A part of the model has no meaning.
    #[error("the {kind} {name:?} {cause}")]
    #[non_exhaustive]
    Malformed {
        /// A variable, a constraint or an objective.
        kind: &'static str,
        /// Its name.
        name: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The model is infeasible on its face.
    #[error("the bounds of the {kind} {name:?} leave it no value")]
    #[non_exhaustive]
    EmptyRange {
        /// A variable or a constraint.
        kind: &'static str,
        /// Its name.
        name: String,
    },
    /// No model gives this error: one whose numbers are too far apart for a solver is solved exactly.
    #[error(
        "the coefficients of the {kind} {name:?} differ by a factor of {spread:.0e} even after rescaling, \
         so a solver would overlook the small ones"
    )]
    #[non_exhaustive]
    BadlyScaled {
        /// A constraint or an objective.
        kind: &'static str,
        /// Its name.
        name: String,
        /// The ratio of its largest coefficient to its smallest.
        spread: f64,
    },
    /// There is nothing to optimise.
    #[error("the model needs a variable and an objective")]
    Empty,
    /// The gap at which a solve may stop is out of range.
    #[error("the MIP gap must be finite and at least 0, but is {0}")]
    MipGap(f64),
}
