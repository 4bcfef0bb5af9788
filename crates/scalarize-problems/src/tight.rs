//! A worst case for weighted sums, as a table.

use petgraph::visit::EdgeRef;
use scalarize_core::check::Rational;
use scalarize_tightness::{Embedding, Instance, TightnessError};

use crate::caller::NoteKind;
use crate::error::Result;
use crate::run::Run;

const DEFAULT_BITS: usize = 20;
/// Keeps an exponent from asking for a huge number.
const LARGEST_EXPONENT: u32 = 10_000;

/// A theorem of the paper that has a worst case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theorem {
    /// 3.9: supported solutions miss the multi-factor sum p − ε.
    Sum,
    /// 3.10: supported solutions miss the factor p − ε.
    Factor,
    /// 5.1: when maximising, they miss the factor 2^bits in p − 1 objectives.
    Maximisation,
}

/// The instance of a theorem with `p` objectives, as CSV: its points, or else the edges of its `embedding`.
/// `epsilon` is an exact decimal or fraction.
pub fn tight(
    theorem: Theorem,
    p: usize,
    (epsilon, bits): (Option<&str>, Option<usize>),
    embedding: Option<Embedding>,
    run: &Run,
) -> Result<String> {
    let text = epsilon.unwrap_or("0.1");
    let slack = exact_number(text)
        .map_err(|cause| input!("invalid value {text:?} for {}: {cause}", run.name("epsilon")))?;
    let instance = match (theorem, epsilon, bits) {
        (Theorem::Sum, _, None) => Instance::theorem_3_9(p, &slack)?,
        (Theorem::Factor, _, None) => Instance::theorem_3_10(p, &slack)?,
        (Theorem::Maximisation, None, bits) => {
            Instance::theorem_5_1(p, bits.unwrap_or(DEFAULT_BITS))?
        }
        (Theorem::Maximisation, ..) => {
            return Err(input!("{}", run.worded("Theorem 5.1 takes {bits}, not {epsilon}")));
        }
        _ => {
            return Err(input!(
                "{}",
                run.worded("Theorems 3.9 and 3.10 take {epsilon}, not {bits}")
            ));
        }
    };
    let text = table(&instance, p, embedding).map_err(|error| match error {
        TightnessError::Precision if bits.is_some() => {
            input!("{error}; use fewer {}", run.name("bits"))
        }
        TightnessError::Precision => input!("{error}; use a larger {}", run.name("epsilon")),
        other => other.into(),
    })?;
    if theorem == Theorem::Maximisation {
        let remark = "to see weighted sums fail, read these points with {maximize=true} {supported_only=true}";
        run.note(NoteKind::Request, run.worded(remark));
    }
    Ok(text)
}

fn table(
    instance: &Instance,
    p: usize,
    embedding: Option<Embedding>,
) -> std::result::Result<String, TightnessError> {
    let header = (1..=p).map(|j| format!("f{j}")).collect::<Vec<_>>().join(",");
    let row = |costs: &[f64]| costs.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n";
    let Some(embedding) = embedding else {
        let rows: String = instance.to_points()?.iter().map(|point| row(point)).collect();
        return Ok(format!("{header}\n{rows}"));
    };
    let graph = instance.to_graph(embedding)?;
    let rows: String = graph
        .edge_references()
        .map(|edge| {
            format!("{},{},{}", graph[edge.source()], graph[edge.target()], row(edge.weight()))
        })
        .collect();
    Ok(format!("from,to,{header}\n{rows}"))
}

/// Reads `0.1`, `1e-3` or `1/3` without rounding.
fn exact_number(text: &str) -> Result<Rational> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let (numerator, denominator) = (decimal(numerator)?, decimal(denominator)?);
    ensure!(denominator != Rational::ZERO, "the denominator is 0");
    Ok(numerator / denominator)
}

fn decimal(text: &str) -> Result<Rational> {
    const EXPECTED: &str = "expected a decimal or a fraction, such as 0.1, 1e-3 or 1/3";
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{places}");
    ensure!(!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()), "{EXPECTED}");
    let exponent: i32 = exponent.parse().map_err(|_| input!("{EXPECTED}"))?;
    ensure!(
        exponent.unsigned_abs() <= LARGEST_EXPONENT,
        "the exponent is beyond ±{LARGEST_EXPONENT}"
    );
    let power = |count: usize| Rational::from(10).pow(count);
    let size = digits.parse::<Rational>().map_err(|_| input!("{EXPECTED}"))? / power(places.len());
    let shift = power(exponent.unsigned_abs() as usize);
    let size = if exponent < 0 { size / shift } else { size * shift };
    Ok(if mantissa.starts_with('-') { -size } else { size })
}
