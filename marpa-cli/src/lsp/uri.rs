//! Between `file:` URIs and paths.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// The path that `uri` names, if it is a file on this machine.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split_once(':').filter(|(it, _)| it.eq_ignore_ascii_case("file"))?;
    let path = match rest.strip_prefix("//") {
        Some(rest) => match rest.split_at(rest.find('/')?) {
            ("" | "localhost", path) => path.to_owned(),
            (host, path) if cfg!(windows) => format!("//{host}{path}"),
            _ => return None,
        },
        None => rest.to_owned(),
    };
    from_bytes(decode(&path))
}

pub fn from_path(path: &Path) -> String {
    if !cfg!(windows) {
        return format!("file://{}", encode(path.as_os_str().as_encoded_bytes()));
    }
    let path = path.to_string_lossy().replace('\\', "/");
    let path = path.strip_prefix("//?/").unwrap_or(&path);
    match path.strip_prefix("UNC/").or(path.strip_prefix("//")) {
        Some(shared) => format!("file://{}", encode(shared.as_bytes())),
        None => format!("file:///{}", encode(path.as_bytes())),
    }
}

/// Writes every byte but the unreserved ones and `/` as `%XX`.
pub fn encode(bytes: &[u8]) -> String {
    let mut encoded = String::new();
    for &byte in bytes {
        match byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            true => encoded.push(char::from(byte)),
            false => write!(encoded, "%{byte:02X}").expect("a string takes any text"),
        }
    }
    encoded
}

/// A `%` without two hexadecimal digits stands for itself.
fn decode(text: &str) -> Vec<u8> {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let digits = part.get(..2).filter(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(part[if byte.is_some() { 2 } else { 0 }..].bytes());
    }
    bytes
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?;
    let has_drive = path.starts_with('/') && path.get(2..3) == Some(":");
    Some(path[usize::from(has_drive)..].into())
}
