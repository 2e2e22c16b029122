//! Any bytes in an `.abnf` file are a grammar or a clear error.

#![no_main]

use std::path::PathBuf;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path: PathBuf =
        std::env::temp_dir().join(format!("marpa-fuzz-{}.abnf", std::process::id()));
    std::fs::write(&path, bytes).expect("a writable temporary folder");
    if let Err(error) = marpa_build::Grammar::from_file(&path).and_then(|it| it.compile(None)) {
        assert!(error.to_string().contains("error"));
    }
});
