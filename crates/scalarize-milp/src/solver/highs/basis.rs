//! HiGHS's basis, which the `highs` crate does not wrap. A degenerate program is solved four times as fast
//! from a basis as from the values of its vertex.
#![expect(unsafe_code)]

use ::highs::Model;
use highs_sys::{
    Highs_getBasis, Highs_setBasis, HighsInt, kHighsBasisStatusBasic, kHighsStatusError,
};

const BASIC: u8 = kHighsBasisStatusBasic as u8;

/// The status of each column, and then of each of `all_rows`, of which the model holds `rows`.
pub(super) fn of(model: &Model, rows: &[usize], all_rows: usize) -> Option<Vec<u8>> {
    let first_row = model.num_cols();
    let (mut columns, mut held): (Vec<HighsInt>, Vec<HighsInt>) =
        (vec![-1; first_row], vec![-1; model.num_rows()]);
    // SAFETY: it writes at most one number for each column and row of the model.
    unsafe { Highs_getBasis(model.as_ptr(), columns.as_mut_ptr(), held.as_mut_ptr()) };
    let mut basis =
        columns.into_iter().map(|status| u8::try_from(status).ok()).collect::<Option<Vec<_>>>()?;
    basis.resize(first_row + all_rows, BASIC);
    for (row, status) in rows.iter().zip(held) {
        basis[first_row + row] = u8::try_from(status).ok()?;
    }
    Some(basis)
}

/// Starts from a basis that [`of`] gave. HiGHS repairs one that came with other rows.
pub(super) fn set(model: &mut Model, rows: &[usize], basis: &[u8]) -> Option<()> {
    let (columns, all_rows) = basis.split_at_checked(model.num_cols())?;
    let columns: Vec<_> = columns.iter().map(|&status| HighsInt::from(status)).collect();
    let held = rows.iter().map(|&row| all_rows.get(row).map(|&status| HighsInt::from(status)));
    let held = held.collect::<Option<Vec<_>>>().filter(|held| held.len() == model.num_rows())?;
    // SAFETY: it reads one number for each column and row of the model, and checks their values.
    let status = unsafe { Highs_setBasis(model.as_mut_ptr(), columns.as_ptr(), held.as_ptr()) };
    (status != kHighsStatusError).then_some(())
}
