use super::syntax::{Expression, ExpressionId, Nodes};
use super::{explain, parse};

fn statement_count(source: &str) -> usize {
    let chunk = parse(source).unwrap();
    chunk.nodes[chunk.body].len()
}

fn bracketed(nodes: &Nodes<'_>, expression: &Expression<'_>) -> String {
    let inner = |id: &ExpressionId| bracketed(nodes, &nodes[*id]);
    match expression {
        Expression::Name(name) => name.to_string(),
        Expression::Unary { operator, operand } => format!("({operator} {})", inner(operand)),
        Expression::Binary { left, operator, right } => {
            format!("({} {operator} {})", inner(left), inner(right))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn reads_every_kind_of_statement() {
    let source = "#!/usr/bin/lua
        ; a, b.c, d[1] = 0x.8p-1, 3., ... f:g 'x' {1, k = 2; [3] = 4,} ::top:: goto top
        do end while a do break end repeat until a if a then elseif b then else end
        for i = 1, 2, 3 do end for k, v in a, b do end function a.b:c(d, ...) end
        local function f(...) end local x <const>, y <close> = 1 return 1, 2;";
    assert_eq!(statement_count(source), 15);
}

#[test]
fn operators_bind_as_in_lua() {
    let cases = [
        ("return -a ^ -b ^ c", "(- (a ^ (- (b ^ c))))"),
        ("return a .. b .. c + d << e", "((a .. (b .. (c + d))) << e)"),
        (
            "return a or b and not c == d | e ~ f & g",
            "(a or (b and ((not c) == (d | (e ~ (f & g))))))",
        ),
    ];
    for (source, expected) in cases {
        let nodes = parse(source).unwrap().nodes;
        assert_eq!(bracketed(&nodes, nodes.expressions.last().unwrap()), expected);
    }
}

#[test]
fn a_bracket_continues_what_it_can() {
    assert_eq!(statement_count("a = b\n(c)(d)"), 1);
    assert_eq!(statement_count("a = b + 1\n(c)(d)\n(e)(f)"), 2);
    assert_eq!(statement_count("; (a)(b)(c).x = {} (d)(e) f() (g)()"), 4);
}

#[test]
fn decodes_strings() {
    let cases: [(&str, &[u8]); 4] = [
        ("return '\\65\\0661\\x43\\z \n \\'\\\r\n'", b"AB1C'\n"),
        (r#"return "\u{e9}\u{20AC}\u{7FFFFFFF}""#, b"\xC3\xA9\xE2\x82\xAC\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("return [==[\r\n]]\r\n]=]]==]", b"]]\n]=]"),
        ("--[=[ ]] \n ]=] return --[= \n [[]] --", b""),
    ];
    for (source, expected) in cases {
        let nodes = parse(source).unwrap().nodes;
        assert!(matches!(&nodes.expressions[0], Expression::String(it) if **it == *expected));
    }
}

#[test]
fn rejects_what_lua_does() {
    let sources = [
        "a = b (c).d = 1",
        "a = 1or 2",
        "a = b...5",
        "a = '\\256'",
        "a = '\\u{80000000}'",
        "a = '\\q'",
        "a = [=[ ]]",
        "a = b --[[ c]",
        "local a <const>= 1",
        "local a <fixed>",
        "\n#!/usr/bin/lua",
        "return a b = 1",
        "a",
        "f() = 1",
        "end = 1",
    ];
    for source in sources {
        assert!(parse(source).is_err(), "{source}");
    }
}

#[test]
fn shows_the_line_of_a_mistake() {
    let source = "a = 1\nlocal b <fixed>\n";
    let expected = "2:9: unknown attribute, expected `const` or `close`\n  \
                    | local b <fixed>\n  |         ^^^^^^^";
    assert_eq!(explain(source, &parse(source).unwrap_err()), [expected]);
}

#[test]
fn takes_any_depth() {
    let source =
        format!("{}{}", "do a = {(function() ".repeat(20_000), "end)} end ".repeat(20_000));
    assert_eq!(parse(&source).unwrap().nodes.blocks.len(), 40_001);
}
