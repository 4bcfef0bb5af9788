//! An elimination order of small width, by the rule of least degree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most neighbours that a vertex may have when it goes. Its table then takes 16 MiB.
pub(super) const MAX_WIDTH: usize = 20;

/// The order in which vertices go, each joining its neighbours into a clique.
pub(super) struct Elimination {
    pub(super) order: Vec<u32>,
    /// Each vertex's neighbours at the time when it goes.
    pub(super) scopes: Vec<Vec<u32>>,
}

impl Elimination {
    /// Takes the size of each table from `budget`, and gives up at the first that does not fit.
    pub(super) fn new(vertices: usize, edges: &[[u32; 2]], budget: &mut usize) -> Option<Self> {
        // Sorted lists, which keep vertices that have gone: removing them from a hub's is slow.
        let mut lists = vec![Vec::new(); vertices];
        for &[a, b] in edges {
            lists[a as usize].push(b);
            lists[b as usize].push(a);
        }
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        let mut degrees: Vec<usize> = lists.iter().map(Vec::len).collect();
        let mut queue = vec![BinaryHeap::new(); MAX_WIDTH + 1];
        let offer = |queue: &mut [BinaryHeap<_>], degree: usize, vertex: usize| {
            queue.get_mut(degree).into_iter().for_each(|heap| heap.push(Reverse(vertex as u32)));
        };
        (0..vertices).for_each(|vertex| offer(&mut queue, degrees[vertex], vertex));
        let (mut gone, mut order) = (vec![false; vertices], Vec::with_capacity(vertices));
        while order.len() < vertices {
            let degree = queue.iter().position(|heap| !heap.is_empty())?;
            let vertex = queue[degree].pop()?.0 as usize;
            if gone[vertex] || degrees[vertex] != degree {
                continue;
            }
            *budget = budget.checked_sub(1 << degree)?;
            gone[vertex] = true;
            order.push(vertex as u32);
            let mut scope = std::mem::take(&mut lists[vertex]);
            scope.retain(|&other| !gone[other as usize]);
            for &neighbour in &scope {
                let (list, degree) =
                    (&mut lists[neighbour as usize], &mut degrees[neighbour as usize]);
                let before = *degree;
                *degree -= 1;
                for &other in scope.iter().filter(|&&other| other != neighbour) {
                    if let Err(place) = list.binary_search(&other) {
                        list.insert(place, other);
                        *degree += 1;
                    }
                }
                if *degree != before {
                    offer(&mut queue, *degree, neighbour as usize);
                }
            }
            lists[vertex] = scope;
        }
        Some(Self { order, scopes: lists })
    }
}
