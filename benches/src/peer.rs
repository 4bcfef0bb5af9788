//! Specialised route solvers. Each reports its own search time, without loading.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use scalarize_benches::road_map::{Query, RoadMap};
use tempfile::TempDir;

use crate::process;

/// What a peer says of one query.
pub(crate) struct Report {
    pub(crate) seconds: f64,
    pub(crate) routes: usize,
}

/// BOA*, which finds exact fronts for two objectives.
pub(crate) struct Boa<'a> {
    program: &'a Path,
    folder: TempDir,
}

impl<'a> Boa<'a> {
    pub(crate) fn new(program: &'a Path, map: &RoadMap<2>) -> Result<Self> {
        let folder = TempDir::new()?;
        map.write(&folder.path().join("map"), "", "", &[0, 1])?;
        Ok(Self { program, folder })
    }

    pub(crate) fn solve(&self, query: Query) -> Result<Report> {
        let mut command = Command::new(self.program);
        let line = process::output(command.current_dir(&self.folder).arg("map").args(query.ids()))?;
        let field = |index| line.split(';').nth(index).context("BOA* printed no result");
        Ok(Report { routes: field(2)?.parse()?, seconds: field(3)?.parse::<f64>()? / 1e3 })
    }
}

/// A*pex, which approximates fronts for any number of objectives.
pub(crate) struct Apex<'a> {
    program: &'a Path,
    files: Vec<PathBuf>,
    folder: TempDir,
}

impl<'a> Apex<'a> {
    pub(crate) fn new<const P: usize>(program: &'a Path, map: &RoadMap<P>) -> Result<Self> {
        let folder = TempDir::new()?;
        fs::create_dir(folder.path().join("output"))?;
        Ok(Self { program, files: map.write_dimacs(folder.path())?, folder })
    }

    pub(crate) fn solve(&self, query: Query, factor: f64) -> Result<Report> {
        let [source, target] = query.ids();
        let mut command = Command::new(self.program);
        command.current_dir(&self.folder).arg("--map").args(&self.files);
        command.args(["--start", &source, "--goal", &target, "--output", "log"]);
        command.args(["--algorithm", "Apex", "--eps", &(factor - 1.0).to_string()]);
        if self.files.len() > 2 {
            command.args(["--merge", "MORE_SLACK"]);
        }
        process::output(&mut command)?;
        let log = fs::read_to_string(self.folder.path().join("output/log"))?;
        let field = |back| log.split_whitespace().nth_back(back).context("A*pex logged no result");
        Ok(Report { routes: field(1)?.parse()?, seconds: field(0)?.parse()? })
    }
}
