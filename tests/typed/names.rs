//! Names that are awkward in Rust, and modules that redefine its prelude.

#[marpa_derive::grammar]
mod keywords {
    rules! {
        pub type = fn:match "," r#in:r"[0-9]" => struct;
        match = let:r"[a-z]" => r#loop;
    }
}

struct Build;

impl<'i> keywords::Actions<'i> for Build {
    type Type = String;
    type Match = &'i str;

    fn r#struct(&mut self, r#fn: &'i str, r#in: &'i str) -> String {
        format!("{in}{fn}")
    }

    fn r#loop(&mut self, r#let: &'i str) -> &'i str {
        r#let
    }
}

#[test]
fn names_may_be_keywords() {
    let parser = keywords::TypeParser::new();
    assert_eq!(parser.parse("a,1", &mut Build).unwrap(), "1a");
    assert_eq!(parser.tree("a,1").unwrap().to_string(), r#"(type (match "a") "," "1")"#);
}

#[marpa_derive::grammar]
mod unicode {
    rules! {
        token ZAHL = r"[0-9]+";
        pub größe = maß:ZAHL 単位 => wähle;
        単位 = "m" | "km";
    }
}

impl<'i> unicode::Actions<'i> for Build {
    type Größe = (&'i str, &'i str);

    fn wähle(&mut self, maß: &'i str, unit: &'i str) -> Self::Größe {
        (maß, unit)
    }
}

#[test]
fn names_may_be_any_identifier() {
    assert_eq!(unicode::GrößeParser::new().parse("12km", &mut Build), Ok(("12", "km")));
}

#[marpa_derive::grammar]
mod generated_names {
    rules! {
        pub parser = actions:values input:values rule:values children:values => parse;
        values = r"[a-z]" => new;
    }
}

impl<'i> generated_names::Actions<'i> for Build {
    type Parser = String;
    type Values = &'i str;

    fn parse(&mut self, a: &'i str, b: &'i str, c: &'i str, d: &'i str) -> String {
        [d, c, b, a].concat()
    }

    fn new(&mut self, letter: &'i str) -> &'i str {
        letter
    }
}

#[test]
fn names_may_be_those_that_generated_code_uses() {
    assert_eq!(generated_names::ParserParser::new().parse("abcd", &mut Build).unwrap(), "dcba");
}

#[marpa_derive::grammar]
#[allow(
    dead_code,
    non_camel_case_types,
    unused_macros,
    reason = "they exist only to be in the way"
)]
mod shadows {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct String;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Default;
    struct Clone;
    struct Copy;
    struct Sized;
    struct Into;
    struct Iterator;
    struct IntoIterator;
    struct Span;
    struct Error;
    struct str;
    struct u8;
    struct u32;
    struct usize;
    struct bool;
    mod core {}
    mod std {}
    mod marpa_runtime {}
    fn drop() {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    rules! {
        pub option = first:r"a"? rest:(r"b" vec)* _:r"d"? @span =>? result;
        vec = r"c"+ %% ",";
    }
}

impl<'i> shadows::Actions<'i> for Build {
    type Error = ();
    type Option = (Option<&'i str>, usize, usize);

    fn result(
        &mut self,
        first: Option<&'i str>,
        rest: Vec<(&'i str, Vec<&'i str>)>,
        span: marpa_runtime::Span,
    ) -> Result<Self::Option, ()> {
        Ok((first, rest.len(), span.end))
    }
}

#[test]
fn the_module_may_shadow_the_prelude() {
    assert_eq!(shadows::OptionParser::new().parse("abc,cbcd", &mut Build), Ok((Some("a"), 2, 8)));
}
