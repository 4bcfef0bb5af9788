//! Installs the Python package as users do, in new environments away from the checkout, and tests it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::cargo;

const PACKAGE: &str = "crates/scalarize-py";
const SMOKE_TEST: &str =
    "import scalarize; assert scalarize.points([[1, 2], [2, 1]], factor=1).verify()";

/// A virtual environment, and how the package is built for it.
struct Environment<'a> {
    folder: PathBuf,
    target: &'a Path,
    build_options: &'a [String],
}

impl Environment<'_> {
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.folder.join("bin").join(program));
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", self.target);
        command.env("MATURIN_PEP517_ARGS", self.build_options.join(" "));
        command
    }

    fn install(&self, requirement: &str) -> Result<()> {
        let pip = ["install", "--quiet", "--disable-pip-version-check", requirement];
        cargo::run(self.command("pip").args(pip))
    }

    fn try_package(&self) -> Result<()> {
        cargo::run(self.command("python").args(["-c", SMOKE_TEST]))?;
        cargo::run(self.command("scalarize").args(["demo", "--output", "demo.txt"]))
    }
}

/// More tests for the interpreter that has the wheel.
pub(crate) type Further<'a> = &'a dyn Fn(&Path) -> Result<()>;

/// `profile` are cargo's settings for a quick build in `target`.
pub(crate) fn run(
    checkout: &Path,
    target: &Path,
    profile: &[String],
    further: Further<'_>,
) -> Result<()> {
    let outside = tempfile::tempdir()?;
    let build_options = [&["--profile=dev".into()], profile].concat();
    let python = env::var_os("PYTHON").unwrap_or("python3".into());
    let new_with = |python: &OsStr, name: &str| {
        let folder = outside.path().join(name);
        cargo::run(Command::new(python).args(["-m", "venv"]).arg(&folder))?;
        anyhow::Ok(Environment { folder, target, build_options: &build_options })
    };
    let new = |name| new_with(&python, name);
    let (package, wheels) = (checkout.join(PACKAGE), outside.path().join("wheels"));

    let from_path = new("from-path")?;
    from_path.install(&package.to_string_lossy())?;
    from_path.try_package()?;
    println!("ok: pip installs the package from its folder");

    let tested = new("from-wheel")?;
    let mut build = tested.command("pip");
    cargo::run(
        build.args(["wheel", "--quiet", "--no-deps", "--wheel-dir"]).arg(&wheels).arg(&package),
    )?;
    let wheel = fs::read_dir(&wheels)?.next().context("pip built no wheel")??.path();
    tested.install(&format!("{}[test]", wheel.display()))?;
    for arguments in [&["check"][..], &["format", "--check"]] {
        let folders = [PACKAGE, "benches/python.py", "benches/conversion.py", "benches/models.py"];
        cargo::run(tested.command("ruff").args(arguments).args(folders).current_dir(checkout))?;
    }
    cargo::run(
        tested
            .command("mypy")
            .args([
                "python",
                "examples",
                "../../benches/python.py",
                "../../benches/conversion.py",
                "../../benches/models.py",
            ])
            .current_dir(&package),
    )?;
    cargo::run(tested.command("pytest").arg("--quiet").arg(package.join("tests")))?;
    println!("ok: the wheel passes its tests");
    further(&tested.folder.join("bin/python"))?;

    match later_python() {
        None => println!("skipped: PuLP 4, as there is no Python 3.12 or later"),
        Some(python) => {
            let later = new_with(python.as_os_str(), "pulp-4")?;
            [&wheel.to_string_lossy(), "pulp>=4", "pytest"]
                .into_iter()
                .try_for_each(|name| later.install(name))?;
            cargo::run(
                later.command("pytest").arg("--quiet").arg(package.join("tests/test_pulp.py")),
            )?;
            println!("ok: the wheel works with PuLP 4");
        }
    }

    let from_git = new("from-git")?;
    from_git.install(&format!("git+file://{}#subdirectory={PACKAGE}", checkout.display()))?;
    from_git.try_package()?;
    println!("ok: pip installs the package from the last commit");
    Ok(())
}

/// An interpreter that PuLP 4 supports: on the `PATH`, or one of pyenv's.
fn later_python() -> Option<PathBuf> {
    let pyenv = env::home_dir().and_then(|home| fs::read_dir(home.join(".pyenv/versions")).ok());
    let installed =
        pyenv.into_iter().flatten().flatten().map(|entry| entry.path().join("bin/python"));
    let is_later = |python: &PathBuf| {
        let test = "import ensurepip, sys; assert sys.version_info >= (3, 12)";
        Command::new(python).args(["-c", test]).output().is_ok_and(|done| done.status.success())
    };
    ["python3", "python3.12", "python3.13"]
        .map(PathBuf::from)
        .into_iter()
        .chain(installed)
        .find(is_later)
}
