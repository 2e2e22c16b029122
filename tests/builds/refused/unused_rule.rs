#![deny(warnings)]

#[marpa_derive::grammar]
mod list {
    rules! {
        token SPARE = "b";
        pub list = "a"*;
        spare = "c";
    }
}

fn main() {}
