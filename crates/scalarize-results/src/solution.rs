//! A solution as a result holds it: named fields, or any JSON.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::pairs::PackedPairs;
use crate::text::shortest;
use crate::{Error, cells};

/// A table names so many of the rows that tie.
const MOST_TIES: usize = 3;

/// A solution in its reader's terms. What is read back is kept as JSON, whatever its shape.
///
/// ```
/// use scalarize_results::{Field, Solution};
///
/// let route = Solution::of("nodes", Field::Ids(vec!["depot".into(), "mill".into()]))
///     .and("edges", Field::Numbers(vec![7]));
/// assert_eq!(route.parse::<serde_json::Value>().unwrap()["edges"][0], 7);
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Box<RawValue>")]
pub struct Solution(Content);

#[derive(Clone, Debug)]
enum Content {
    Fields(Vec<(&'static str, Field)>),
    Json(Box<RawValue>),
}

/// One part of a [`Solution`]. Its kind decides how tables and reports show it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Field {
    /// Ids, such as those of the nodes on a route.
    Ids(Vec<String>),
    /// Pairs of ids, such as the ends of edges.
    Pairs(Vec<[String; 2]>),
    /// Values by name, such as those of a model's variables.
    Values(BTreeMap<String, f64>),
    /// A position, such as that of a row.
    Number(usize),
    /// Positions, such as those of the chosen items.
    Numbers(Vec<usize>),
    /// What the solution's [`Number`](Self::Number) is called. Tables show both.
    Label(String),
    /// What its [`Numbers`](Self::Numbers) are called. Tables show both.
    Labels(Vec<String>),
    /// A row of a table: each heading with its cell.
    #[serde(serialize_with = "cells::by_heading")]
    Cells(Vec<(String, String)>),
    /// The other rows with the same point, each with its number and its cells.
    #[serde(serialize_with = "cells::numbered")]
    Ties(Vec<(usize, Vec<(String, String)>)>),
    /// The same as [`Pairs`](Self::Pairs), for solutions with very many.
    PackedPairs(PackedPairs),
    /// The same as [`Cells`](Self::Cells), for results with very many rows.
    #[serde(serialize_with = "cells::packed")]
    PackedCells(PackedPairs),
}

/// One field of a solution, as a list of words.
pub(crate) struct Column<'a> {
    pub(crate) name: String,
    words: Words<'a>,
}

/// A long list is put into words only as far as it is shown.
enum Words<'a> {
    One(&'a str),
    /// A field, and the solution that has it.
    Of(&'a Field, &'a Solution),
}

impl Column<'_> {
    pub(crate) fn len(&self) -> usize {
        match self.words {
            Words::Of(Field::Ids(ids) | Field::Labels(ids), _) => ids.len(),
            Words::Of(Field::Numbers(numbers), _) => numbers.len(),
            Words::Of(Field::Pairs(pairs), _) => pairs.len(),
            Words::Of(Field::PackedPairs(pairs), _) => pairs.iter().count(),
            Words::Of(Field::Values(values), _) => values.len(),
            _ => self.words(0..usize::MAX).count(),
        }
    }

    /// The words at these places.
    pub(crate) fn words(&self, places: Range<usize>) -> Box<dyn Iterator<Item = String> + '_> {
        match self.words {
            Words::One(word) => part([word], places, String::from),
            Words::Of(field, own) => field.words(own, places),
        }
    }

    /// All words, with blanks between them.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        if let Words::Of(Field::Numbers(numbers), _) = self.words {
            numbers
                .iter()
                .for_each(|&number| text.extend([itoa::Buffer::new().format(number), " "]));
        } else {
            self.words(0..usize::MAX).for_each(|word| text.extend([&word, " "]));
        }
        text.pop();
        text
    }
}

fn part<'a, T>(
    all: impl IntoIterator<Item = T, IntoIter: 'a>,
    places: Range<usize>,
    word: impl Fn(T) -> String + 'a,
) -> Box<dyn Iterator<Item = String> + 'a> {
    Box::new(all.into_iter().skip(places.start).take(places.len()).map(word))
}

impl Solution {
    /// A solution with one field.
    pub fn of(name: &'static str, field: Field) -> Self {
        Self(Content::Fields(vec![(name, field)]))
    }

    /// Adds a field, unless it is `None`. A solution that is plain JSON is replaced.
    #[must_use]
    pub fn and(self, name: &'static str, field: impl Into<Option<Field>>) -> Self {
        let Some(field) = field.into() else { return self };
        let Content::Fields(mut fields) = self.0 else { return Self::of(name, field) };
        fields.push((name, field));
        Self(Content::Fields(fields))
    }

    /// Any value that can be written as JSON.
    pub fn json(value: &impl Serialize) -> Result<Self, Error> {
        Ok(serde_json::value::to_raw_value(value)?.into())
    }

