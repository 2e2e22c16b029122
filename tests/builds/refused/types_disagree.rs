#[marpa_derive::grammar]
mod alternatives {
    rules! {
        token WORD = r"[a-z]+";
        pub line = item => line;
        item = WORD
             | WORD "=" WORD;
    }
}

#[marpa_derive::grammar]
mod shared_action {
    rules! {
        token WORD = r"[a-z]+";
        pub item = WORD => item
                 | "[" WORD* "]" => item;
    }
}

#[marpa_derive::grammar]
mod endless_type {
    rules! {
        pub line = list => line;
        list = "[" list* "]";
    }
}

fn main() {}
