//! Gives each edge its line, and places nodes at the ends of those lines.

use std::collections::{HashMap, HashSet};

use super::axes::{Found, Place};
use crate::graph::GraphFile;
use crate::graph_formats::read_file;
use crate::{Error, Graph, GraphFormat, Options, Source};

/// The edges' lines: by the line of a table, or by their position in GraphML.
pub(super) type Courses = HashMap<usize, Vec<Place>>;

pub(super) fn add(
    found: &mut Found,
    mut listed: Courses,
    source: &Source,
    options: &Options,
) -> Result<(), Error> {
    if listed.is_empty() {
        return Ok(());
    }
    // Only the graph's reader knows which of the listed edges it skips.
    let GraphFile { graph, lines } = &read_file(source, options)?;
    let keys = if graph.format == GraphFormat::Table { lines } else { &graph.traffic.unskipped };
    let key = |edge: usize| keys.get(edge).map_or(edge, |&key| key as usize);
    found.courses =
        (0..graph.ends.len()).map(|edge| listed.remove(&key(edge)).unwrap_or_default()).collect();
    place_ends(found, graph);
    Ok(())
}

/// Puts the nodes that have no place at the ends of their lines.
pub(super) fn place_ends(found: &mut Found, graph: &Graph) {
    let placed: HashSet<_> = found.nodes.iter().map(|(id, _)| id.clone()).collect();
    let ends = (0..).zip(ends_of_lines(graph, &found.courses));
    let ends = ends.filter_map(|(node, place)| Some((graph.ids.name(node), place?)));
    found.nodes.extend(ends.filter(|(id, _)| !placed.contains(id)));
}

/// A line may run against its edge, so each is turned to agree with most other lines at its ends.
fn ends_of_lines(graph: &Graph, courses: &[Vec<Place>]) -> Vec<Option<Place>> {
    let lines = || {
        let course = |edge| courses.get(graph.place_in_file(edge));
        let tips = (0..graph.ends.len())
            .map(move |edge| Some([*course(edge)?.first()?, *course(edge)?.last()?]));
        graph.ends.iter().zip(tips).filter_map(|(&ends, tips)| Some((ends, tips?)))
    };
    let key = |node: u32, place: Place| (node, place.map(f64::to_bits));
    let mut votes: HashMap<_, usize> = HashMap::new();
    for (ends, tips) in lines() {
        for vote in ends.into_iter().flat_map(|node| tips.map(|tip| key(node, tip))) {
            *votes.entry(vote).or_default() += 1;
        }
    }
    let mut places = vec![None; graph.ids.count()];
    for ([tail, head], [first, last]) in lines() {
        let support = |a, b| votes[&key(tail, a)] + votes[&key(head, b)];
        let is_turned = support(last, first) > support(first, last);
        places[tail as usize].get_or_insert(if is_turned { last } else { first });
        places[head as usize].get_or_insert(if is_turned { first } else { last });
    }
    places
}
