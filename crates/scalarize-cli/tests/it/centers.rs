use crate::{Folder, each, input, points};

#[test]
fn a_sparse_graph_is_measured_along_shortest_paths() {
    let folder = input("a,b,km,min\nx,y,1,5\ny,z,2,1\nz,w,4,1\n");
    let result = folder.json("k-center in --centers 1");
    assert_eq!((&result["distances"], &result["sigma"]), (&"shortest-paths".into(), &4.0.into()));
    assert_eq!(points(&result), [[4.0, 6.0], [6.0, 5.0]]);
    let assignments: Vec<Vec<[String; 2]>> = each(&result, "/solution/assignment");
    assert_eq!(assignments[0], [["x", "z"], ["y", "z"], ["z", "z"], ["w", "z"]]);
    assert!(folder.succeeds("k-center in --centers 2").contains("along shortest paths"));
}

#[test]
fn the_sample_verifies() {
    let folder = Folder::new();
    folder.succeeds("k-center villages.csv --centers 3 --format json --output out");
    assert!(folder.succeeds("verify out").contains(": verified"));
}

#[test]
fn a_complete_graph_must_be_a_metric() {
    let folder = input("a,b,km,min\nx,y,1,1\ny,z,1,1\nx,z,2,3\n");
    let words = ["\"min\"", "\"x\" to \"z\"", "through \"y\"", "--shortest-paths"];
    folder.fails("k-center in --centers 1", 2, &words);
    assert_eq!(points(&folder.json("k-center in --centers 1 --shortest-paths")), [[1.0, 1.0]]);
    assert_eq!(folder.json("k-center in --centers 1 --objectives km")["distances"], "direct");
}

#[test]
fn bad_input_is_named() {
    let folder = input("a,b,km,min\nx,y,1,1\nz,w,1,1\n");
    folder.fails("k-center in --centers 0", 2, &["--centers", "4 points, not 0"]);
    folder.fails("k-center in --centers 5", 2, &["--centers", "4 points, not 5"]);
    folder.fails("k-center in --centers 2", 2, &["connected", "\"z\""]);
}

#[test]
fn only_a_one_way_street_gets_a_note() {
    for (flag, has_note) in [("yes", true), ("no", false)] {
        let folder = input(&format!("from,to,km,min,oneway\nx,y,1,2,{flag}\ny,z,2,1,no\n"));
        let output = folder.command("k-center in --centers 1").output().unwrap();
        assert!(output.status.success());
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains("taken both ways"), has_note);
    }
}
