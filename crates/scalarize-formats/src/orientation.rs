//! The graph of arcs that follows from the direction of each edge.

use crate::traffic::{Doubt, Way};
use crate::{Cause, Costs, Error, Graph, Source};

impl Graph {
    /// The graph to route in: either all its edges are one-way or none is, as
    /// [`is_directed`](Self::is_directed) then tells. Beside one-way edges, a two-way edge becomes
    /// two arcs, and [`place_in_file`](Self::place_in_file) leads back to it.
    ///
    /// `directed` overrides the files. With `Some(false)` every edge is two-way. With `Some(true)`
    /// every edge is one-way, unless it has costs of its own for the way back.
    ///
    /// ```
    /// # use scalarize_formats::{Graph, Options, Source};
    /// let source = Source::new("roads.csv", "from,to,oneway,km\na,b,no,4\nb,c,-1,2\n")?;
    /// let graph = Graph::read(&[source], &Options::default())?.oriented(None)?;
    /// assert_eq!(graph.ends(), [[0, 1], [1, 0], [2, 1]]);
    /// assert_eq!(graph.place_in_file(2), 1);
    /// # Ok::<(), scalarize_formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// If nothing overrides a column of directions that cannot be understood.
    pub fn oriented(mut self, directed: Option<bool>) -> Result<Self, Error> {
        if let (Some(Doubt { file, line, message }), None) = (self.traffic.doubt.take(), directed) {
            return Err(Error::new(&file, Cause::Ambiguous(message)).on_line(line));
        }
        let (ways, back) = (std::mem::take(&mut self.traffic.ways), self.traffic.back.take());
        let is_symmetric = ways.iter().all(|&way| way == Way::Both)
            && back.as_ref().is_none_or(|back| *back == self.costs);
        self.is_directed = directed.unwrap_or(self.is_directed || !is_symmetric);
        if !self.is_directed || ways.iter().all(|&way| way == Way::Forward) {
            return Ok(self);
        }
        let has_way_back = directed.is_none() || back.is_some();
        self.traffic.is_mixed = has_way_back && back.is_none() && ways.contains(&Way::Both);
        let back = back.as_ref().unwrap_or(&self.costs);
        let (mut ends, mut values, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (edge, (&way, &[tail, head])) in ways.iter().zip(&self.ends).enumerate() {
            let mut add = |arc, costs: &Costs| {
                ends.push(arc);
                values.extend_from_slice(costs.row(edge));
                places.push(self.place_in_file(edge) as u32);
            };
            if way != Way::Backward {
                add([tail, head], &self.costs);
            }
            if way == Way::Backward || (way == Way::Both && has_way_back) {
                add([head, tail], back);
            }
        }
        (self.ends, self.traffic.places) = (ends, places);
        self.costs.set_values(values);
        Ok(self)
    }

    /// The position of an edge among those of the file, from 0. It is `edge` itself, unless the
    /// file has closed edges, which are left out, or the graph is [`oriented`](Self::oriented).
    pub fn place_in_file(&self, edge: usize) -> usize {
        self.traffic.places.get(edge).map_or(edge, |&place| place as usize)
    }

    /// If the files give each edge its direction, a sentence for the user that says how.
    pub fn direction_note(&self) -> Option<&str> {
        self.traffic.note.as_deref()
    }

    /// Leaves out the edges that are closed both ways.
    pub(crate) fn drop_closed(&mut self, source: &Source) -> Result<(), Error> {
        let ways = &self.traffic.ways;
        let open: Vec<_> = (0..ways.len()).filter(|&at| ways[at] != Way::Closed).collect();
        let closed = ways.len() - open.len();
        if closed == 0 {
            return Ok(());
        } else if open.is_empty() {
            return Err(source.malformed("every edge is closed both ways"));
        }
        self.costs.notes.push(format!("edges that are closed both ways ({closed}) are left out"));
        self.traffic.places = open.iter().map(|&at| self.place_in_file(at) as u32).collect();
        self.traffic.ways.retain(|&way| way != Way::Closed);
        self.ends = open.iter().map(|&at| self.ends[at]).collect();
        for costs in self.traffic.back.iter_mut().chain([&mut self.costs]) {
            let values = open.iter().flat_map(|&at| costs.row(at)).copied().collect();
            costs.set_values(values);
        }
        Ok(())
    }
}
