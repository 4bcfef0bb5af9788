//! Every oracle against brute force.

mod assignment;
mod baker;
mod contract;
mod cover;
mod cut;
mod domination;
mod formula;
mod hierarchy;
mod k_center;
mod k_tree;
mod knapsack;
mod matching;
mod path;
mod planar_tour;
mod points;
mod scope;
mod search;
mod stops;
mod threads;
mod tour;
mod tree;
mod walk;
