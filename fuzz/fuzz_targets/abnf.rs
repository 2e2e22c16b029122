//! Any bytes in an `.abnf` file, or in the text of an RFC, are a grammar or a clear error.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The title makes the second file a whole text.
    for (extension, title) in [("abnf", ""), ("txt", "A Title\n\n")] {
        let name = format!("marpa-fuzz-{}.{extension}", std::process::id());
        let path = std::env::temp_dir().join(name);
        std::fs::write(&path, [title.as_bytes(), bytes].concat()).expect("a writable folder");
        let outcome = marpa_build::Grammar::from_file(&path)
            .and_then(|grammar| grammar.compile(None).and(grammar.to_abnf(None)));
        if let Err(error) = outcome {
            assert!(error.to_string().contains("error"));
        }
    }
});
