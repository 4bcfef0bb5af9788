//! The option `--maximize`.

use anyhow::{Result, ensure};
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
        let names: Vec<String> = names.iter().map(|name| name.trim().into()).collect();
        for name in &names {
            ensure!(objectives.contains(name), "--maximize: {name:?} is none of {objectives:?}");
        }
        let sense =
            |name| if names.is_empty() || names.contains(name) { Sense::Max } else { Sense::Min };
        Ok(objectives.iter().map(sense).collect())
    }
}
