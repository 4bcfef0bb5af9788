//! The habits of the tools that save models and tables.

use scalarize_formats::{LinearProgram, Missing, Options, Source, read_points};

use crate::{assert_error, graph, source};

/// The text as two files, each with its one objective.
fn twice(text: &str) -> LinearProgram {
    let sources = ["a", "b"].map(|name| Source::new(name, text).unwrap());
    LinearProgram::read_all(&sources, &Options::default()).unwrap()
}

fn mps(opening: &str, row: &str, ending: &str) -> LinearProgram {
    twice(&format!(
        "{opening}NAME\nROWS\n N  {row}\n G  c\nCOLUMNS\n x {row} 2 c 1\nRHS\n rhs {row} 7\n{ending}ENDATA\n"
    ))
}

fn says(program: &LinearProgram, words: &str) -> bool {
    program.notes().iter().any(|note| note.contains(words))
}

#[test]
fn a_constant_has_its_writer_s_sign_and_a_lost_sense_its_remedy() {
    let glpk = "* Problem:\n* Class:      LP\n* Non-zeros:  1\n";
    for (opening, row, ending, constant, remedy) in [
        ("", "z", "", -7.0, None),
        (glpk, "z", "", 7.0, Some("--maximize")),
        ("*<meta creator='lp_solve v5.5'>\n", "R0", "", 7.0, None),
        ("", "OBJROW", "", -7.0, Some("--maximize")),
        ("", "OBJ", "RANGES\n", -7.0, Some("print_objsense")),
        ("OBJSENSE\n MAX\n", "OBJ", "RANGES\n", -7.0, None),
    ] {
        let program = mps(opening, row, ending);
        assert_eq!(program.objectives()[0].constant(), constant, "{opening} {row}");
        assert!(
            remedy.map_or(program.notes().is_empty(), |remedy| says(&program, remedy)),
            "{row}"
        );
    }
    let lp = twice("Minimize\n a: + x\n\\* constant term = -2.5 *\\\nSubject To\n c: x >= 1\nEnd");
    assert_eq!(lp.objectives()[1].constant(), -2.5);
}

#[test]
fn a_binary_keeps_the_bounds_before_it() {
    for (before, range) in [
        ("FX B x 0", 0.0..=0.0),
        ("LO B x 1", 1.0..=1.0),
        ("UP B x 9", 0.0..=1.0),
        ("FR B x", 0.0..=1.0),
    ] {
        let program = mps("", "z", &format!("BOUNDS\n {before}\n BV B x\n"));
        assert_eq!(program.variables()[0].range(), range, "{before}");
    }
}

#[test]
fn integers_without_bounds_follow_the_writer_with_a_note() {
    for (opening, ending, upper, has_note) in [
        ("", "Integers", f64::INFINITY, true),
        ("\\FICO Xpress v9\n", "Integers", 1.0, true),
        ("\\ENCODING=ISO-8859-1\n", "Integers", 1.0, true),
        ("\\FICO Xpress v9\n", "Generals", f64::INFINITY, false),
        ("\\FICO Xpress v9\n", "Bounds\n x <= 4\nIntegers", 4.0, false),
    ] {
        let program =
            twice(&format!("{opening}Minimize\n x\nSubject To\n x >= 0\n{ending}\n x\nEnd"));
        assert_eq!(
            (program.variables()[0].range(), says(&program, "under Integers")),
            (0.0..=upper, has_note)
        );
    }
}

#[test]
fn ranked_objectives_need_no_keyword() {
    let text =
        "Maximize\nA:Priority=0 Weight=1\n 3 + x\nB: Weight=-1\n y\nSubject To\nR: x + y <= 4\nEnd";
    let program = LinearProgram::read(&source(text), &Options::default()).unwrap();
    let read: Vec<_> =
        program.objectives().iter().map(|o| (o.is_maximised(), o.constant())).collect();
    assert_eq!(read, [(true, 3.0), (false, 0.0)]);
}

#[test]
fn a_comment_with_a_tab_is_no_header() {
    let first =
        |text: &str| read_points(&[source(text)], &Options::default()).unwrap().row(0).to_vec();
    for comment in ["# \trounds : 9\n", "#\tseed 4\n", "#\tfrom\tthe run\n# of Monday\n"] {
        assert_eq!(first(&format!("{comment}7\t8\n5\t9\n")), [7.0, 8.0], "{comment}");
    }
    assert_eq!(first("#,seed 4\n7,8\n5,9\n"), [7.0, 8.0]);
    assert_eq!(first("#\tkm\tmin\n1\t7\t8\n2\t5\t9\n"), [7.0, 8.0]);
}

#[test]
fn an_infinite_trial_can_be_skipped_but_is_never_0() {
    let read =
        |options: Options| read_points(&[source("a,b\n1,2\ninf,0\n0,-Infinity\n2,1\n")], &options);
    assert_eq!(read(Options::default().missing(Missing::Skip)).unwrap().rows().len(), 2);
    assert_error(read(Options::default().missing(Missing::Zero)), &["leaves out such rows"]);
}

#[test]
fn accents_may_be_composed_or_not() {
    let text = "from,to,km,min\nK\u{f6}ln,b,1,2\nKo\u{308}ln,c,2,1\n";
    let graph = graph(text).unwrap();
    assert_eq!(graph.ids().count(), 3);
    for name in ["K\u{f6}ln", "Ko\u{308}ln"] {
        assert_eq!((graph.ids().find(name), graph.ids().finder()(name)), (Some(0), Some(0)));
    }
}
