//! `assignment`, on matrices and tables.

use crate::{Folder, each, input, points};

#[test]
fn the_sample_is_costed_from_its_matrices() {
    let folder = Folder::new();
    let text = folder.read("shifts.txt");
    let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    for method in ["adaptive", "convex", "extreme", "grid", "bisect"] {
        let result = folder.json(&format!("assignment shifts.txt --method {method}"));
        let edges: Vec<Vec<usize>> = each(&result, "/solution/edges");
        let pairs: Vec<Vec<[String; 2]>> = each(&result, "/solution/pairs");
        assert!(edges.len() > 1);
        for ((point, edges), pairs) in points(&result).iter().zip(edges).zip(pairs) {
            let total = |skip: usize| edges.iter().map(|edge| numbers[skip + edge]).sum::<f64>();
            assert_eq!(*point, [total(0), total(36)]);
            let ends = |edge: &usize| [(edge - 1) / 6, (edge - 1) % 6].map(|i| (i + 1).to_string());
            assert_eq!(pairs, edges.iter().map(ends).collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_smaller_side_of_a_table_is_assigned() {
    let folder = input("who,job,x,y\na,a,1,9\nb,a,5,2\nc,b,1,1\n");
    let result = folder.json("assignment in --method extreme");
    assert_eq!(points(&result), [[2.0, 10.0], [6.0, 3.0]]);
    assert_eq!(each::<Vec<[String; 2]>>(&result, "/solution/pairs")[1], [["b", "a"], ["c", "b"]]);
}

#[test]
fn an_infeasible_table_names_a_row() {
    let folder = input("who,job,x\nann,p,1\nbo,p,1\ncy,q,1\ncy,r,1\n");
    folder.fails("assignment in", 1, &["infeasible", "row \"bo\""]);
}
