//! What a run owes. Saying nothing, or giving up at once, would pass every check of truth.

use anyhow::{Context, Result, ensure};

use crate::conformance::case::{Demand, Instance, Method, Run};
use crate::conformance::front::{self, Point, Reference, Sense, at_most, same};
use crate::conformance::output::{Guarantee, Output, Status};

/// The status has a cause, and the limits were kept.
pub(super) fn check_status(run: Run, output: &Output) -> Result<()> {
    let (status, calls, solutions) = (output.status, output.calls, output.solutions.len());
    let has_cause = match status {
        Status::Reached => true,
        Status::OracleLimit => matches!(run.method, Method::Adaptive { .. }),
        Status::CallLimit => run.max_calls == Some(calls),
        Status::SolutionLimit => run.max_solutions.is_some(),
    };
    ensure!(has_cause, "nothing explains the status {status:?} after {calls} calls");
    ensure!(run.max_calls.is_none_or(|most| calls <= most), "{calls} calls exceed the limit");
    let few_enough = run.max_solutions.is_none_or(|most| solutions <= most);
    ensure!(few_enough, "{solutions} solutions exceed the limit");
    if let Method::Adaptive { factor: goal } = run.method {
        ensure!(
            status != Status::Reached || certifies(output, goal),
            "{goal} is said to be reached, with factor {:?}",
            output.factor
        );
    }
    Ok(())
}

/// A complete run claims what its theorem promises, and no run claims a theorem that it lacks.
pub(super) fn check_theorem(sense: Sense, run: Run, output: &Output) -> Result<()> {
    let sigma = output.sigma.filter(|_| sense == Sense::Min);
    let objectives = output.objectives.len() as f64;
    if let (Some(sigma), Status::OracleLimit) = (sigma, output.status) {
        check_promised_factor(output, sigma * objectives)?;
    }
    let complete = output.status == Status::Reached;
    let (Some(sigma), Some(epsilon), true) = (sigma, run.method.epsilon(), complete) else {
        ensure!(output.guarantee.is_none(), "a guarantee is given where no theorem applies");
        return Ok(());
    };
    // Thinning voids the theorem, and the result does not tell whether anything was dropped.
    if run.max_solutions.is_some() && output.guarantee.is_none() {
        return Ok(());
    }
    let promise = Guarantee { sigma, sum: sigma * objectives + epsilon };
    let stated = output.guarantee.is_some_and(|stated| {
        front::equal(stated.sigma, promise.sigma) && front::equal(stated.sum, promise.sum)
    });
    ensure!(stated, "the theorem promises {promise:?}, not {:?}", output.guarantee);
    check_promised_factor(output, promise.sum)
}

fn check_promised_factor(output: &Output, promised: f64) -> Result<()> {
    let kept = certifies(output, promised);
    ensure!(kept, "the theorem promises factor {promised}, not {:?}", output.factor);
    Ok(())
}

/// `seen` is the factor that the reference shows.
pub(super) fn check_demand(
    demand: Demand,
    instance: &Instance,
    output: &Output,
    seen: f64,
) -> Result<()> {
    let (factor, calls) = (output.factor, output.calls);
    match demand {
        Demand::Certifies(most) => {
            ensure!(certifies(output, most), "the factor is {factor:?}, not {most} or better");
        }
        Demand::Solutions(count) => {
            let found = output.solutions.len();
            ensure!(found == count, "there are {found} solutions, not {count}");
        }
        Demand::CallsAtMost(most) => ensure!(calls <= most, "{calls} calls, not {most} or fewer"),
        Demand::TightWithin(slack) => {
            let tight = certifies(output, seen + slack);
            ensure!(tight, "the factor {factor:?} is not within {slack} of the true {seen}");
        }
        Demand::Hull => check_hull(instance, output)?,
        Demand::Reached => {
            ensure!(output.status == Status::Reached, "{:?}, not reached", output.status);
        }
        Demand::WholeFront => {
            check_same_points(output, instance.reference.points(), "points of the front")?
        }
    }
    Ok(())
}

fn check_hull(instance: &Instance, output: &Output) -> Result<()> {
    let hull = match &instance.reference {
        Reference::Exact(points) => front::hull(points, instance.problem.sense()),
        Reference::Hull(points) => Some(points.clone()),
        Reference::Attainable(_) => None,
    };
    let hull =
        hull.context("a hull must be published, or come from an exact front with two objectives")?;
    check_same_points(output, &hull, "vertices of the hull")
}

fn check_same_points(output: &Output, wanted: &[Point], kind: &str) -> Result<()> {
    let found = output.points();
    let absent = |from: &[Point], point: &Point| !from.iter().any(|other| same(other, point));
    let missing: Vec<_> = wanted.iter().filter(|y| absent(&found, y)).collect();
    ensure!(missing.is_empty(), "the {kind} {missing:?} are missing");
    let extra: Vec<_> = found.iter().filter(|x| absent(wanted, x)).collect();
    ensure!(extra.is_empty(), "{extra:?} are not {kind}");
    Ok(())
}

fn certifies(output: &Output, most: f64) -> bool {
    output.factor.is_some_and(|factor| at_most(factor, most))
}
