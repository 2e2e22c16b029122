//! However a parse ends, every value that an action made is dropped exactly once.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use marpa_runtime::ErrorKind;

use crate::both_paths;

// `left` and `right` need the chart, and brackets do not.
#[marpa_derive::grammar]
mod nest {
    rules! {
        pub list = "[" items:item* % comma "]" last:gap   =>? list;
        item = list | run:left+ "<" =>? run | run:right+ ">" =>? run | _:gap "!" =>? leaf;
        left = "a" =>? leaf;
        right = "a" =>? leaf;
        comma = "," =>? leaf;
        gap = =>? leaf;
    }
}

const TEXT: &str = "[aa<,[!,aaa>,[]],a<,[a>]]";

/// How often each value has been dropped.
type Ledger = Rc<RefCell<Vec<usize>>>;

struct Tracked {
    index: usize,
    ledger: Ledger,
    _children: Vec<Tracked>,
}

impl Drop for Tracked {
    fn drop(&mut self) {
        self.ledger.borrow_mut()[self.index] += 1;
    }
}

#[derive(Default)]
struct Maker {
    ledger: Ledger,
    stops_at: Option<usize>,
    panics: bool,
}

impl Maker {
    fn make(&mut self, children: Vec<Tracked>) -> Result<Tracked, usize> {
        let index = self.ledger.borrow().len();
        if self.stops_at == Some(index) {
            // Unlike `panic!`, this prints nothing.
            return if self.panics { resume_unwind(Box::new(index)) } else { Err(index) };
        }
        self.ledger.borrow_mut().push(0);
        Ok(Tracked { index, ledger: self.ledger.clone(), _children: children })
    }

    fn assert_all_dropped_once(&self) -> usize {
        let ledger = self.ledger.borrow();
        assert!(ledger.iter().all(|&drops| drops == 1), "{ledger:?}");
        ledger.len()
    }
}

impl nest::Actions<'_> for Maker {
    type Error = usize;
    type List = Tracked;

    fn list(&mut self, mut items: Vec<Tracked>, last: Tracked) -> Result<Tracked, usize> {
        items.push(last);
        self.make(items)
    }

    fn run(&mut self, run: Vec<Tracked>) -> Result<Tracked, usize> {
        self.make(run)
    }

    fn leaf(&mut self) -> Result<Tracked, usize> {
        self.make(Vec::new())
    }
}

fn values_of_a_whole_parse(parser: &nest::ListParser) -> usize {
    let mut maker = Maker::default();
    assert!(parser.parse(TEXT, &mut maker).is_ok());
    let values = maker.assert_all_dropped_once();
    assert!(values >= 20, "{values}");
    values
}

#[test]
fn when_an_action_fails() {
    for parser in both_paths!(nest::ListParser) {
        for stop in 0..values_of_a_whole_parse(&parser) {
            let mut maker = Maker { stops_at: Some(stop), ..Maker::default() };
            let error = parser.parse(TEXT, &mut maker).err().unwrap();
            assert_eq!(error.into_kind(), ErrorKind::Action(stop));
            assert_eq!(maker.assert_all_dropped_once(), stop);

            let mut maker = Maker { stops_at: Some(stop), ..Maker::default() };
            assert!(parser.forest(TEXT).unwrap().values(&mut maker).all(|value| value.is_err()));
            assert_eq!(maker.assert_all_dropped_once(), stop);
        }
    }
}

#[test]
fn when_an_action_panics() {
    for parser in both_paths!(nest::ListParser) {
        for stop in 0..values_of_a_whole_parse(&parser) {
            let mut maker = Maker { stops_at: Some(stop), panics: true, ..Maker::default() };
            let outcome = catch_unwind(AssertUnwindSafe(|| parser.parse(TEXT, &mut maker)));
            assert_eq!(outcome.err().unwrap().downcast_ref(), Some(&stop));
            assert_eq!(maker.assert_all_dropped_once(), stop);
        }
    }
}

#[test]
fn when_the_input_is_cut_short() {
    for parser in both_paths!(nest::ListParser) {
        for length in 0..TEXT.len() {
            let mut maker = Maker::default();
            assert!(parser.parse(&TEXT[..length], &mut maker).is_err());
            maker.assert_all_dropped_once();
        }
    }
}
