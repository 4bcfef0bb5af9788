//! Chooses the columns to read from their headings, and makes a graph of what was read.

use super::headings::{
    is_export, is_no_cost, is_overruled, is_plain_reverse, is_transport_model, reverse_pairs,
};
use super::signs::{Signs, split_twins};
use crate::graph::GraphFile;
use crate::ids::Interner;
use crate::traffic::{Doubt, Traffic, Way};
use crate::{Costs, Error, Graph, GraphFormat, Ids, Options, Setting, Source};

/// No program writes more, and each takes time for every edge.
const MOST_SIGN_COLUMNS: usize = 8;

/// The edges of a file, without their columns.
#[derive(Default)]
pub(crate) struct Edges {
    pub(super) nodes: Interner,
    /// Those of nodes that come with their numbers, in place of `nodes`.
    ids: Option<Ids>,
    pub(super) ends: Vec<[u32; 2]>,
    pub(super) lines: Vec<u32>,
    /// One for each edge if the format itself has directions.
    pub(super) ways: Vec<Way>,
}

impl Edges {
    pub(crate) fn numbered(ids: Ids, ends: Vec<[u32; 2]>, lines: Vec<u32>) -> Self {
        Self { ids: Some(ids), ends, lines, ..Self::default() }
    }

    /// Adds an edge, and returns its number.
    pub(crate) fn add(&mut self, [tail, head]: [&str; 2], line: usize) -> usize {
        self.ends.push([self.nodes.index(tail), self.nodes.index(head)]);
        self.lines.push(line as u32);
        self.ends.len() - 1
    }

    /// Makes `123.0` and `123` one node, as pandas writes a column with gaps in decimals. Gives a
    /// note if there is such a pair.
    fn join_decimal_ids(&mut self) -> Option<String> {
        let id = self.nodes.first_with_decimal_twin()?;
        Some(match self.nodes.drop_decimals() {
            Some(nodes) => {
                self.ends.iter_mut().flatten().for_each(|end| *end = nodes[*end as usize]);
                format!("ids such as {id}.0 are read as {id}, since the file has both")
            }
            None => format!("{id}.0 and {id} are different nodes, since other ids have decimals"),
        })
    }
}

/// The part that each column plays.
pub(crate) struct Schema<'a> {
    source: &'a Source,
    asked: &'a Options,
    /// The columns that may hold directions, by position. The reader fills them.
    pub(crate) signs: Vec<(usize, Signs)>,
    /// The headings of an export that are no objectives by default.
    unused: Option<Vec<String>>,
    /// How to read the costs: these options add the way back, where a negative cost closes.
    pub(crate) reading: Options,
}

impl<'a> Schema<'a> {
    /// `ends` are the positions of the ends among the `headings`, if they have any.
    pub(crate) fn of(
        headings: &[String],
        ends: &[usize],
        source: &'a Source,
        asked: &'a Options,
    ) -> Self {
        let (is_export, is_model) = (is_export(headings), is_transport_model(headings));
        let others = || (0..headings.len()).filter(|at| !ends.contains(at));
        let signs = others()
            .filter_map(|at| Some((at, Signs::headed(&headings[at])?)))
            .filter(|(at, _)| !is_overruled(&headings[*at], headings));
        let mut signs: Vec<_> = signs.take(MOST_SIGN_COLUMNS).collect();
        if is_model {
            signs.iter_mut().for_each(|(_, signs)| signs.expect_numbers());
        }
        let mut reading = asked.clone();
        let is_sign = |at| signs.iter().any(|(place, signs)| *place == at && signs.is_certain());
        reading.left_out = others()
            .filter(|&at| is_sign(at) || (is_export && is_no_cost(&headings[at], is_model)))
            .collect();
        let unused = reading.left_out.iter().map(|&at| headings[at].clone());
        let unused = is_export.then(|| unused.filter(|heading| !heading.is_empty()).collect());

        let is_named = |heading: &String| {
            asked.objectives.iter().any(|name| name.to_lowercase() == heading.to_lowercase())
        };
        for pair in reverse_pairs(headings) {
            reading = reading.allow_negative();
            let pair = pair.map(|at| &headings[at]);
            // In pgRouting, negative costs close edges whatever the objectives are.
            let closes = asked.names_objectives()
                && is_plain_reverse(pair)
                && !is_no_cost(pair[0], is_model);
            if closes || pair.into_iter().any(is_named) {
                reading.objectives.extend(pair.into_iter().filter(|name| !is_named(name)).cloned());
            }
        }
        Self { source, asked, signs, unused, reading }
    }

