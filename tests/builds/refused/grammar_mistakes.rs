#[marpa_derive::grammar]
mod independent_mistakes {
    rules! {
        token PAD = r"x*";
        token RANGE = r"ab[a-";
        pub list = valeu valeu PAD RANGE;
        value = "a";
        value = "b";
    }
}

#[marpa_derive::grammar]
mod missing_semicolon {
    rules! {
        pub list = item
        item = "a";
    }
}

#[marpa_derive::grammar]
mod derives_nothing {
    rules! {
        pub forever = "a" forever;
    }
}

#[marpa_derive::grammar]
mod action_in_a_text_rule {
    rules! {
        #[text] pub word = "a" => word;
    }
}

#[marpa_derive::grammar]
mod no_rules {}

#[marpa_derive::grammar]
struct NotAModule;

#[marpa_derive::grammar]
mod bad_descriptions {
    rules! {
        #[describe("")] pub list = item+;
        item = #[describe("a letter")] "a";
    }
}

fn main() {}
