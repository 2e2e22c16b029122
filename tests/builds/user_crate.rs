//! A crate in a temporary folder, built by Cargo as a user's would be.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

const WORKSPACE: &str = env!("CARGO_MANIFEST_DIR");

pub struct UserCrate(TempDir);

impl UserCrate {
    /// The crate depends on `marpa-runtime`, and on what `manifest` adds after that line.
    pub fn new(name: &str, edition: &str, manifest: &str) -> Self {
        let runtime = dependency("marpa-runtime");
        Self::with_dependencies(name, edition, &format!("{runtime}\n{manifest}"))
    }

    /// `manifest` is all that follows `[dependencies]`.
    pub fn with_dependencies(name: &str, edition: &str, manifest: &str) -> Self {
        let user = Self(TempDir::new().unwrap());
        let package = format!("[package]\nname = '{name}-{edition}'\nedition = '{edition}'");
        user.write("Cargo.toml", &format!("{package}\n[workspace]\n[dependencies]\n{manifest}"));
        // The workspace's versions are downloaded already.
        fs::copy(Path::new(WORKSPACE).join("Cargo.lock"), user.0.path().join("Cargo.lock"))
            .unwrap();
        user
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn cargo(&self, command: &str) -> (Output, String) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--offline", "--color=never"]).current_dir(self.0.path());
        // All these crates share one build of the compiler.
        cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("user-crates"));
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "0");
        let output = cargo.output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        (output, messages)
    }

    /// What the program prints. It must build without a warning.
    pub fn run(&self) -> String {
        let (output, messages) = self.cargo("run");
        assert!(output.status.success() && !messages.contains("warning"), "{messages}");
        String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
    }

    /// The tests need only Rust, so this is left out where Clippy is missing. `.ci/run` installs it.
    pub fn assert_passes_clippy(&self) {
        let version = Command::new(env!("CARGO")).args(["clippy", "--version"]).output();
        if !version.is_ok_and(|it| it.status.success()) {
            return;
        }
        let (output, messages) = self.cargo("clippy");
        assert!(output.status.success() && !messages.contains("warning"), "{messages}");
    }

    /// What Cargo says of a build that must fail.
    pub fn refusal(&self) -> String {
        let (output, messages) = self.cargo("run");
        assert!(!output.status.success(), "{messages}");
        messages
    }
}

/// The manifest line for one of the workspace's crates.
pub fn dependency(name: &str) -> String {
    format!("{name} = {{ path = {:?} }}", Path::new(WORKSPACE).join(name))
}
