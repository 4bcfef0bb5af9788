//! Named objectives and their values, row by row.

use crate::{Error, Options, Source, limits};

/// One row of costs for each edge, set, vertex or point, with a column for each objective.
#[derive(Clone, Debug)]
pub struct Costs {
    names: Vec<String>,
    values: Vec<f64>,
    pub(crate) notes: Vec<String>,
    /// One for each row, or none.
    pub(crate) labels: Vec<String>,
    /// What a table states for each objective. Other formats leave this empty.
    pub(crate) units: Vec<Option<String>>,
}

/// Notes and labels are about the file, and take no part in comparisons.
impl PartialEq for Costs {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.values == other.values
    }
}

impl Costs {
    /// There is at least one name, and `values` holds whole rows.
    pub(crate) fn new(names: Vec<String>, values: Vec<f64>) -> Self {
        Self { names, values, notes: Vec::new(), labels: Vec::new(), units: Vec::new() }
    }

    /// Replaces all rows.
    pub(crate) fn set_values(&mut self, values: Vec<f64>) {
        self.values = values;
    }

    /// What the reader left out or assumed, as sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The names of the objectives: distinct, and at least one.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The costs of one item, counted from 0.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.names.len()..][..self.names.len()]
    }

    /// What the first column of text calls a row, if this is a table of points that has one.
    pub fn label(&self, index: usize) -> Option<&str> {
        self.labels.get(index).map(String::as_str)
    }

    /// All values, row after row, and each row's [label](Self::label) if there are any.
    pub fn into_values_and_labels(self) -> (Vec<f64>, Vec<String>) {
        (self.values, self.labels)
    }

    /// All rows, in the file's order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.names.len())
    }

    /// Puts the columns of equally long `parts` side by side, and keeps those asked for.
    pub(crate) fn join(
        mut parts: Vec<Self>,
        source: &Source,
        options: &Options,
    ) -> Result<Self, Error> {
        let count = parts.iter().map(|part| part.names.len() as u64).sum();
        limits::OBJECTIVES.admit(count).map_err(|cause| source.error(cause))?;
        let mut names: Vec<String> = Vec::new();
        for name in parts.iter().flat_map(|part| &part.names) {
            let mut distinct = name.clone();
            while names.contains(&distinct) {
                distinct = format!("{distinct}_{}", names.len() + 1);
            }
            names.push(distinct);
        }
        let all: Vec<usize> = (0..names.len()).collect();
        let chosen = options.choose(&names).map_err(|cause| source.error(cause))?;
        let chosen = chosen.unwrap_or_else(|| all.clone());
        if parts.len() == 1 && chosen == all {
            return Ok(parts.remove(0));
        }
        let columns: Vec<_> = parts
            .iter()
            .flat_map(|part| (0..part.names.len()).map(move |column| (part, column)))
            .collect();
        let rows = parts[0].rows().len();
        let mut values = vec![0.0; rows * chosen.len()];
        for (place, &at) in chosen.iter().enumerate() {
            let (part, column) = columns[at];
            for (to, from) in values.chunks_exact_mut(chosen.len()).zip(part.rows()) {
                to[place] = from[column];
            }
        }
        let notes = parts.iter().flat_map(|part| part.notes.clone()).collect();
        Ok(Self {
            names: chosen.iter().map(|&at| names[at].clone()).collect(),
            values,
            notes,
            labels: Vec::new(),
            units: Vec::new(),
        })
    }
}

/// Names for `count` objectives that a file leaves unnamed.
pub(crate) fn default_names(source: &Source, count: usize) -> Vec<String> {
    match count {
        1 => vec![source.stem()],
        _ => (1..=count).map(|number| format!("cost{number}")).collect(),
    }
}
