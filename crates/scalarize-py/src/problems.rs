//! A function for each problem.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use scalarize::milp::Solver;
use scalarize::problems::files::{replace, unless_stdout};
use scalarize::problems::{self, Answered, ModelSettings, Node, Report, Stops, Theorem, Trip};
use scalarize::results::text::json_line;
use scalarize::tightness::Embedding;

use crate::data::{Data, Model, Once, ids};
use crate::document::Document;
use crate::errors::{exception, refusal};
use crate::function::Function;
use crate::keywords::{self, Keyword};
use crate::linear::own_solver;
use crate::run::Run;

type Any<'py> = Bound<'py, PyAny>;

/// A position, or the id in a file.
#[derive(FromPyObject)]
enum Given {
    Position(u32),
    Id(String),
}

impl From<Given> for Node {
    fn from(node: Given) -> Self {
        match node {
            Given::Position(at) => Self::Position(at),
            Given::Id(id) => Self::Id(id),
        }
    }
}

#[pyclass(frozen)]
pub(crate) struct Graph {
    graph: Once<problems::Graph>,
    #[pyo3(get)]
    is_directed: bool,
}

#[pymethods]
impl Graph {
    /// Without data it is the sample.
    #[new]
    fn read(py: Python<'_>, run: &Run, data: Option<&Data>) -> PyResult<Self> {
        let data = data.map(Data::take).transpose()?;
        let graph = run.in_background(py, |run| {
            data.map_or_else(
                || problems::Graph::sample(run),
                |data| problems::Graph::read(data, run),
            )
        })?;
        Ok(Self { is_directed: graph.is_directed(), graph: Once::new(graph) })
    }
}

#[pyclass(frozen)]
pub(crate) struct Network(Arc<problems::Network>);

#[pymethods]
impl Network {
    #[new]
    fn new(py: Python<'_>, run: &Run, graph: &Graph) -> PyResult<Self> {
        let graph = graph.graph.take()?;
        Ok(Self(run.in_background(py, |run| problems::Network::new(graph, run))?.into()))
    }

    fn path(&self, py: Python<'_>, run: &Run, source: Given, target: Given) -> PyResult<Document> {
        let network = Arc::clone(&self.0);
        run.solve(py, move |run| network.path(source, target, run))
    }

    /// For each query of a list or a file, its result or its exception.
    fn paths(
        &self,
        py: Python<'_>,
        run: &Run,
        trips: Vec<[Given; 2]>,
        file: Option<PathBuf>,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let network = Arc::clone(&self.0);
        let answers = run.in_background(py, move |run| {
            run.check_for_batch()?;
            let (file, mut answers) = (file.map(|path| run.open(&path)).transpose()?, Vec::new());
            let listed = trips
                .into_iter()
                .zip(1..)
                .map(|([source, target], at)| Trip::new(at, source.into(), target.into()));
            let trips = listed.chain(file.iter().flat_map(|file| Trip::all_in(file, run)));
            let keep = |answered| {
                answers.push(answered);
                Ok(())
            };
            // Keeping an answer cannot fail.
            _ = network.paths(trips, run, |answered| (answered, 0), keep);
            let text =
                |answered: &Answered| answered.text(network.objectives(), run, ToString::to_string);
            for path in unless_stdout(run.request().output.clone()).iter() {
                let mut parts = [run.batch_header(network.objectives())]
                    .into_iter()
                    .chain(answers.iter().map(text));
                replace(path, |out| parts.try_for_each(|part| out.write_all(part.as_bytes())))?;
            }
            Ok(answers)
        })?;
        let object = |answered: Answered| match answered.outcome {
            Ok(outcome) => Ok(Py::new(py, Document::from(outcome))?.into_any()),
            Err(error) => Ok(exception(error).into_value(py).into_any()),
        };
        answers.into_iter().map(object).collect()
    }
}

