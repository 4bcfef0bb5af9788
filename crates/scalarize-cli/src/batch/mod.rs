//! `path --queries`: many pairs of nodes, answered in parallel and written in order.

mod ordered;

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anyhow::{Context, Result, anyhow, bail};

use crate::document::{Document, Ends, FORMAT, Unanswered};
use crate::failure::Failure;
use crate::output::{self, Sink, note};
use crate::settings::Settings;

/// How much finished output may wait behind a slow query.
const MOST_WAITING_BYTES: usize = 64 << 20;

pub(crate) struct Queries {
    name: String,
    file: BufReader<File>,
}

impl Queries {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        Ok(Self { name, file: BufReader::new(file) })
    }

    /// `solve` is given the settings for one query.
    pub(crate) fn answer(
        self,
        settings: &Settings,
        objectives: &[String],
        solve: impl Fn(&Ends, &Settings) -> Result<Document> + Sync,
    ) -> Result<()> {
        let Self { name, file } = self;
        let each = settings.on_one_thread();
        let [any_usable, any_failure] = [false; 2].map(AtomicBool::new);
        let work = |(line, number): (String, usize)| {
            let ends = parse(&line);
            let outcome = match &ends {
                Some(ends) => solve(ends, &each),
                None => Err(anyhow!("expected a source and a target, not {line:?}")),
            };
            let outcome = outcome.map_err(|error| {
                any_failure.fetch_or(error.is::<Failure>(), Relaxed);
                unanswered(ends, &error, &format!("{name}, line {number}"))
            });
            if let Ok(document) = &outcome {
                document
                    .failure
                    .iter()
                    .for_each(|cause| note(format_args!("line {number}: {cause}")));
                if document.failure.is_some() { &any_failure } else { &any_usable }
                    .store(true, Relaxed);
            }
            output::batch::render(&outcome, objectives.len(), settings.format)
        };

        let mut read_error = None;
        let lines = (file.split(b'\n'))
            .map_while(|line| line.map_err(|error| read_error = Some(error)).ok())
            .map(|line| {
                String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').trim().to_owned()
            })
            .zip(1..)
            .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
            .take_while(|_| !settings.is_interrupted());
        let mut was_cut_short = true;
        Sink::fill(settings.files.output.as_deref(), |out| {
            out.write_all(output::batch::header(objectives, settings.format).as_bytes())?;
            ordered::write(lines, settings.threads(), MOST_WAITING_BYTES, out, work)?;
            was_cut_short = false;
            Ok(())
        })?;
        if was_cut_short {
            return Ok(());
        }
        read_error.map_or(Ok(()), Err).with_context(|| format!("cannot read {name}"))?;
        match (any_usable.into_inner(), any_failure.into_inner()) {
            (true, _) => Ok(()),
            (false, true) => Err(Failure::NoResult.into()),
            _ if settings.is_interrupted() => Err(Failure::NoResult.into()),
            _ => bail!("{name} has no valid query"),
        }
    }
}

/// A tab or a comma, where there is one, separates the ids, so that they may hold blanks.
fn parse(line: &str) -> Option<Ends> {
    let separator = ['\t', ','].into_iter().find(|&mark| line.contains(mark)).unwrap_or(' ');
    let ids: Vec<_> = line.split(separator).map(str::trim).filter(|id| !id.is_empty()).collect();
    let [source, target] = ids[..] else { return None };
    Some(Ends { source: source.into(), target: target.into() })
}

fn unanswered(ends: Option<Ends>, error: &anyhow::Error, place: &str) -> Unanswered {
    let (status, error) = match error.downcast_ref() {
        Some(Failure::Infeasible(cause)) => ("infeasible", cause.clone()),
        Some(other) => ("oracle-failed", other.to_string()),
        None => ("bad-query", format!("{place}: {error:#}")),
    };
    let (source, target) = ends.map(|ends| (ends.source, ends.target)).unzip();
    Unanswered {
        format: FORMAT,
        problem: "path".into(),
        source,
        target,
        status: status.into(),
        error,
    }
}
