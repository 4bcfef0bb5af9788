//! Every oracle against brute force.

mod contract;
mod cover;
mod knapsack;
mod path;
mod points;
mod tour;
mod tree;
