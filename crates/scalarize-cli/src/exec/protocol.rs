//! The lines that pass between us and the program.

use scalarize::Answer;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::output::excerpt;

/// The program's own JSON, as it wrote it.
pub(super) type Solution = Box<RawValue>;

#[derive(Deserialize)]
struct Reply {
    point: Option<Vec<f64>>,
    solution: Option<Solution>,
    bound: Option<f64>,
    margin: Option<f64>,
    error: Option<Value>,
}

pub(super) fn request(weights: &[f64]) -> String {
    json!({ "weights": weights }).to_string()
}

/// The answer in a line, or else what the program did instead.
pub(super) fn answer(line: &[u8], objectives: usize) -> Result<Answer<Solution>, String> {
    let unusable = |cause: &str| format!("wrote {}, which is no answer: {cause}", quote(line));
    if !line.trim_ascii_start().starts_with(b"{") {
        return Err(unusable("expected a JSON object (logs belong on standard error)"));
    }
    let reply: Reply =
        serde_json::from_slice(line).map_err(|error| unusable(&excerpt(&error.to_string())))?;
    if let Some(error) = reply.error {
        return Err(format!("reported the error {}", excerpt(&error.to_string())));
    }
    let point = reply.point.ok_or_else(|| unusable("it has no \"point\""))?;
    if point.len() != objectives {
        return Err(unusable(&format!("its point should have {objectives} values")));
    }
    let mut answer = Answer::new(reply.solution.unwrap_or_default(), point);
    if let Some(bound) = reply.bound {
        answer = answer.with_bound(bound);
    }
    Ok(answer.with_margin(reply.margin.unwrap_or(0.0)))
}

pub(super) fn quote(output: &[u8]) -> String {
    format!("`{}`", excerpt(&String::from_utf8_lossy(output.trim_ascii_end())))
}
