//! Small programs in which one wrong scope or guard changes what is declared.
//!
//! `T * a;` is the probe. It declares `a` where `T` is a type, and multiplies where it is not.

use super::declarations;

/// Each source follows `typedef int T; int a, b;`, and `expected` leaves those names out.
fn assert_declares(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let unit = format!("typedef int T; int a, b; {source}");
        let declared = declarations(&unit).unwrap_or_else(|error| panic!("{source}: {error}"));
        let names: Vec<_> = declared[3..].iter().map(|(name, _)| *name).collect();
        assert_eq!(names.join(" "), *expected, "{source}");
    }
}

#[test]
fn a_name_decides_between_a_declaration_and_an_expression() {
    assert_declares(&[
        ("void f(void) { T * a; T (b); }", "f a b"),
        ("void f(int x) { x * a; f(b); }", "f"),
        ("void f(void) { (T) - 1; (a) - 1; (T)(a); (f)(); sizeof (T) * a; sizeof (T){1}; }", "f"),
        ("void f(void) { { unsigned T; T * a; } T * b; }", "f T b"),
        ("void f(void) { const T a; typedef T T; T * b; }", "f a T b"),
        ("void f(void) { long typedef a; a * b; }", "f a b"),
    ]);
}

#[test]
fn a_name_is_in_scope_from_the_end_of_its_declarator() {
    assert_declares(&[
        ("void f(void) { T T = sizeof(T), a = (T) - 1; T * b; }", "f T a"),
        ("void f(void) { T (T); T * a; }", "f T"),
        ("void f(void) { T * T = T; }", "f T"),
        ("void f(void) { T * T = 0, * a = T + 1; }", "f T a"),
        ("void f(void) { T * T = (T) + 1, (b) = sizeof *T; }", "f T b"),
        ("void f(void) { T (T)[sizeof(T)], a[sizeof T]; }", "f T a"),
        ("void f(void) { enum { T = (T) + 1, U = (T) + 1 }; T * a; }", "f"),
    ]);
}

#[test]
fn parameters_last_to_the_end_of_their_list_or_function() {
    assert_declares(&[
        ("void f(int T) { T * a; } void g(void) { T * b; }", "f g b"),
        ("void f(T T, int x[(T) + 1]); T * c;", "f c"),
        ("void f(int (T), T x); void g(int (x), int (*T)) { x * a; }", "f g"),
        ("void f(int (T(int)), T x); void g(int (x(T))) { T * a; }", "f g a"),
        ("void f(int g(int T)) { T * a; }", "f a"),
        ("int (*f(int T))(int x) { T * a; }", "f"),
        ("int (*f(int x))(int T) { T * a; }", "f a"),
        ("int (f)(enum { T } x) { T * a; } T * c;", "f c"),
        ("void f(void) { sizeof(int (*)(int T)); T * a; }", "f a"),
        ("int f(a, b) T a, b; { if (a) if (b) ; else return (T) &a; }", "f a b"),
        ("int f(x, g) T (x); T (*g)(T); { x * a; } int h() { T * a; }", "f x g h a"),
    ]);
}

#[test]
fn statements_and_their_branches_are_scopes() {
    assert_declares(&[
        ("void f(void) { for (int T;;) T * a; T * b; }", "f T b"),
        ("void f(void) { for (T * T;;) if (a) ; T * b; }", "f T b"),
        ("void f(void) { if (sizeof(enum { T })) { T * a; } else { T * a; } T * b; }", "f b"),
        ("void f(void) { if (a) sizeof(enum { T }); else { T * b; } }", "f b"),
        ("void f(void) { switch (sizeof(enum { T })) { T * a; } T * b; }", "f b"),
        ("void f(void) { do sizeof(enum { T }); while ((T) + sizeof(enum { a })); T * b; }", "f b"),
    ]);
}

#[test]
fn labels_tags_and_members_hide_nothing() {
    assert_declares(&[
        ("void f(void) { T: goto T; T * a; }", "f a"),
        ("void f(void) { struct T { T T; T (x); } s = { .T = 1 }; s.T; T * a; }", "f s a"),
        ("void f(void) { struct { unsigned T : 3; const T : 3; } s; T * a; }", "f s a"),
        ("void f(void) { struct { enum { T } x; } s; T * a; }", "f s"),
    ]);
}

#[test]
fn reads_the_rarer_forms() {
    assert_declares(&[
        ("_Atomic(T) c; _Atomic T (d); T _Atomic * _Atomic e; _Atomic(T) (g);", "c d e g"),
        ("void f(void) { _Atomic(T) T; T * a; }", "f T"),
        ("int c = _Generic(a, T: 1, T *: 2, T (*)(T): 3, default: 4);", "c"),
        ("_Alignas(T) _Alignas(8) T c; _Static_assert(_Alignof(T), u8\"a\" \"b\");", "c"),
        ("int c<:2:> = <% <:1:> = 1 ? 2 :3 %>; void f(void) <% T * a; c<:0]; }", "c f a"),
        ("void f(int n, T x[static const 1], T [*], T (*)[n], ...);", "f"),
    ]);
}

#[test]
fn rejects_what_is_not_c() {
    for source in
        ["int f() { else; }", "int a = 08;", "f() {}", "int a[] = {};", "int _Imaginary = 1;"]
    {
        assert!(declarations(source).is_err(), "{source}");
    }
}
