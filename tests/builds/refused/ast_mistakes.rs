#[marpa_derive::grammar]
mod fields {
    rules! {
        #![ast]
        pub expr = r"[0-9]" => number
                 | self:r"[a-z]" => name
                 | "(" expr "+" expr ")" => add
                 | "-" operand:expr => unary
                 | "+" value:expr => unary
                 | "a" => is_a
                 | "b" => isA
                 | "c" => _1
                 | "d" all:(d d d d d d d d d d d d d) => long;
        d = "d";
    }
}

#[marpa_derive::grammar]
mod no_name {
    rules! {
        #![ast]
        pub expr = "x" => x | "(" ")";
    }
}

#[marpa_derive::grammar]
mod no_node {
    rules! {
        #![ast]
        pub list = (expr | r"[0-9]")*;
        expr = "x" => x;
    }
}

#[marpa_derive::grammar]
mod guarded {
    rules! {
        #![ast]
        pub name = #[when(is_type)] r"[a-z]+";
    }
}

fn main() {}
