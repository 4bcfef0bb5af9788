//! One sound result, bent in each way that the judge must notice.

use serde_json::{Value, json};

use super::*;
use crate::conformance::problem::{Graph, Route};

/// Parallel arcs from node 1 to node 2. The last is dominated.
const ARCS: [[f64; 2]; 4] = [[1.0, 10.0], [6.0, 6.0], [10.0, 1.0], [7.0, 7.0]];

fn entry(arc: usize) -> Value {
    let weights = if arc == 1 { json!([0.9, 0.1]) } else { Value::Null };
    let solution = json!({ "nodes": ["1", "2"], "edges": [arc] });
    json!({ "point": ARCS[arc - 1], "weights": weights, "solution": solution })
}

fn verdict_against(front: &[[f64; 2]], bend: impl FnOnce(&mut Value)) -> Result<String> {
    let mut graph = Graph::new(2);
    ARCS.iter().for_each(|costs| graph.push([1, 2], costs));
    let instance = Instance {
        name: String::new(),
        arguments: Vec::new(),
        problem: &Route { graph: &graph, source: 1, target: 2, first_through: 1 },
        reference: Reference::Exact(front.iter().map(|point| point.to_vec()).collect()),
    };
    let mut output = json!({
        "format": 1, "problem": "path", "method": "grid", "objectives": ["a", "b"],
        "sigma": 1, "tolerance": 1e-10, "status": "reached", "factor": 1.67, "calls": 9,
        "guarantee": { "sigma": 1, "sum": 2.1 }, "solutions": [entry(1), entry(3)],
    });
    bend(&mut output);
    judge(&instance, Run::Grid { epsilon: 0.1 }, &serde_json::from_value(output).unwrap())
}

#[track_caller]
fn assert_rejected(cause: &str, bend: impl FnOnce(&mut Value)) {
    let message = format!("{:#}", verdict_against(&ARCS[..3], bend).unwrap_err());
    assert!(message.contains(cause), "{message}");
}

#[test]
fn accepts_a_sound_result() {
    assert!(verdict_against(&ARCS[..3], |_| ()).unwrap().ends_with("seen 1.6667"));
}

#[test]
fn rejects_a_wrong_cost() {
    assert_rejected("really costs", |out| out["solutions"][0]["point"][1] = json!(9.999_999));
    assert_rejected("really costs", |out| out["solutions"][0]["point"] = json!([1]));
}

#[test]
fn rejects_an_infeasible_solution() {
    assert_rejected("infeasible", |out| out["solutions"][0]["solution"]["edges"] = json!([]));
}

#[test]
fn rejects_a_false_factor() {
    assert_rejected("factor 1.66 is false", |out| out["factor"] = json!(1.66));
}

#[test]
fn rejects_a_false_guarantee() {
    assert_rejected("needs 1.66", |out| out["guarantee"]["sum"] = json!(1.6));
    assert_rejected("needs 10", |out| out["guarantee"]["sigma"] = json!(0.1));
}

#[test]
fn rejects_a_result_that_claims_less_than_its_theorem() {
    assert_rejected("promises Guarantee", |out| out["guarantee"] = Value::Null);
    assert_rejected("promises factor", |out| out["factor"] = Value::Null);
    assert_rejected("status", |out| out["status"] = json!("call-limit"));
}

#[test]
fn rejects_a_wrong_sigma() {
    assert_rejected("theory gives", |out| out["sigma"] = json!(0.9));
    assert_rejected("theory gives", |out| out["sigma"] = Value::Null);
    assert_rejected("no weights", |out| out["solutions"][0]["weights"] = Value::Null);
    assert_rejected("more than sigma", |out| out["solutions"][0]["weights"] = json!([0.9, 1.0]));
}

#[test]
fn rejects_disorder_and_dominated_points() {
    assert_rejected("not sorted", |out| out["solutions"] = json!([entry(3), entry(1)]));
    assert_rejected("repeats", |out| out["solutions"] = json!([entry(1), entry(1)]));
    assert_rejected("dominates", |out| out["solutions"] = json!([entry(2), entry(4)]));
    assert_rejected("not efficient", |out| out["solutions"] = json!([entry(1), entry(4)]));
}

#[test]
fn rejects_a_point_beyond_the_exact_front() {
    let error = verdict_against(&ARCS[..2], |_| ()).unwrap_err();
    assert!(error.to_string().contains("beats the exact front"), "{error}");
}
