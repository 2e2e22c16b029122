//! Generates LALRPOP's parsers: three for each workload, from two grammar files.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let out: String = env::var("OUT_DIR")?;
    for workload in ["json", "arithmetic", "statements"] {
        let read = |name: &str| {
            let path = format!("src/{workload}/{name}.lalrpop");
            println!("cargo::rerun-if-changed={path}");
            fs::read_to_string(path)
        };
        let with_logos: String = read("lalrpop_logos")?;
        let variants: [(&str, String); 3] = [
            ("own_lexer", read("lalrpop")?),
            ("ascent", with_logos.replace("#[table_driven]", "#[recursive_ascent]")),
            ("table", with_logos),
        ];
        for (variant, grammar) in variants {
            let path = Path::new(&out).join(format!("{workload}_{variant}.lalrpop"));
            fs::write(&path, grammar)?;
            lalrpop::Configuration::new().force_build(true).process_file(path)?;
        }
    }
    Ok(())
}
