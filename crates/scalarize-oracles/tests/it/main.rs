//! Every oracle against brute force.

mod contract;
mod cover;
mod knapsack;
mod path;
mod points;
mod search;
mod tour;
mod tree;
