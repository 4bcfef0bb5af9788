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
    assert_eq!(outcome.stdout, "gain,fun,names,items\n1234,2.5,y,1\n", "{}", outcome.stderr);
    for note in ["title", "\"kind\"", "first on line 3"] {
        assert!(outcome.stderr.contains(note), "{}", outcome.stderr);
    }
}

#[test]
fn check_reads_the_csv_of_a_result() {
    for problem in [
        "path roads.csv --source a1 --target b1",
        "tree cables.csv",
        "k-tree cables.csv --vertices 1",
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

#[test]
fn rows_keep_their_names_as_inert_text() {
    let folder = crate::input("name,weight,x\n=A1,1,9\nb c,2,3\n");
    let result = folder.json("points in");
    assert_eq!(crate::each::<String>(&result, "/solution/name"), ["=A1", "b c"]);
    assert_eq!(
        folder.succeeds("points in --format csv"),
        "weight,x,name,row,ties\n1,9,'=A1,1,\n2,3,b c,2,\n"
    );
    assert!(folder.succeeds("points in --report r.html").contains("  2  b c\n"));
    assert!(folder.read("r.html").contains("\"b c\""));
    let packed = folder.json("knapsack in --capacity 3");
    assert_eq!(crate::each::<Vec<String>>(&packed, "/solution/names"), [["=A1", "b c"]]);
}

#[test]
fn a_dash_is_a_standard_stream_and_never_a_file() {
    let folder = Folder::new();
    for line in ["points laptops.csv --format csv", "tight --theorem 3.9 --dimension 2"] {
        assert_eq!(folder.succeeds(&format!("{line} --output -")), folder.succeeds(line));
    }
    folder.fails("points laptops.csv --plot -", 2, &["--plot needs a file"]);
    let before = folder.read("laptops.csv");
    let file = std::fs::File::open(folder.0.path().join("laptops.csv")).unwrap();
    let outcome = folder.command("points - --output laptops.csv").stdin(file).output().unwrap();
    assert_eq!((outcome.status.code(), folder.read("laptops.csv")), (Some(2), before));
}

#[test]
fn csv_notes_the_direction_and_help_places_the_samples() {
    let folder = crate::input("a1 e5");
    for ends in ["--source a1 --target e5", "--queries in"] {
        folder.fails(&format!("path roads.csv {ends} --format csv"), 0, &["as undirected"]);
    }
    assert!(folder.succeeds("tree --help").contains("crates/scalarize-cli/samples"));
}

#[test]
fn distances_from_the_best_show_no_false_digits() {
    let folder = crate::input("x,y\n1,12345\n12345,1\n");
    assert!(folder.succeeds("points in").contains("x12345"));
    assert!(folder.succeeds("points in --maximize").contains("<-99.9%"));
}

#[test]
fn an_objective_is_the_same_with_its_accents_composed_or_not() {
    let folder =
        Folder::new().with("a", "caf\u{e9},b\n1,4\n3,2\n").with("b", "cafe\u{301},b\n2,3\n");
    let result = folder.json("points a b --factor 1 --limit cafe\u{301}<=2 --pick cafe\u{301}");
    assert_eq!(crate::points(&result), [[1.0, 4.0], [2.0, 3.0]]);
}

#[test]
fn the_start_of_an_edge_may_come_after_its_end() {
    let result = crate::input("end,start,km,fee\nb,a,1,2\n")
        .json("path in --directed --source a --target b");
    assert_eq!(crate::points(&result), [[1.0, 2.0]]);
}
