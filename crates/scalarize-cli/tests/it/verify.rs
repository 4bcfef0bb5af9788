//! The `verify` subcommand, on genuine, altered and constructed results.

use serde_json::{Value, json};

use crate::{Folder, input};

fn stored(result: &Value) -> Folder {
    input(&result.to_string())
}

fn with(result: &Value, pointer: &str, value: Value) -> Folder {
    let mut result = result.clone();
    *result.pointer_mut(pointer).unwrap() = value;
    stored(&result)
}

fn constructed(senses: &[&str], points: &[[f64; 2]], cuts: &[[f64; 3]]) -> Value {
    let solutions: Vec<_> = points.iter().map(|y| json!({ "point": y, "solution": {} })).collect();
    let cuts: Vec<_> = cuts.iter().map(|c| json!({ "weights": c[..2], "bound": c[2] })).collect();
    json!({
        "format": 1, "problem": "points", "method": "adaptive", "objectives": ["x", "y"],
        "senses": senses, "tolerance": 1e-10, "status": "reached", "calls": 3,
        "seconds": { "read": 0, "solve": 0 }, "solutions": solutions, "factor": null, "gap": null,
        "certificate": { "cuts": cuts, "non_negative": "declared", "scales": [2, 2] },
    })
}

#[test]
fn genuine_results_pass_and_lowered_claims_fail() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..18 {
        let (p, least) = (2 + round % 3, [1, 0, -5][round / 3 % 3]);
        let mut row = |_| (0..p).map(|_| format!("{} ", random.i32(least..12))).collect::<String>();
        let folder = input(&(0..25).map(&mut row).collect::<Vec<_>>().join("\n"));
        let mut runs = vec![
            "adaptive",
            "adaptive --factor 1",
            "adaptive --supported-only",
            "adaptive --max-solutions 2",
            "adaptive --max-calls 5",
            "convex",
            "extreme",
        ];
        runs.extend((least > 0).then_some("grid --epsilon 2"));
        runs.extend((least > 0 && p == 2).then_some("bisect"));
        for run in runs {
            folder.succeeds(&format!("points in --method {run} --format json --output out"));
            assert!(folder.succeeds("verify out").contains("taken on trust"));
            folder.succeeds("check out --against in");
            let result: Value = serde_json::from_str(&folder.read("out")).unwrap();
            let claim = if least < 0 { "/gap" } else { "/factor" };
            if let Some(value) = result.pointer(claim).and_then(Value::as_f64) {
                with(&result, claim, json!(value - 1e-6)).fails("verify in", 1, &["NOT SUPPORTED"]);
            } else {
                assert!(run.contains("--max-"), "{result}");
            }
        }
    }
}

