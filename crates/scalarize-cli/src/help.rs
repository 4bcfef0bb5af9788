//! What the command says about itself: examples in `--help`, and shell completions.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;

/// One for each subcommand. They run in this order in the folder `samples`.
const EXAMPLES: &[&str] = &[
    "demo --factor 1.02",
    "path roads.csv --source a1 --target e5 --factor 1.02",
    "tree cables.csv --max-solutions 3",
    "cut pipes.csv --source well --target town",
    "matching crews.csv",
    "tour cities-distance.tsp cities-fare.tsp",
    "set-cover depots.txt",
    "vertex-cover corridors.csv --vertex-costs cameras.csv",
    "k-center villages.csv --centers 3",
    "assignment shifts.txt --method extreme",
    "knapsack cargo.csv --capacity 100",
    "milp plants.lp --gap 0",
    "points laptops.csv --format json --output result.json",
    "exec --objectives variance,fees --non-negative -- python3 portfolio.py",
    "check result.json --against laptops.csv",
    "verify result.json",
    "tight --theorem 3.9 --dimension 3 --as path --output worst.csv",
    "completions bash > scalarize.bash",
];

const SAMPLES: &str = "The sample files are in crates/scalarize-cli/samples of the source.\n\n";

/// The command line, with its examples.
pub(crate) fn command() -> clap::Command {
    let start = "Start with `scalarize demo`. `scalarize COMMAND --help` ends with an example.";
    Arguments::command().after_help(start).mut_subcommands(|subcommand| {
        let is_its = |line: &&&str| line.split(' ').next() == Some(subcommand.get_name());
        match EXAMPLES.iter().find(is_its) {
            Some(line) => {
                let reads_files =
                    !["demo", "tight", "completions"].contains(&subcommand.get_name());
                let place = if reads_files { SAMPLES } else { "" };
                subcommand.after_help(format!("{place}Example:\n  scalarize {line}"))
            }
            None => subcommand,
        }
    })
}

pub(crate) fn completions(shell: Shell) -> Result<()> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "scalarize", &mut script);
    crate::output::print(&String::from_utf8(script)?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_subcommand_has_an_example_that_parses() {
        for subcommand in super::command().get_subcommands() {
            let help = subcommand.get_after_help().expect("an example").to_string();
            let words =
                help.lines().last().unwrap().split_whitespace().take_while(|&word| word != ">");
            super::command().try_get_matches_from(words).unwrap();
        }
    }
}
