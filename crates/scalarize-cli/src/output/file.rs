//! Output files: checked before a run, and replaced in one step after it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::NamedTempFile;

const MOST_LINKS: usize = 40;

/// The files that were made to be renamed. Their names are random, so no other file takes one later.
static STAGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the files that are half written, and lets no more be made.
pub(crate) fn discard_staged_before_exit() {
    let staged = STAGED.lock().unwrap_or_else(PoisonError::into_inner);
    staged.iter().for_each(|path| drop(fs::remove_file(path)));
    std::mem::forget(staged);
}

/// The files that a command is to write.
#[derive(Clone, Default)]
pub(crate) struct Files {
    pub(crate) output: Option<PathBuf>,
    pub(crate) plot: Option<PathBuf>,
    pub(crate) report: Option<PathBuf>,
    pub(crate) map: Option<PathBuf>,
}

impl Files {
    /// Fails unless each can be written, and no two are the same.
    pub(crate) fn check(&self) -> Result<()> {
        for (place, (option, path)) in self.given().enumerate() {
            ensure!(!is_dash(path), "{option} needs a file: standard output is for the result");
            try_out(path).with_context(|| format!("{option}: cannot write {}", path.display()))?;
            for (earlier, other) in self.given().take(place) {
                let is_same = is_same_file(path, other);
                ensure!(!is_same, "{option} {} would overwrite {earlier}", path.display());
            }
        }
        Ok(())
    }

    /// Fails if one of them is `kept`, which messages call `role`.
    pub(crate) fn spare(&self, role: &str, kept: &Path) -> Result<()> {
        self.given().try_for_each(|(option, path)| {
            let is_same = if is_dash(kept) { is_stdin(path) } else { is_same_file(path, kept) };
            let (path, kept) = (path.display(), kept.display());
            ensure!(!is_same, "{option} {path} would overwrite the {role} {kept}");
            Ok(())
        })
    }

    fn given(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        [("--output", &self.output), ("--plot", &self.plot), ("--report", &self.report)]
            .into_iter()
            .chain([("--map", &self.map)])
            .filter_map(|(option, path)| Some((option, path.as_deref()?)))
    }
}