#[test]
fn each_part_of_a_proof_is_needed() {
    let cuts = [[1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [1.0, 1.0, 4.0]];
    let mut result = constructed(&["min", "min"], &[[1.0, 3.0], [3.0, 1.0]], &cuts);
    result["factor"] = json!(1.5);
    result["certificate"]["non_negative"] = json!("axis-cuts");
    assert!(stored(&result).succeeds("verify in").contains("certificate's factor: 1.5\n"));
    let cuts = result["certificate"]["cuts"].as_array().unwrap();
    for (pointer, value, code, reason) in [
        ("/factor", json!(1.4999), 1, "corner (3, 3)"),
        ("/solutions", json!([result["solutions"][0]]), 1, "corner (inf, 3)"),
        ("/certificate/cuts", json!(cuts[..2]), 1, "corner (3, 3)"),
        ("/certificate/cuts", json!(cuts[1..]), 1, "\"x\" is never negative"),
        ("/certificate/non_negative", Value::Null, 1, "negative"),
        ("/certificate/cuts/2/bound", json!(4.1), 1, "breaks the cut"),
        ("/certificate/cuts/2/bound", json!("inf"), 2, "cut 3"),
        ("/certificate/cuts/2/weights", json!([1, -1]), 2, "negative weight"),
        ("/certificate/cuts/2/weights", json!([1]), 2, "2 weights"),
        ("/senses/0", json!("max"), 1, "NOT SUPPORTED"),
        ("/tolerance", json!(1e-8), 2, "tolerance"),
        ("/format", json!(3), 2, "format 3"),
    ] {
        with(&result, pointer, value).fails("verify in", code, &[reason]);
    }
}

#[test]
fn maximised_factors_and_gaps_have_their_known_values() {
    let cuts = [[1.0, 0.0, 3.0], [0.0, 1.0, 3.0], [1.0, 1.0, 4.0]];
    let maximised = constructed(&["max", "max"], &[[1.0, 3.0], [3.0, 1.0]], &cuts);
    let cuts = [[1.0, 0.0, 1.0], [0.0, 1.0, -3.0], [1.0, 1.0, 0.0]];
    let mixed = constructed(&["min", "max"], &[[1.0, 1.0], [3.0, 3.0]], &cuts);
    for (result, claim, value, corner) in [
        (&maximised, "/factor", 2.0, "(1, 1)"),
        (&maximised, "/gap", 0.5, "(1, 1)"),
        (&mixed, "/gap", 0.5, "(3, 1)"),
    ] {
        with(result, claim, json!(value)).succeeds("verify in");
        with(result, claim, json!(value - 1e-6)).fails("verify in", 1, &[corner]);
    }
}

#[test]
fn an_upper_bound_of_zero_says_nothing_of_other_objectives() {
    let proof = |cuts| constructed(&["max", "max"], &[[1.0, 0.0]], cuts);
    with(&proof(&[[0.0, 1.0, 0.0]]), "/factor", json!(9)).fails("verify in", 1, &["(1, -inf)"]);
    with(&proof(&[[0.0, 1.0, 0.0], [1.0, 0.0, 1.0]]), "/factor", json!(1)).succeeds("verify in");
}

#[test]
fn the_theorem_stands_in_only_where_its_arithmetic_holds() {
    let mut result = Folder::new().json("tree cables.csv --method grid");
    result["certificate"]["cuts"] = json!([]);
    result["factor"] = json!(2.1);
    let report = stored(&result).succeeds("verify in");
    assert!(["factor: inf", "from the theorem", "was complete"].iter().all(|s| report.contains(s)));
    for (pointer, value, reason) in [
        ("/calls", json!(result["calls"].as_u64().unwrap() - 1), "the grid needs"),
        ("/guarantee/sum", json!(2.05), "the sum 2.1"),
        ("/status", json!("call-limit"), "complete run"),
        ("/factor", json!(2.05), "corner"),
    ] {
        with(&result, pointer, value).fails("verify in", 1, &[reason]);
    }
}

#[test]
fn a_result_that_gives_itself_away_is_refused() {
    let table = input("a,b\n1,9\n3,3\n9,1\n");
    let mut shortened = table.json("points in --method convex");
    shortened["solutions"].as_array_mut().unwrap().truncate(1);
    with(&shortened, "/factor", json!(2.1)).fails("verify in", 1, &["is not listed"]);
    let short_of_goal = table.json("points in --max-solutions 1");
    with(&short_of_goal, "/status", json!("reached")).fails("verify in", 1, &["its goal"]);
}

#[test]
fn boxes_have_their_known_values() {
    let points = [[1.0, 4.0], [4.0, 1.0]];
    let minimised = json!([[1, "inf"], [2, 3], ["inf", 1]]);
    let maximised = json!([[4, "-inf"], [2, 1.5], ["-inf", 4]]);
    for (sense, boxes, claim, value, inside) in [
        ("min", &minimised, "/factor", 2.0, json!([2, 5])),
        ("min", &minimised, "/gap", 1.0, json!([2, 5])),
        ("max", &maximised, "/factor", 2.0, json!([0.5, 3])),
        ("max", &maximised, "/gap", 0.5, json!([0.5, 3])),
    ] {
        let mut result = constructed(&[sense; 2], &points, &[]);
        result["certificate"]["boxes"] = boxes.clone();
        with(&result, claim, json!(value)).fails("verify in", 0, &["the boxes record"]);
        with(&result, claim, json!(value - 1e-6)).fails("verify in", 1, &["corner"]);
        with(&result, "/certificate/boxes/1", inside).fails("verify in", 1, &["inside the box"]);
        with(&result, "/certificate/boxes/1", json!([1])).fails("verify in", 2, &["box 2"]);
    }
}

#[test]
fn a_gap_of_zero_takes_the_tolerance_only_once() {
    let edges = "from,to,a,b,c\n0,1,100000005,4.7e-8,4\n0,2,100000020,2.5e-8,4\n\
        1,3,100000015,1.6e-8,3\n2,4,100000007,1.6e-8,0\n2,5,100000010,2.2e-8,10000000000\n\
        2,4,100000004,9e-9,10000000001\n0,3,100000005,4e-8,10000000000";
    let result = input(edges).json("tree in --gap 0");
    assert_eq!(result["gap"], 0.0);
    assert!(stored(&result).succeeds("verify in").contains("claimed gap 0: verified"));
}

#[test]
fn a_huge_value_elsewhere_excuses_no_gap() {
    let mut result =
        input("a,b,c\n-1,-1,1e10\n0,1,1\n0,1e10,0\n1e10,-1,0").json("points in --gap 0");
    assert!(stored(&result).succeeds("verify in").contains("claimed gap 0: verified"));
    result["solutions"].as_array_mut().unwrap().remove(0);
    stored(&result).fails("verify in", 1, &["the gap 0 is claimed"]);
}

#[test]
fn a_solution_on_its_limits_verifies_and_cannot_be_left_out() {
    // In doubles, 1.1 + 1.3 is above 2.4, and 0.1 + 0.2 is above 0.3.
    let folder = input("from,to,a,b\ns,m,1.1,0.1\nm,t,1.3,0.2\ns,t,5,0.05\ns,t,1,7\n");
    for command in ["path in --source s --target t", "tree in"] {
        for goal in ["--factor 1", "--factor 1.1", "--gap 0", "--gap 0.1"] {
            let result = folder.json(&format!("{command} {goal} --limit a<=2.4 --limit b<=0.3"));
            assert_eq!(result["solutions"].as_array().unwrap().len(), 1);
            stored(&result).succeeds("verify in");
            with(&result, "/solutions", json!([])).fails("verify in", 1, &[]);
        }
    }
}
