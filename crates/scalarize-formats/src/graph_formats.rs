//! Tells the graph formats apart, and hands each file to its reader.

use crate::graph::GraphFile;
use crate::network::{edge_list, graphml};
use crate::traffic::Traffic;
use crate::{
    Cause, Costs, Error, Graph, GraphFormat, Options, Source, dimacs, table, tntp, tsplib,
};

impl Graph {
    /// Reads tables, GraphML, edge lists, DIMACS, TNTP or TSPLIB, telling them apart by content.
    ///
    /// Several sources must list the same edges in the same order; each adds its objectives.
    pub fn read(sources: &[Source], options: &Options) -> Result<Self, Error> {
        let (first_source, others) = Source::split(sources)?;
        if detect(first_source) == GraphFormat::Table
            && let Some(matrices) = table::Matrices::read(sources, table::Sides::Alike, options)?
        {
            let table::Matrices { rows: ids, cells: ends, costs, is_symmetric, .. } = matrices;
            return Ok(Self {
                traffic: Traffic::default(),
                format: GraphFormat::Matrix,
                ids,
                ends,
                costs,
                zones: 0,
                is_directed: !is_symmetric,
            });
        }
        let each = options.for_each_of(sources.len());
        let mut first = read_file(first_source, &each)?;
        let (mut parts, mut backs) = (Vec::new(), vec![first.graph.traffic.back.take()]);
        let is_one_way = sources.iter().any(tsplib::is_asymmetric);
        if is_one_way {
            tsplib::list_both_ways(&mut first.graph);
        }
        for source in others {
            let mut file = read_file(source, &each)?;
            if is_one_way {
                tsplib::list_both_ways(&mut file.graph);
            }
            file.must_match(source, &first, first_source)?;
            backs.push(file.graph.traffic.back.take());
            add_traffic(&mut first.graph, file.graph.traffic, source)?;
            first.graph.is_directed |= file.graph.is_directed;
            parts.push(file.graph.costs);
        }
        drop(first.lines);
        parts.insert(0, first.graph.costs);
        if backs.iter().any(Option::is_some) {
            let backs = backs.into_iter().zip(&parts);
            let backs = backs.map(|(back, there)| back.unwrap_or_else(|| there.clone())).collect();
            first.graph.traffic.back = Some(Costs::join(backs, first_source, options)?);
        }
        let mut graph = Self { costs: Costs::join(parts, first_source, options)?, ..first.graph };
        graph.drop_closed(first_source)?;
        Ok(graph)
    }
}

/// Any one file may give the directions, and those that do must agree.
fn add_traffic(graph: &mut Graph, more: Traffic, source: &Source) -> Result<(), Error> {
    let known = &mut graph.traffic;
    if known.ways.is_empty() {
        (known.ways, known.note) = (more.ways, more.note);
    } else if !more.ways.is_empty() && more.ways != known.ways {
        let message = "this file gives its edges other directions than an earlier one";
        return Err(source.error(Cause::Mismatch(message.into())));
    }
    known.doubt = known.doubt.take().or(more.doubt);
    Ok(())
}

pub(crate) fn detect(source: &Source) -> GraphFormat {
    if graphml::recognises(source) {
        GraphFormat::GraphMl
    } else if edge_list::recognises(source) {
        GraphFormat::EdgeList
    } else if dimacs::recognises(source) {
        GraphFormat::Dimacs
    } else if tntp::recognises(source) {
        GraphFormat::Tntp
    } else if tsplib::recognises(source) {
        GraphFormat::Tsplib
    } else {
        GraphFormat::Table
    }
}

pub(crate) fn read_file(source: &Source, options: &Options) -> Result<GraphFile, Error> {
    match detect(source) {
        GraphFormat::Table | GraphFormat::Matrix | GraphFormat::Memory => {
            table::read_edges(source, options)
        }
        GraphFormat::GraphMl => graphml::read(source, options),
        GraphFormat::EdgeList => edge_list::read(source, options),
        GraphFormat::Dimacs => dimacs::read(source, options),
        GraphFormat::Tntp => tntp::read(source, options),
        GraphFormat::Tsplib => tsplib::read(source, options),
    }
}
