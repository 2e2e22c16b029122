#[marpa_derive::grammar]
mod list {
    rules! {
        pub list = "a"*;
    }
}

fn main() {
    list::ListParser::new().parse("a", &mut ());
}
