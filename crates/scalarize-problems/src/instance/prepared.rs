//! The file of [`prepare`](crate::prepare).

use std::fs::File;
use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use scalarize_formats::Outline;
use scalarize_oracles::Hierarchy;

use crate::error::{Context, Result};
use crate::run::Run;

/// A prepared network, for the objectives that are asked for.
pub(crate) struct Prepared {
    pub(crate) hierarchy: Hierarchy,
    pub(crate) outline: Outline,
    pub(crate) objectives: Vec<String>,
}

impl Prepared {
    /// `None` unless `paths` is one such file. Any other is left as it was.
    pub(crate) fn open(paths: &[PathBuf], run: &Run) -> Result<Option<Self>> {
        let [path] = paths else { return Ok(None) };
        run.files.spare("input", path)?;
        if path == Path::new("-") {
            let mut stdin = std::io::stdin().lock();
            let is_prepared = stdin.fill_buf().is_ok_and(Outline::recognises);
            return is_prepared.then(|| Self::read("stdin", stdin, run)).transpose();
        }
        // A look into a pipe would take bytes from it. The reader of graphs reports any fault.
        let mut start = [0; 8];
        let file = path.is_file().then(|| File::open(path).ok()).flatten();
        let file = file
            .filter(|mut file| file.read_exact(&mut start).is_ok() && Outline::recognises(&start));
        let name = path.display().to_string();
        file.map(|file| Self::read(&name, start.chain(file), run)).transpose()
    }

    fn read(name: &str, mut input: impl Read, run: &Run) -> Result<Self> {
        let outline = Outline::read(name, &mut input)?;
        let directed = outline.is_directed();
        if let Some(stated) = run.request.directed {
            let flag = run.name(if stated { "directed=true" } else { "directed=false" });
            let edges = match (directed, outline.is_mixed()) {
                (false, _) => "two-way",
                (true, false) => "one-way",
                (true, true) => "both one-way and two-way",
            };
            ensure!(
                stated == directed && !outline.is_mixed(),
                "{name} was prepared with {edges} edges; leave out {flag}, or prepare the graph again with it"
            );
        }
        let chosen = outline.choose(&run.reading)?;
        let mut hierarchy = Hierarchy::read(&mut input).context(name)?;
        let mut objectives = outline.objectives().to_vec();
        let counts = [outline.ids().count(), outline.edges(), objectives.len()];
        let misfit =
            || input!("{name}: the prepared network is damaged: its parts do not fit together");
        let fits = counts == [hierarchy.nodes(), hierarchy.edges(), hierarchy.objectives()];
        if !fits || input.read(&mut [0]).context(name)? > 0 {
            return Err(misfit());
        }
        if let Some(chosen) = chosen {
            hierarchy = hierarchy.with_objectives(&chosen).ok_or_else(misfit)?;
            objectives = chosen.iter().map(|&j| objectives[j].clone()).collect();
        }
        Ok(Self { hierarchy, outline, objectives })
    }
}
