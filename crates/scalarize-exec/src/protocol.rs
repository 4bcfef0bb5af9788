//! The lines that pass between us and the program.

use scalarize_core::Call;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::error::ErrorKind;
use crate::fields::{Fields, Hints, Said};

/// The program's own JSON, as it wrote it: `get` gives the text. It is `null` if there was none.
pub type Solution = Box<RawValue>;

/// An infinite limit is written as `null`.
pub(crate) fn request(
    call: &Call<'_, Solution>,
    limits: Option<&[f64]>,
    takes_hints: bool,
) -> String {
    #[derive(Serialize)]
    struct Request<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        limits: Option<&'a [f64]>,
        weights: &'a [f64],
        #[serde(flatten)]
        hints: Option<Hints<'a, Solution>>,
    }
    let request =
        Request { limits, weights: call.weights(), hints: takes_hints.then(|| Hints::of(call)) };
    serde_json::to_string(&request).unwrap_or_default()
}

pub(crate) fn request_to_mix(a: &Solution, b: &Solution, share: f64) -> String {
    format!(r#"{{"mix":[{a},{b}],"share":{}}}"#, Value::from(share))
}

/// What a line says, or else what the program did instead of answering.
pub(crate) fn answer(
    line: &[u8],
    objectives: usize,
) -> Result<Said<Solution>, (ErrorKind, String)> {
    #[derive(Deserialize)]
    struct Complaint {
        error: Option<Value>,
    }
    let unusable = |cause: &str| {
        (ErrorKind::Protocol, format!("wrote {}, which is no answer: {cause}", quote(line)))
    };
    if !line.trim_ascii_start().starts_with(b"{") {
        return Err(unusable("expected a JSON object (logs belong on standard error)"));
    }
    let malformed = |error: serde_json::Error| unusable(&excerpt(&error.to_string()));
    if let Some(error) = serde_json::from_slice::<Complaint>(line).map_err(malformed)?.error {
        return Err((
            ErrorKind::Reported,
            format!("reported the error {}", excerpt(&error.to_string())),
        ));
    }
    let fields: Fields<Solution> = serde_json::from_slice(line).map_err(malformed)?;
    fields.read(objectives, &Solution::default).map_err(|cause| unusable(&cause))
}

pub(crate) fn quote(output: &[u8]) -> String {
    format!("`{}`", excerpt(&String::from_utf8_lossy(output.trim_ascii_end())))
}

/// The start of the program's text, with what a terminal would obey or reorder escaped.
fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 200;
    let (mut shown, mut rest) = (String::new(), text.chars());
    for c in rest.by_ref().take(MOST_CHARACTERS) {
        let is_active = c.is_control()
            || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if is_active { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    if rest.next().is_some() { shown + "..." } else { shown }
}
