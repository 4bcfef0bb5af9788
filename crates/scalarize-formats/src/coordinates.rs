//! Where a graph's nodes and edges lie. These readers make a pass of their own over a file, so a
//! run that draws no map pays nothing for them.

mod axes;
mod geometry;
mod graphml;
mod lists;
mod table;
mod typed;
mod wkt;

use crate::codec::{Cursor, put, put_bytes, put_list};
use crate::graph_formats::detect;
use crate::{Error, Graph, GraphFormat, Options, Source, Table};
use axes::{Found, Place};

/// The places of a graph's nodes, and the courses of its edges. A place is `[x, y]`, which is
/// `[longitude, latitude]` if the coordinates [are in degrees](Self::in_degrees).
///
/// ```
/// # use scalarize_formats::{Coordinates, Options, Source};
/// let source = Source::new("nodes.csv", "id,lat,lon\nmill,50.5,7.25\n")?;
/// let coordinates = Coordinates::read(&source, &Options::default())?;
/// assert_eq!(coordinates.nodes(), [("mill".to_owned(), [7.25, 50.5])]);
/// # Ok::<(), scalarize_formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Coordinates {
    nodes: Vec<(String, Place)>,
    courses: Vec<Vec<Place>>,
    in_degrees: bool,
    notes: Vec<String>,
}

impl Coordinates {
    /// Reads a table of nodes, a DIMACS `.co` file, a TNTP node file, or the nodes of a GraphML or
    /// TSPLIB file.
    pub fn read(source: &Source, options: &Options) -> Result<Self, Error> {
        let found = match detect(source) {
            _ if lists::is_dimacs(source) => lists::dimacs(source)?,
            GraphFormat::GraphMl => graphml::read(source)?.0,
            GraphFormat::Tsplib => lists::tsplib(source)?,
            _ => table::nodes(source, options)?,
        };
        Self::new(source, found)?.ok_or_else(|| source.malformed("there are no coordinates"))
    }

    /// The coordinates in the first of a graph's own files that has any. The arguments are those
    /// of [`Graph::read`](crate::Graph::read).
    pub fn of_graph(sources: &[Source], options: &Options) -> Result<Option<Self>, Error> {
        let options = options.for_each_of(sources.len());
        for source in sources {
            let (mut found, courses) = match detect(source) {
                GraphFormat::GraphMl => graphml::read(source)?,
                GraphFormat::Tsplib => (lists::tsplib(source)?, Default::default()),
                GraphFormat::Table => (Found::default(), table::courses(source, &options)?),
                _ => continue,
            };
            geometry::add(&mut found, courses, source, &options)?;
            if let Some(coordinates) = Self::new(source, found)? {
                return Ok(Some(coordinates));
            }
        }
        Ok(None)
    }

    /// Like [`read`](Self::read), for a table in memory.
    pub fn from_table(nodes: &dyn Table) -> Result<Self, Error> {
        let source = Source::of_table();
        Self::new(&source, typed::nodes(nodes)?)?
            .ok_or_else(|| source.malformed("there are no coordinates"))
    }

    /// Like [`of_graph`](Self::of_graph), for a graph that was made of `edges`, and perhaps has a table of `nodes`.
    pub fn of_tables(
        graph: &Graph,
        edges: &dyn Table,
        nodes: Option<&dyn Table>,
    ) -> Result<Option<Self>, Error> {
        let mut found = nodes.map(typed::nodes).transpose()?.unwrap_or_default();
        found.courses = typed::courses(edges)?;
        geometry::place_ends(&mut found, graph);
        Self::new(&Source::of_table(), found)
    }

    fn new(source: &Source, mut found: Found) -> Result<Option<Self>, Error> {
        if found.nodes.is_empty() {
            return Ok(None);
        }
        let in_degrees = found.judge().map_err(|cause| source.error(cause))?;
        let notes = found.notes.iter().map(|note| format!("{}: {note}", source.name())).collect();
        Ok(Some(Self { nodes: found.nodes, courses: found.courses, in_degrees, notes }))
    }

    pub(crate) fn encode(&self, bytes: &mut Vec<u8>) {
        let place = |bytes: &mut Vec<u8>, place: &Place| {
            bytes.extend(place.iter().flat_map(|x| x.to_le_bytes()))
        };
        put(bytes, self.in_degrees.into());
        put_list(bytes, &self.nodes, |bytes, (id, at)| {
            put_bytes(bytes, id.as_bytes());
            place(bytes, at);
        });
        put_list(bytes, &self.courses, |bytes, course| put_list(bytes, course, place));
        put_list(bytes, &self.notes, |bytes, note| put_bytes(bytes, note.as_bytes()));
    }

    pub(crate) fn decode(cursor: &mut Cursor<'_>) -> Option<Self> {
        let place = |cursor: &mut Cursor<'_>| Some([cursor.float()?, cursor.float()?]);
        Some(Self {
            in_degrees: cursor.number()? != 0,
            nodes: cursor.list(|cursor| Some((cursor.text()?, place(cursor)?)))?,
            courses: cursor.list(|cursor| cursor.list(place))?,
            notes: cursor.list(Cursor::text)?,
        })
    }

    /// The id and place of each node that has a place.
    pub fn nodes(&self) -> &[(String, [f64; 2])] {
        &self.nodes
    }

    /// The line that an edge follows, by its [place in the file](crate::Graph::place_in_file).
    /// It is empty if the file gives none.
    pub fn course(&self, edge: usize) -> &[[f64; 2]] {
        self.courses.get(edge).map_or(&[], Vec::as_slice)
    }

    /// Whether places are longitude and latitude.
    pub fn in_degrees(&self) -> bool {
        self.in_degrees
    }

    /// What was assumed or is doubtful, as sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
