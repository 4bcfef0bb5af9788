//! Linear and mixed-integer programs, with each solver that the binary has.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::conformance::front::Point;
use crate::conformance::harness::Harness;
use crate::conformance::models::{Model, Published, judge};
use crate::conformance::read;

const EXACT: f64 = 1e-9;
const WHOLE_FRONT: &[&str] = &["--factor=1"];
const GAPS: &[&[&str]] = &[&["--gap=0.02"], &["--gap=0.1", "--mip-gap=0.05"], &["--method=convex"]];

/// Files of mixed binary programs, and the corner points of their fronts.
const BIOBJECTIVE: &[[&str; 2]] =
    &[["20con_10int_10bin_1dat.lp", "1out.txt"], ["40con_20int_20bin_6dat.lp", "6out.txt"]];
const LARGE: [&str; 2] = ["320con_160int_160bin_21dat.lp", "21out.txt"];
const THREE_OBJECTIVES: &[&str] = &["20con_10int_10bin_1", "40con_20int_20bin_2"];

/// Files without a result, the exit code, and a word of the message.
const REFUSED: &[(&str, i32, &str)] = &[
    ("bensolve/ex01.vlp", 1, "unbounded"),
    ("bensolve/ex02.vlp", 1, "infeasible"),
    ("bensolve/ex03.vlp", 1, "unbounded"),
    ("bensolve/ex04.vlp", 1, "unbounded"),
    ("bensolve/ex05.vlp", 2, "cone"),
    ("bensolve/ex06.vlp", 2, "cone"),
    ("aira/2AP05.lp", 2, "objective"),
];

pub(super) fn run(harness: &mut Harness) -> Result<()> {
    for solver in harness.solvers() {
        let mut suite = Suite { harness, solver };
        suite.integer_fronts()?;
        suite.mixed_binary()?;
        suite.vertices()?;
        REFUSED.iter().for_each(|&(file, code, word)| suite.refusal(file, code, word));
    }
    Ok(())
}

struct Suite<'a> {
    harness: &'a mut Harness,
    solver: &'static str,
}

impl Suite<'_> {
    /// The lines that hold `width` numbers and nothing else.
    fn table(&self, file: &str, width: usize) -> Result<Vec<Point>> {
        let text = read::text(&self.harness.data(&format!("milp/{file}")))?;
        let number = |word: &str| match word.split_once('/') {
            Some((above, below)) => Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?),
            None => word.parse().ok(),
        };
        let row = |line: &str| {
            let words =
                line.trim_start_matches("V ").split([' ', '\t', ',']).filter(|w| !w.is_empty());
            words.map(number).collect::<Option<Point>>().filter(|row| row.len() == width)
        };
        let rows: Vec<_> = text.lines().filter_map(row).collect();
        ensure!(!rows.is_empty(), "{file} has no points");
        Ok(rows)
    }

    fn integer_fronts(&mut self) -> Result<()> {
        for n in [10, 50] {
            let mut points = self.table(&format!("gurobi-lp/EffSet_KP_p-3_n-{n}_ins-1.txt"), 3)?;
            points.iter_mut().flatten().for_each(|value| *value = -*value);
            let file = format!("gurobi-lp/momilp_3obj_1con_{n}int_{n}bin_KP_p-3_n-{n}_ins-1.lp");
            let published = Published { points, accuracy: EXACT };
            self.solve(&file, WHOLE_FRONT, &published, true)?;
            self.solve(&file, &["--factor=1.03", "--mip-gap=0.02"], &published, false)?;
        }
        let points = self.table("aira/moip_2_30_1_knapsack.out", 2)?;
        self.solve(
            "aira/moip_2_30_1_knapsack.mop",
            WHOLE_FRONT,
            &Published { points, accuracy: EXACT },
            true,
        )
    }

    fn mixed_binary(&mut self) -> Result<()> {
        let cases = BIOBJECTIVE.iter().map(|files| (files, GAPS)).chain([(&LARGE, &GAPS[1..2])]);
        for ([model, front], runs) in cases {
            // The first objective is empty, and the last column is a flag.
            let rows = self.table(&format!("gurobi-lp/{front}"), 3)?;
            let points = rows.iter().map(|row| vec![0.0, row[0], row[1]]).collect();
            let (file, published) =
                (format!("gurobi-lp/momilp_3obj_{model}"), Published { points, accuracy: 1e-4 });
            runs.iter().try_for_each(|options| self.solve(&file, options, &published, false))?;
        }
        for name in THREE_OBJECTIVES {
            let rows = self.table(&format!("gurobi-lp/momilp_3obj_{name}_nds.csv"), 5)?;
            let published = Published {
                points: rows.iter().map(|row| row[1..4].to_vec()).collect(),
                accuracy: 1e-6,
            };
            let file = format!("gurobi-lp/momilp_3obj_{name}.lp");
            GAPS[1..]
                .iter()
                .try_for_each(|options| self.solve(&file, options, &published, false))?;
        }
        Ok(())
    }

    fn vertices(&mut self) -> Result<()> {
        let published =
            Published { points: self.table("inner/10-12-844-a.res", 10)?, accuracy: EXACT };
        ensure!(published.points.len() == 77, "the published vertices are misread");
        self.solve("inner/10-12-844-a.vlp", &["--method=extreme"], &published, true)
    }

    fn solve(
        &mut self,
        file: &str,
        options: &[&str],
        published: &Published,
        is_whole: bool,
    ) -> Result<()> {
        let path = self.harness.data(&format!("milp/{file}"));
        let (model, solver) = (Model::read(&path)?, self.solver);
        self.harness.case(&label(&path, solver, options), |harness| {
            let json = harness.verified(harness.milp(&path, solver).args(options))?;
            judge(&json, &model, published, is_whole)
        });
        Ok(())
    }

    fn refusal(&mut self, file: &str, code: i32, word: &str) {
        let (path, solver) = (self.harness.data(&format!("milp/{file}")), self.solver);
        self.harness.case(&label(&path, solver, &[]), |harness| {
            let output = harness.milp(&path, solver).output()?;
            let (status, message) = (output.status, String::from_utf8_lossy(&output.stderr));
            ensure!(status.code() == Some(code) && message.contains(word), "{status}: {message}");
            Ok(format!("refused: {word}"))
        });
    }
}

fn label(path: &Path, solver: &str, options: &[&str]) -> String {
    format!("{} {solver} {}", path.file_name().unwrap_or_default().display(), options.join(" "))
}
