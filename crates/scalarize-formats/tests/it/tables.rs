use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use scalarize_formats::{Cause, Graph, Options, Source, VertexCosts, read_points};

use crate::{assert_error, graph, source, values};

const CLEAN: &str = "from,to,km,min\na,b,1.5,2\nb,c,3,4e2\n";

#[test]
fn other_spellings_give_the_same_graph() {
    let clean = graph(CLEAN).unwrap();
    assert_eq!(values(clean.costs()), [1.5, 2.0, 3.0, 400.0]);
    assert_eq!(clean.ends(), [[0, 1], [1, 2]]);
    for text in [
        CLEAN.trim_end().to_owned(),
        format!("\u{feff}{CLEAN}"),
        format!("# a note, with commas\n\n{CLEAN},,,\n"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "  "),
        CLEAN.replace(',', " , "),
        CLEAN.replace("a,b", "\"a\", \"b\""),
        "km,To,From,min\n1.5,b,a,2\n3,c,b,400".into(),
        ",from,to,km,min\n0,a,b,1.5,2\n1,b,c,3,400".into(),
    ] {
        assert_eq!(graph(&text).unwrap(), clean, "{text:?}");
    }
}

#[test]
fn gzip_is_known_by_content_and_damage_is_reported() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(CLEAN.as_bytes()).unwrap();
    let bytes = encoder.finish().unwrap();
    assert_eq!(Source::new("plain.csv", bytes.clone()).unwrap().text(), CLEAN);
    assert_error(Source::new("cut.gz", &bytes[..bytes.len() - 6]), &["cut.gz", "gzip"]);
}

#[test]
fn the_first_row_is_data_where_there_is_no_header() {
    let read = graph("7 007 1 2\nu v 3 4").unwrap();
    assert_eq!(read.costs().names(), ["cost1", "cost2"]);
    assert_eq!((read.ids().find("7"), read.ids().find("007")), (Some(0), Some(1)));
    assert_eq!(values(graph("u,v,1,2").unwrap().costs()), [1.0, 2.0]);
    assert_eq!(graph("from,to,2020,2021\na,b,1,2").unwrap().costs().names(), ["2020", "2021"]);
}

#[test]
fn a_negative_cost_is_located_unless_allowed() {
    let text = "x,y\r\n\r\n1,2\r\n\r\n3,-4\r\n";
    let error = read_points(&[source(text)], &Options::default()).unwrap_err();
    assert_eq!((error.file(), error.line(), error.column()), ("in.txt", Some(5), Some(2)));
    assert!(matches!(error.cause(), Cause::NegativeCost(-4.0)));
    let points = read_points(&[source(text)], &Options::default().allow_negative()).unwrap();
    assert_eq!(values(&points), [1.0, 2.0, 3.0, -4.0]);
}

#[test]
fn doubtful_rows_are_refused_rather_than_dropped() {
    for (text, place) in [
        ("a,b,1,x\nb,c,1,2", "line 1, column 4"),
        ("a;b;1,500;2\nb;c;1;2", "line 1, column 3"),
        ("a,b,1,2\nb,c,1", "line 2, column 4"),
        ("a,b,1,2\nb,c,1,2,3", "line 2, column 5"),
        ("a,b,1,2\nb,c,,2", "line 2, column 3"),
        ("a,b,1,2\n,c,1,2", "line 2, column 1"),
        ("a,b,NaN,inf", "line 1, column 3"),
        ("a,b,1,2\n#3,c,1,2", "line 2, column 1"),
        ("a,b,1,2\n\"b,c,1,2\nd\",e,1,2", "line 2, column 1"),
        ("from,to,km,km\na,b,1,2", "line 1, column 4"),
    ] {
        assert_error(graph(text), &[place]);
    }
}

#[test]
fn objectives_are_chosen_and_ordered_by_name() {
    let text = [source("from,to,road,km,min\na,b,High Street,1,2")];
    let read = |names: &[&str]| Graph::read(&text, &Options::default().objectives(names.to_vec()));
    assert_eq!(values(read(&["min", "km"]).unwrap().costs()), [2.0, 1.0]);
    assert_error(read(&["toll"]), &["toll", "km"]);
    assert_error(read(&["km", "km"]), &["twice"]);
}

#[test]
fn an_id_column_of_points_is_no_objective() {
    let points = read_points(&[source("id,x,y\n1,5,6")], &Options::default()).unwrap();
    assert_eq!(values(&points), [5.0, 6.0]);
}

#[test]
fn vertex_costs_are_joined_by_id() {
    let costs = source("vertex,x,y\nb,1,2\na,3,4\nc,5,6");
    let read = |edges| VertexCosts::read(&source(edges), &costs, &Options::default());
    for edges in ["a,b\nb,c", "from,to\na,b\nb,c", "from,to,km\na,b,1\nb,c,2"] {
        assert_eq!(read(edges).unwrap().ends(), [[1, 0], [0, 2]]);
    }
    assert_error(read("a,b\nb,d"), &["line 2, column 2", "\"d\""]);
    assert_error(read("x,y\na,b"), &["line 1, column 1", "\"x\""]);
    assert_error(read(""), &["no edges"]);
    let twice = VertexCosts::read(&source("a,a"), &source("a,1\na,2"), &Options::default());
    assert_error(twice, &["line 2", "line 1"]);
}
