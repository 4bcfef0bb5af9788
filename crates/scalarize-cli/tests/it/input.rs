//! The options for reading, standard input, and notes.

use std::fs::File;

use crate::Folder;

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::new().with("queries", "From;To\na1;b1\n");
    let result = folder.succeeds("tree cables.csv --format json");
    let folder = folder.with("result", &result);
    for (line, name) in [
        ("tree - --format csv", "cables.csv"),
        ("path roads.csv --queries - --format csv", "queries"),
        ("check - --against laptops.csv", "laptops.csv"),
        ("verify -", "result"),
    ] {
        let file = File::open(folder.0.path().join(name)).unwrap();
        let piped = folder.command(line).stdin(file).output().unwrap();
        let named = line.split(' ').map(|word| if word == "-" { name } else { word });
        let expected = folder.succeeds(&named.collect::<Vec<_>>().join(" "));
        assert_eq!(String::from_utf8(piped.stdout).unwrap(), expected, "{line}");
    }
    assert!(folder.run("tree - -").stderr.contains("only one file"));
}

#[test]
fn options_settle_a_table_and_notes_go_to_standard_error() {
    let text = "Items\nkind;weight;gain;fun\nx;;9;9\ny;1;1.234;2,5\nz;5;7;7\n";
    let outcome = (Folder::new().with("items", text))
        .run("knapsack items --capacity 1 --decimal comma --missing skip --format csv");
    assert_eq!(outcome.stdout, "gain,fun,items\n1234,2.5,1\n", "{}", outcome.stderr);
    for note in ["title", "\"kind\"", "first on line 3"] {
        assert!(outcome.stderr.contains(note), "{}", outcome.stderr);
    }
}

#[test]
fn check_reads_the_csv_of_a_result() {
    for problem in [
        "path roads.csv --source a1 --target b1",
        "tree cables.csv",
        "set-cover depots.txt",
        "k-center villages.csv --centers 2 --shortest-paths",
        "knapsack cargo.csv --capacity 20",
        "points laptops.csv",
        "milp plants.lp",
    ] {
        let folder = Folder::new();
        let json = folder.succeeds(&format!("{problem} --format json"));
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        let names: Vec<String> = serde_json::from_value(json["objectives"].clone()).unwrap();
        folder.succeeds(&format!("{problem} --format csv --output out.csv"));
        let report = folder.succeeds("check out.csv --against out.csv");
        assert!(report.contains(&format!("objectives: {}\n", names.join(", "))), "{report}");
    }
}
