//! Weighted sums of a small model without integers, each solved exactly from the call's warm start.
//!
//! The tableau travels with the solution, so an answer depends on the call alone, and not on what its
//! thread solved before. Whatever does not fit a tableau, or has no optimum, is left to
//! [`optimise`](crate::optimise::optimise).

use std::sync::Arc;

use scalarize_core::{Answer, Call};

use crate::exact::Program;
use crate::instance::{Fit, Instance};
use crate::model::Values;
use crate::number::nearest;
use crate::scratch::MilpScratch;
use crate::system::System;
use crate::vertex::{Origin, Vertex};

pub(crate) fn solve(
    instance: &Instance,
    call: &Call<'_, Values>,
    scratch: &mut MilpScratch,
) -> Option<Answer<Values>> {
    scratch.program.take_if(|(owner, _)| *owner != instance.identity);
    let (_, program) = scratch.program.get_or_insert_with(|| {
        // The bounds that tightening implies would each add a row.
        let (system, objectives) = System::stated(&instance.model);
        (instance.identity.clone(), Program::new(&system, &objectives))
    });
    let known =
        call.warm_start().and_then(|values| Some((values, values.1.vertex(&instance.identity)?)));
    let mut tableau = known.map(|(_, vertex)| &vertex.tableau).or(program.first.as_ref())?.clone();
    instance.count_solve();
    if !program.minimise(&mut tableau, call.weights(), known.is_some())? {
        return known.map(|(values, vertex)| Answer::new(values.clone(), &*vertex.point));
    }
    let solution = instance.solution(program.values(&tableau));
    (instance.fit(&solution, &vec![None; solution.point.len()]) == Ok(Fit::Exact)).then_some(())?;
    let point = instance.stated_point(&solution.point);
    let vertex = Vertex { instance: instance.identity.clone(), tableau, point: point.clone() };
    let values = solution.values.iter().map(nearest).collect();
    Some(Answer::new(Values(values, Origin::Exact(Arc::new(vertex))), point))
}
