//! Each problem on its sample, with solutions costed again from the file's text.

use serde_json::{Value, json};

use crate::{Folder, each, points};

/// The cells of each row below the header.
fn rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().skip(1).map(|line| line.split(',').collect()).collect()
}

fn costs(row: &[&str]) -> [f64; 2] {
    [2, 1].map(|back| row[row.len() - back].parse().unwrap())
}

#[track_caller]
fn assert_costs<T>(result: &Value, solutions: &[Vec<T>], cost: impl Fn(&T) -> [f64; 2]) {
    let points = points(result);
    assert!(points.len() > 1 && points.is_sorted_by(|a, b| a[0] < b[0] && a[1] > b[1]));
    for (point, items) in points.iter().zip(solutions) {
        for (objective, value) in point.iter().enumerate() {
            let total: f64 = items.iter().map(|item| cost(item)[objective]).sum();
            assert!((total - value).abs() <= scalarize::TOLERANCE * total, "{point:?}");
        }
    }
}

#[test]
fn path() {
    let folder = Folder::new();
    let text = folder.read("roads.csv");
    let rows = rows(&text);
    for method in ["grid", "bisect"] {
        let result =
            folder.json(&format!("path roads.csv --source e5 --target a1 --method {method}"));
        let fixed = json!({
            "format": 1, "problem": "path", "method": method, "objectives": ["km", "minutes"],
            "senses": ["min", "min"], "sigma": 1.0, "status": "reached", "directed": false,
            "guarantee": { "sigma": 1.0, "sum": 2.1 }, "tolerance": scalarize::TOLERANCE,
        });
        fixed.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&result[key], value));
        assert!((1.0..=2.1).contains(&result["factor"].as_f64().unwrap()));
        let routes: Vec<Vec<usize>> = each(&result, "/solution/edges");
        assert_costs(&result, &routes, |edge| costs(&rows[edge - 1]));
        for (edges, nodes) in routes.iter().zip(each::<Vec<String>>(&result, "/solution/nodes")) {
            assert_eq!([&nodes[0], &nodes[edges.len()]], ["e5", "a1"]);
            for (edge, leg) in edges.iter().zip(nodes.windows(2)) {
                assert!(leg.iter().all(|node| rows[edge - 1][..2].contains(&node.as_str())));
            }
        }
    }
}

#[test]
fn tree() {
    let folder = Folder::new();
    let (text, result) = (folder.read("cables.csv"), folder.json("tree cables.csv"));
    let rows = rows(&text);
    let trees: Vec<Vec<usize>> = each(&result, "/solution/edges");
    assert_costs(&result, &trees, |edge| costs(&rows[edge - 1]));
    for (edges, pairs) in trees.iter().zip(each::<Vec<[String; 2]>>(&result, "/solution/pairs")) {
        assert_eq!(pairs.len(), 7);
        assert!(edges.iter().zip(pairs).all(|(edge, pair)| pair == rows[edge - 1][..2]));
    }
}

#[test]
fn tour() {
    let folder = Folder::new();
    let result = folder.json("tour cities-distance.tsp cities-fare.tsp");
    let files = ["cities-distance.tsp", "cities-fare.tsp"].map(|name| folder.read(name));
    let place = |file: &str, city: &str| -> [f64; 2] {
        let mut lines = file.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        costs(&lines.find(|words| words[0] == city).unwrap())
    };
    let tours: Vec<Vec<String>> = each(&result, "/solution/nodes");
    let legs: Vec<Vec<_>> =
        tours.iter().map(|tour| tour.iter().zip(tour.iter().cycle().skip(1)).collect()).collect();
    assert!(tours.iter().all(|tour| (1..=9).all(|city| tour.contains(&city.to_string()))));
    assert_costs(&result, &legs, |(from, to)| {
        files.each_ref().map(|file| {
            let (a, b) = (place(file, from), place(file, to));
            (a[0] - b[0]).hypot(a[1] - b[1]).ceil()
        })
    });
    assert_eq!(result["sigma"], 1.5);
}

#[test]
fn set_cover() {
    let folder = Folder::new();
    let (text, result) = (folder.read("depots.txt"), folder.json("set-cover depots.txt"));
    let lines: Vec<Vec<usize>> =
        text.lines().map(|line| line.split(' ').map(|n| n.parse().unwrap()).collect()).collect();
    let covers: Vec<Vec<usize>> = each(&result, "/solution/sets");
    assert_costs(&result, &covers, |set| [1, 2].map(|line| lines[line][set - 1] as f64));
    for cover in covers {
        assert!(
            lines[3..].iter().all(|element| element[1..].iter().any(|set| cover.contains(set)))
        );
    }
}

#[test]
fn vertex_cover() {
    let folder = Folder::new();
    let result = folder.json("vertex-cover corridors.csv --vertex-costs cameras.csv");
    let (edges, vertices) = (folder.read("corridors.csv"), folder.read("cameras.csv"));
    let (edges, vertices) = (rows(&edges), rows(&vertices));
    let covers: Vec<Vec<String>> = each(&result, "/solution/nodes");
    assert_costs(&result, &covers, |id| costs(vertices.iter().find(|row| row[0] == id).unwrap()));
    for cover in covers {
        assert!(edges.iter().all(|edge| cover.iter().any(|id| edge.contains(&id.as_str()))));
    }
}

#[test]
fn list_of_points() {
    let folder = Folder::new();
    let (text, result) = (folder.read("laptops.csv"), folder.json("points laptops.csv"));
    let chosen: Vec<_> = each::<usize>(&result, "/solution/row").iter().map(|&r| vec![r]).collect();
    assert_costs(&result, &chosen, |row| costs(&rows(&text)[row - 1]));
}
