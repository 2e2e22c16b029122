#[marpa_derive::grammar]
mod conflict {
    rules! {
        #![deterministic]
        skip " ";
        pub statement = "x"
                      | "if" statement
                      | "if" statement "else" statement;
    }
}

#[marpa_derive::grammar]
mod cycle {
    rules! {
        #![deterministic]
        pub s = s | "a";
    }
}

#[marpa_derive::grammar]
mod overlap {
    rules! {
        #![deterministic]
        #![lexer(each)]
        pub s = "a" "b" | "ab";
    }
}

fn main() {}
