//! `tight` writes what the other subcommands read.

use crate::{Folder, points};

const TIGHT: &str = "tight --theorem 3.9 --dimension 2";

#[test]
fn the_matching_subcommand_finds_only_the_supported_points() {
    let folder = Folder::new();
    for (shape, options, size) in [
        ("points", "", 1.0),
        ("path", "--source s --target t", 2.0),
        ("tree", "", 3.0),
        ("cut", "--source s --target t", 1.0),
        ("tour", "", 5.0),
    ] {
        folder.succeeds(&format!("{TIGHT} --epsilon 1/2 --as {shape} --output worst"));
        for method in ["convex", "grid"] {
            let result = folder.json(&format!("{shape} worst {options} --method {method}"));
            assert_eq!(points(&result), [[size, 16.0 * size], [16.0 * size, size]], "{shape}");
        }
    }
    let cut = folder.succeeds(&format!("{TIGHT} --epsilon 0.5 --as cut"));
    assert_eq!(cut, "from,to,f1,f2\ns,v1,16,1\nv1,v2,1,16\nv2,t,9,9\n");
    let maximised = folder.succeeds("tight --theorem 5.1 --dimension 2 --bits 3");
    assert_eq!(maximised, "f1,f2\n18,1\n1,18\n9,9\n");
}

#[test]
fn epsilon_is_exact() {
    let folder = Folder::new();
    let table = |epsilon| folder.succeeds(&format!("{TIGHT} --epsilon {epsilon}"));
    for epsilon in ["0.1", "1/10", "1e-1", ".010E1"] {
        assert_eq!(table(epsilon), "f1,f2\n80,1\n1,80\n41,41\n");
    }
    // As an f64 this is 0.1.
    assert_eq!(table("0.09999999999999999999"), "f1,f2\n82,1\n1,82\n42,42\n");
}

#[test]
fn bad_parameters_are_named() {
    let folder = Folder::new();
    for (options, cause) in [
        ("--epsilon -1/2", "above 0"),
        ("--epsilon 1", "above 1"),
        ("--epsilon 1/0", "denominator"),
        ("--epsilon nan", "a decimal or a fraction"),
        ("--epsilon 1e-99999", "exponent"),
        ("--epsilon 1e-12", "look supported"),
        ("--bits 3", "not --bits"),
    ] {
        folder.fails(&format!("{TIGHT} {options}"), 2, &[cause]);
    }
    folder.fails("tight --theorem 5.1 --dimension 2 --bits 1000", 2, &["fewer --bits"]);
    folder.fails("tight --theorem 5.1 --dimension 2 --as cut", 2, &["points only"]);
}
