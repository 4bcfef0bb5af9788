//! Any program as an oracle.
//!
//! A [`Program`] is started without a shell, and stays up. For each line `{"weights": [..]}` on
//! its standard input it writes one line to its standard output, and flushes. That line is a JSON
//! object with a `point` and perhaps a `solution`, a `bound` and a `margin`, as in an
//! [`Answer`](scalarize_core::Answer), or else with an `error`.
//!
//! ```
//! # #[cfg(unix)] {
//! use scalarize_core::Adaptive;
//! use scalarize_exec::Program;
//!
//! let script = r#"while read weights; do echo '{"point": [2, 6], "solution": "b"}'; done"#;
//! let program = Program::new("sh", 2).with_args(["-c", script]).exact();
//! let front = Adaptive::factor(1.01).run(&program)?;
//! program.check_answer_count()?;
//! assert_eq!(front.tradeoffs()[0].solution().get(), r#""b""#);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
/// It is shared with `scalarize-problems` and the Python package, and is no stable interface.
#[doc(hidden)]
pub mod fields;
mod group;
mod launch;
mod process;
mod program;
mod protocol;

pub use error::{ErrorKind, ProgramError};
pub use group::kill_all_before_exit;
pub use process::Process;
pub use program::Program;
pub use protocol::Solution;
