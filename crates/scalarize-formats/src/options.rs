//! What the caller asks of a reader.

use crate::Cause;
use crate::ids::composed;

/// Which costs to read, and what to accept. By default: the format's usual columns, none negative.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) objectives: Vec<String>,
    allow_negative: bool,
    pub(crate) cost_vectors: Option<usize>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) missing: Option<Missing>,
    pub(crate) header: Option<bool>,
    pub(crate) ignored_columns: usize,
    /// Only the edges of a graph are wanted, so they need no costs.
    pub(crate) ignores_costs: bool,
    pub(crate) ends: Option<[String; 2]>,
    /// The columns of a table that are objectives only when they are asked for.
    pub(crate) left_out: Vec<usize>,
    setting_names: Option<fn(Setting) -> Option<&'static str>>,
    spelling: Option<fn(&str, Option<&str>) -> String>,
}

/// What separates the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// One tab.
    Tab,
    /// `|`
    Bar,
    /// Any run of spaces and tabs.
    Blanks,
}

impl Delimiter {
    pub(crate) fn character(self) -> Option<char> {
        match self {
            Self::Comma => Some(','),
            Self::Semicolon => Some(';'),
            Self::Tab => Some('\t'),
            Self::Bar => Some('|'),
            Self::Blanks => None,
        }
    }
}

/// The decimal mark of a table. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What to do with an empty cost in a table, instead of refusing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// Leave out its row.
    Skip,
    /// Read it as 0.
    Zero,
}

/// A setting of [`Options`] that an error or a note suggests. See [`Options::setting_names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Options::objectives`].
    Objectives,
    /// [`Options::cost_vectors`].
    CostVectors,
    /// [`Options::delimiter`].
    Delimiter,
    /// [`Options::decimal`], with the value if one is meant.
    Decimal(Option<Decimal>),
    /// [`Options::missing`] with this value.
    Missing(Missing),
    /// [`Options::header`] with this value.
    Header(bool),
    /// [`Options::ends`].
    Ends,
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

    /// States the separator of tables, which is otherwise detected.
    #[must_use]
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// States the decimal mark of tables, which is otherwise detected.
    #[must_use]
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Accepts empty costs in tables.
    #[must_use]
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing: Some(missing), ..self }
    }

    /// States whether tables have a header, which is otherwise detected.
    #[must_use]
    pub fn header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Names the columns of an edge table that hold the ends, which are otherwise detected.
    #[must_use]
    pub fn ends(self, tail: impl Into<String>, head: impl Into<String>) -> Self {
        Self { ends: Some([tail.into(), head.into()]), ..self }
    }

    /// Ignores the last `count` columns of tables.
    #[must_use]
    pub fn ignore_last_columns(self, count: usize) -> Self {
        Self { ignored_columns: count, ..self }
    }

    /// Makes errors and notes call the settings what your users know them as, such as the flags of
    /// a command. Where `names` gives `None`, they name the method of `Options`, as by default.
    #[must_use]
    pub fn setting_names(self, names: fn(Setting) -> Option<&'static str>) -> Self {
        Self { setting_names: Some(names), ..self }
    }

    /// Likewise, from each setting's name and the value that is meant, such as `missing` and `skip`.
    #[doc(hidden)]
    #[must_use]
    pub fn spelt(self, spelling: fn(&str, Option<&str>) -> String) -> Self {
        Self { spelling: Some(spelling), ..self }
    }

    /// What messages call a setting.
    pub(crate) fn name(&self, setting: Setting) -> String {
        let (name, value) = match setting {
            Setting::Objectives => ("objectives", None),
            Setting::CostVectors => ("cost_vectors", None),
            Setting::Delimiter => ("delimiter", None),
            Setting::Decimal(mark) => {
                ("decimal", mark.map(|mark| if mark == Decimal::Point { "point" } else { "comma" }))
            }
            Setting::Missing(fate) => {
                ("missing", Some(if fate == Missing::Skip { "skip" } else { "zero" }))
            }
            Setting::Header(is) => ("header", Some(if is { "true" } else { "false" })),
            Setting::Ends => ("ends", None),
        };
        let own = self.spelling.map(|spell| spell(name, value));
        own.or_else(|| Some(self.setting_names?(setting)?.into())).unwrap_or_else(|| match value {
            None => format!("Options::{name}"),
            Some("true" | "false") => format!("Options::{name}({})", value.unwrap_or_default()),
            Some(value) => format!("Options::{name}({}{})", value[..1].to_uppercase(), &value[1..]),
        })
    }

    /// The options for each of `files` files. Objectives of several are chosen after joining them.
    pub(crate) fn for_each_of(&self, files: usize) -> Self {
        if files == 1 { self.clone() } else { Self { objectives: Vec::new(), ..self.clone() } }
    }

    pub(crate) fn names_objectives(&self) -> bool {
        !self.objectives.is_empty()
    }

    /// The positions in `names` of the objectives asked for, or `None` for the default.
    pub(crate) fn choose(&self, names: &[String]) -> Result<Option<Vec<usize>>, Cause> {
        let mut chosen = Vec::new();
        for wanted in &self.objectives {
            let lower = composed(wanted).to_lowercase();
            let alike: Vec<_> = (0..names.len())
                .filter(|&at| composed(&names[at]).to_lowercase() == lower)
                .collect();
            let position = match (names.iter().position(|name| name == wanted), alike.as_slice()) {
                (Some(position), _) | (None, &[position]) => position,
                (None, alike) => {
                    let how = if alike.is_empty() { "" } else { "exactly " };
                    return Err(Cause::Objectives(format!(
                        "no objective is named {how}{wanted:?}; there are {names:?}"
                    )));
                }
            };
            if chosen.contains(&position) {
                return Err(Cause::Objectives(format!("the objective {wanted:?} is chosen twice")));
            }
            chosen.push(position);
        }
        Ok((!chosen.is_empty()).then_some(chosen))
    }

    /// Reads one cost.
    pub(crate) fn cost(&self, text: &str) -> Result<f64, Cause> {
        self.admit(number(text)?)
    }

    /// Refuses a negative cost where none may be.
    pub(crate) fn admit(&self, cost: f64) -> Result<f64, Cause> {
        match cost {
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
