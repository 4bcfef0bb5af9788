//! The indicators of `check`.

use serde::Deserialize;

use crate::input;

/// Random points, with the values that moocore 0.3.2 gives for them.
#[derive(Deserialize)]
struct Case {
    maximised: Vec<String>,
    reference_point: String,
    points: String,
    against: String,
    expected: std::collections::BTreeMap<String, Option<f64>>,
}

#[test]
fn they_agree_with_moocore() {
    for line in include_str!("../fixtures/indicators.jsonl").lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let mut line = format!("check in --against all --reference-point {}", case.reference_point);
        if !case.maximised.is_empty() {
            line += &format!(" --maximize {}", case.maximised.join(","));
        }
        let report = input(&case.points).with("all", &case.against).json(&line);
        for (name, expected) in case.expected {
            let agrees = match (report[&name].as_f64(), expected) {
                (Some(a), Some(b)) => (a - b).abs() <= scalarize::TOLERANCE * b.abs(),
                (found, _) => found == expected,
            };
            assert!(agrees, "{name} should be {expected:?}: {report}");
        }
    }
}

#[test]
fn the_default_reference_point_lies_a_tenth_beyond_the_worst() {
    let folder = input("x,y\n10,20").with("all", "x,y\n10,20\n20,10");
    let lines = ["from (21, 21): 11 against 21\n", "additive epsilon: 10\n", "ive epsilon: 2\n"];
    folder.fails("check in --against all", 0, &lines);
    folder.fails("check in --against all --maximize y", 0, &["from (21, 9): 121 against 121\n"]);
    folder.fails("check in --against all --reference-point 5,30", 0, &["30): 0 against 0\n"]);
    folder.fails("check in --against all --reference-point 1", 2, &["2 finite values"]);
    input("x,y\n1e200,1e200").fails("check in --against in", 0, &["range of 64-bit floats"]);
}

#[test]
fn json_names_the_point_that_refutes_a_claim() {
    let folder = input("x,y\n10,20").with("all", "x,y\n10,20\n20,10");
    let outcome = folder.run("check in --against all --factor 1.5 --format json");
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!((outcome.code, report["holds"].as_bool()), (Some(1), Some(false)));
    assert_eq!(
        (&report["smallest_factor"], &report["claims"][0]["uncovered"]),
        (&2.0.into(), &2.into())
    );
}
