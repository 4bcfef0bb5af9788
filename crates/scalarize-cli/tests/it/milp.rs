use serde_json::{Value, json};

use crate::{Folder, each, input, points};

fn model(a: &str, b: &str, rest: &str) -> Folder {
    input(&format!("Minimize multi-objectives\n a:\n {a}\n b:\n {b}\n{rest}\nEnd"))
}

/// Every plan of the sample, by enumeration.
fn plans() -> Vec<[f64; 2]> {
    let open = |batches: u32, price: u32| batches.min(1) * price;
    let all = (0..=12).flat_map(|c| (0..=9).flat_map(move |g| (0..=7).map(move |w| [c, g, w])));
    let point = |[c, g, w]: [u32; 3]| {
        [open(c, 40) + open(g, 55) + open(w, 90) + 3 * c + 5 * g + 6 * w + 10, 9 * c + 4 * g + w]
    };
    all.filter(|plan| plan.iter().sum::<u32>() >= 12)
        .map(|plan| point(plan).map(f64::from))
        .collect()
}

#[track_caller]
fn verified(folder: Folder, line: &str) -> Value {
    let result = folder.json(line);
    folder.with("result", &result.to_string()).succeeds("verify result");
    result
}

#[test]
fn the_whole_front_is_that_of_enumeration() {
    let mut front = plans();
    front.sort_by(|a, b| a.partial_cmp(b).unwrap());
    front.dedup_by(|later, kept| later[1] >= kept[1]);
    for goal in ["--factor 1", "--gap 0"] {
        let result = verified(Folder::new(), &format!("milp plants.lp {goal}"));
        assert_eq!(points(&result), front);
        let variables = each::<Value>(&result, "/solution/variables");
        assert_eq!(variables[0], json!({"make[coal]": 12.0, "open[coal]": 1.0}));
    }
    assert!(Folder::new().succeeds("milp plants.lp").contains("make[coal]=12"));
}

#[test]
fn cuts_hold_for_every_plan_with_a_constant_and_a_mip_gap() {
    for gap in [0.0, 0.05, 0.5] {
        let result = verified(Folder::new(), &format!("milp plants.lp --mip-gap {gap}"));
        assert_eq!(result["sigma"].is_null(), gap > 0.0);
        assert!(result["factor"].as_f64().unwrap() >= 1.0);
        for cut in result["certificate"]["cuts"].as_array().unwrap() {
            let [u, v]: [f64; 2] = serde_json::from_value(cut["weights"].clone()).unwrap();
            let best = plans().iter().map(|y| u * y[0] + v * y[1]).fold(f64::INFINITY, f64::min);
            let bound = cut["bound"].as_f64().unwrap();
            assert!(bound <= best * (1.0 + 1e-12) && (gap > 0.0 || bound > 0.999 * best), "{cut}");
        }
    }
}

#[test]
fn guarantees_widened_by_a_margin_verify() {
    for method in ["extreme", "convex", "grid --epsilon 1"] {
        let result = verified(Folder::new(), &format!("milp plants.lp --method {method}"));
        assert!(result["guarantee"]["sigma"].as_f64().unwrap() > 1.0, "{method}");
    }
    // Its theorem needs a ratio of exactly 1.
    assert!(verified(Folder::new(), "milp plants.lp --method bisect")["guarantee"].is_null());
}

#[test]
fn negative_values_give_a_gap_and_never_a_factor() {
    let folder = || model("5 x", "- 3 x", "Binaries\n x");
    let first = folder().json("milp in --max-calls 1");
    assert_eq!((points(&first), &first["factor"]), (vec![[0.0, 0.0]], &Value::Null));
    assert!(folder().run("milp in").stderr.contains("a gap, and aims for 0.05"));
    assert_eq!(folder().run("milp in --gap 0.05").stderr, "");
    assert_eq!(points(&verified(folder(), "milp in")), [[0.0, 0.0], [5.0, -3.0]]);
}

#[test]
fn a_gap_is_a_goal_for_any_problem() {
    let folder = Folder::new();
    let mut result = verified(Folder::new(), "tree cables.csv --gap 0.3");
    assert_eq!((&result["goal_gap"], result.get("goal")), (&json!(0.3), None));
    assert!(result["gap"].as_f64().unwrap() <= 0.3);
    assert!(folder.succeeds("milp plants.lp --gap 0.01 --max-calls 2").contains("a gap of 0.01"));
    folder.fails("tree cables.csv --gap 0.1 --factor 2", 2, &["--gap", "--factor"]);
    folder.fails("tree cables.csv --gap -1", 2, &["--gap must"]);
    result["goal_gap"] = json!(result["gap"].as_f64().unwrap() / 2.0);
    folder.with("result", &result.to_string()).fails("verify result", 1, &["its goal"]);
}

#[test]
fn options_choose_objectives_and_replace_senses() {
    let result =
        model("x", "2 x + 1", "Binaries\n x").json("milp in --objectives b,a --maximize b");
    assert_eq!(result["senses"], json!(["max", "min"]));
    assert!(points(&result).contains(&[3.0, 1.0]) && points(&result).contains(&[1.0, 0.0]));
}

#[test]
fn a_model_without_a_front_says_why() {
    model("x", "- x", "Bounds\n x free").fails("milp in", 1, &["unbounded", "\"a\""]);
    model("x", "- x", "").fails("milp in", 1, &["unbounded", "\"b\""]);
    model("x", "y", "Subject To\n x + y <= -1").fails("milp in", 1, &["infeasible"]);
    model("x", "y", "Bounds\n 2 <= y <= 1").fails("milp in", 1, &["infeasible", "\"y\""]);
    model("x", "y", "Subject To\n x + y >= 1").fails("milp in --gap 0", 2, &["extreme"]);
    model("x", "[ y ^ 2 ]", "").fails("milp in", 2, &["in, line 5", "quadratic"]);
    Folder::new().fails("milp plants.lp --mip-gap -1", 2, &["--mip-gap"]);
}

#[test]
fn highs_solves_or_says_how_to_get_it() {
    let (folder, line) = (Folder::new(), "milp plants.lp --factor 1");
    let with_highs = format!("{line} --solver highs");
    if cfg!(feature = "highs") {
        assert_eq!(points(&folder.json(&with_highs)), points(&folder.json(line)));
    } else {
        folder.fails(&with_highs, 2, &["--features highs"]);
    }
}