/// Declares problems that go to the function of the same name, with each argument as its `=>` makes it, if it has one.
macro_rules! problems {
    ($(fn $name:ident($($argument:ident: $type:ty $(=> $value:expr)?),*);)*) => {
        $(
            #[pyfunction]
            fn $name(py: Python<'_>, run: &Run, $($argument: $type),*) -> PyResult<Document> {
                $($(let $argument = $value;)?)*
                run.solve(py, move |run| problems::$name($($argument,)* run))
            }
        )*

        fn add_problems(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)*
            Ok(())
        }
    };
}

problems! {
    fn path(graph: &Graph => graph.graph.take()?, source: Given, target: Given);
    fn cut(graph: &Graph => graph.graph.take()?, source: Given, target: Given);
    fn tree(graph: &Graph => graph.graph.take()?);
    fn matching(graph: &Graph => graph.graph.take()?);
    fn edge_dominating_set(graph: &Graph => graph.graph.take()?);
    fn k_tree(
        graph: &Graph => graph.graph.take()?,
        vertices: Any<'_> => Keyword::new("vertices", vertices).count()?,
        root: Option<Given> => root.map(Node::from)
    );
    fn k_center(
        graph: &Graph => graph.graph.take()?,
        centers: Any<'_> => Keyword::new("centers", centers).count()?,
        shortest_paths: bool
    );
    fn tour(graph: &Graph => graph.graph.take()?, stops: Option<Any<'_>> => stops_of(stops)?);
    fn vertex_cover(edges: &Data => edges.take()?, costs: &Data => costs.take()?);
    fn assignment(costs: &Data => costs.take()?);
    fn points(table: &Data => table.take()?);
    fn set_cover(files: &Data => files.take()?);
}

fn stops_of(stops: Option<Any<'_>>) -> PyResult<Stops> {
    let Some(stops) = stops else { return Ok(Stops::All) };
    let nodes =
        || Ok(Stops::Nodes(stops.extract::<Vec<Given>>()?.into_iter().map(Node::from).collect()));
    stops.extract().map(Stops::File).or_else(|_: PyErr| nodes())
}

#[pyfunction]
fn knapsack(
    py: Python<'_>,
    run: &Run,
    items: &Data,
    capacity: Any<'_>,
    weight: String,
) -> PyResult<Document> {
    let (items, capacity) =
        (items.take()?, Keyword::new("capacity", capacity).parsed("a number of 0 or more")?);
    run.solve(py, move |run| problems::knapsack(items, capacity, &weight, run))
}

#[pyfunction]
fn set_cover_of(
    py: Python<'_>,
    run: &Run,
    sets: Vec<Vec<u32>>,
    elements: Any<'_>,
    costs: &Data,
) -> PyResult<Document> {
    let (elements, costs) = (ids(&elements)?, costs.take()?);
    run.solve(py, move |run| problems::set_cover_of(&sets, &elements, costs, run))
}

#[pyfunction]
fn prepare(py: Python<'_>, run: &Run, graph: &Data) -> PyResult<()> {
    let graph = graph.take()?;
    run.in_background(py, |run| problems::prepare(graph, run))
}

/// `model` is a model or its files. Without a `solver`, the built-in one does the work.
#[pyfunction]
fn milp(
    py: Python<'_>,
    run: &Run,
    model: Any<'_>,
    solver: Option<Py<PyAny>>,
    mip_gap: Option<Any<'_>>,
    identity: Option<(String, Vec<String>)>,
) -> PyResult<Document> {
    let (mut settings, raised) = (ModelSettings::default(), run.raised());
    (settings.solver, settings.identity) = (Some(Solver::Microlp), identity);
    settings.own_solver =
        solver.map(|load| own_solver(load, move |py, error| raised.end(py, error)));
    settings.mip_gap =
        mip_gap.map(|gap| Keyword::new("mip_gap", gap).parsed("a number")).transpose()?;
    if let Ok(model) = model.cast::<Model>() {
        let model = model.get().0.take()?;
        return run.solve(py, move |run| problems::milp_model(model, &settings, run));
    }
    let files = model.cast::<Data>()?.get().take()?;
    run.solve(py, move |run| problems::milp(files, &settings, run))
}

#[pyfunction]
fn exec(
    py: Python<'_>,
    run: &Run,
    command: Vec<OsString>,
    declared: &Bound<'_, PyDict>,
    call_timeout: Option<f64>,
) -> PyResult<Document> {
    let declared = keywords::declared(declared)?;
    run.solve(py, move |run| problems::exec(&command, &declared, call_timeout, run))
}

/// Runs a method on a Python function. Also returns the solutions as the function gave them.
#[pyfunction]
fn solve(
    py: Python<'_>,
    run: &Run,
    callable: Py<PyAny>,
    mix: Option<Py<PyAny>>,
    is_remote: bool,
    declared: &Bound<'_, PyDict>,
) -> PyResult<(Document, Vec<Py<PyAny>>)> {
    let mut declared = keywords::declared(declared)?;
    declared.takes_mixes = mix.is_some();
    let objectives = run.run.request().objectives.len();
    let function = Function { callable, mix, is_remote, objectives, raised: run.raised() };
    let work = move |run: &problems::Run| {
        problems::solve(|question| function.ask(question), &declared, run)
    };
    // Many solvers must stay on the thread that made them.
    let (outcome, solutions) =
        if is_remote { run.in_background(py, work) } else { run.here(py, work) }?;
    Ok((run.saved(py, outcome)?, solutions.iter().map(|solution| solution.object(py)).collect()))
}

/// `subject` is a result, or data. The report is JSON.
#[pyfunction]
fn check(
    py: Python<'_>,
    run: &Run,
    subject: Any<'_>,
    against: &Data,
    reference_point: Option<Any<'_>>,
) -> PyResult<String> {
    let from = reference_point
        .map(|point| Keyword::new("reference_point", point).numbers())
        .transpose()?;
    let (against, from) = (against.take()?, from.unwrap_or_default());
    let report = if let Ok(result) = subject.cast::<Document>() {
        let result = &result.get().0;
        run.here(py, |run| Report::on(result, against, &from, run))?
    } else {
        let subject = subject.cast::<Data>()?.get().take()?;
        run.here(py, |run| problems::check(subject, against, &from, run))?
    };
    json_line(&report).map_err(refusal)
}

#[pyfunction]
fn tight(
    run: &Run,
    theorem: Any<'_>,
    dimension: Any<'_>,
    epsilon: Option<String>,
    bits: Option<Any<'_>>,
    shape: Any<'_>,
) -> PyResult<String> {
    use Embedding::{Cut, Path, Tour, Tree};
    let theorem = Keyword::new("theorem", theorem).one_of(&[
        ("3.9", Theorem::Sum),
        ("3.10", Theorem::Factor),
        ("5.1", Theorem::Maximisation),
    ])?;
    let shapes = [
        ("points", None),
        ("path", Some(Path)),
        ("tree", Some(Tree)),
        ("cut", Some(Cut)),
        ("tour", Some(Tour)),
    ];
    let (p, embedding) = (
        Keyword::new("dimension", dimension).count()?,
        Keyword::new("as_", shape).one_of(&shapes)?,
    );
    let bits = bits.map(|bits| Keyword::new("bits", bits).count()).transpose()?;
    let text = problems::tight(theorem, p, (epsilon.as_deref(), bits), embedding, &run.run)
        .map_err(exception)?;
    let output = unless_stdout(run.run.request().output.clone());
    output
        .iter()
        .try_for_each(|path| replace(path, |out| out.write_all(text.as_bytes())))
        .map_err(exception)?;
    Ok(text)
}

pub(crate) fn add_to(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(knapsack, module)?)?;
    module.add_function(wrap_pyfunction!(set_cover_of, module)?)?;
    module.add_function(wrap_pyfunction!(prepare, module)?)?;
    module.add_function(wrap_pyfunction!(milp, module)?)?;
    module.add_function(wrap_pyfunction!(exec, module)?)?;
    module.add_function(wrap_pyfunction!(solve, module)?)?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(tight, module)?)?;
    add_problems(module)
}
