//! The ends of long brackets, which no pattern can find: `[==[` closes only with `]==]`.

/// How many bytes of `rest` belong to the long bracket that `opening` starts.
pub fn long_bracket_end(opening: &str, rest: &str) -> Option<usize> {
    let level = opening.len() - "[[".len();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = &rest.as_bytes()[start + 1..];
        let signs = after.iter().take_while(|&&byte| byte == b'=').count();
        (signs == level && after.get(level) == Some(&b']')).then_some(start + opening.len())
    })
}

/// A comment that starts `--[` is long if a whole long bracket opens there, and else ends its line.
pub fn bracket_comment_end(opening: &str, rest: &str) -> Option<usize> {
    match &opening["--".len()..] {
        "[" => Some(rest.find(['\r', '\n']).unwrap_or(rest.len())),
        bracket => long_bracket_end(bracket, rest),
    }
}
