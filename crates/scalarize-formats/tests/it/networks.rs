use scalarize_formats::{Graph, GraphFormat, Options, Source};

use crate::{assert_error, graph, source, values};

pub(crate) const DIMACS: &str = "c roads\np sp 3 3\nc more\na 1 2 5\na 1 2 0.5\na 3 3 70";
pub(crate) const TNTP: &str = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 2\n\
    <END OF METADATA>\n\n~\tinit_node\tterm_node\ttoll\tFree Flow Time (min)\tlength\t;\n\
    \t1\t3\t9\t0.5\t2\t;\n\t3\t2\t0\t1.5\t4";

fn with_second(text: &str) -> Result<Graph, scalarize_formats::Error> {
    let sources = [Source::new("dir/km.gr.gz", DIMACS)?, Source::new("time.gr", text)?];
    Graph::read(&sources, &Options::default())
}

#[test]
fn each_dimacs_file_adds_its_objectives() {
    let read = with_second("p sp 3 3\na 1 2 1\na 1 2 2\na 3 3 3\n").unwrap();
    assert_eq!(read.format(), GraphFormat::Dimacs);
    assert_eq!(read.ends(), [[0, 1], [0, 1], [2, 2]]);
    assert_eq!(read.costs().names(), ["km", "time"]);
    assert_eq!(values(read.costs()), [5.0, 1.0, 0.5, 2.0, 70.0, 3.0]);
}

#[test]
fn an_arc_may_have_several_costs_of_any_size() {
    let read = graph("p sp 2 2\r\na 1 2 1e-9 123456789012345678901\r\na 2 1 3 4\r\n").unwrap();
    assert_eq!(values(read.costs()), [1e-9, 123456789012345678901.0, 3.0, 4.0]);
}

#[test]
fn files_that_differ_name_the_first_difference() {
    let other_arc = with_second("p sp 3 3\na 1 2 1\na 2 1 2\na 1 3 3");
    assert_error(other_arc, &["time.gr, line 3", "km.gr.gz, line 5"]);
    assert_error(with_second("p sp 3 1\na 1 2 1"), &["time.gr, line 3", "km.gr.gz, line 5"]);
    let more_nodes = with_second(&DIMACS.replace("sp 3", "sp 4"));
    assert_error(more_nodes, &["time.gr", "4 nodes", "km.gr.gz has 3 nodes"]);
}

#[test]
fn dimacs_faults_are_located() {
    for (text, parts) in [
        ("p sp 2 1\na 1 3 1", ["line 2, column 3", "1 to 2"]),
        ("p sp 2 1\na 1 2 -1", ["line 2, column 4", "negative"]),
        ("p sp 2 2\na 1 2 1\na 1 2 1 1", ["line 3, column 5", "end of the line"]),
        ("p sp 2 999999999\na 1 2 1", ["line 1", "1 follow"]),
        ("p sp 4000000000 1\na 1 2 1", ["line 1", "4000000000 nodes"]),
    ] {
        assert_error(graph(text), &parts);
    }
}

#[test]
fn tntp_columns_go_by_name() {
    let read = graph(TNTP).unwrap();
    assert_eq!(read.costs().names(), ["length", "free_flow_time"]);
    assert_eq!(values(read.costs()), [2.0, 0.5, 4.0, 1.5]);
    assert_eq!((read.zones(), read.ends()), (2, &[[0, 2], [2, 1]][..]));
    let tolls = Graph::read(&[source(TNTP)], &Options::default().objectives(["toll"])).unwrap();
    assert_eq!(values(tolls.costs()), [9.0, 0.0]);
    assert_error(graph(&TNTP.replace("\t4", "\t-4")), &["line 8, column 5", "negative"]);
    assert_error(graph(&TNTP.replace("LINKS> 2", "LINKS> 3")), &["2 follow"]);
}

#[test]
fn costs_of_every_length_are_read_as_written() {
    let digits = ["9999999999999999999", "1000000000000000000", "0123456789012345678"];
    let mut costs: Vec<_> = digits.iter().flat_map(|all| (1..=19).map(|n| &all[..n])).collect();
    costs.extend(["1.5", "12345678.5", "2e3", "7"]);
    let arcs: String = costs.iter().map(|cost| format!("a 10 2 {cost}\n")).collect();
    let read = graph(&format!("p sp 10 {}\n{arcs}", costs.len())).unwrap();
    let expected: Vec<f64> = costs.iter().map(|cost| cost.parse().unwrap()).collect();
    assert_eq!(values(read.costs()), expected);
    assert!(read.ends().iter().all(|&ends| ends == [9, 1]));
    for bad in ["a 0 2 1", "a 1 11 1", "a 1 2 1:", "a 1 2 /1", "a 1 2 1é", "a 1 2 "] {
        assert_error(graph(&format!("p sp 10 3\na 1 2 1\n{bad}\na 1 2 100000")), &["line 3"]);
    }
}
