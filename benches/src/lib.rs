//! Instances and workloads, shared by the criterion suite and the table of ratios.

pub mod generate;
pub mod new_york;
pub mod planar;
pub mod road_map;

use std::hint::black_box;

use scalarize::{Call, Oracle, OracleError};

/// Nine weight vectors that trade two objectives off, from 1:9 to 9:1 in units of `scale`.
pub fn weight_spread(scale: &[f64]) -> Vec<[f64; 2]> {
    (1..=9).map(f64::from).map(|share| [share / scale[0], (10.0 - share) / scale[1]]).collect()
}

/// Calls the oracle once for each weight vector.
pub fn sweep<O: Oracle>(
    oracle: &O,
    weights: &[[f64; 2]],
    scratch: &mut O::Scratch,
) -> Result<(), OracleError> {
    for weights in weights {
        black_box(oracle.solve(&Call::new(weights), scratch)?);
    }
    Ok(())
}
