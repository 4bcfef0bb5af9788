//! The core against brute force on explicit point sets.

mod bisect;
mod checker;
mod driver;
mod grid;
mod support;
