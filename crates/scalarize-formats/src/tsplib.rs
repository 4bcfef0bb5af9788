//! TSPLIB files of the travelling salesman problem.

mod cities;
mod distance;
mod matrix;

use crate::costs::default_names;
use crate::graph::GraphFile;
use crate::options::number;
use crate::words::Words;
use crate::{Cause, Costs, Error, Graph, GraphFormat, Ids, Options, Source, limits};
pub use cities::Cities;
use cities::Places;
use distance::Metric;
use matrix::Layout;

const OPENING_KEYS: [&str; 5] = ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE"];

pub(crate) fn recognises(source: &Source) -> bool {
    let mut words = Words::new(source);
    words.seek_past_comments(b'#');
    words
        .rest_of_line()
        .split_once(':')
        .is_some_and(|(key, _)| OPENING_KEYS.iter().any(|k| k.eq_ignore_ascii_case(key.trim())))
}

/// Whether this is a TSPLIB file whose header has `TYPE: ATSP`.
pub(crate) fn is_asymmetric(source: &Source) -> bool {
    let mut header = source.text().lines().take_while(|line| !line.contains("_SECTION"));
    let says_so = |(key, value): (&str, &str)| {
        key.trim().eq_ignore_ascii_case("TYPE") && value.to_ascii_uppercase().contains("ATSP")
    };
    recognises(source) && header.any(|line| line.split_once(':').is_some_and(says_so))
}

#[derive(Default)]
struct Header {
    cities: Option<u32>,
    metric: Option<Metric>,
    explicit: bool,
    is_asymmetric: bool,
    layout: Option<Layout>,
}

enum Weights {
    Listed(Vec<f64>),
    Implied(Places),
}

impl Cities {
    /// `None` unless all of `sources` are TSPLIB files with the coordinates of equally many cities.
    pub fn read(sources: &[Source], options: &Options) -> Result<Option<Self>, Error> {
        let mut all = Vec::new();
        for source in sources {
            let may_have = recognises(source)
                && !is_asymmetric(source)
                && !source.text().contains("EDGE_WEIGHT_SECTION");
            let Some((_, Weights::Implied(places), _)) =
                may_have.then(|| parse(source, options)).transpose()?
            else {
                return Ok(None);
            };
            all.push(places);
        }
        let name = |(source, place)| Costs::new(default_names(source, 1), vec![f64::from(place)]);
        let named = Costs::join(
            sources.iter().zip(0_u32..).map(name).collect(),
            Source::split(sources)?.0,
            options,
        )?;
        let is_alike = all.iter().all(|places| places.count() == all[0].count());
        let chosen = named.row(0).iter().map(|&place| all[place as usize].clone());
        Ok(is_alike.then(|| Self::new(named.names().to_vec(), chosen.collect())))
    }
}

pub(crate) fn read(source: &Source, options: &Options) -> Result<GraphFile, Error> {
    let (cities, weights, is_directed) = parse(source, options)?;
    let weights = match weights {
        Weights::Listed(weights) => weights,
        Weights::Implied(places) => places.upper_triangle(),
    };
    let graph = Graph {
        format: GraphFormat::Tsplib,
        ids: Ids::from_one(cities),
        ends: if is_directed { arcs(cities).collect() } else { pairs(cities).collect() },
        is_directed,
        costs: Costs::new(default_names(source, 1), weights),
        zones: 0,
        traffic: Default::default(),
    };
    Ok(GraphFile { graph, lines: Vec::new() })
}

/// The number of cities, their distances, and whether those are one-way.
fn parse(source: &Source, options: &Options) -> Result<(u32, Weights, bool), Error> {
    let mut words = Words::new(source);
    let mut header = Header::default();
    let (mut weights, mut is_directed) = (None, false);
    while words.seek_past_comments(b'#').is_some() {
        let line = words.rest_of_line();
        let (key, value) = line.split_once(':').unwrap_or((line, ""));
        let key = key.trim().to_ascii_uppercase();
        match key.as_str() {
            "EOF" => break,
            "DISPLAY_DATA_SECTION" => skip_section(&mut words),
            "NODE_COORD_SECTION" if header.explicit => skip_section(&mut words),
            "NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION" | "DIMENSION" if weights.is_some() => {
                return Err(words.malformed(format!("{key} stands after the distances")));
            }
            "NODE_COORD_SECTION" => {
                let (Some(cities), Some(metric)) = (header.cities, header.metric) else {
                    return Err(words.malformed("DIMENSION and EDGE_WEIGHT_TYPE must come first"));
                };
                weights = Some(Weights::Implied(read_coordinates(&mut words, cities, metric)?));
            }
            "EDGE_WEIGHT_SECTION" => {
                let (Some(cities), Some(layout), true) =
                    (header.cities, header.layout, header.explicit)
                else {
                    return Err(words.malformed(
                        "DIMENSION, EDGE_WEIGHT_TYPE: EXPLICIT and EDGE_WEIGHT_FORMAT must come first",
                    ));
                };
                weights = Some(Weights::Listed(match layout {
                    Layout::Full if header.is_asymmetric => {
                        matrix::read_asymmetric(&mut words, cities, options)?
                    }
                    _ => layout.read(&mut words, cities, options)?,
                }));
                is_directed = header.is_asymmetric && matches!(layout, Layout::Full);
            }
            _ => header.set(&key, value).map_err(|cause| words.error(cause))?,
        }
    }
    if words.seek_past_comments(b'#').is_some() {
        return Err(words.unexpected("nothing after EOF"));
    }
    let (Some(cities), Some(weights)) = (header.cities, weights) else {
        return Err(source.malformed("there is no NODE_COORD_SECTION or EDGE_WEIGHT_SECTION"));
    };
    Ok((cities, weights, is_directed))
}

