//! Prints speed ratios, each measured within this run. Started by `cargo xtask bench`.

mod row;
mod timing;
mod topic;

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use row::Row;
use topic::TOPICS;

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let data = PathBuf::from(arguments.next().context("usage: ratios DIR [TOPIC]")?);
    let only = arguments.next();
    let wanted = |name: &str| only.as_ref().is_none_or(|only| only == name);
    let names: Vec<_> = TOPICS.iter().map(|topic| topic.name).collect();
    ensure!(names.iter().any(|name| wanted(name)), "no such topic; there are {}", names.join(", "));

    println!("{}", Row::header());
    for topic in TOPICS.iter().filter(|topic| wanted(topic.name)) {
        for row in (topic.measure)(&data)? {
            println!("{}", row.line(topic.name));
        }
    }
    Ok(())
}
