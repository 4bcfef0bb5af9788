//! Measures points against reference points, and tests what is claimed for them.

mod report;
mod scope;
mod subject;

use scalarize_results::Document;

use crate::data::Data;
use crate::error::Result;
use crate::instance::Tables;
use crate::run::Run;
pub use report::Report;
use subject::Subject;

/// Measures a stored result, or a table of points, against the points that it should cover. The request's
/// `factor` is tested too. An empty `reference_point` lies 10% of each range beyond the worst value.
pub fn check(
    subject: impl Into<Data>,
    against: impl Into<Data>,
    reference_point: &[f64],
    run: &Run,
) -> Result<Report> {
    let (subject, against) =
        (Tables::open_one(subject.into(), run)?, Tables::open_one(against.into(), run)?);
    measure(&Subject::read(&subject, run)?, &against, reference_point, run)
}

impl Report {
    /// Like [`check`], for a result in memory.
    pub fn on(
        result: &Document,
        against: impl Into<Data>,
        reference_point: &[f64],
        run: &Run,
    ) -> Result<Self> {
        measure(
            &Subject::of_result(result, run)?,
            &Tables::open_one(against.into(), run)?,
            reference_point,
            run,
        )
    }
}

fn measure(
    subject: &Subject,
    against: &Tables,
    reference_point: &[f64],
    run: &Run,
) -> Result<Report> {
    let reference = subject.read_reference(against, run)?;
    run.note_all(reference.notes());
    Report::new(subject, &Vec::from_iter(reference.rows()), reference_point, run)
}
