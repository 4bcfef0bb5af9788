//! Output files: checked before a run, and replaced in one step after it. They are shared with the
//! command, and are no stable interface.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::error::{Context, Result};

const MOST_LINKS: usize = 40;

/// The files that were made to be renamed. Their names are random, so no other file takes one later.
static STAGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes the files that are half written, and lets no more be made.
pub fn discard_staged_before_exit() {
    let staged = STAGED.lock().unwrap_or_else(PoisonError::into_inner);
    staged.iter().for_each(|path| drop(fs::remove_file(path)));
    std::mem::forget(staged);
}

/// The files that a run is to write.
#[derive(Clone, Debug)]
pub(crate) struct Files {
    pub(crate) output: Option<PathBuf>,
    pub(crate) plot: Option<PathBuf>,
    pub(crate) report: Option<PathBuf>,
    pub(crate) map: Option<PathBuf>,
    pub(crate) spelling: fn(&str, Option<&str>) -> String,
}

impl Files {
    /// Fails unless each can be written, and no two are the same.
    pub(crate) fn check(&self) -> Result<()> {
        for (place, (option, path)) in self.given().enumerate() {
            ensure!(!is_dash(path), "{option} needs a file: standard output is for the result");
            try_out(path).context(format_args!("{option}: cannot write {}", path.display()))?;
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

    fn given(&self) -> impl Iterator<Item = (String, &Path)> {
        [("output", &self.output), ("plot", &self.plot), ("report", &self.report)]
            .into_iter()
            .chain([("map", &self.map)])
            .filter_map(|(option, path)| Some(((self.spelling)(option, None), path.as_deref()?)))
    }
}

/// The file that an output names: none for `-`.
pub fn unless_stdout(output: Option<PathBuf>) -> Option<PathBuf> {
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

/// A file that takes the place of another once it is whole, or a stream that is written as it is.
pub struct Channel(Kind);

enum Kind {
    Staged { file: NamedTempFile, target: PathBuf },
    Direct(Box<dyn Write + Send>),
}

impl Channel {
    /// The way to `path`.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(match regular_file(path)? {
            Some(target) => Self(Kind::Staged { file: stage(&target)?, target }),
            None => Self::direct(OpenOptions::new().append(true).open(path)?),
        })
    }

    /// The way to a stream.
    pub fn direct(stream: impl Write + Send + 'static) -> Self {
        Self(Kind::Direct(Box::new(stream)))
    }

    /// What takes the bytes.
    pub fn writer(&mut self) -> &mut dyn Write {
        match &mut self.0 {
            Kind::Staged { file, .. } => file.as_file_mut(),
            Kind::Direct(stream) => stream,
        }
    }

    /// Puts a file in its place.
    pub fn commit(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Kind::Staged { file, target } => {
                file.as_file().sync_all()?;
                fs::rename(file.path(), target)
            }
            Kind::Direct(stream) => stream.flush(),
        }
    }

    /// Gives up a file, and passes on what it holds.
    pub fn divert(self, to: &mut dyn Write) -> io::Result<()> {
        let Kind::Staged { mut file, .. } = self.0 else { return Ok(()) };
        file.rewind()?;
        io::copy(&mut file, to).map(drop)
    }
}

/// Replaces a file by what `fill` writes, or leaves it as it was.
pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let outcome = Channel::open(path).and_then(|mut channel| {
        fill(channel.writer())?;
        channel.commit()
    });
    unless_reader_left(outcome).context(format_args!("cannot write {}", path.display()))
}

/// A reader that has left, such as `head`, is no error.
pub fn unless_reader_left(outcome: io::Result<()>) -> io::Result<()> {
    outcome.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
