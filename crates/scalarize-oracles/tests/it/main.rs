//! Every oracle against brute force.

mod contract;
mod cover;
mod points;
mod tour;
mod tree;
