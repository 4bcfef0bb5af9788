//! The shared options, validated before any file is read.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use scalarize::Method;
use scalarize::formats::Options;

use crate::arguments::{Format, MethodName, Shared};

pub(crate) struct Settings {
    pub(crate) reading: Options,
    pub(crate) method: MethodName,
    pub(crate) epsilon: f64,
    pub(crate) format: Format,
    pub(crate) output: Option<PathBuf>,
    /// When the options were accepted, and reading began.
    pub(crate) started: Instant,
    threads: Option<usize>,
    time_limit: Option<Duration>,
    max_calls: Option<u64>,
}

impl Settings {
    pub(crate) fn new(raw: Shared) -> Result<Self> {
        let epsilon = positive("--epsilon", raw.epsilon)?;
        let seconds = raw.time_limit.map(|limit| positive("--time-limit", limit)).transpose()?;
        ensure!(raw.threads != Some(0), "--threads must be at least 1");
        ensure!(raw.max_calls != Some(0), "--max-calls must be at least 1");
        Ok(Self {
            reading: Options::default().objectives(raw.objectives.iter().map(|name| name.trim())),
            method: raw.method,
            epsilon,
            format: raw.format,
            output: raw.output,
            started: Instant::now(),
            threads: raw.threads,
            // A limit too long for a `Duration` is no limit.
            time_limit: seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            max_calls: raw.max_calls,
        })
    }

    /// Applies the options that all methods share.
    pub(crate) fn limit<M: Method>(&self, mut method: M, solving_since: Instant) -> M {
        if let Some(threads) = self.threads {
            method = method.threads(threads);
        }
        if let Some(limit) = self.time_limit {
            method = method.time_limit(limit.saturating_sub(solving_since.elapsed()));
        }
        if let Some(calls) = self.max_calls {
            method = method.max_calls(calls);
        }
        method
    }
}

fn positive(option: &str, value: f64) -> Result<f64> {
    ensure!(value.is_finite() && value > 0.0, "{option} must be finite and above 0, not {value}");
    Ok(value)
}
