//! Worst cases for weighted sums: the instances of Theorems 3.9, 3.10 and 5.1.
//!
//! An [`Instance`] is built in exact rationals, and exists only once its [`Proof`] has been
//! checked. It converts to `f64` points, or to a graph whose efficient solutions have those points.
//!
//! ```
//! use scalarize_core::check::Rational;
//! use scalarize_tightness::Instance;
//!
//! let instance = Instance::theorem_3_9(2, &(Rational::ONE / Rational::from(2)))?;
//! // No weighted sum finds (9, 9), and the others are 16/9 > 2 − 1/2 times worse than it.
//! assert_eq!(instance.to_points()?, [[16.0, 1.0], [1.0, 16.0], [9.0, 9.0]]);
//! assert_eq!(instance.proof().witness().uncovered(), 2);
//! # Ok::<(), scalarize_tightness::TightnessError>(())
//! ```

mod embedding;
mod error;
mod instance;
mod proof;

pub use embedding::Embedding;
pub use error::TightnessError;
pub use instance::Instance;
pub use proof::Proof;
