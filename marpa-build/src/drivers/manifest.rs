//! Finding the name that the user's `Cargo.toml` gives to `marpa-runtime`.
//!
//! Cargo tells neither a macro nor a build script. A TOML crate would lengthen every user's build, and
//! Cargo has checked the file already, so this reads only its keys and plain values.

use std::fs;
use std::path::Path;

use crate::emit::RuntimeName;

const PACKAGE: &str = "marpa-runtime";

/// A value, and the whole path of keys to it.
type Setting = (Vec<String>, String);

/// The runtime's name in the crate in `folder`. It is the usual one unless the manifest changes it.
pub fn runtime_name(folder: &Path) -> RuntimeName {
    let own = read(folder);
    let is_inherited_runtime = |name: &str| {
        let wanted = ["workspace", "dependencies", name, "package"];
        workspace(folder, &own).iter().any(|(keys, value)| keys == &wanted && value == PACKAGE)
    };
    let name_in = |table: &str| {
        own.iter().filter(|(keys, _)| keys[0] != "workspace").find_map(|(keys, value)| {
            let (name, rest) =
                keys[keys.iter().position(|key| key == table)? + 1..].split_first()?;
            let is_runtime = match rest.first().map(String::as_str) {
                _ if name == PACKAGE => true,
                Some("package") => value == PACKAGE,
                Some("workspace") => is_inherited_runtime(name),
                _ => false,
            };
            RuntimeName::of_dependency(name).filter(|_| is_runtime)
        })
    };
    name_in("dependencies").or_else(|| name_in("dev-dependencies")).unwrap_or_default()
}

/// The settings of the workspace that the crate in `folder` belongs to.
fn workspace(folder: &Path, own: &[Setting]) -> Vec<Setting> {
    if let Some((_, root)) = own.iter().find(|(keys, _)| keys == &["package", "workspace"]) {
        return read(&folder.join(root));
    }
    let is_root = |settings: &Vec<Setting>| settings.iter().any(|(keys, _)| keys[0] == "workspace");
    folder.ancestors().map(read).find(is_root).unwrap_or_default()
}

fn read(folder: &Path) -> Vec<Setting> {
    settings(&fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default())
}

/// The settings of a TOML text, without those in arrays. Each has at least one key.
fn settings(mut text: &str) -> Vec<Setting> {
    let mut settings = Vec::new();
    // The keys of the table, and those of each inline table that is open.
    let mut tables = vec![Vec::new()];
    let mut keys = Vec::new();
    while let Some(token) = next_token(&mut text) {
        match token {
            Token::Word(key) => keys.push(key.to_owned()),
            Token::Sign(']') if !keys.is_empty() => tables = vec![std::mem::take(&mut keys)],
            Token::Sign('}') => drop(tables.pop()),
            Token::Sign('=') if !keys.is_empty() => {
                match next_token(&mut text) {
                    Some(Token::Word(value)) => {
                        settings.push(([tables.concat(), keys].concat(), value.to_owned()));
                        // The rest of a number or a date is no key.
                        text = text.trim_start_matches(|it| !matches!(it, '\n' | ',' | '}' | '#'));
                    }
                    Some(Token::Sign('{')) => tables.push(keys),
                    Some(Token::Sign('[')) => skip_array(&mut text),
                    _ => {}
                }
                keys = Vec::new();
            }
            Token::Sign(_) => {}
        }
    }
    settings
}

fn skip_array(text: &mut &str) {
    let mut depth = 1;
    while depth > 0 {
        match next_token(text) {
            Some(Token::Sign('[')) => depth += 1,
            Some(Token::Sign(']')) | None => depth -= 1,
            _ => {}
        }
    }
}

enum Token<'t> {
    /// A bare word, or the inside of a string with its escapes as written.
    Word(&'t str),
    Sign(char),
}

fn next_token<'t>(text: &mut &'t str) -> Option<Token<'t>> {
    *text = text.trim_start();
    while text.starts_with('#') {
        *text = text.split_once('\n')?.1.trim_start();
    }
    if let Some(quote) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|it| text.starts_with(it)) {
        let inside = &text[quote.len()..];
        let mut end = 0;
        while !inside.as_bytes().get(end..)?.starts_with(quote.as_bytes()) {
            let is_escape = quote.starts_with('"') && inside.as_bytes().get(end) == Some(&b'\\');
            end += 1 + usize::from(is_escape);
        }
        *text = inside[end..].trim_start_matches(&quote[..1]);
        return Some(Token::Word(&inside[..end]));
    }
    let after_word = text.trim_start_matches(|it: char| it.is_alphanumeric() || "-_+".contains(it));
    let word = &text[..text.len() - after_word.len()];
    let sign = text.chars().next().filter(|_| word.is_empty());
    *text = &after_word[sign.map_or(0, char::len_utf8)..];
    sign.map(Token::Sign).or((!word.is_empty()).then_some(Token::Word(word)))
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use crate::testing::Folder;

    #[test]
    fn finds_each_way_to_rename_the_runtime() {
        let root = "[workspace.dependencies]\nshared = { package = 'marpa-runtime', path = '.' }";
        let cases = [
            ("[dependencies]\nmarpa-runtime = '1'", "marpa_runtime"),
            ("[dependencies]\n# no = { package = 'marpa-runtime' }", "marpa_runtime"),
            ("[build-dependencies]\nno = { package = 'marpa-runtime' }", "marpa_runtime"),
            ("[dependencies]\na = { features = ['x]'] }\nb-c.package = \"marpa-runtime\"", "b_c"),
            ("n = 1.5\n[[bin]]\n[dependencies.'rt']\npackage = 'marpa-runtime' # Ours.", "rt"),
            (
                "[target.'cfg(unix)'.dev-dependencies]\nrt = { v = \"\\\"\", package = 'marpa-runtime' }",
                "rt",
            ),
            ("d = \"\"\"\n[x] \"é\"\"\"\"\n[dependencies]\nshared.workspace = true", "shared"),
        ];
        for (manifest, name) in cases {
            let folder = Folder::with(&[("Cargo.toml", root), ("member/Cargo.toml", manifest)]);
            let path =
                super::runtime_name(&folder.0.join("member")).apply(quote!(marpa_runtime::Span));
            assert_eq!(path.to_string(), format!("{name} :: Span"), "{manifest}");
        }
    }
}
