//! The direct code of small grammars, against the chart alone.

use fastrand::Rng;
use marpa_runtime::{EntryPoint, ErrorKind, Limit, Limits, Span};

/// Its tokens need every kind of scanner: runs, ranges, cycles, keywords, letters beyond ASCII, and
/// tokens that hide others or begin as a skip does. `NAME "!"` is a conflict.
macro_rules! language {
    ($name:ident, $text:ty, $($option:tt)*) => {
        #[marpa_derive::grammar]
        mod $name {
            rules! {
                $($option)*
                skip r"[ \t\r\n]+";
                skip r"/\*(?s:.*?)\*/";
                #[keywords] token NAME = r"[a-zA-Z_é][a-zA-Z0-9_é]*";
                token NUMBER = r"[0-9]+(\.[0-9]+)?(,[0-9]{3})*|#[0-9a-f]+";
                token STRING = r#""([^"\\\n]|\\.|\\u\{[0-9]+\})*""#;
                pub list = @span (e ";")* => list;
                e = @span (NUMBER | STRING | NAME | "nil") =>? leaf
                  | @span "(" e ")" => one
                  | @span "<" e ">" => one
                  | @span left "!" "a" => one
                  | @span right "!" "b" => one
                 || @span e ("/" | ">>" | "." | ",") e => two;
                left = @span NAME =>? leaf;
                right = @span NAME =>? leaf;
            }
        }

        impl<'i> $name::Actions<'i> for Trace {
            type List = Vec<Span>;
            type E = Span;
            type Error = Span;

            fn list(&mut self, _: Span, items: Vec<Span>) -> Vec<Span> {
                items
            }

            fn leaf(&mut self, span: Span, text: &'i $text) -> Result<Span, Span> {
                assert_eq!(text.len(), span.end - span.start);
                if AsRef::<[u8]>::as_ref(text) == b"bad" { Err(span) } else { Ok(self.note(span)) }
            }

            fn one(&mut self, span: Span, _: Span) -> Span {
                self.note(span)
            }

            fn two(&mut self, span: Span, l: Span, r: Span) -> Span {
                assert_eq!((l.start, r.end), (span.start, span.end));
                self.note(span)
            }
        }
    };
}
language!(text, str,);
language!(bytes, [u8], #![input(bytes)]);

#[derive(Default)]
struct Trace(Vec<Span>);

impl Trace {
    fn note(&mut self, span: Span) -> Span {
        self.0.push(span);
        span
    }
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: [&str; 14] = [
        "7",
        "1234567890123456789.50",
        "1,000,000",
        "#ff0",
        r#""""#,
        r#""a long é string \" on\u{1}""#,
        "\"\t\"",
        "nil",
        "nile",
        "n",
        "café",
        "x !a",
        "x!b",
        "bad",
    ];
    const GAPS: [&str; 7] = ["", "", " ", "  ", "\r\n\t", "\n            ", "/* * */"];
    let gap = rng.choice(GAPS).unwrap();
    match rng.u32(..if depth == 0 { 1 } else { 5 }) {
        0 => format!("{gap}{}", rng.choice(LEAVES).unwrap()),
        1 => format!("({}{gap})", expression(rng, depth - 1)),
        2 => format!("<{}>", expression(rng, depth - 1)),
        3 => format!("{}{}{}", "(".repeat(20), expression(rng, depth - 1), ")".repeat(20)),
        _ => {
            let operator = rng.choice(["/ ", ">>", " .", ", "]).unwrap();
            format!("{}{gap}{operator}{}", expression(rng, depth - 1), expression(rng, depth - 1))
        }
    }
}

/// Sentences, half of them with one character changed or with their end cut off.
fn inputs() -> impl Iterator<Item = String> {
    let mut rng = Rng::with_seed(11);
    (0..3000).map(move |_| {
        let text: String = (0..rng.u8(1..3)).map(|_| expression(&mut rng, 3) + ";").collect();
        let mut characters: Vec<_> = text.chars().collect();
        let at = rng.usize(..characters.len());
        match rng.u8(..6) {
            0 => characters.truncate(at),
            1 | 2 => {
                characters[at] =
                    rng.choice("\"\\/*.,>)9:é€\0 ".chars().collect::<Vec<_>>()).unwrap()
            }
            _ => {}
        }
        String::from_iter(characters)
    })
}

macro_rules! agrees_with_the_chart {
    ($parser:ty, $input:ident) => {{
        let (mut parsed, mut failed, mut rejected, mut shared) = (0, 0, 0, 0);
        for text in inputs() {
            let [(value, trace), (expected, expected_trace)] =
                crate::both_paths!($parser).map(|parser| {
                    let mut trace = Trace::default();
                    (parser.parse(text.$input(), &mut trace), trace.0)
                });
            match &value {
                // The chart alone runs no action on an input that it rejects.
                Err(error) if matches!(error.kind(), ErrorKind::Action(_)) => {
                    assert_eq!(&text[error.span().start..error.span().end], "bad", "{text:?}");
                    let is_rejected = <$parser>::new().chart_only().check(text.$input()).is_err();
                    assert!(is_rejected || value == expected, "{text:?}");
                    failed += 1;
                }
                Err(_) => {
                    assert_eq!(value, expected, "{text:?}");
                    rejected += 1;
                }
                Ok(_) => {
                    assert_eq!((&value, trace), (&expected, expected_trace), "{text:?}");
                    parsed += 1;
                }
            }
            let work = <$parser>::PARSER
                .parse_statistics::<$parser, _>(text.$input(), &mut Trace::default());
            shared += usize::from(work.direct_tokens > 20 && work.to_stack > 0);
        }
        let counts = [parsed, failed, rejected, shared];
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }};
}

#[test]
fn direct_code_agrees_with_the_chart_on_text() {
    agrees_with_the_chart!(text::ListParser, as_str);
}

#[test]
fn direct_code_agrees_with_the_chart_on_bytes() {
    agrees_with_the_chart!(bytes::ListParser, as_bytes);
}

#[test]
fn direct_code_keeps_to_the_limit_on_work() {
    let (text, mut trace) = ("1;".repeat(100_000), Trace::default());
    let parser = |steps| text::ListParser::new().with_limits(Limits::new().work(steps));
    let error = parser(10_000).parse(&text, &mut trace).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Work));
    assert!(trace.0.len() < 10_000, "{}", trace.0.len());
    assert!(parser(200_000).parse(&text, &mut trace).is_ok());
}