impl Header {
    fn set(&mut self, key: &str, value: &str) -> Result<(), Cause> {
        let value = value.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        let unsupported = || Cause::Unsupported(format!("{key} {value:?} is not supported"));
        match (key, value.as_str()) {
            ("NAME" | "COMMENT" | "DISPLAY_DATA_TYPE" | "NODE_COORD_TYPE", _) => {}
            ("TYPE", "TSP") | ("EDGE_WEIGHT_FORMAT", "FUNCTION") => {}
            ("TYPE", "ATSP") => self.is_asymmetric = true,
            ("TYPE", _) => {
                return Err(Cause::Unsupported(format!(
                    "only the types TSP and ATSP are read, not {value:?}"
                )));
            }
            ("DIMENSION", _) => self.cities = Some(dimension(&value)?),
            ("EDGE_WEIGHT_TYPE", "EXPLICIT") => self.explicit = true,
            ("EDGE_WEIGHT_TYPE", name) => {
                self.metric = Some(Metric::named(name).ok_or_else(unsupported)?);
            }
            ("EDGE_WEIGHT_FORMAT", name) => {
                self.layout = Some(Layout::named(name).ok_or_else(unsupported)?);
            }
            ("FIXED_EDGES_SECTION" | "EDGE_DATA_FORMAT" | "EDGE_DATA_SECTION", _) => {
                return Err(Cause::Unsupported(format!("{key} is not supported")));
            }
            _ => return Err(Cause::expected("a TSPLIB keyword", key)),
        }
        Ok(())
    }
}

fn dimension(value: &str) -> Result<u32, Cause> {
    match value.parse::<u64>() {
        Ok(cities @ 1..) => limits::CITIES.admit(cities).map(|()| cities as u32),
        _ => Err(Cause::expected("a positive number of cities", value)),
    }
}

/// The upper triangle, row by row.
fn pairs(cities: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..cities).flat_map(move |a| (a + 1..cities).map(move |b| [a, b]))
}

/// All cells but the diagonal, row by row.
fn arcs(cities: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..cities).flat_map(move |a| (0..cities).filter(move |&b| b != a).map(move |b| [a, b]))
}

/// Turns a symmetric file's edges into arcs, so that it can go with an asymmetric one.
pub(crate) fn list_both_ways(graph: &mut Graph) {
    if graph.format == GraphFormat::Tsplib && !graph.is_directed {
        let cities = graph.ids.count();
        let edge = |&[a, b]: &[u32; 2]| {
            let (a, b) = (a.min(b) as usize, a.max(b) as usize);
            a * (2 * cities - a - 1) / 2 + b - a - 1
        };
        (graph.ends, graph.is_directed) = (arcs(cities as u32).collect(), true);
        let values = graph.ends.iter().map(|ends| graph.costs.row(edge(ends))[0]).collect();
        graph.costs = Costs::new(graph.costs.names().to_vec(), values);
    }
}

fn skip_section(words: &mut Words<'_>) {
    while words.seek().is_some_and(|byte| !byte.is_ascii_alphabetic()) {
        words.rest_of_line();
    }
}

fn read_coordinates(words: &mut Words<'_>, cities: u32, metric: Metric) -> Result<Places, Error> {
    let mut places = vec![None; cities as usize];
    for _ in 0..cities {
        words.seek_past_comments(b'#');
        let city = words.index("a city", cities)? as usize;
        if places[city].is_some() {
            return Err(words.malformed(format!("city {} is listed twice", city + 1)));
        }
        let mut place = [0.0; 3];
        for coordinate in &mut place[..metric.dimensions()] {
            *coordinate = number(words.word()).map_err(|cause| words.error(cause))?;
        }
        words.end_of_line()?;
        places[city] = Some(place);
    }
    let places = Places::new(metric, &Vec::from_iter(places.into_iter().flatten()));
    match places.too_far_apart() {
        Some([a, b]) => {
            Err(words.malformed(format!("cities {} and {} are too far apart", a + 1, b + 1)))
        }
        None => Ok(places),
    }
}
