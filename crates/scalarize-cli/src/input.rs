//! The options for reading.

use std::path::PathBuf;

use clap::ValueEnum;
use scalarize::formats::{Decimal, Delimiter, Encoding, Missing};
use scalarize::problems::{Data, Request};

#[derive(Clone, Default, clap::Args)]
pub(crate) struct Input {
    /// The sheet of a workbook to read; repeat it for several [default: the one with a table]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Vec<String>,
    /// The encoding of files without a byte-order mark [default: detected]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<Encoding>,
    /// What separates the cells of a table [default: detected]
    #[arg(long, value_enum, help_heading = HEADING)]
    delimiter: Option<DelimiterName>,
    /// The decimal mark in tables; the other one then groups thousands [default: detected]
    #[arg(long, value_enum, help_heading = HEADING)]
    decimal: Option<DecimalName>,
    /// What to do with an empty cost in a table [default: stop with an error]
    #[arg(long, value_enum, help_heading = HEADING)]
    missing: Option<MissingName>,
    /// Tables start with a header [default: detected]
    #[arg(long, conflicts_with = "no_header", help_heading = HEADING)]
    header: bool,
    /// Tables have no header
    #[arg(long, help_heading = HEADING)]
    no_header: bool,
    /// The columns that hold an edge's ends [default: detected]
    #[arg(long, value_name = "A,B", value_parser = two_headings, help_heading = HEADING)]
    ends: Option<[String; 2]>,
    /// Where the nodes are: a table, a DIMACS .co or a TNTP node file [default: the graph's own]
    #[arg(long, value_name = "FILE")]
    coordinates: Option<PathBuf>,
}

const HEADING: &str = "Reading files (- is standard input)";

#[derive(Clone, Copy, ValueEnum)]
enum DelimiterName {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = "\t", alias = "\\t")]
    Tab,
    #[value(alias = "|")]
    Bar,
    #[value(alias = " ")]
    Space,
}

#[derive(Clone, Copy, ValueEnum)]
enum DecimalName {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
enum MissingName {
    Skip,
    Zero,
}

impl Input {
    /// A request to read these objectives so.
    pub(crate) fn request(self, objectives: &[String]) -> Request {
        let mut request = Request::default();
        request.objectives = objectives.iter().map(|name| name.trim().into()).collect();
        request.delimiter = self.delimiter.map(|name| match name {
            DelimiterName::Comma => Delimiter::Comma,
            DelimiterName::Semicolon => Delimiter::Semicolon,
            DelimiterName::Tab => Delimiter::Tab,
            DelimiterName::Bar => Delimiter::Bar,
            DelimiterName::Space => Delimiter::Blanks,
        });
        request.decimal = self.decimal.map(|name| match name {
            DecimalName::Point => Decimal::Point,
            DecimalName::Comma => Decimal::Comma,
        });
        request.missing = self.missing.map(|name| match name {
            MissingName::Skip => Missing::Skip,
            MissingName::Zero => Missing::Zero,
        });
        request.header = (self.header || self.no_header).then_some(self.header);
        (request.sheet, request.encoding, request.ends) = (self.sheet, self.encoding, self.ends);
        request.coordinates = self.coordinates.map(Data::from);
        request
    }
}

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Direction {
    /// Edges are one-way [default: as the file says]
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,
    /// Edges are two-way [default where the file does not say]
    #[arg(long)]
    undirected: bool,
}

impl Direction {
    pub(crate) fn add_to(self, mut request: Request) -> Request {
        request.directed = (self.directed || self.undirected).then_some(self.directed);
        request
    }
}

fn two_headings(text: &str) -> Result<[String; 2], &'static str> {
    let headings: Vec<_> = text.split(',').map(|heading| heading.trim().to_owned()).collect();
    headings.try_into().map_err(|_| "give two headings with a comma between them")
}
