//! What the caller asks of a reader.

use crate::Cause;

/// Which costs to read, and what to accept. By default: the format's usual columns, none negative.
#[derive(Clone, Debug, Default)]
pub struct Options {
    objectives: Vec<String>,
    allow_negative: bool,
    pub(crate) cost_vectors: Option<usize>,
}

impl Options {
    /// Reads only the objectives with these names, in this order. No names means the default.
    #[must_use]
    pub fn objectives(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { objectives: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Accepts negative costs.
    #[must_use]
    pub fn allow_negative(self) -> Self {
        Self { allow_negative: true, ..self }
    }

    /// States how many cost vectors each set cover file has, for a file that fits several counts.
    #[must_use]
    pub fn cost_vectors(self, count: usize) -> Self {
        Self { cost_vectors: Some(count), ..self }
    }

    /// The options for each of `files` files. Objectives of several are chosen after joining them.
    pub(crate) fn for_each_of(&self, files: usize) -> Self {
        if files == 1 { self.clone() } else { Self { objectives: Vec::new(), ..self.clone() } }
    }

    /// The positions in `names` of the objectives asked for, or `None` for the default.
    pub(crate) fn choose(&self, names: &[String]) -> Result<Option<Vec<usize>>, Cause> {
        let mut chosen = Vec::new();
        for wanted in &self.objectives {
            let exact = names.iter().position(|name| name == wanted);
            let position = exact
                .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
                .ok_or_else(|| {
                    Cause::Objectives(format!(
                        "no objective is named {wanted:?}; there are {names:?}"
                    ))
                })?;
            if chosen.contains(&position) {
                return Err(Cause::Objectives(format!("the objective {wanted:?} is chosen twice")));
            }
            chosen.push(position);
        }
        Ok((!chosen.is_empty()).then_some(chosen))
    }

    /// Reads one cost.
    pub(crate) fn cost(&self, text: &str) -> Result<f64, Cause> {
        match number(text)? {
            cost if cost < 0.0 && !self.allow_negative => Err(Cause::NegativeCost(cost)),
            cost => Ok(cost),
        }
    }
}

/// Reads a finite number.
pub(crate) fn number(text: &str) -> Result<f64, Cause> {
    match text.parse::<f64>() {
        // Adding 0 turns -0 into 0.
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        Ok(_) => Err(Cause::expected("a finite number", text)),
        Err(_) if text.contains(',') => {
            Err(Cause::expected("a number with a decimal point and no commas", text))
        }
        Err(_) => Err(Cause::expected("a number", text)),
    }
}
