//! `points` on lists whose corners would be too many.

use serde_json::json;

use crate::{each, input};

/// A table of random whole numbers, and its rows.
fn table(rows: usize, columns: usize, levels: u32) -> (String, Vec<Vec<f64>>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut row = |_| Vec::from_iter((0..columns).map(|_| f64::from(random.u32(..levels))));
    let rows: Vec<_> = (0..rows).map(&mut row).collect();
    let line = |cells: Vec<String>| cells.join(",") + "\n";
    let header = line((0..columns).map(|j| format!("c{j}")).collect());
    let body = rows.iter().map(|row| line(row.iter().map(f64::to_string).collect()));
    (header + &body.collect::<String>(), rows)
}

#[test]
fn the_whole_front_of_a_long_or_wide_table_is_that_of_brute_force() {
    for (rows, columns, levels) in [(100, 10, 1000), (2000, 5, 30), (1000, 2, 500), (300, 7, 3)] {
        let (text, all) = table(rows, columns, levels);
        let dominates = |x: &Vec<f64>, y: &Vec<f64>| x != y && x.iter().zip(y).all(|(x, y)| x <= y);
        let mut front: Vec<_> =
            all.iter().filter(|y| !all.iter().any(|x| dominates(x, y))).cloned().collect();
        front.sort_by(|a, b| a.partial_cmp(b).unwrap());
        front.dedup();
        let mut result = input(&text).json("points in --factor 1");
        assert_eq!((each::<Vec<f64>>(&result, "/point"), &result["factor"]), (front, &json!(1.0)));
        input(&result.to_string()).succeeds("verify in");
        result["solutions"].as_array_mut().unwrap().pop();
        input(&result.to_string()).fails("verify in", 1, &["NOT SUPPORTED"]);
    }
}

#[test]
fn a_list_proves_any_goal() {
    let folder = input(&table(300, 8, 100).0);
    let goals = [
        "--factor 2",
        "--gap 0.2",
        "--max-solutions 5",
        "--factor 1 --maximize c1,c2",
        "--factor 1.5 --maximize",
        "--factor 1.5 --limit c0<=50 --limit c3<=70 --exact c1",
    ];
    for goal in goals {
        folder.succeeds(&format!("points in {goal} --format json --output result"));
        assert!(
            folder.succeeds("verify result").contains("list of all efficient points"),
            "{goal}"
        );
        folder.succeeds("check result --against in --reference-point 0,0,0,0,0,0,0,0");
        assert_eq!(
            folder.read("result").contains("\"reached\""),
            goal != "--max-solutions 5",
            "{goal}"
        );
    }
    folder.fails("points in --limit c0<=1 --limit c1<=1 --limit c2<=1", 1, &["infeasible"]);
}

#[test]
fn rows_that_only_rounding_parts_count_as_one() {
    let steps = (0..1100)
        .map(|k| format!("{k},{}\n{k}.00000000000001,{}.9999999999999\n", 2000 - k, 1999 - k));
    let result = input(&steps.skip(1).collect::<String>()).json("points in --factor 1");
    assert_eq!(result["solutions"].as_array().unwrap().len(), 1099);
    input(&result.to_string()).succeeds("verify in");
}

#[test]
fn a_long_list_is_thinned_to_a_true_factor_and_with_two_objectives_to_the_fewest() {
    let mut random = fastrand::Rng::with_seed(2);
    for (columns, goal) in [(2, 1.0005), (3, 1.1), (4, 1.2)] {
        let mut row = |_| {
            let draws = Vec::from_iter((0..columns).map(|_| 0.01 + random.f64()));
            let length = draws.iter().map(|x| x * x).sum::<f64>().sqrt();
            Vec::from_iter(draws.iter().map(|x| 1.05 - x / length))
        };
        let mut rows: Vec<_> = (0..4000).map(&mut row).collect();
        let line = |row: &Vec<f64>| Vec::from_iter(row.iter().map(f64::to_string)).join(",") + "\n";
        let folder = input(&rows.iter().map(line).collect::<String>());
        let ratio = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x / y).fold(1.0, f64::max);
        let run = |options: &str| {
            let result = folder.json(&format!("points in --factor {goal} {options}"));
            let listed = each::<Vec<f64>>(&result, "/point");
            let best = |y: &Vec<f64>| listed.iter().map(|x| ratio(x, y)).fold(f64::MAX, f64::min);
            let factor = result["factor"].as_f64().unwrap();
            assert!(rows.iter().map(best).fold(1.0, f64::max) <= factor * (1.0 + 1e-9));
            assert!(result["calls"].as_u64() < Some(100), "a list stands in for the calls");
            (listed.len(), factor)
        };
        let (count, factor) = run("");
        assert!(factor <= goal && count < 2000, "{count} for {factor}");
        assert!(run("--max-solutions 300").0 <= 300);
        if columns == 2 {
            rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let (mut fewest, mut left) = (0, &rows[..]);
            while let Some(y) = left.first() {
                let x = rows.iter().rfind(|x| ratio(x, y) <= goal).unwrap();
                left = &left[left.iter().take_while(|y| ratio(x, y) <= goal).count()..];
                fewest += 1;
            }
            assert_eq!(count, fewest);
        }
    }
}
