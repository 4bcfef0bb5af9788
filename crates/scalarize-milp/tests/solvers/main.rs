//! Every solver against enumeration and against fronts known in closed form.

mod continuous;
mod integer;
mod scales;

use scalarize_milp::{Milp, Model, Solver};

/// An oracle for each solver that is built in.
fn oracles(model: &Model) -> impl Iterator<Item = Milp> {
    let solvers = [
        Solver::Microlp,
        #[cfg(feature = "highs")]
        Solver::Highs,
    ];
    solvers.into_iter().map(|solver| Milp::new(model.clone()).unwrap().with_solver(solver))
}
