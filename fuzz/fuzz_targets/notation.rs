//! Any text is a grammar or a clear error, all the way to Rust.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An include would read files that the fuzzer has no business with.
    if text.contains("include") {
        return;
    }
    if let Err(error) = marpa_build::Grammar::from_text(text).and_then(|it| it.to_rust()) {
        assert!(error.to_string().contains("error"));
    }
});
