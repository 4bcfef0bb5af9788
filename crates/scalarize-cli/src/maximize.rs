//! The option `--maximize`.

use anyhow::{Context, Result};
use scalarize::Sense;

#[derive(Default, clap::Args)]
pub(crate) struct Maximize {
    /// Maximise all objectives, or those named (for points, tree, milp, exec and check)
    #[arg(long = "maximize", value_name = "A,B", value_delimiter = ',', num_args = 0..=1)]
    names: Option<Vec<String>>,
}

impl Maximize {
    pub(crate) fn is_given(&self) -> bool {
        self.names.is_some()
    }

    /// The sense of each objective.
    pub(crate) fn senses(&self, objectives: &[String]) -> Result<Vec<Sense>> {
        let Some(names) = &self.names else { return Ok(vec![Sense::Min; objectives.len()]) };
        let find = |name: &String| {
            let (name, lower) = (name.trim(), name.trim().to_lowercase());
            let alike: Vec<_> = objectives.iter().filter(|o| o.to_lowercase() == lower).collect();
            let found = alike.iter().copied().find(|o| *o == name || alike.len() == 1);
            found
                .cloned()
                .with_context(|| format!("--maximize: {name:?} is none of {objectives:?}"))
        };
        let names = names.iter().map(find).collect::<Result<Vec<_>>>()?;
        let sense =
            |name| if names.is_empty() || names.contains(name) { Sense::Max } else { Sense::Min };
        Ok(objectives.iter().map(sense).collect())
    }
}
