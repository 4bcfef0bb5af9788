//! A road network with shortcuts.

use std::sync::Arc;

use scalarize_formats::Outline;
use scalarize_oracles::Preparation;

use crate::caller::{NoteKind, Stage};
use crate::data::Data;
use crate::error::{Context, Result};
use crate::files::replace;
use crate::instance::Graph;
use crate::run::Run;

/// Writes a network to the request's `output`, in a form that makes [`path`](crate::path) many times as fast.
pub fn prepare(data: impl Into<Data>, run: &Run) -> Result<()> {
    run.refuse_if(
        run.request.coordinates.is_some(),
        "give {coordinates} to path, when it is to draw a map",
    )?;
    let output = run
        .request
        .output
        .as_ref()
        .ok_or_else(|| input!("prepare needs {}", run.name("output")))?;
    let mut drawing = run.clone();
    drawing.wants_map = true;
    let (graph, coordinates) = Graph::with_coordinates(data.into(), &drawing)?;
    let coordinates = coordinates.unwrap_or_else(|error| {
        run.note(NoteKind::Data, format_args!("no coordinates are kept: {error}"));
        None
    });
    let listed = graph.listed(run)?.oriented(run)?;
    listed.note_doubt(run);
    let outline = Outline::new(&listed.graph, coordinates.as_ref());
    let network =
        listed.network(listed.graph.is_directed()).map_err(|error| listed.explain(error))?;
    drop(listed);

    let (nodes, caller) = (outline.ids().count(), Arc::clone(&run.caller));
    let show = move |done: usize| caller.stage(Stage::Preparing { left: nodes - done, nodes });
    show(0);
    let preparation =
        Preparation::new().threads(run.threads.unwrap_or(0)).cancel(run.request.cancel.clone());
    let hierarchy = preparation.on_progress(show).run(&network)?;
    let mut bytes = outline.to_bytes();
    hierarchy.write(&mut bytes).context("cannot encode the network")?;
    replace(output, |out| out.write_all(&bytes))?;
    let (core, output) = (hierarchy.core_nodes(), output.display());
    run.note(
        NoteKind::Done,
        format_args!("prepared {nodes} nodes, with a core of {core}, in {output}"),
    );
    Ok(())
}
