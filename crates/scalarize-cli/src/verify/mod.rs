//! `scalarize verify`: recomputes a stored result's factor or gap from its certificate.

mod boxes;
mod corners;
mod measure;
mod proof;
mod theorem;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use scalarize::Sense;
use scalarize::check::Rational;
use serde::de::IgnoredAny;

use crate::document::{Document, FORMAT, NonNegative, Unanswered};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{self, list, shortest};
use measure::{Measure, Value, Worst, exact};
use proof::Proof;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A result, or a batch of them, written with --format json
    #[arg(value_name = "RESULT.json")]
    file: PathBuf,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let file = Input::default().open(&arguments.file)?;
    let context = || format!("cannot use {}", file.name());
    let results = split(file.text()).with_context(context)?;
    let count = results.len();
    let (mut trust, mut refuted) = (Vec::new(), 0);
    for (text, place) in results.into_iter().zip(1..) {
        if let Ok(Unanswered { format: FORMAT, source, target, status, .. }) =
            serde_json::from_str(text)
        {
            let title = output::title(source.as_deref(), target.as_deref());
            let status = output::inert(&status);
            output::print(&format!("{title}{status}: there is no result to verify\n"))?;
            continue;
        }
        let context =
            || if count > 1 { format!("{}, result {place}", context()) } else { context() };
        let document = Document::parse(text).with_context(context)?;
        let proof = Proof::new(&document).with_context(context)?;
        let mut audit = Audit { document: &document, proof, lines: Vec::new() };
        if let Err(reason) = audit.claims() {
            audit.lines.push(format!("NOT SUPPORTED: {reason}"));
            refuted += 1;
        }
        for item in audit.trust() {
            if !trust.contains(&item) {
                trust.push(item);
            }
        }
        let title = output::title(document.source.as_deref(), document.target.as_deref());
        output::print(&(title + &output::inert_lines(&audit.lines)))?;
    }
    if count > 1 {
        output::print(&format!("results with an unsupported claim: {refuted} of {count}\n"))?;
    }
    if !trust.is_empty() {
        output::print(&format!("taken on trust:\n  {}\n", trust.join("\n  ")))?;
    }
    if refuted == 0 { Ok(()) } else { Err(Failure::Check.into()) }
}

/// The JSON values that follow each other in `text`.
fn split(text: &str) -> Result<Vec<&str>> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    let (mut values, mut start) = (Vec::new(), 0);
    while stream.next().transpose()?.is_some() {
        values.push(&text[start..stream.byte_offset()]);
        start = stream.byte_offset();
    }
    ensure!(!values.is_empty(), "it is empty");
    Ok(values)
}

/// `Err` says why a claim is not supported.
type Verdict = Result<(), String>;

struct Audit<'a> {
    document: &'a Document,
    proof: Proof<'a>,
    lines: Vec<String>,
}

impl Audit<'_> {
    fn claims(&mut self) -> Verdict {
        let Document { factor, gap, guarantee, .. } = *self.document;
        self.lines.push(format!(
            "solutions: {}, cuts: {}, boxes: {}",
            self.proof.points.len(),
            self.proof.cuts.len(),
            self.document.certificate.boxes.len()
        ));
        self.proof.broken_cut().or_else(|| self.proof.broken_box()).map_or(Ok(()), Err)?;
        let score = factor.or(gap.map(|gap| 1.0 + gap)).unwrap_or(f64::INFINITY);
        let misses_goal = self.document.goal.is_some_and(|goal| score > goal)
            || self.document.goal_gap.is_some_and(|goal| gap.is_none_or(|gap| gap > goal));
        if self.document.status == "reached" && misses_goal {
            return Err("the status is \"reached\", but the result does not claim its goal".into());
        }
        if factor.is_some() || guarantee.is_some() {
            self.proof.bar_to_a_factor().map_or(Ok(()), Err)?;
        } else if gap.is_none() {
            self.lines.push("nothing is claimed, so nothing is verified".into());
        }
        if let Some(guarantee) = guarantee {
            theorem::fault(self.document, guarantee).map_or(Ok(()), Err)?;
            self.lines.push(format!(
                "claimed guarantee (sum {}): its arithmetic holds",
                shortest(guarantee.sum)
            ));
        }
        factor.map_or(Ok(()), |claimed| self.factor(claimed))?;
        gap.map_or(Ok(()), |claimed| self.gap(claimed))
    }

    fn factor(&mut self, claimed: f64) -> Verdict {
        let measure = if self.proof.all(Sense::Min) {
            Measure::MinimisedFactor
        } else {
            Measure::MaximisedFactor
        };
        let worst = self.recompute("factor", measure);
        let allowed = self.allowed(claimed);
        let ground = if worst.value <= allowed {
            "verified"
        } else if self
            .document
            .guarantee
            .is_some_and(|theorem| Value::Finite(exact(theorem.sum)) <= allowed)
        {
            "follows from the theorem, not from the certificate"
        } else {
            return Err(self.shortfall("factor", claimed, &worst));
        };
        self.lines.push(format!("claimed factor {}: {ground}", shortest(claimed)));
        Ok(())
    }

    fn gap(&mut self, claimed: f64) -> Verdict {
        let p = self.document.senses.len();
        let scales = self.document.scales().map_err(|error| error.to_string())?;
        let measure = Measure::Gap { scales, tolerance: self.document.tolerance };
        let worst = self.recompute("gap", measure);
        let allowed = self.allowed(claimed);
        let lenient = || {
            measure.worst(
                &self.proof.points,
                p,
                &self.proof.cuts_within_tolerance(),
                self.proof.boxes.as_ref(),
            )
        };
        if worst.value > allowed && lenient().value > allowed {
            return Err(self.shortfall("gap", claimed, &worst));
        }
        self.lines.push(format!("claimed gap {}: verified", shortest(claimed)));
        Ok(())
    }

    fn recompute(&mut self, kind: &str, measure: Measure<'_>) -> Worst {
        let worst = measure.worst(
            &self.proof.points,
            self.document.senses.len(),
            &self.proof.cuts,
            self.proof.boxes.as_ref(),
        );
        self.lines
            .push(format!("the certificate's {kind}: {}", shortest(worst.value.rounded_up())));
        worst
    }

    /// One tolerance for the solutions that count as equal, and one for the arithmetic.
    fn allowed(&self, claimed: f64) -> Value {
        let margin = Rational::ONE + exact(self.document.tolerance);
        Value::Finite(exact(claimed) * &margin * &margin)
    }

    fn shortfall(&self, kind: &str, claimed: f64, worst: &Worst) -> String {
        let (claimed, proven) = (shortest(claimed), shortest(worst.value.rounded_up()));
        if worst.corner.is_empty() {
            return format!("the {kind} {claimed} is claimed, but none is below {proven}");
        }
        let corner = list(&self.proof.flipped(&worst.corner));
        format!(
            "the {kind} {claimed} is claimed, but at the corner ({corner}) the certificate proves {proven}"
        )
    }

    fn trust(&self) -> Vec<&'static str> {
        let mut trust = vec![
            "the solver's bounds, which the cuts record",
            "that the solutions are feasible and have the values listed",
        ];
        if self.proof.boxes.is_some() {
            trust.push("the solver's searches, which the boxes record");
        }
        if let Some(NonNegative::Declared) = self.document.certificate.non_negative {
            trust.push("the solver's word that no feasible value is negative");
        }
        if self.document.guarantee.is_some() {
            trust.push("for the theorem: the solver's ratio, and that the run was complete and is listed whole");
        }
        trust
    }
}
