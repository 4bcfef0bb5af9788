//! Assignments against enumeration, and large ones against the absence of improving cycles.

use proptest::prelude::*;
use scalarize_core::{Call, Oracle};
use scalarize_oracles::{Assignment, InstanceError};

use crate::contract::{self, Rows};

type Ends = Vec<[usize; 2]>;

fn build(shape: [usize; 2], ends: &Ends, rows: &Rows) -> Result<Assignment, InstanceError> {
    let cells = ends.iter().zip(rows).map(|(&[row, column], costs)| (row, column, costs));
    Assignment::new(shape[0], shape[1], cells)
}

fn is_assignment(shape: [usize; 2], ends: &Ends, cells: &[usize]) -> bool {
    let clash = |a: usize, b: usize| ends[a][0] == ends[b][0] || ends[a][1] == ends[b][1];
    cells.len() == shape[0].min(shape[1])
        && cells.iter().all(|&a| cells.iter().all(|&b| a == b || !clash(a, b)))
}

fn instance() -> impl Strategy<Value = ([usize; 2], Ends, Rows)> {
    (1..=4_usize, 1..=4_usize).prop_flat_map(|(rows, columns)| {
        let full: Ends = (0..rows * columns).map(|at| [at / columns, at % columns]).collect();
        let sparse = prop::collection::vec([0..rows, 0..columns], 1..=12);
        prop_oneof![Just(full), sparse].prop_flat_map(move |ends| {
            (Just([rows, columns]), Just(ends.clone()), contract::rows(ends.len()))
        })
    })
}

proptest! {
    #![proptest_config(contract::config())]

    #[test]
    fn keeps_the_contract((shape, ends, rows) in instance()) {
        let feasible: Vec<_> =
            contract::subsets(ends.len()).filter(|cells| is_assignment(shape, &ends, cells)).collect();
        match build(shape, &ends, &rows) {
            Ok(oracle) => contract::check(&oracle, &rows, &feasible, |x| x.cells().to_vec()),
            Err(error) => prop_assert!(error.is_infeasible() && feasible.is_empty()),
        }
    }

    #[test]
    fn a_warm_start_of_any_scale_changes_no_point((shape, ends, rows) in instance()) {
        let Ok(oracle) = build(shape, &ends, &rows) else { return Ok(()) };
        let objectives = oracle.objectives();
        let axis = |j| (0..objectives).map(|k| f64::from(k == j)).collect::<Vec<_>>();
        let solve = |call| oracle.solve(&call, &mut Default::default()).unwrap();
        let axes: Vec<_> = (0..objectives).map(axis).collect();
        let cold: Vec<_> = axes.iter().map(|weights| solve(Call::new(weights))).collect();
        for (weights, expected) in axes.iter().zip(&cold) {
            for start in &cold {
                let warm = solve(Call::new(weights).starting_from(start.solution()));
                for (&a, &b) in warm.point().iter().zip(expected.point()) {
                    prop_assert!(contract::at_most(a, b) && contract::at_most(b, a));
                }
            }
        }
    }
}

/// Whether moving rows round a cycle, or along a chain to a free column, would cost less.
fn can_improve(columns: usize, ends: &Ends, costs: &[i64], chosen: &[usize]) -> bool {
    let held = |row| *chosen.iter().find(|&&cell| ends[cell][0] == row).unwrap();
    let step = |(cell, &[row, to]): (usize, &[usize; 2])| {
        (ends[held(row)][1], to, costs[cell] - costs[held(row)])
    };
    let steps: Vec<_> = ends.iter().enumerate().map(step).collect();
    let mut distances = vec![0; columns];
    let mut changed = true;
    for _ in 0..=columns {
        changed = false;
        for &(from, to, cost) in &steps {
            if distances[from] + cost < distances[to] {
                (distances[to], changed) = (distances[from] + cost, true);
            }
        }
    }
    let is_free = |column| chosen.iter().all(|&cell| ends[cell][1] != column);
    changed || (0..columns).any(|column| is_free(column) && distances[column] < 0)
}

#[test]
fn long_rows_are_solved_beyond_their_shortlists() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..24 {
        let shape = [60, [60, 75][round % 2]];
        let all = (0..shape[0] * shape[1]).map(|at| [at / shape[1], at % shape[1]]);
        let ends: Ends = all.filter(|_| round % 3 > 0 || rng.u8(..4) > 0).collect();
        // Products make all rows want the same columns.
        let costs = |&[row, column]: &[usize; 2]| {
            [rng.usize(..2 + round * round), row * column + rng.usize(..9)].map(|c| c as f64).into()
        };
        let rows: Rows = ends.iter().map(costs).collect();
        let oracle = build(shape, &ends, &rows).unwrap();
        let (mut scratch, mut last) = (Default::default(), None);
        for weights in [[1.0, 0.0], [50.0, 1.0], [40.0, 1.0], [0.0, 1.0], [1.0, 0.0]] {
            let call = last.iter().fold(Call::new(&weights), Call::starting_from);
            let found = oracle.solve(&call, &mut scratch).unwrap().into_solution();
            let key = |c: &Vec<f64>| {
                (((weights[0] * c[0] + weights[1] * c[1]) as i64) << 34)
                    + ((c[0] as i64) << 18)
                    + c[1] as i64
            };
            let keys: Vec<i64> = rows.iter().map(key).collect();
            assert!(is_assignment(shape, &ends, found.cells()));
            assert!(!can_improve(shape[1], &ends, &keys, found.cells()), "{round}: {weights:?}");
            last = Some(found);
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    let refusal = |shape, ends: Ends| build(shape, &ends, &vec![vec![1.0]; 2]).unwrap_err();
    assert_eq!(refusal([2, 2], vec![[0, 1], [1, 1]]), InstanceError::UnassignedRow { row: 1 });
    let column = InstanceError::UnassignedColumn { column: 1 };
    assert_eq!(refusal([3, 2], vec![[0, 0], [2, 0]]), column);
    let outside = InstanceError::CellOutside { item: 1, rows: 2, columns: 2 };
    assert_eq!(refusal([2, 2], vec![[0, 0], [1, 2]]), outside);
}