    /// Makes the graph from the costs that [`Self::reading`] gave.
    pub(crate) fn finish(
        self,
        format: GraphFormat,
        mut edges: Edges,
        mut costs: Costs,
    ) -> Result<GraphFile, Error> {
        if format != GraphFormat::GraphMl
            && let Some(note) = edges.join_decimal_ids()
        {
            costs.notes.push(format!("{}: {note}", self.source.name()));
        }
        let mut traffic = self.fold_reverse_costs(&mut costs, &edges.lines)?;
        let own_ways = std::mem::take(&mut edges.ways);
        let mut said = traffic.note.take();
        if traffic.back.is_none() && !own_ways.is_empty() {
            let mut note = "each edge has the direction that GraphML gives it".to_owned();
            if let Ok(Some((ways, signs, _))) = self.read_signs(&edges, true) {
                let mut edges = ways.iter().zip(&own_ways).zip(&edges.ends);
                if edges.any(|((way, own), [tail, head])| way != own && tail != head) {
                    note += &format!(", although {:?} says otherwise", signs.heading);
                }
            }
            (traffic.ways, said) = (own_ways, Some(note));
        } else if traffic.ways.iter().all(|&way| way == Way::Both) {
            // Where negative costs close edges, they alone decide, as in pgRouting.
            match self.read_signs(&edges, traffic.back.is_none()) {
                Ok(None) => {}
                Ok(Some((ways, signs, twins))) => {
                    let note = describe(&ways, signs, twins);
                    said = Some(said.map_or(note.clone(), |costs| format!("{note}; {costs}")));
                    traffic.ways = ways;
                }
                Err((edge, message)) => {
                    let (file, line) = (self.source.name().into(), edges.lines[edge] as usize);
                    traffic.doubt = Some(Doubt { file, line, message });
                }
            }
        } else if let Ok(Some((ways, signs, _))) = self.read_signs(&edges, false)
            && ways
                .iter()
                .zip(&traffic.ways)
                .any(|(&way, &open)| way != Way::Both && open != Way::Closed && open != way)
        {
            said = said.map(|said| {
                format!(
                    "{said}; other directions are open, although {:?} says otherwise",
                    signs.heading
                )
            });
        }
        let file = self.source.name();
        traffic.note = said.map(|said| format!("{file}: {said}"));
        if let Some(unused) = self.unused.as_ref().filter(|_| !self.asked.names_objectives()) {
            let mut note = format!("{file}: the objectives are {}", costs.names().join(", "));
            if !unused.is_empty() {
                note += &format!(", and not {}", unused.join(", "));
            }
            costs.notes.push(format!("{note} (see {})", self.asked.name(Setting::Objectives)));
        }
        let is_directed =
            !traffic.ways.is_empty() && traffic.ways.iter().all(|&way| way == Way::Forward);
        let (ids, ends) = (edges.ids.unwrap_or_else(|| edges.nodes.finish()), edges.ends);
        let graph = Graph { format, ids, ends, costs, zones: 0, is_directed, traffic };
        Ok(GraphFile { graph, lines: edges.lines })
    }

    /// What the columns of directions agree on, one such column, and how many edges have a twin.
    fn read_signs(
        &self,
        edges: &Edges,
        has_twins: bool,
    ) -> Result<Option<Reading<'_>>, (usize, String)> {
        let mut first: Option<Reading<'_>> = None;
        for (_, signs) in &self.signs {
            let Some(mut ways) = signs.ways(edges.ends.len()).transpose()? else { continue };
            let twins = if has_twins { split_twins(&mut ways, &edges.ends) } else { 0 };
            let Some((known, other, _)) = &first else {
                first = Some((ways, signs, twins));
                continue;
            };
            let differs =
                |&at: &usize| ways[at] != known[at] && edges.ends[at][0] != edges.ends[at][1];
            if let Some(edge) = (0..ways.len()).find(differs) {
                let (one, other) = (&other.heading, &signs.heading);
                return Err((edge, format!("{one:?} and {other:?} disagree; remove one of them")));
            }
        }
        Ok(first)
    }

    /// Moves the columns for the way back out of `costs`. An edge that is closed one way has the
    /// costs of the other way in both places.
    fn fold_reverse_costs(&self, costs: &mut Costs, lines: &[u32]) -> Result<Traffic, Error> {
        let names = costs.names().to_vec();
        let pairs = reverse_pairs(&names);
        let twin = |at| pairs.iter().find(|pair| pair.contains(&at)).map(|[a, b]| a + b - at);
        let twins: Vec<_> = (0..names.len()).map(twin).collect();
        for (row, &line) in costs.rows().zip(lines) {
            for (&cost, _) in row.iter().zip(&twins).filter(|(_, twin)| twin.is_none()) {
                let located = |cause| self.source.error(cause).on_line(line as usize);
                self.asked.admit(cost).map_err(located)?;
            }
        }
        if pairs.is_empty() {
            return Ok(Traffic::default());
        }
        let kept: Vec<_> = match self.asked.objectives.len() {
            0 => (0..names.len()).filter(|&at| pairs.iter().all(|pair| pair[1] != at)).collect(),
            named => (0..named).collect(),
        };
        let (mut ways, mut there, mut back) = (Vec::new(), Vec::new(), Vec::new());
        for row in costs.rows() {
            let is_open = [0, 1].map(|side| pairs.iter().all(|pair| row[pair[side]] >= 0.0));
            ways.push(match is_open {
                [true, true] => Way::Both,
                [true, false] => Way::Forward,
                [false, true] => Way::Backward,
                [false, false] => Way::Closed,
            });
            for &at in &kept {
                let (own, other) = (row[at], row[twins[at].unwrap_or(at)]);
                there.push(if is_open[0] { own } else { other });
                back.push(if is_open[1] { other } else { own });
            }
        }
        let reverse: Vec<_> = pairs.iter().map(|pair| names[pair[1]].as_str()).collect();
        let note = format!(
            "the way back has the costs in {}, and a negative cost closes its direction",
            reverse.join(", ")
        );
        let kept: Vec<_> = kept.iter().map(|&at| names[at].clone()).collect();
        let notes = std::mem::take(&mut costs.notes);
        *costs = Costs::new(kept.clone(), there);
        costs.notes = notes;
        let back = Some(Costs::new(kept, back));
        Ok(Traffic { ways, back, note: Some(note), ..Traffic::default() })
    }
}

type Reading<'a> = (Vec<Way>, &'a Signs, usize);

fn describe(ways: &[Way], signs: &Signs, twins: usize) -> String {
    let count = |wanted| ways.iter().filter(|&&way| way == wanted).count();
    let one_way = count(Way::Forward) + count(Way::Backward) - twins;
    let two_way = count(Way::Both) + twins;
    let note = format!("by {:?}, {one_way} edges are one-way and {two_way} two-way", signs.heading);
    match twins {
        0 => note,
        _ => format!("{note}, of which {twins} are listed both ways and keep their own direction"),
    }
}
