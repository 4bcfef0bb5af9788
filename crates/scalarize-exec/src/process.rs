//! One running copy of the program. Threads do the reading and writing, so no call can block.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use scalarize_core::{Call, OracleError};

use crate::error::{ErrorKind, ProgramError};
use crate::fields::Said;
use crate::group::Group;
use crate::launch::Launch;
use crate::protocol::{self, Solution, quote};

const LONGEST_LINE_MIB: usize = 64;
/// How often a wait looks at the limits and at the program.
const PULSE: Duration = Duration::from_millis(20);
/// How long a program has to exit once its input is closed.
const GRACE: Duration = Duration::from_secs(2);
/// How long a program that broke down has to exit, so that its own status can be reported.
const SHORT_GRACE: Duration = Duration::from_millis(200);

/// One running copy of a [`Program`](crate::Program). Dropping it ends the copy.
pub struct Process {
    launch: Launch,
    objectives: usize,
    group: Group,
    /// Dropping it closes the program's input.
    requests: Option<Sender<String>>,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Process {
    pub(crate) fn start(launch: Launch, objectives: usize) -> io::Result<Self> {
        let mut process = Command::new(&launch.program);
        process.args(&launch.args).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut group = Group::spawn(&mut process)?;
        let (stdin, stdout) = group.take_pipes().ok_or(io::ErrorKind::BrokenPipe)?;
        let (requests, to_write) = mpsc::channel();
        let (chunks, output) = mpsc::sync_channel(4);
        thread::Builder::new().spawn(move || write_lines(stdin, &to_write))?;
        thread::Builder::new().spawn(move || read_chunks(stdout, &chunks))?;
        Ok(Self { launch, objectives, group, requests: Some(requests), output, unread: Vec::new() })
    }

    /// After an error the program is gone.
    pub(crate) fn ask(
        &mut self,
        call: &Call<'_, Solution>,
        request: &str,
    ) -> Result<Said<Solution>, OracleError> {
        self.unread.extend(self.output.try_recv().unwrap_or_default());
        if !self.unread.is_empty() {
            return Err(
                self.fail(ErrorKind::Protocol, &format!("wrote {} unasked", quote(&self.unread)))
            );
        }
        if let Some(requests) = &self.requests {
            // A program that has closed its input is found out by its output.
            let _ = requests.send(format!("{request}\n"));
        }
        let line = self.next_line(call, request)?;
        protocol::answer(&line, self.objectives).map_err(|(kind, deed)| {
            // What follows a stray line may be the answer that was due, and so is no surplus.
            self.unread.clear();
            self.fail(kind, &deed)
        })
    }

    fn next_line(
        &mut self,
        call: &Call<'_, Solution>,
        request: &str,
    ) -> Result<Vec<u8>, OracleError> {
        let asked = Instant::now();
        let mut has_exited = false;
        loop {
            match self.output.recv_timeout(if has_exited { SHORT_GRACE } else { PULSE }) {
                Ok(chunk) => {
                    let end = chunk.iter().position(|&byte| byte == b'\n');
                    let end = end.map(|end| self.unread.len() + end);
                    self.unread.extend(chunk);
                    if let Some(end) = end {
                        return Ok(self.unread.drain(..=end).collect());
                    }
                }
                // What it started may hold the pipe open after its own end.
                Err(RecvTimeoutError::Timeout) if !has_exited => {
                    has_exited = self.group.has_exited();
                }
                Err(_) => {
                    let deed = self.silence("ended its output without an answer");
                    return Err(self.fail(ErrorKind::Ended, &deed));
                }
            }
            if self.unread.len() > LONGEST_LINE_MIB << 20 {
                let deed = self.silence(&format!("gave no line end in {LONGEST_LINE_MIB} MiB"));
                return Err(self.fail(ErrorKind::Protocol, &deed));
            }
            if call.should_stop() {
                let deed = self.silence(&format!("had not answered {request} when the run ended"));
                let account = self.end(&deed, Duration::ZERO);
                (self.launch.warn)(&account);
                return Err(OracleError::Stopped);
            }
            if self.launch.timeout.is_some_and(|timeout| asked.elapsed() > timeout) {
                let name = &self.launch.timeout_name;
                let deed = self.silence(&format!("did not answer within {name} (does it flush?)"));
                return Err(self.fail(ErrorKind::Timeout, &deed));
            }
        }
    }

    /// Adds the unfinished line, if there is one.
    fn silence(&mut self, deed: &str) -> String {
        match std::mem::take(&mut self.unread).as_slice() {
            [] => deed.into(),
            part => format!("{deed}, after writing {}", quote(part)),
        }
    }

    fn fail(&mut self, kind: ErrorKind, deed: &str) -> OracleError {
        OracleError::failed(ProgramError::new(kind, self.end(deed, SHORT_GRACE)))
    }

    fn end(&mut self, deed: &str, grace: Duration) -> String {
        self.requests = None;
        let ending = match self.group.end(grace) {
            Some(status) => status.to_string(),
            None => "it was still running, and was killed".into(),
        };
        format!("the program {:?} {deed} ({ending})", self.launch.program)
    }

    /// Reads what the program wrote beyond its answers, until its output ends or time is up.
    fn read_rest(&mut self, until: Instant) {
        while self.unread.len() <= LONGEST_LINE_MIB << 20 && Instant::now() < until {
            match self.output.recv_timeout(PULSE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(RecvTimeoutError::Timeout) if !self.group.has_exited() => {}
                Err(_) => break,
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let was_sound = self.requests.take().is_some();
        if was_sound || !self.unread.is_empty() {
            let until = Instant::now() + GRACE;
            self.read_rest(until);
            self.group.end(until.saturating_duration_since(Instant::now()));
        }
        let Launch { program, surplus, warn, .. } = &self.launch;
        let mut lines = self.unread.split(|&byte| byte == b'\n');
        if let Some(line) = lines.find(|line| protocol::answer(line, self.objectives).is_ok()) {
            let message =
                format!("the program {program:?} wrote an answer too many, {}", quote(line));
            surplus.get_or_init(|| ProgramError::new(ErrorKind::Surplus, message));
        } else if was_sound && !self.unread.trim_ascii().is_empty() {
            warn(&format!("after its last answer, {program:?} wrote {}", quote(&self.unread)));
        }
    }
}

fn write_lines(mut input: ChildStdin, lines: &Receiver<String>) -> io::Result<()> {
    lines.iter().try_for_each(|line| input.write_all(line.as_bytes()))
}

fn read_chunks(output: ChildStdout, chunks: &SyncSender<Vec<u8>>) {
    let mut output = BufReader::with_capacity(1 << 16, output);
    loop {
        let chunk = match output.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok([]) | Err(_) => return,
            Ok(chunk) => chunk.to_vec(),
        };
        output.consume(chunk.len());
        if chunks.send(chunk).is_err() {
            return;
        }
    }
}
