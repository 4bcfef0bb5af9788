//! Refining the envelope of the weighted sums: `convex` and `extreme`.

mod envelope;

use std::collections::HashSet;

use super::with_options;
use crate::point::{axes, fingerprint, tilted};
use crate::run::{Driver, Halt, Options, Outcome, drive};
use crate::{Error, Front, Knowledge, MethodKind, MultiFactor, Oracle, Sense};
use envelope::Envelope;

/// The guarantee of Algorithm 1, in far fewer calls and without bounds.
///
/// The solutions define the envelope `w ↦ min w·f(x)` over all weights. The oracle is called at
/// each of its vertices, and an answer joins if it gains more than a factor 1 + ε/(σp) there.
///
/// **Guarantee:** a complete run holds a σ(1 + ε/(σp))-approximation for every weighted sum. With
/// a proven σ and minimised values of which none is negative, that gives the [`MultiFactor`] of
/// Theorem 3.2. When maximising, only the certificate's factor is claimed (Theorem 5.1).
#[derive(Clone, Debug)]
pub struct Convex {
    epsilon: f64,
    options: Options,
}

with_options!(Convex);

impl Convex {
    /// Aims for the sum σp + ε.
    pub fn epsilon(epsilon: f64) -> Self {
        Self { epsilon, options: Options::default() }
    }

    /// Runs the method.
    pub fn run<O: Oracle>(&self, oracle: &O) -> Result<Front<O::Solution>, Error> {
        let kind = MethodKind::Convex(self.epsilon);
        drive(oracle, kind, &self.options, Knowledge::default(), |driver| {
            approximate(driver, self.epsilon)
        })
    }
}

/// All extreme supported points: [`Convex`] with ε = 0, for an exact oracle.
///
/// **Guarantee:** a complete run holds an optimum for every weighted sum, and nothing else: each
/// of its points is the only optimum for some weights. For two objectives and k such points it
/// needs 2k − 1 calls, and two more for each answer that turns out not to be extreme.
#[derive(Clone, Debug, Default)]
pub struct Extreme {
    options: Options,
}

with_options!(Extreme);

impl Extreme {
    /// The method, with no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs the method.
    pub fn run<O: Oracle>(&self, oracle: &O) -> Result<Front<O::Solution>, Error> {
        drive(oracle, MethodKind::Extreme, &self.options, Knowledge::default(), |driver| {
            if !driver.problem.is_exact() {
                return Err(Error::NeedsExactOracle("extreme").into());
            }
            approximate(driver, 0.0)
        })
    }
}

fn approximate(driver: &mut Driver<'_>, epsilon: f64) -> Result<Outcome, Halt> {
    let (p, sigma) = (driver.problem.objectives() as f64, driver.problem.sigma);
    refine(driver, epsilon / (sigma.unwrap_or(1.0) * p))?;
    let applies =
        driver.problem.all(Sense::Min) && driver.archive.non_negative(&driver.problem).is_some();
    let guarantee = |sigma| MultiFactor { sigma, sum: sigma * p + epsilon };
    Ok(Outcome::complete(sigma.filter(|_| applies).map(guarantee)))
}

/// Checks every vertex. An answer joins if it lowers the envelope by more than the share `gain`.
fn refine(driver: &mut Driver<'_>, gain: f64) -> Result<(), Halt> {
    let axes = axes(driver.problem.objectives());
    let points = driver.ask(axes.clone())?;
    let mut envelope = Envelope::new(&points[0]);
    for (weights, point) in axes.iter().zip(&points) {
        envelope.offer(point, weights, gain);
    }
    // The envelope only falls, so weights that passed once pass for good.
    let mut asked: HashSet<_> = axes.iter().map(|weights| fingerprint(weights)).collect();
    loop {
        driver.report();
        let mut batch = Vec::new();
        while batch.len() < driver.batch_size() {
            match envelope.next_unchecked() {
                Some(weights) => {
                    batch.extend(asked.insert(fingerprint(&weights)).then_some(weights))
                }
                None if envelope.cut_next(&driver.stop) => driver.check_stop()?,
                None => break,
            }
        }
        if batch.is_empty() {
            driver.archive.keep_only(&envelope.extreme_points());
            return Ok(());
        }
        let points = driver.ask(batch.iter().cloned().map(tilted).collect())?;
        for (weights, point) in batch.iter().zip(&points) {
            envelope.offer(point, weights, gain);
        }
    }
}
