//! Grammars that each send the stack to the chart for a different reason.

use super::agreement;

// Only the last token of an item tells which rule its first ones belong to.
agreement! {
    unbounded_lookahead, ambiguous: false,
    tokens { A = r"a", B = r"b", C = r"c", D = r"d", L = r"l", R = r"r" }
    rules {
        pub start = @span item* => start;
        item = @span left+ C => lefts | @span right+ D => rights | @span L start R => nested;
        left = @span A B? => left;
        right = @span A B? => right;
    }
    types { Start, Item, Left, Right }
    actions {
        start: start(items: Vec<Value>);
        item: lefts(run: Vec<Value>, c: &'i str);
        item: rights(run: Vec<Value>, d: &'i str);
        item: nested(l: &'i str, inner: Value, r: &'i str);
        left: left(a: &'i str, b: Option<&'i str>);
        right: right(a: &'i str, b: Option<&'i str>);
    }
}

// With the built-in lexer, `a` is both `A` and `X`.
agreement! {
    tied_tokens, ambiguous: false,
    tokens { A = r"a", X = r"[ax]", B = r"b", C = r"c" }
    rules {
        pub start = @span => none | @span item start => more;
        item = @span A A? B => exact | @span name+ C => names;
        name = @span X => name;
    }
    types { Start, Item, Name }
    actions {
        start: none();
        start: more(item: Value, rest: Value);
        item: exact(a: &'i str, again: Option<&'i str>, b: &'i str);
        item: names(names: Vec<Value>, c: &'i str);
        name: name(x: &'i str);
    }
}

// Empty rules at both edges and in the middle, one of which hides left recursion.
agreement! {
    empty_rules, ambiguous: true,
    tokens { A = r"a", B = r"b", C = r"c", D = r"d", E = r"e" }
    rules {
        pub start = @span (item E)* => start;
        item = @span lead item C => hidden | @span lead B tail lead tail => padded;
        lead = @span A? => lead;
        tail = @span => no_tail | @span D tail => tail;
    }
    types { Start, Item, Lead, Tail }
    actions {
        start: start(items: Vec<(Value, &'i str)>);
        item: hidden(lead: Value, item: Value, c: &'i str);
        item: padded(one: Value, b: &'i str, two: Value, three: Value, four: Value);
        lead: lead(a: Option<&'i str>);
        tail: no_tail();
        tail: tail(d: &'i str, rest: Value);
    }
}

// Loose prefix and postfix operators, and a lambda that starts as a bracket does.
agreement! {
    precedence, ambiguous: false,
    tokens { N = r"n", L = r"l", R = r"r", P = r"p", M = r"m", Q = r"q", E = r"e", F = r"f" }
    rules {
        pub start = @span N => atom
                  | @span L start R => bracket
                 || #[right] @span start P start => binary
                 || @span M start => prefix
                 || @span start M start => binary
                 || @span start Q => postfix
                 || #[nonassoc] @span start E start => binary
                 || @span L N R F start => lambda;
    }
    types { Start }
    actions {
        start: atom(n: &'i str);
        start: bracket(l: &'i str, inner: Value, r: &'i str);
        start: binary(l: Value, op: &'i str, r: Value);
        start: prefix(op: &'i str, operand: Value);
        start: postfix(operand: Value, op: &'i str);
        start: lambda(l: &'i str, n: &'i str, r: &'i str, f: &'i str, body: Value);
    }
}

// A rank settles the dangling else, and another drops a whole reading.
agreement! {
    ranks, ambiguous: false,
    tokens { I = r"i", E = r"e", X = r"x", Y = r"y", S = r"s" }
    rules {
        pub start = @span (statement S)* => start;
        statement = #[rank(1)] @span I statement => short
                  | @span I statement E statement => long
                  | #[rank(-1)] @span word+ => words
                  | @span X Y => call;
        word = @span (X | Y) => word;
    }
    types { Start, Statement, Word }
    actions {
        start: start(statements: Vec<(Value, &'i str)>);
        statement: short(i: &'i str, then: Value);
        statement: long(i: &'i str, then: Value, e: &'i str, otherwise: Value);
        statement: words(words: Vec<Value>);
        statement: call(x: &'i str, y: &'i str);
        word: word(text: &'i str);
    }
}

// Weights settle a run without a `b`, and tie where one has atoms on both sides.
agreement! {
    weights, ambiguous: true,
    tokens { A = r"a", B = r"b", S = r"s" }
    rules {
        pub start = @span (run S)* => start;
        run = #[weight(0.9)] @span run atom => left
            | #[weight(0.1)] @span atom run => right
            | @span A B? => seed;
        atom = @span A => atom;
    }
    types { Start, Run, Atom }
    actions {
        start: start(runs: Vec<(Value, &'i str)>);
        run: left(run: Value, atom: Value);
        run: right(atom: Value, run: Value);
        run: seed(a: &'i str, b: Option<&'i str>);
        atom: atom(a: &'i str);
    }
}
