//! Every solver against enumeration and against fronts known in closed form.

mod continuous;
mod integer;
mod large;
mod scales;
mod shortcuts;

use scalarize_milp::{Milp, Model, Solver};

/// The model with enough idle rows to count as large.
fn padded(model: &Model) -> Model {
    let mut large = model.clone();
    let idle: Vec<_> =
        (0..50).map(|i| (large.continuous(format!("idle{i}"), 0.0..=0.0), 1.0)).collect();
    (0..41).for_each(|i| large.constrain(format!("idle{i}"), idle.iter().copied(), ..=1.0));
    large
}

/// An oracle for the model, which is small and so rarely reaches a solver, and then one for each solver
/// that is built in, with the model padded.
fn oracles(model: &Model) -> impl Iterator<Item = Milp> + use<> {
    let solvers = [
        Solver::Microlp,
        #[cfg(feature = "highs")]
        Solver::Highs,
    ];
    let large = Milp::new(padded(model)).unwrap();
    [Milp::new(model.clone()).unwrap()]
        .into_iter()
        .chain(solvers.map(|solver| large.clone().with_solver(solver)))
}
