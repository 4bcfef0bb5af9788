//! A child and all that it starts, as a process group that does not outlive us.

use std::io;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The leaders of the groups that are running.
static LEADERS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn leaders() -> MutexGuard<'static, Vec<u32>> {
    LEADERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Group {
    leader: Child,
}

impl Group {
    pub(super) fn spawn(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        // Held across the spawn, so that a signal cannot miss the new group.
        let mut leaders = leaders();
        let leader = command.spawn()?;
        leaders.push(leader.id());
        Ok(Self { leader })
    }

    pub(super) fn take_pipes(&mut self) -> Option<(ChildStdin, ChildStdout)> {
        self.leader.stdin.take().zip(self.leader.stdout.take())
    }

    pub(super) fn has_exited(&mut self) -> bool {
        !matches!(self.leader.try_wait(), Ok(None))
    }

    /// Kills the group once the leader has exited or `grace` is over. Returns the leader's status
    /// if it exited by itself.
    pub(super) fn end(&mut self, grace: Duration) -> Option<ExitStatus> {
        let since = Instant::now();
        while !self.has_exited() && since.elapsed() < grace {
            std::thread::sleep(Duration::from_millis(2));
        }
        let status = self.leader.try_wait().ok().flatten();
        leaders().extract_if(.., |id| *id == self.leader.id()).for_each(kill_group);
        // Either fails only if the leader is gone already.
        let _ = self.leader.kill();
        let _ = self.leader.wait();
        status
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end(Duration::ZERO);
    }
}

/// For a way out that runs no destructors. No program can start afterwards.
pub(crate) fn kill_all_before_exit() {
    let leaders = leaders();
    leaders.iter().copied().for_each(kill_group);
    std::mem::forget(leaders);
}

#[cfg(unix)]
fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = leader.try_into().ok().and_then(Pid::from_raw) {
        // The group may be empty by now.
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Makes the signals that end this process end the programs first.
#[cfg(unix)]
pub(super) fn kill_all_on_termination() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};

    // A handler would undo `nohup`.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let watched = [SIGTERM, SIGQUIT].into_iter().chain(hang_up);
    let mut signals = signal_hook::iterator::Signals::new(watched)?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            kill_all_before_exit();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// `None` where the system does not say.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
fn kill_group(_leader: u32) {}

#[cfg(not(unix))]
pub(super) fn kill_all_on_termination() -> io::Result<()> {
    Ok(())
}
