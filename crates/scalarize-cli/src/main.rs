//! The `scalarize` command.

fn main() {}
