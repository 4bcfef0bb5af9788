//! Routes in New York and in the TNTP networks.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::conformance::case::{Instance, Run};
use crate::conformance::front::{Reference, insert_nondominated};
use crate::conformance::harness::Harness;
use crate::conformance::problem::Route;
use crate::conformance::read::{self, networks};

const TWO_OBJECTIVES: &[Run] =
    &[Run::grid(0.01), Run::bisect(0.01), Run::adaptive(1.02), Run::extreme()];
const THREE_OBJECTIVES: &[Run] = &[Run::grid(0.8), Run::adaptive(1.05), Run::convex(0.1)];
/// For the first query alone, since each run reads the whole network.
const LIMITED: &[Run] = &[Run::convex(0.01).cut_short(4), Run::adaptive(1.0).thinned(3)];
const WITH_ZEROS: &[Run] =
    &[Run::adaptive(1.05), Run::convex(0.1), Run::extreme(), Run::adaptive(1.0).thinned(3)];
const NEED_POSITIVE_BOUNDS: &[Run] = &[Run::grid(0.1)];
const NEED_TWO_OBJECTIVES: &[Run] = &[Run::bisect(0.1)];

/// A source and a target.
type Query = [usize; 2];

const NY: &[Query] = &[
    [186166, 71968],
    [181176, 151910],
    [33502, 163335],
    [35170, 237017],
    [40851, 4310],
    [56699, 159358],
    [62306, 134007],
    [65190, 57030],
    [75533, 165171],
    [91985, 200812],
];
const NY3: &[Query] =
    &[[178689, 1476], [199719, 25126], [250971, 8825], [45994, 12187], [65826, 40164]];
const PHILADELPHIA: &[Query] = &[[1049, 975], [1220, 812], [1229, 62], [1332, 323], [834, 1129]];
const TNTP: &[&str] = &[
    "Anaheim_net.tntp",
    "Austin_net.tntp.gz",
    "ChicagoRegional_net.tntp.gz",
    "ChicagoSketch_net.tntp",
    "EMA_net.tntp",
    "Philadelphia_net.tntp.gz",
    "Sydney_net.tntp.gz",
    "friedrichshain-center_net.tntp",
];
const COLUMNS: [&str; 3] = ["length", "free_flow_time", "toll"];

pub(super) fn run(harness: &mut Harness) -> Result<()> {
    let files = ["USA-road-d.NY.gr.gz", "USA-road-t.NY.gr.gz", "NY-hops.gr.gz"];
    let files = files.map(|file| harness.data(&format!("roads/{file}")));
    new_york(harness, "NY", &files[..2], NY, TWO_OBJECTIVES)?;
    new_york(harness, "NY3", &files, NY3, THREE_OBJECTIVES)?;
    philadelphia(harness)?;
    TNTP.iter().try_for_each(|file| across_zones(harness, file))
}

fn new_york(
    harness: &mut Harness,
    graph_name: &str,
    files: &[PathBuf],
    queries: &[Query],
    runs: &[Run],
) -> Result<()> {
    let graph = networks::dimacs(files)?;
    for (index, &[source, target]) in queries.iter().enumerate() {
        let name = format!("{graph_name}_{source}_{target}");
        let front = front_file(harness, &name);
        let route = Route { graph: &graph, source, target, first_through: 1 };
        let instance = instance(name, files, &route, Reference::Exact(read::rows(&front)?));
        harness.solve(&instance, runs);
        if index == 0 {
            harness.solve(&instance, LIMITED);
            harness.expect_confirmation(&instance, runs[0], &front);
        }
    }
    Ok(())
}

fn philadelphia(harness: &mut Harness) -> Result<()> {
    let path = harness.data("roads/tntp/Philadelphia_net.tntp.gz");
    let with_toll = networks::tntp(&path, &COLUMNS)?;
    let without_toll = networks::tntp(&path, &COLUMNS[..2])?;
    for (index, &query) in PHILADELPHIA.iter().enumerate() {
        let name = format!("Philadelphia_{}_{}", query[0], query[1]);
        let front = read::rows(&front_file(harness, &name))?;
        let mut projected = Vec::new();
        front.iter().for_each(|point| insert_nondominated(&mut projected, &point[..2]));

        let route = tntp_route(&without_toll, query);
        let arguments = tntp_arguments(&path, &COLUMNS[..2]);
        let plain = instance(name.clone(), &arguments, &route, Reference::Exact(projected));
        harness.solve(&plain, TWO_OBJECTIVES);

        // Each front has a route without toll, so that objective's lower bound is 0.
        let route = tntp_route(&with_toll, query);
        let arguments = tntp_arguments(&path, &COLUMNS);
        let tolled = instance(name + " toll", &arguments, &route, Reference::Exact(front));
        harness.solve(&tolled, WITH_ZEROS);
        harness.expect_refusal(&tolled, NEED_POSITIVE_BOUNDS, &["lower bound", "toll"]);
        if index == 0 {
            harness.expect_refusal(&tolled, NEED_TWO_OBJECTIVES, &["bisect", "objectives"]);
        }
    }
    Ok(())
}

/// No front is published for these, so the reference comes from our own searches.
fn across_zones(harness: &mut Harness, file: &str) -> Result<()> {
    let path = harness.data(&format!("roads/tntp/{file}"));
    let network = networks::tntp(&path, &COLUMNS[..2])?;
    let route = tntp_route(&network, [1, network.zones / 2]);
    let points = (-6..=6).map(|power| route.best(&[1.0, 4.0_f64.powi(power)]));
    let points = points.collect::<Option<_>>().with_context(|| format!("no route in {file}"))?;
    let arguments = tntp_arguments(&path, &COLUMNS[..2]);
    let name = file.split_once("_net").map_or(file, |(city, _)| city).into();
    harness
        .solve(&instance(name, &arguments, &route, Reference::Attainable(points)), TWO_OBJECTIVES);
    Ok(())
}

fn front_file(harness: &Harness, name: &str) -> PathBuf {
    harness.data(&format!("roads/fronts/{name}.csv"))
}

fn tntp_route(network: &networks::Tntp, [source, target]: Query) -> Route<'_> {
    Route { graph: &network.graph, source, target, first_through: network.first_through }
}

fn tntp_arguments(path: &Path, columns: &[&str]) -> [OsString; 3] {
    [path.into(), "--objectives".into(), columns.join(",").into()]
}

fn instance<'a>(
    name: String,
    network: &[impl AsRef<OsStr>],
    route: &'a Route,
    reference: Reference,
) -> Instance<'a> {
    let mut arguments: Vec<OsString> = network.iter().map(Into::into).collect();
    arguments.extend(["--source".into(), route.source.to_string().into()]);
    arguments.extend(["--target".into(), route.target.to_string().into()]);
    Instance { name, arguments, problem: route, reference }
}