    /// Reads the solution's JSON as a value of your own type.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(serde_json::from_str(&serde_json::to_string(self)?)?)
    }

    fn fields(&self) -> &[(&'static str, Field)] {
        if let Content::Fields(fields) = &self.0 { fields } else { &[] }
    }

    /// The cells of its row, if it has one.
    fn cells(&self) -> Vec<[&str; 2]> {
        self.fields().iter().find_map(|(_, field)| field.cells()).unwrap_or_default()
    }

    /// All fields, with those that people can read before mere positions. Each cell of a row is a
    /// column, unless it is one of the `objectives`.
    pub(crate) fn columns(&self, objectives: &[String]) -> Vec<Column<'_>> {
        if let Content::Json(json) = &self.0 {
            return vec![Column { name: "solution".into(), words: Words::One(json.get()) }];
        }
        let mut fields: Vec<_> = self.fields().iter().collect();
        fields.sort_by_key(|(_, field)| match field {
            Field::Label(_) | Field::Labels(_) => 0,
            Field::Ids(_) | Field::Pairs(_) | Field::PackedPairs(_) | Field::Values(_) => 1,
            Field::Number(_) | Field::Numbers(_) => 2,
            Field::Cells(_) | Field::PackedCells(_) | Field::Ties(_) => 3,
        });
        let mut columns = Vec::new();
        for (name, field) in fields {
            let Some(cells) = field.cells() else {
                columns.push(Column { name: (*name).into(), words: Words::Of(field, self) });
                continue;
            };
            // A column called `name` is the label already.
            let is_label = |heading: &str| {
                self.fields()
                    .iter()
                    .any(|(name, field)| *name == heading && matches!(field, Field::Label(_)))
            };
            for [heading, cell] in cells
                .into_iter()
                .filter(|[name, _]| objectives.iter().all(|own| own != name) && !is_label(name))
            {
                let is_taken = self.fields().iter().any(|(name, _)| *name == heading);
                let name = if is_taken { format!("{name}.{heading}") } else { heading.into() };
                columns.push(Column { name, words: Words::One(cell) });
            }
        }
        columns
    }

    /// What a table has room for: the first column, and before a label the number it stands for.
    pub(crate) fn main_columns(&self) -> Vec<Column<'_>> {
        let is_label =
            |(_, field): &(_, Field)| matches!(field, Field::Label(_) | Field::Labels(_));
        let mut columns = self.columns(&[]);
        columns.truncate(1 + usize::from(self.fields().iter().any(is_label)));
        columns.reverse();
        columns
    }

    /// What its row says besides the `objectives` and its label, and the first rows that tie with it.
    pub(crate) fn remarks(&self, objectives: &[String]) -> String {
        let is_label = |cell: &str| {
            self.fields()
                .iter()
                .any(|(_, field)| matches!(field, Field::Label(label) if label == cell))
        };
        let others = self
            .cells()
            .into_iter()
            .filter(|[name, cell]| objectives.iter().all(|own| own != name) && !is_label(cell));
        let mut words = cells::settings(others);
        for (_, field) in self.fields() {
            if let Field::Ties(rows) = field {
                let tie = |(row, cells): &(_, Vec<_>)| {
                    format!("ties with row {}", cells::tie(*row, cells, &self.cells()))
                };
                words.extend(rows.iter().take(MOST_TIES).map(tie));
                words.extend(
                    (rows.len() > MOST_TIES)
                        .then(|| format!("and {} more", rows.len() - MOST_TIES)),
                );
            }
        }
        words.join(" ")
    }
}

impl Default for Solution {
    /// JSON's `null`, for a result that keeps only the points.
    fn default() -> Self {
        RawValue::NULL.to_owned().into()
    }
}

impl From<Box<RawValue>> for Solution {
    fn from(json: Box<RawValue>) -> Self {
        Self(Content::Json(json))
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Content::Fields(all) => out.collect_map(all.iter().map(|(name, field)| (name, field))),
            Content::Json(json) => json.serialize(out),
        }
    }
}

impl Field {
    fn cells(&self) -> Option<Vec<[&str; 2]>> {
        match self {
            Self::Cells(cells) => Some(cells::pairs(cells).collect()),
            Self::PackedCells(cells) => Some(cells.iter().collect()),
            _ => None,
        }
    }

    /// `own` has the row that ties are compared with.
    fn words<'a>(
        &'a self,
        own: &'a Solution,
        places: Range<usize>,
    ) -> Box<dyn Iterator<Item = String> + 'a> {
        match self {
            Self::Ids(ids) | Self::Labels(ids) => part(ids, places, |text| id(text)),
            Self::Pairs(all) => part(all, places, |[a, b]| pair([a, b])),
            Self::PackedPairs(all) => part(all.iter(), places, pair),
            Self::Values(values) => part(values, places, setting),
            Self::Number(number) => part([number], places, usize::to_string),
            Self::Numbers(numbers) => part(numbers, places, usize::to_string),
            Self::Label(label) => part([label], places, String::clone),
            Self::Cells(_) | Self::PackedCells(_) => {
                part(cells::settings(self.cells().unwrap_or_default()), places, |word| word)
            }
            Self::Ties(rows) => {
                part(rows, places, |(row, cells)| cells::tie(*row, cells, &own.cells()))
            }
        }
    }
}

fn setting((name, &value): (&String, &f64)) -> String {
    format!("{}={}", cells::word(name), shortest(value))
}

fn pair([a, b]: [&str; 2]) -> String {
    format!("{}-{}", id(a), id(b))
}

/// Quotes an id that could be taken for several.
fn id(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}
