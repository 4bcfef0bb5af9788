//! What the headings of a network's columns mean in the programs that export them.

use std::collections::HashMap;

use crate::table::{FEATURE_IDS, is_label, plain};

/// Besides feature ids and reverse costs, these show that a file is an export.
const EXPORT_SIGNS: [&str; 11] = [
    "oneway",
    "linkid",
    "edgeid",
    "fromnodeid",
    "dirflag",
    "dirtravel",
    "highway",
    "geometry",
    "geom",
    "thegeom",
    "wkt",
];
const IDS: [&str; 24] = [
    "key",
    "linkid",
    "edgeid",
    "wayid",
    "segid",
    "segmentid",
    "globalid",
    "uid",
    "code",
    "ref",
    "u",
    "v",
    "from",
    "to",
    "source",
    "target",
    "sourceosm",
    "targetosm",
    "osmsource",
    "osmtarget",
    "uoriginal",
    "voriginal",
    "osmname",
    "osmmeta",
];
const COORDINATES: [&str; 9] =
    ["x", "y", "z", "lon", "lng", "long", "lat", "longitude", "latitude"];
const SIDES: [&str; 12] =
    ["", "1", "2", "from", "to", "start", "end", "source", "target", "u", "v", "mid"];
/// Flags, classes and measures that do not add up along a route.
const PROPERTIES: [&str; 35] = [
    "reversed",
    "direction",
    "dir",
    "flags",
    "bridge",
    "tunnel",
    "access",
    "junction",
    "service",
    "area",
    "layer",
    "level",
    "zorder",
    "rule",
    "priority",
    "class",
    "clazz",
    "fclass",
    "funcclass",
    "type",
    "linktype",
    "facilitytype",
    "frombiway",
    "width",
    "estwidth",
    "rowwidth",
    "maxheight",
    "maxweight",
    "maxwidth",
    "bearing",
    "grade",
    "gradeabs",
    "modes",
    "alloweduses",
    "enabled",
];
/// What tells a cost on the way there from the same cost on the way back.
const WAYS: [[&str; 2]; 4] =
    [["forward", "reverse"], ["forward", "backward"], ["ft", "tf"], ["ab", "ba"]];

/// Whether a column only seems to give directions, and another one does. In GMNS `dir_flag` is
/// the direction of a link's shape, and osm2pgrouting's `one_way` repeats `oneway` in its own codes.
pub(super) fn is_overruled(heading: &str, headings: &[String]) -> bool {
    let has = |wanted: &str| headings.iter().any(|other| other.eq_ignore_ascii_case(wanted));
    (plain(heading) == "dirflag" && has("directed"))
        || (heading == "one_way" && has("oneway") && has("source_osm"))
}

pub(super) fn is_export(headings: &[String]) -> bool {
    let names: Vec<_> = headings.iter().map(|heading| plain(heading)).collect();
    let has = |wanted: &&str| names.iter().any(|name| name == wanted);
    EXPORT_SIGNS.iter().chain(&FEATURE_IDS).any(has)
        || [["u", "v", "key"], ["source", "target", "key"]]
            .iter()
            .any(|names| names.iter().all(has))
        || !reverse_pairs(headings).is_empty()
}

/// Whether the headings are those of a transport model, such as GMNS.
pub(super) fn is_transport_model(headings: &[String]) -> bool {
    let has = |wanted| headings.iter().any(|heading| plain(heading) == wanted);
    has("linkid") && (has("fromnodeid") || has("anode"))
}

/// Whether a column of an export holds ids, coordinates, speeds, flags or the like.
pub(super) fn is_no_cost(heading: &str, is_transport_model: bool) -> bool {
    let name = plain(heading);
    let name = forward_name(&name).unwrap_or(&name);
    let is_coordinate = COORDINATES.iter().any(|axis| {
        let sides = [name.strip_prefix(axis), name.strip_suffix(axis)];
        sides.iter().flatten().any(|side| SIDES.contains(side))
    });
    let is_speed = ["speed", "kph", "kmh", "mph"].iter().any(|end| name.ends_with(end))
        || ["maxspeed", "speedlimit", "speedab", "speedba"].iter().any(|at| name.starts_with(at));
    let is_flag = ["is_", "has_"].iter().any(|start| heading.to_lowercase().starts_with(start));
    let is_listed = [&IDS[..], &PROPERTIES, &FEATURE_IDS, &EXPORT_SIGNS]
        .iter()
        .any(|list| list.contains(&name));
    is_label(heading)
        || is_coordinate
        || is_speed
        || is_flag
        || is_listed
        || name.contains("lanes")
        || (is_transport_model && (name.starts_with("capacity") || name.starts_with("vdf")))
}

/// `reversecost` gives `cost`.
fn forward_name(name: &str) -> Option<&str> {
    match name {
        // Shapefiles cut headings to ten letters.
        "rcost" | "reverseco" => Some("cost"),
        "reversed" => None,
        _ => name
            .strip_prefix("reverse")
            .or(name.strip_suffix("reverse"))
            .or(name.strip_prefix("rev")),
    }
}

/// Whether a pair is named as in pgRouting: `cost` and `reverse_cost`.
pub(super) fn is_plain_reverse([there, back]: [&String; 2]) -> bool {
    forward_name(&plain(back)) == Some(&plain(there))
}

/// Each column that has another for the way back, with that other.
pub(super) fn reverse_pairs(headings: &[String]) -> Vec<[usize; 2]> {
    let names: Vec<_> = headings.iter().map(|heading| plain(heading)).collect();
    let places: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let pair = |(back, name): (usize, &String)| {
        let bare = forward_name(name).filter(|name| !name.is_empty()).map(String::from);
        let marked = WAYS.iter().flat_map(|[there, back]| {
            let swap = move |(at, _)| format!("{}{there}{}", &name[..at], &name[at + back.len()..]);
            [name.match_indices(back).next(), name.rmatch_indices(back).next()]
                .into_iter()
                .flatten()
                // Two letters are a mark only before or after a name.
                .filter(move |&(at, _)| back.len() > 2 || (at == 0) != (at + 2 == name.len()))
                .map(swap)
        });
        let there = bare.into_iter().chain(marked).find_map(|name| places.get(&*name).copied());
        Some([there?, back])
    };
    names.iter().enumerate().filter_map(pair).collect()
}
