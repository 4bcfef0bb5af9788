//! Just enough of each model format for the files in the data folder.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::conformance::read;

pub(super) type Terms = Vec<(String, f64)>;

pub(super) struct Constraint {
    pub(super) terms: Terms,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// Every variable is 0 or more.
#[derive(Default)]
pub(crate) struct Model {
    pub(super) maximises: bool,
    pub(super) objectives: Vec<Terms>,
    pub(super) constraints: Vec<Constraint>,
    /// The integer variables, with their upper bounds.
    pub(super) integers: HashMap<String, f64>,
}

impl Model {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let text = read::text(path)?;
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("lp") => lp(&text),
            Some("mop") => mop(&text),
            _ => vlp(&text),
        }
    }
}

fn at_most(terms: Terms, upper: f64) -> Constraint {
    Constraint { terms, lower: f64::NEG_INFINITY, upper }
}

/// Objectives, `<=` rows and binaries.
fn lp(text: &str) -> Result<Model> {
    let (head, rest) = text.split_once("Subject To").context("no constraints")?;
    let (rows, binaries) = rest.split_once("Binaries").context("no binaries")?;
    let (_, objectives) = head.split_once("multi-objectives").context("no objectives")?;
    let mut model = Model { maximises: head.contains("Maximize"), ..Model::default() };
    model.objectives = labelled(objectives).iter().map(|words| sum(words)).collect();
    for words in labelled(&rows.replace("Bounds", "")) {
        let [ref terms @ .., "<=", upper] = words[..] else { bail!("not a <= row: {words:?}") };
        model.constraints.push(at_most(sum(terms), upper.parse()?));
    }
    model.integers = binaries.split_whitespace().map(|name| (name.into(), 1.0)).collect();
    Ok(model)
}

/// The words after each `label:`, without `Key=value` settings.
fn labelled(text: &str) -> Vec<Vec<&str>> {
    let words: Vec<_> =
        text.split_whitespace().filter(|w| *w == "<=" || !w.contains('=')).collect();
    words.split(|word| word.ends_with(':')).skip(1).map(<[_]>::to_vec).collect()
}

fn sum(words: &[&str]) -> Terms {
    let (mut terms, mut coefficient) = (Vec::new(), 1.0);
    for &word in words {
        match (word, word.parse::<f64>()) {
            ("+", _) => {}
            ("-", _) => coefficient = -1.0,
            (_, Ok(number)) => coefficient *= number,
            _ => terms.push((word.into(), std::mem::replace(&mut coefficient, 1.0))),
        }
    }
    terms
}

/// N and L rows over integers without an upper bound.
fn mop(text: &str) -> Result<Model> {
    let (mut model, mut rows) = (Model::default(), Vec::<(&str, &str, Constraint)>::new());
    let mut section = "";
    for line in text.lines().filter(|line| !line.starts_with('*') && !line.contains("MARKER")) {
        let words: Vec<_> = line.split_whitespace().collect();
        if !line.starts_with(' ') {
            section = words.first().copied().unwrap_or(section);
            continue;
        }
        match (section, &words[..]) {
            ("ROWS", &[kind @ ("N" | "L"), name]) => {
                rows.push((kind, name, at_most(Vec::new(), 0.0)))
            }
            ("COLUMNS" | "RHS", &[column, row, value]) => {
                let row = &mut rows.iter_mut().find(|r| r.1 == row).context("unknown row")?.2;
                if section == "RHS" {
                    row.upper = value.parse()?;
                } else {
                    row.terms.push((column.into(), value.parse()?));
                    model.integers.insert(column.into(), f64::INFINITY);
                }
            }
            ("BOUNDS", &["PL", ..] | &["LO", _, _, "0"]) => {}
            _ => bail!("unexpected line: {line}"),
        }
    }
    for (kind, _, row) in rows {
        if kind == "N" { model.objectives.push(row.terms) } else { model.constraints.push(row) }
    }
    Ok(model)
}

/// Equations, minimised.
fn vlp(text: &str) -> Result<Model> {
    let mut model = Model::default();
    for line in text.lines() {
        let at = |number: &str| anyhow::Ok(number.parse::<usize>()? - 1);
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["p", "vlp", "min", rows, _, _, objectives, _] => {
                model.constraints.resize_with(rows.parse()?, || at_most(Vec::new(), 0.0));
                model.objectives.resize_with(objectives.parse()?, Vec::new);
            }
            ["a", row, j, value] => {
                model.constraints[at(row)?].terms.push((format!("x{j}"), value.parse()?))
            }
            ["o", row, j, value] => {
                model.objectives[at(row)?].push((format!("x{j}"), value.parse()?))
            }
            ["i", row, "s", value] => {
                let row = &mut model.constraints[at(row)?];
                (row.lower, row.upper) = (value.parse()?, value.parse()?);
            }
            [] | ["c", ..] | ["e"] | ["j", _, "l", "0"] => {}
            _ => bail!("unexpected line: {line}"),
        }
    }
    Ok(model)
}