/// The file that `--output` names: none for `-`.
pub(crate) fn unless_stdout(output: Option<PathBuf>) -> Option<PathBuf> {
    output.filter(|path| !is_dash(path))
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

fn is_stdin(path: &Path) -> bool {
    path.is_file() && matches!((Handle::from_path(path), Handle::stdin()), (Ok(a), Ok(b)) if a == b)
}

fn try_out(path: &Path) -> io::Result<()> {
    // A pipe is left alone: its reader would take the closing for the end.
    regular_file(path)?.map_or(Ok(()), |target| stage(&target).map(drop))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    // Comparing opens both, which would disturb a pipe.
    if a.is_file() && b.is_file() {
        return same_file::is_same_file(a, b).unwrap_or(false);
    }
    matches!((regular_file(a), regular_file(b)), (Ok(Some(a)), Ok(Some(b))) if a == b)
}

/// The file, existing or not, that `path` leads to. `None` for a device, pipe or open descriptor.
fn regular_file(path: &Path) -> io::Result<Option<PathBuf>> {
    let is_folder = || io::Error::other("it names a folder");
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => return Err(is_folder()),
        Ok(found) if !found.is_file() => return Ok(None),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ if path.to_string_lossy().ends_with(path::is_separator) => return Err(is_folder()),
        _ => {}
    }
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (folder, name) = path.parent().zip(path.file_name()).ok_or_else(is_folder)?;
        let folder = folder.canonicalize().map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::other(format!("no folder {}", folder.display())),
            _ => error,
        })?;
        // `/dev/stdout` leads through here, perhaps to a file that the shell holds open.
        if (folder.starts_with("/proc") || folder.starts_with("/dev/fd")) && path.exists() {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

/// An empty file beside `target`, with its permissions.
fn stage(target: &Path) -> io::Result<NamedTempFile> {
    // Renaming alone would replace a write-protected file.
    let permissions = match OpenOptions::new().write(true).open(target) {
        Ok(existing) => Some(existing.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let create = |path: &Path| File::create_new(path);
    let folder = target.parent().unwrap_or(target);
    let mut all = STAGED.lock().unwrap_or_else(PoisonError::into_inner);
    let staged = tempfile::Builder::new().prefix(".scalarize-").make_in(folder, create)?;
    all.retain(|path| path.exists());
    all.push(staged.path().into());
    permissions.map_or(Ok(()), |kept| staged.as_file().set_permissions(kept))?;
    Ok(staged)
}

enum Channel {
    Staged { file: NamedTempFile, target: PathBuf },
    Direct(Box<dyn Write + Send>),
}

impl Channel {
    fn open(path: &Path) -> io::Result<Self> {
        Ok(match regular_file(path)? {
            Some(target) => Self::Staged { file: stage(&target)?, target },
            None => Self::Direct(Box::new(OpenOptions::new().append(true).open(path)?)),
        })
    }

    fn stdout() -> Self {
        Self::Direct(Box::new(io::stdout()))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Staged { file, .. } => file.as_file_mut(),
            Self::Direct(stream) => stream,
        }
    }

    fn commit(&mut self) -> io::Result<()> {
        match self {
            Self::Staged { file, target } => {
                file.as_file().sync_all()?;
                fs::rename(file.path(), target)
            }
            Self::Direct(stream) => stream.flush(),
        }
    }
}

/// Replaces a file, or leaves it as it was.
pub(crate) fn replace(path: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    let outcome = Channel::open(path).and_then(|mut channel| {
        channel.writer().write_all(content.as_ref())?;
        channel.commit()
    });
    unless_reader_left(outcome).with_context(|| format!("cannot write {}", path.display()))
}

/// Where a result goes. If its file fails, standard output takes over, so that no work is lost.
pub(crate) struct Sink<'a> {
    /// The file, until it fails.
    path: Option<&'a Path>,
    channel: Channel,
    failure: Option<anyhow::Error>,
}

impl<'a> Sink<'a> {
    /// Lets `fill` write a result to `path`, or else to standard output.
    pub(crate) fn fill(
        path: Option<&'a Path>,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> Result<()> {
        let mut sink = Self { path, channel: Channel::stdout(), failure: None };
        let opened = path.map_or(Ok(()), |path| Channel::open(path).map(|to| sink.channel = to));
        let outcome = (opened.or_else(|error| sink.fall_back(error)))
            .and_then(|()| fill(&mut sink))
            .and_then(|()| sink.channel.commit().or_else(|error| sink.fall_back(error)));
        unless_reader_left(outcome).context("cannot write to standard output")?;
        sink.failure.map_or(Ok(()), Err)
    }

    fn fall_back(&mut self, error: io::Error) -> io::Result<()> {
        let is_fault = !matches!(error.kind(), ErrorKind::BrokenPipe | ErrorKind::Interrupted);
        let Some(path) = self.path.take_if(|_| is_fault) else { return Err(error) };
        let remark = format!("cannot write {}, so standard output has the result", path.display());
        self.failure = Some(anyhow::Error::new(error).context(remark));
        if let Channel::Staged { mut file, .. } =
            std::mem::replace(&mut self.channel, Channel::stdout())
        {
            file.rewind()?;
            io::copy(&mut file, self.channel.writer())?;
        }
        self.flush()
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.channel.writer().write(bytes).or_else(|error| {
            self.fall_back(error)?;
            self.channel.writer().write(bytes)
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.channel.writer().flush()
    }
}

/// A reader that has left, such as `head`, is no error.
fn unless_reader_left(outcome: io::Result<()>) -> io::Result<()> {
    outcome.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
