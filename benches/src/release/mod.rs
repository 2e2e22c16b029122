//! Measures today's code beside the release.
//!
//! The release is exported from git into the target folder, and today's benchmark is built against
//! it there. Both versions then run as workers, so they share their sources, their profile and
//! their conditions. The benchmark must therefore use only what both versions offer, except
//! under the feature `unreleased`, which is off in that build.

pub mod command;
pub mod export;
pub mod rows;
pub mod table;

use std::env;
use std::path::PathBuf;
use std::time::Duration;

use crate::Fallible;
use crate::names::{OURS, RELEASE};

/// The commit of the last release.
pub const COMMIT: &str = "e55332f";

/// The most that today's time may be of the release's. The excess over 1 allows for noise.
pub const NO_SLOWER: f64 = 1.05;

/// A run that takes longer than this is stopped.
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

/// One version of Marpa.
pub struct Version {
    pub name: &'static str,
    /// The root of its sources.
    pub root: PathBuf,
    /// This benchmark, built against those sources.
    pub benchmark: PathBuf,
}

impl Version {
    pub fn today() -> Fallible<Self> {
        let root = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).canonicalize()?;
        Ok(Self { name: OURS, root, benchmark: env::current_exe()? })
    }

    pub fn release(commit: &str) -> Fallible<Self> {
        let today = Self::today()?.root;
        let root = export::sources(&today, commit)?;
        let benchmark = export::build_benchmark(&today, &root)?;
        Ok(Self { name: RELEASE, root, benchmark })
    }
}
