#[marpa_derive::grammar]
mod list {
    #[derive(Debug)]
    rules! {
        pub list = "a"*;
    }
}

fn main() {}
