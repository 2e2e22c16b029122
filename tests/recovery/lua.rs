//! Recovery in a real language.

use std::ops::Range;

#[path = "../../examples/lua/brackets.rs"]
mod brackets;

#[marpa_derive::grammar(file = "examples/lua/lua.marpa")]
mod grammar {
    use super::brackets::{bracket_comment_end, long_bracket_end};
}

const PARSER: grammar::ChunkParser = grammar::ChunkParser::new();

fn token_ranges(source: &str) -> Vec<Range<usize>> {
    let tree = PARSER.tree(source).unwrap();
    tree.root().descendants().filter(|it| it.is_token()).map(|it| it.span().into()).collect()
}

fn errors_without(source: &str, token: Range<usize>) -> usize {
    let damaged = format!("{} {}", &source[..token.start], &source[token.end..]);
    PARSER.recover(&damaged).unwrap().errors.len()
}

#[test]
fn any_one_missing_token_is_at_most_one_error() {
    let source = "
        local function fold(list, f, ...)
            local sum = { total = 0, [1] = 'x' }
            for i, item in ipairs(list) do
                if item.size > 2 and not f(item) then sum.total = sum.total + #item
                elseif i == 1 then return nil, [[empty]] else print(i) end
            end
            while sum[1] do sum = sum:next() end
            return sum
        end
        return { fold = fold }";
    let counts: Vec<usize> =
        token_ranges(source).into_iter().map(|token| errors_without(source, token)).collect();
    assert_eq!(counts.iter().max(), Some(&1), "{counts:?}");
}

/// The measurement in docs/recovery.md.
#[test]
#[ignore = "needs the paths of Lua files in LUA_FILES"]
fn one_missing_token_in_real_files() {
    let paths = std::env::var("LUA_FILES").expect("LUA_FILES lists the files");
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut broken, mut single) = (0, 0);
    for path in paths.split_whitespace() {
        let source = std::fs::read_to_string(path).unwrap();
        for token in token_ranges(&source).into_iter().filter(|_| rng.u8(..10) == 0) {
            let errors = errors_without(&source, token);
            broken += usize::from(errors > 0);
            single += usize::from(errors == 1);
        }
    }
    println!("{single} of {broken} deletions that break the syntax give exactly one error");
    assert!(broken > 0 && single * 10 >= broken * 9);
}
