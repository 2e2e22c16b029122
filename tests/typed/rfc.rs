//! The whole text of an RFC, with its pages and prose, through the macro.

#[marpa_derive::grammar(file = "tests/typed/rfc/parcel.txt")]
mod parcel {}

#[test]
fn a_whole_text_gives_a_parser_for_each_rule() {
    let parts = parcel::LabelParser::new().parts("a>b-2 12KG;cold", &["depot", "note"]).unwrap();
    assert_eq!(parts.to_string(), r#"(label (depot "a") (depot "b-2") (note "cold"))"#);
    assert!(parcel::NoteParser::new().check("fragile").is_ok());
    assert_eq!(parcel::WeightParser::new().check("12t").unwrap_err().column(), 3);
}
