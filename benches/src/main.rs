//! Prints speed ratios, each measured within this run. Started by `cargo xtask bench`.

mod peer;
mod process;
mod row;
mod setup;
mod timing;
mod topic;

use anyhow::Result;
use clap::Parser;

use row::Row;
use setup::Setup;
use topic::TOPICS;

fn main() -> Result<()> {
    let setup = Setup::parse();
    let wanted = |name: &str| setup.only.as_ref().is_none_or(|only| only == name);
    println!("{}", Row::header());
    for topic in TOPICS.iter().filter(|topic| wanted(topic.name)) {
        for row in (topic.measure)(&setup)? {
            println!("{}", row.line(topic.name));
        }
    }
    Ok(())
}
