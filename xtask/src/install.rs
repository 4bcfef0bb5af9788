//! Installs the command and uses the libraries as a newcomer would: away from the checkout.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;
use serde::Deserialize;

use crate::{cargo, python};

/// The program of a new project, which calls its one dependency `library`.
const PROGRAM: &str = r#"
use library::{Adaptive, Answer, FnOracle};

fn main() {
    let cheaper = |w: &[f64]| Ok(Answer::new((), if w[0] > w[1] { [1.0, 2.0] } else { [2.0, 1.0] }));
    let front = Adaptive::factor(1.5).run(&FnOracle::new(2, cheaper).exact()).unwrap();
    assert_eq!(front.tradeoffs().len(), 2);
    assert!(front.factor().unwrap() <= 1.5);
}
"#;

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    target_directory: PathBuf,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    publish: Option<Vec<String>>,
    rust_version: Option<String>,
    license: Option<String>,
}

impl Package {
    /// The name of its archive, and of the folder in that.
    fn stem(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }
}

struct Site {
    checkout: PathBuf,
    /// New for each run: unpacked files all have one date, so cargo would miss a change in place.
    outside: PathBuf,
    /// The workspace's own, where the tests have compiled most dependencies already.
    target: PathBuf,
    /// Cargo's settings for that: dependencies as in the workspace, and our crates unoptimised.
    profile: Vec<String>,
}

pub(crate) fn run(further: python::Further<'_>) -> Result<()> {
    let started = Instant::now();
    let metadata = output(&mut cargo::command("metadata --no-deps --format-version 1"))?;
    let Metadata { mut packages, target_directory } = serde_json::from_str(&metadata)?;
    packages.retain(|package| package.publish.is_none());
    let outside = tempfile::tempdir()?;
    let unoptimised =
        packages.iter().map(|package| format!("package.{}.opt-level=0", package.name));
    let profile = ["opt-level=2".into(), "debug=false".into()].into_iter().chain(unoptimised);
    let site = Site {
        checkout: cargo::root().canonicalize()?,
        outside: outside.path().into(),
        target: target_directory,
        profile: profile.map(|setting| format!("--config=profile.dev.{setting}")).collect(),
    };
    let passed = |step: &str| println!("ok after {:.0} s: {step}", started.elapsed().as_secs_f64());

    site.unpack(&packages)?;
    passed("each package has its Rust version, licence and readme");
    let url = format!("file://{}", site.checkout.display());
    // Without the commit's name, cargo would reuse what it has compiled from an earlier one.
    let commit =
        output(Command::new("git").args(["rev-parse", "HEAD"]).current_dir(&site.checkout))?;
    let source = ["--git", &url, "--rev", commit.trim(), "scalarize-cli"];
    site.install(&site.outside, &source, "from-git")?;
    passed("the command installs from the last commit, and runs its demo");

    site.patch(&packages)?;
    let find = |name: &str| {
        let package = packages.iter().find(|package| package.name == name);
        package.with_context(|| format!("{name} is not published"))
    };
    let command = site.unpacked(find("scalarize-cli")?);
    // The lock file must follow the patches. Every other version in it stays.
    output(&mut site.cargo(&command, "metadata --format-version 1"))?;
    site.install(&command, &["--path", "."], "from-packages")?;
    passed("the command installs from the packages, and runs its demo");
    cargo::run(&mut site.cargo(&site.unpacked(find("scalarize")?), "test --doc"))?;
    passed("the packaged facade passes its documentation tests");
    for library in ["scalarize", "scalarize-core"] {
        site.new_project(find(library)?)?;
        passed(&format!("a new project runs with {library} alone"));
    }
    python::run(&site.checkout, &site.target, &site.profile, further)?;
    passed("the Python package");
    Ok(())
}

impl Site {
    fn cargo(&self, folder: &Path, arguments: &str) -> Command {
        let mut command = cargo::command(&format!("--quiet {arguments}"));
        command.current_dir(folder).env("CARGO_TARGET_DIR", &self.target).args(&self.profile);
        command
    }

    fn unpacked(&self, package: &Package) -> PathBuf {
        self.outside.join("patched").join(package.stem())
    }

    fn unpack(&self, packages: &[Package]) -> Result<()> {
        let mut pack = self.cargo(&self.checkout, "package --no-verify --allow-dirty --locked");
        cargo::run(pack.args(packages.iter().flat_map(|package| ["--package", &package.name])))?;
        for package in packages {
            let name = &package.name;
            let archive =
                File::open(self.target.join(format!("package/{}.crate", package.stem())))?;
            tar::Archive::new(GzDecoder::new(archive)).unpack(self.outside.join("patched"))?;
            ensure!(package.rust_version.is_some(), "{name} declares no rust-version");
            ensure!(package.license.is_some(), "{name} declares no licence");
            for file in ["LICENSE", "README.md"] {
                let packed = fs::read(self.unpacked(package).join(file)).ok();
                let original = fs::read(self.checkout.join(file))?;
                ensure!(packed == Some(original), "the package {name} lacks the project's {file}");
            }
        }
        Ok(())
    }

    /// Lets the unpacked crates stand in for published ones, for all that is built beside them.
    fn patch(&self, packages: &[Package]) -> Result<()> {
        let line = |package: &Package| format!("{}.path = '{}'\n", package.name, package.stem());
        let lines: String = packages.iter().map(line).collect();
        let folder = self.outside.join("patched/.cargo");
        fs::create_dir(&folder)?;
        Ok(fs::write(folder.join("config.toml"), format!("[patch.crates-io]\n{lines}"))?)
    }

    fn install(&self, folder: &Path, source: &[&str], root: &str) -> Result<()> {
        let root = self.outside.join(root);
        cargo::run(
            self.cargo(folder, "install --debug --locked").arg("--root").arg(&root).args(source),
        )?;
        let table =
            output(Command::new(root.join("bin/scalarize")).arg("demo").current_dir(&root))?;
        ensure!(table.starts_with("For every feasible route"), "the demo printed {table:?}");
        Ok(())
    }

    fn new_project(&self, Package { name, version, .. }: &Package) -> Result<()> {
        let folder = self.outside.join(format!("patched/uses-{name}"));
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = 'uses-{name}'\nedition = '2024'\n\n\
             [dependencies]\nlibrary = {{ package = '{name}', version = '{version}' }}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::write(folder.join("src/main.rs"), PROGRAM)?;
        // The same versions as before, which are compiled already.
        fs::copy(self.checkout.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        cargo::run(&mut self.cargo(&folder, "run"))
    }
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
