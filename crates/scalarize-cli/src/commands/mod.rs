//! One module a subcommand, with its `Arguments`, its help and its `run`.

use anyhow::Result;

/// Declares each module, and makes it a subcommand. `--help` lists them in this order.
/// `cargo fmt` does not look into macros: run `rustfmt --edition 2024` on the files of this folder.
macro_rules! commands {
    ($(mod $module:ident;)*) => {
        $(mod $module;)*

        #[derive(clap::Subcommand)]
        #[allow(non_camel_case_types)]
        enum Command {
            $($module($module::Arguments),)*
        }

        impl CommandLine {
            pub(crate) fn run(self) -> Result<()> {
                match self.command {
                    $(Command::$module(arguments) => $module::run(arguments),)*
                }
            }
        }
    };
}

commands! {
    mod demo;
    mod path;
    mod prepare;
    mod tree;
    mod k_tree;
    mod cut;
    mod matching;
    mod tour;
    mod set_cover;
    mod vertex_cover;
    mod edge_dominating_set;
    mod k_center;
    mod assignment;
    mod knapsack;
    mod milp;
    mod points;
    mod exec;
    mod check;
    mod verify;
    mod tight;
    mod completions;
}

/// Finds a few trade-offs among several objectives, and proves how good they are.
#[derive(clap::Parser)]
#[command(name = "scalarize", version)]
#[command(
    after_help = "Start with `scalarize demo`. `scalarize COMMAND --help` ends with an example."
)]
pub(crate) struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_subcommand_has_an_example_that_parses() {
        for subcommand in super::CommandLine::command().get_subcommands() {
            let help = subcommand.get_after_help().expect("an example").to_string();
            let words =
                help.lines().last().unwrap().split_whitespace().take_while(|&word| word != ">");
            super::CommandLine::command().try_get_matches_from(words).unwrap();
        }
    }
}
