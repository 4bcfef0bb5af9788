//! A task as a solver's work, with few and cheap solves.
//!
//! If the solver can resolve the model, that is one [`climb`] up the ladder. If not, most often for a big
//! M, the best solution so far bounds the variables, which shrinks each M. Where that is not enough, the
//! model is divided on the integers of the row at fault: once they are fixed, the row has no M.

mod ladder;
mod pool;

pub(crate) use ladder::{Verdict, climb};
pub(crate) use pool::Pool;

use crate::instance::Instance;
use crate::number::{Rational, binary, nearest, size};
use crate::solver::Link;
use crate::system::{Kind, Part, Range, System};
use crate::task::{Outcome, SMALL_DOUBT, Settings, TOLERABLE_DOUBT, Task, Weakness, allowance};

/// The parts that a model may be divided into at effort 0. Each further effort has four times as many,
const PARTS: u64 = 16;
/// up to this many.
const MOST_PARTS: u64 = 4096;

pub(crate) fn optimise(
    instance: &Instance,
    settings: &Settings,
    task: Task<'_>,
    link: &mut Link<'_>,
) -> Outcome {
    let Some((system, form)) = &instance.reduced else { return Outcome::infeasible() };
    let mut pool = Pool::new(instance, task);
    let mut verdict = match form.limits(task.limits) {
        Ok(limits) => climb(&mut pool, form, (&limits, task.start), settings, link),
        Err(part) => {
            let weakness = Some(Weakness::Unresolved(part));
            Verdict { bound: f64::NEG_INFINITY, weakness, ..Verdict::default() }
        }
    };
    if matches!(verdict.weakness, Some(Weakness::Unresolved(_))) {
        verdict.has_no_ties = false;
        divide(&mut pool, system, &mut verdict, settings, link);
    }
    let Verdict { bound, vertex, way, has_no_ties, is_unbounded, is_unfinished, weakness, .. } =
        verdict;
    let weakness = weakness.filter(|_| !pool.is_closed_by(bound, TOLERABLE_DOUBT));
    let bound = if bound > pool.ceiling() { f64::INFINITY } else { pool.raised(bound) };
    let (best, others) = pool.finish();
    let best = best.map(|best| {
        let shortfall = task.sum(&best.point) - bound;
        (best, shortfall.max(0.0))
    });
    Outcome {
        best,
        others,
        vertex,
        way,
        bound: Some(bound),
        has_no_ties,
        is_unbounded,
        is_unfinished,
        weakness,
    }
}

/// Some integers' ranges, and a bound for the solutions within them.
struct Piece {
    ranges: Vec<(usize, Range)>,
    bound: f64,
}

fn divide(
    pool: &mut Pool<'_>,
    system: &System,
    whole: &mut Verdict,
    settings: &Settings,
    link: &mut Link<'_>,
) {
    let (instance, task) = (pool.instance, pool.task);
    let allowed = task.effort.map_or(MOST_PARTS, |e| allowance(PARTS, e).min(MOST_PARTS));
    let (objective, no_limits) =
        (instance.weighted_sum(task.weights), vec![f64::INFINITY; task.limits.len()]);
    let (mut open, mut settled) =
        (vec![Piece { ranges: Vec::new(), bound: whole.bound }], f64::INFINITY);
    whole.is_unfinished = false;
    for _ in 0..allowed {
        // Depth first until there is a solution, and then the least bound first.
        if pool.best.is_some() {
            open.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        }
        let is_open = |piece: &mut Piece| {
            !pool.is_closed_by(piece.bound, SMALL_DOUBT) && !(link.should_stop)()
        };
        let Some(Piece { ranges, bound }) = open.pop_if(is_open) else { break };
        let narrowed = |pool: &Pool<'_>, ranges: &[(usize, Range)]| {
            let mut piece = system.clone();
            ranges.iter().for_each(|(at, range)| piece.ranges[*at] = range.clone());
            let most = pool.size().map(|size| binary(pool.least() + SMALL_DOUBT * size));
            instance.narrowed(piece, task.limits, most.as_ref().map(|most| (&objective, most)))
        };
        let Some(piece) = narrowed(pool, &ranges) else { continue };
        let had_solution = pool.best.is_some();
        let verdict = climb(pool, &instance.form(&piece), (&no_limits, None), settings, link);
        let bound = bound.max(verdict.bound);
        let Some(Weakness::Unresolved(part)) = verdict.weakness else {
            (settled, whole.is_unfinished) =
                (settled.min(bound), whole.is_unfinished || verdict.is_unfinished);
            continue;
        };
        whole.weakness = verdict.weakness;
        if let Some(guess) = &verdict.guess {
            // With the integers fixed in fractions, no M is left to spoil the rest.
            let integers = (0..guess.len()).filter(|&at| piece.kinds[at] == Kind::Integer);
            let fixed = integers
                .map(|at| (at, Range::at(piece.ranges[at].clamp(binary(guess[at].round())))));
            if let Some(rest) = narrowed(pool, &fixed.collect::<Vec<_>>()) {
                climb(pool, &instance.form(&rest), (&no_limits, None), settings, link);
            }
        }
        if pool.best.is_some() && !had_solution {
            open.push(Piece { ranges, bound });
        } else if let Some((at, halves)) = halves(&piece, part, verdict.guess.as_deref()) {
            let with = |half| ranges.iter().cloned().chain([(at, half)]).collect();
            open.extend(halves.map(|half| Piece { ranges: with(half), bound }));
        } else {
            settled = settled.min(bound);
        }
    }
    // The pieces hold only the solutions that are as good as the best.
    let least = open.iter().fold(settled.min(pool.least()), |least, piece| least.min(piece.bound));
    whole.bound = whole.bound.max(least);
    whole.is_unfinished |= !open.is_empty() && allowed < MOST_PARTS;
    if pool.is_closed_by(whole.bound, SMALL_DOUBT) {
        (whole.is_unfinished, whole.weakness) = (false, None);
    }
}

/// An integer to divide on, and two ranges that divide its own. The one that is nearer to `guess` comes last.
/// The best is one that `guess` has between whole numbers, and next one of `part` with a large coefficient.
fn halves(system: &System, part: Part, guess: Option<&[f64]>) -> Option<(usize, [Range; 2])> {
    let value = |at: usize| system.ranges[at].clamp(binary(guess.map_or(0.0, |guess| guess[at])));
    let open = (0..system.kinds.len())
        .filter(|&at| system.kinds[at] == Kind::Integer && system.ranges[at].only().is_none());
    let terms = system.rows.iter().find(|row| row.origin == part).map_or(&[][..], |row| &row.terms);
    let coefficient = |at: usize| {
        terms.binary_search_by_key(&at, |term| term.0).ok().map(|place| size(&terms[place].1))
    };
    let is_fractional =
        |at: usize| (nearest(&value(at)) - nearest(&value(at)).round()).abs() > 1e-6;
    let at = open.max_by_key(|&at| (is_fractional(at), coefficient(at), !value(at).is_int()))?;
    let (range, value) = (&system.ranges[at], value(at));
    let last = Rational::from(value.floor())
        - Rational::from(u8::from(range.upper.as_ref() == Some(&value)));
    let is_upper_nearer = nearest(&(&value - &last)) > 0.5;
    let above = Range { lower: Some(&last + Rational::ONE), upper: range.upper.clone() };
    let below = Range { lower: range.lower.clone(), upper: Some(last) };
    Some((at, if is_upper_nearer { [below, above] } else { [above, below] }))
}
