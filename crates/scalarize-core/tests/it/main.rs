//! The core against brute force on explicit point sets.

mod abilities;
mod adaptive;
mod bisect;
mod checker;
mod convex;
mod driver;
mod grid;
mod hints;
mod interface;
mod outside;
mod senses;
mod support;
