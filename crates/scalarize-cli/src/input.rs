//! The options for reading, and the one way in which the command opens a file.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Result, anyhow, bail, ensure};
use clap::ValueEnum;
use scalarize::formats::{
    Cause, Cities, Costs, Decimal, Delimiter, Encoding, Graph, GraphFormat, Missing, Options,
    Setting, Sheets, Source,
};

use crate::host;
use crate::mapping::Mapping;
use crate::output::note;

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
    #[command(flatten)]
    pub(crate) mapping: Mapping,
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
    pub(crate) fn options(&self, objectives: &[String]) -> Options {
        let mut options = Options::default()
            .setting_names(flag)
            .objectives(objectives.iter().map(|name| name.trim()));
        if let Some(name) = self.delimiter {
            options = options.delimiter(match name {
                DelimiterName::Comma => Delimiter::Comma,
                DelimiterName::Semicolon => Delimiter::Semicolon,
                DelimiterName::Tab => Delimiter::Tab,
                DelimiterName::Bar => Delimiter::Bar,
                DelimiterName::Space => Delimiter::Blanks,
            });
        }
        if let Some(name) = self.decimal {
            options = options.decimal(match name {
                DecimalName::Point => Decimal::Point,
                DecimalName::Comma => Decimal::Comma,
            });
        }
        if let Some(name) = self.missing {
            options = options.missing(match name {
                MissingName::Skip => Missing::Skip,
                MissingName::Zero => Missing::Zero,
            });
        }
        if let Some([tail, head]) = &self.ends {
            options = options.ends(tail, head);
        }
        if self.header || self.no_header { options.header(self.header) } else { options }
    }

    /// Reads a file, or one sheet of a workbook.
    pub(crate) fn open(&self, path: &Path) -> Result<Source> {
        let mut sources = self.read(path, Sheets::Only)?;
        ensure!(sources.len() == 1, "{}: only one --sheet can be read here", path.display());
        Ok(sources.remove(0))
    }

    /// Reads files. Each `--sheet` of a workbook counts as a file of its own.
    pub(crate) fn open_all(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        self.read_all(paths, Sheets::Only)
    }

    /// Like [`Self::open_all`], but without `--sheet` a workbook gives every sheet with a table.
    pub(crate) fn open_all_sheets(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        self.read_all(paths, Sheets::All)
    }

    fn read_all(&self, paths: &[PathBuf], by_default: Sheets<'_>) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for path in paths {
            sources.extend(self.read(path, by_default)?);
        }
        Ok(sources)
    }

    /// Reads a file, or standard input for `-`.
    fn read(&self, path: &Path, by_default: Sheets<'_>) -> Result<Vec<Source>> {
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
        let sheets = if self.sheet.is_empty() { by_default } else { Sheets::Named(&self.sheet) };
        let sources = if let Some(text) = host::file(path) {
            Source::new(path.display().to_string(), text).map(|source| vec![source])
        } else if path == Path::new("-") {
            ensure!(!STDIN_IS_TAKEN.swap(true, Relaxed), "only one file can be - (standard input)");
            Source::read_sheets("stdin", std::io::stdin().lock(), self.encoding, sheets)
        } else {
            Source::open_sheets(path, self.encoding, sheets)
        };
        let sources = sources.map_err(|error| match error.cause() {
            Cause::Encoding => anyhow!("{error} with --encoding"),
            Cause::Sheets(_) => anyhow!("{error} with --sheet"),
            _ => error.into(),
        })?;
        for source in &sources {
            let flag = if source.is_sheet() { "--sheet" } else { "--encoding" };
            source.notes().iter().for_each(|text| note(format_args!("{text} (see {flag})")));
        }
        Ok(sources)
    }

    /// Like [`Self::graph`], but cities with coordinates stay as they are.
    pub(crate) fn cities_or_graph(
        &self,
        paths: &[PathBuf],
        options: &Options,
    ) -> Result<Result<Cities, Graph>> {
        let sources = self.open_all_sheets(paths)?;
        let open = |path: &Path| self.open(path);
        let Some(cities) = Cities::read(&sources, options)? else {
            let graph = self.graph_of(&sources, paths, options)?;
            self.mapping.load(&(&graph).into(), &sources, options, open)?;
            return Ok(Err(graph));
        };
        let network = crate::mapping::Network {
            ids: cities.ids(),
            ends: &[],
            place_in_file: Box::new(|edge| edge),
        };
        self.mapping.load(&network, &sources, options, open)?;
        drop(network);
        Ok(Ok(cities))
    }

    pub(crate) fn graph(&self, paths: &[PathBuf], options: &Options) -> Result<Graph> {
        let (graph, sources) = self.graph_and_sources(paths, options)?;
        self.mapping.load(&(&graph).into(), &sources, options, |path| self.open(path))?;
        Ok(graph)
    }

    pub(crate) fn graph_and_sources(
        &self,
        paths: &[PathBuf],
        options: &Options,
    ) -> Result<(Graph, Vec<Source>)> {
        let sources = self.open_all_sheets(paths)?;
        Ok((self.graph_of(&sources, paths, options)?, sources))
    }

    fn graph_of(&self, sources: &[Source], paths: &[PathBuf], options: &Options) -> Result<Graph> {
        // Only matrices are known to go together, a sheet an objective.
        let graph = match Graph::read(sources, options) {
            graph if sources.len() == paths.len() || !self.sheet.is_empty() => graph?,
            Ok(graph) if graph.format() == GraphFormat::Matrix => graph,
            other => {
                let names: Vec<_> = sources.iter().map(Source::name).collect();
                let fault = other.err().map(|error| format!(" (taken together: {error})"));
                bail!(
                    "there are several tables, {names:?}; choose with --sheet{}",
                    fault.unwrap_or_default()
                )
            }
        };
        print_notes(graph.costs());
        Ok(graph)
    }
}

fn two_headings(text: &str) -> Result<[String; 2], &'static str> {
    let headings: Vec<_> = text.split(',').map(|heading| heading.trim().to_owned()).collect();
    headings.try_into().map_err(|_| "give two headings with a comma between them")
}

/// What the readers' messages call a setting.
fn flag(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::Objectives => "--objectives",
        Setting::CostVectors => "--cost-vectors",
        Setting::Delimiter => "--delimiter",
        Setting::Decimal(None) => "--decimal",
        Setting::Decimal(Some(Decimal::Point)) => "--decimal point",
        Setting::Decimal(Some(Decimal::Comma)) => "--decimal comma",
        Setting::Missing(Missing::Skip) => "--missing skip",
        Setting::Missing(Missing::Zero) => "--missing zero",
        Setting::Header(true) => "--header",
        Setting::Header(false) => "--no-header",
        Setting::Ends => "--ends",
        _ => return None,
    })
}

/// Says what the reader left out or assumed.
pub(crate) fn print_notes(costs: &Costs) {
    costs.notes().iter().for_each(note);
}
