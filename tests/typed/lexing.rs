//! Where tokens end: the short cuts that take many bytes at a time, and tokens that overlap.

use fastrand::Rng;

#[marpa_derive::grammar]
mod words {
    rules! {
        skip r"[ \n]+";
        skip r"#[^\n]*";
        token STRING = r#""([^"\\\x00-\x1F]|\\[^\n])*""#;
        pub words = (STRING | "a")*;
    }
}

/// The texts of the tokens, or nothing if some of `text` is no token.
fn tokens(mut text: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    loop {
        let mut characters = text.char_indices();
        let length = match characters.next() {
            None => return Some(tokens),
            Some((_, ' ' | '\n' | 'a')) => 1,
            Some((_, '#')) => text.find('\n').unwrap_or(text.len()),
            Some((_, '"')) => loop {
                match characters.next()? {
                    (at, '"') => break at + 1,
                    (_, '\\') if characters.next()?.1 == '\n' => return None,
                    (_, ..' ') => return None,
                    _ => {}
                }
            },
            Some(_) => return None,
        };
        tokens.extend(text.starts_with(['a', '"']).then(|| &text[..length]));
        text = &text[length..];
    }
}

fn random_piece(random: &mut Rng) -> String {
    let common = ['a', ' ', '!', '#', '[', ']', '\u{7f}', 'é', '¢', '\u{71c}', '語', '😀'];
    let rare = ['"', '\\', '\n', '\t', '\u{1f}'];
    let length = random.usize(..30);
    let mut character =
        |_| if random.u8(..40) == 0 { random.choice(rare) } else { random.choice(common) };
    let inside: String = (0..length).filter_map(&mut character).collect();
    match random.u8(..4) {
        0 => format!("#{inside}\n"),
        1 => format!("\n{}a", " ".repeat(length)),
        _ => format!("\"{inside}\""),
    }
}

#[test]
fn strings_comments_and_indents() {
    let (mut random, mut accepted) = (Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let text: String = (0..3).map(|_| random_piece(&mut random)).collect();
        let tree = words::WordsParser::new().tree(&text).ok();
        let found = tree.map(|tree| tree.root().children().map(|token| token.text()).collect());
        assert_eq!(found, tokens(&text), "{text:?}");
        accepted += usize::from(found.is_some());
    }
    assert!((500..1900).contains(&accepted), "{accepted}");
}

#[marpa_derive::grammar]
mod ragged {
    rules! {
        #![lexer(each)]
        skip " ";
        pub items = item+;
        item = short "," | #[rank(1)] short ";" | long ";" | long ".";
        short = "b";
        long = r"b ";
    }
}

#[test]
fn overlapping_tokens_that_meet_after_a_skip_keep_their_own_ends() {
    for parser in crate::both_paths!(ragged::ItemsParser) {
        let tree = parser.tree("b , b . b ; b,").unwrap();
        let firsts = tree.root().children().filter_map(|item| item.children().next());
        assert_eq!(firsts.map(|first| first.text()).collect::<Vec<_>>(), ["b", "b ", "b", "b"]);
    }
}
