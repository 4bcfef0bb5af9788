//! Finds the columns that hold the ends of an edge.

use crate::Options;

/// In order of preference, and as [`plain`] spells them.
const END_NAMES: [[&str; 2]; 25] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["tail", "head"],
    ["origin", "destination"],
    ["src", "dst"],
    ["row", "column"],
    ["node1", "node2"],
    ["fromnode", "tonode"],
    ["sourceid", "targetid"],
    ["fromnodeid", "tonodeid"],
    ["fromid", "toid"],
    ["sourcenode", "targetnode"],
    ["startnode", "endnode"],
    ["startnodeid", "endnodeid"],
    ["startid", "endid"],
    ["initnode", "termnode"],
    ["anode", "bnode"],
    ["nodea", "nodeb"],
    ["fnode", "tnode"],
    ["nodefrom", "nodeto"],
    ["fromnodeno", "tonodeno"],
    ["fromjunction", "tojunction"],
    ["fjnctid", "tjnctid"],
    ["refinid", "nrefinid"],
];
/// What tells the heading of one end from that of the other.
const SIDES: [[&str; 2]; 10] = [
    ["from", "to"],
    ["source", "target"],
    ["start", "end"],
    ["begin", "end"],
    ["origin", "destination"],
    ["orig", "dest"],
    ["f", "t"],
    ["a", "b"],
    ["u", "v"],
    ["1", "2"],
];
const PLACES: [&str; 14] = [
    "",
    "node",
    "nd",
    "vertex",
    "junction",
    "jct",
    "jnct",
    "intersection",
    "point",
    "pt",
    "station",
    "stop",
    "city",
    "osm",
];
/// The headings under which GIS programs and databases number their rows.
pub(crate) const FEATURE_IDS: [&str; 6] = ["objectid", "fid", "ogcfid", "gid", "oid", "osmid"];

/// A heading in lower case and without word breaks: `From_Node ID` gives `fromnodeid`.
pub(crate) fn plain(heading: &str) -> String {
    heading.replace([' ', '_', '-'], "").to_lowercase()
}

fn all_plain(cells: &[impl AsRef<str>]) -> Vec<String> {
    cells.iter().map(|cell| plain(cell.as_ref())).collect()
}

/// The columns of the two ends, if they bear usual names.
pub(crate) fn named_ends(cells: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let names = all_plain(cells);
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|&[tail, head]| Some([find(tail)?, find(head)?]))
}

/// The columns of the ends that the caller has named, or else those with usual names.
pub fn find_ends(cells: &[impl AsRef<str>], options: &Options) -> Option<[usize; 2]> {
    let Some([tail, head]) = &options.ends else { return named_ends(cells) };
    let find = |wanted: &str| {
        let headings = || cells.iter().map(AsRef::as_ref);
        let exact = headings().position(|cell| cell == wanted);
        exact.or_else(|| headings().position(|cell| plain(cell) == plain(wanted)))
    };
    Some([find(tail)?, find(head)?]).filter(|[tail, head]| tail != head)
}

/// Two columns with headings such as `JCT_A` and `JCT_B`, the leftmost if there are several.
pub fn likely_ends(cells: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let names = all_plain(cells);
    let stems: Vec<_> = names.iter().map(|name| name.strip_suffix("id").unwrap_or(name)).collect();
    let find = |wanted: String| stems.iter().position(|&stem| stem == wanted);
    let pairs = SIDES.iter().flat_map(|sides| {
        // Bare letters and figures also head costs.
        let places = PLACES.iter().filter(|place| !place.is_empty() || sides[0].len() > 1);
        places.flat_map(|place| {
            [sides.map(|side| format!("{side}{place}")), sides.map(|side| format!("{place}{side}"))]
        })
    });
    pairs.filter_map(|[tail, head]| Some([find(tail)?, find(head)?])).min()
}
