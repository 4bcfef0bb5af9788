//! Parallel work whose texts are written in the order of the jobs.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Condvar, Mutex};

const POISONED: &str = "another thread panicked";

struct Queue<W> {
    out: W,
    next: usize,
    waiting: BTreeMap<usize, String>,
    bytes: usize,
    error: Option<io::Error>,
}

impl<W: FnMut(&str) -> io::Result<()>> Queue<W> {
    fn add(&mut self, place: usize, text: String) {
        self.bytes += text.len();
        self.waiting.insert(place, text);
        while self.error.is_none()
            && let Some(text) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            self.bytes -= text.len();
            self.error = (self.out)(&text).err();
        }
    }
}

/// Threads run ahead of a slow job until the texts that wait for it exceed `most_bytes`.
pub(super) fn write<Job>(
    jobs: impl Iterator<Item = Job> + Send,
    threads: usize,
    most_bytes: usize,
    out: impl FnMut(&str) -> io::Result<()> + Send,
    work: impl Fn(Job) -> String + Sync,
) -> io::Result<()> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Mutex::new(Queue { out, next: 0, waiting: BTreeMap::new(), bytes: 0, error: None });
    let has_room = Condvar::new();
    let next_job = || jobs.lock().expect(POISONED).next();
    let worker = || {
        while let Some((place, job)) = next_job() {
            let text = work(job);
            let mut queue = queue.lock().expect(POISONED);
            queue.add(place, text);
            has_room.notify_all();
            let is_full = |queue: &mut Queue<_>| queue.bytes > most_bytes && queue.error.is_none();
            if has_room.wait_while(queue, is_full).expect(POISONED).error.is_some() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        // If the system refuses a thread, those that it granted do the work.
        let spawn = |_: &usize| std::thread::Builder::new().spawn_scoped(scope, worker).is_ok();
        (1..threads).take_while(spawn).for_each(drop);
        worker();
    });
    queue.into_inner().expect(POISONED).error.map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::sync::Barrier;

    #[test]
    fn order_is_kept_while_threads_run_ahead_or_wait_for_room() {
        // The first job ends only once `last` has begun.
        for (most_bytes, last) in [(1000, 99), (0, 1)] {
            let (mut out, meeting) = (Vec::new(), Barrier::new(2));
            let work = |job: usize| {
                if job == 0 || job == last {
                    meeting.wait();
                }
                format!("{job} ")
            };
            let write = |text: &str| out.write_all(text.as_bytes());
            super::write(0..100, 2, most_bytes, write, work).unwrap();
            assert_eq!(out, (0..100).map(|job| format!("{job} ")).collect::<String>().as_bytes());
        }
    }
}
