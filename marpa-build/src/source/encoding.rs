//! Decoding text files, which may be UTF-8, or UTF-16 with a byte-order mark.

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use marpa_runtime::__private::{BYTE_ORDER_MARK, line_and_column};

/// Reads no more than the first `most` bytes of a file.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, String> {
    let read = |file: File| {
        let mut bytes = Vec::new();
        // Growing by doubling would take twice the memory that a large input needs.
        bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize)?;
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    File::open(path)
        .and_then(read)
        .map_err(|cause| format!("cannot read `{}`: {cause}", path.display()))
}

/// The text that was decoded before a failure, which gives its line and column, and the cause.
struct DecodeError {
    decoded: String,
    cause: String,
}

impl DecodeError {
    fn at_start(cause: &str) -> Self {
        Self { decoded: String::new(), cause: cause.to_owned() }
    }
}

/// Decodes the bytes of the file called `name`. A byte-order mark stays, so that offsets count it.
pub fn decode_text(name: &str, bytes: Vec<u8>) -> Result<String, String> {
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(DecodeError::at_start("the file is UTF-32"))
        }
        [0xff, 0xfe, ..] => decode_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(&bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    };
    text.map_err(|DecodeError { decoded, cause }| {
        let (line, column) = line_and_column(&decoded, decoded.len());
        format!("{name}:{line}:{column}: {cause}; save it as UTF-8")
    })
}

/// Returns advice if `text` looks like UTF-16 without a byte-order mark.
///
/// ASCII in UTF-16 is valid UTF-8 too, with a zero in every other byte. A grammar may accept such
/// input, so the advice only explains a rejection. A very short text gets none.
pub fn unmarked_utf16(text: &str) -> Option<&'static str> {
    let bytes = text.as_bytes();
    let pairs = || bytes.chunks_exact(2).take(32);
    let is_ascii_at = |side| {
        pairs().all(|pair| pair[1 - side] == 0 && matches!(pair[side], b'\t'..=b'\r' | b' '..=b'~'))
    };
    (bytes.len() >= 12 && bytes.len().is_multiple_of(2) && (is_ascii_at(0) || is_ascii_at(1)))
        .then_some("the file looks like UTF-16 without a byte-order mark; save it as UTF-8")
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, DecodeError> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        DecodeError {
            decoded: String::from_utf8_lossy(valid).into_owned(),
            cause: format!(
                "byte 0x{:02X} is not valid UTF-8: the file may be in another encoding, such as \
                 Latin-1 or Windows-1252",
                rest[0]
            ),
        }
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut decoded = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => decoded.push(character),
            Err(error) => {
                let half = error.unpaired_surrogate();
                let cause = format!("0x{half:04X} is half of a UTF-16 surrogate pair");
                return Err(DecodeError { decoded, cause });
            }
        }
    }
    if !odd_byte.is_empty() {
        return Err(DecodeError {
            decoded,
            cause: "the file ends inside a UTF-16 character".into(),
        });
    }
    Ok(decoded)
}

#[cfg(test)]
mod tests {
    use super::{decode_text, unmarked_utf16};

    #[test]
    fn decodes_utf8_and_marked_utf16() {
        let text = "\u{feff}é = \"😀\";\r\n";
        let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes().to_vec(), little, big] {
            assert_eq!(decode_text("f", bytes).as_deref(), Ok(text));
        }
    }

    #[test]
    fn names_the_cause_and_the_place() {
        let cases: [(&[u8], &str); 4] = [
            (b"a\ncaf\xe9", "f:2:4: byte 0xE9"),
            (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
            (b"\xff\xfea\0\0\xd8a\0", "f:1:2: 0xD800"),
            (b"\xff\xfea\0b", "ends inside"),
        ];
        for (bytes, words) in cases {
            let message = decode_text("f", bytes.to_vec()).unwrap_err();
            assert!(message.contains(words), "{message}");
        }
    }

    #[test]
    fn utf16_without_its_mark_is_text_whose_rejection_names_the_cause() {
        let text = decode_text("f", b"s\0 \0=\0 \0t\0;\0".to_vec()).unwrap();
        let message = unmarked_utf16(&text).unwrap();
        assert!(message.contains("without a byte-order mark"), "{message}");
    }
}
