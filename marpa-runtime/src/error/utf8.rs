//! The error for bytes where a text is needed.

use super::{Error, ErrorKind};
use crate::util::Content;

/// `content` as text, or an error at the first bytes that are not UTF-8.
#[inline]
pub fn as_text(content: Content<'_>) -> Result<Content<'_>, Error> {
    let Content::Bytes(bytes) = content else { return Ok(content) };
    core::str::from_utf8(bytes).map(Content::Text).map_err(|cause| {
        let start = cause.valid_up_to();
        let end = cause.error_len().map_or(bytes.len(), |length| start + length);
        let before = Content::Text(Content::Bytes(&bytes[..start]).as_str());
        Error::new(ErrorKind::NotUtf8, (start..end).into(), Some(before))
    })
}
