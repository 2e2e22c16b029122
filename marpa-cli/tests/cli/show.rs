//! `marpa show`.

use crate::command::{Folder, SUM};

const OPERATORS: &str = r#"e = e op e | number; token op = r"[+*]"; token number = r"[0-9]";"#;

/// The names of the items in each set of a printed chart.
fn sets(chart: &str) -> Vec<Vec<&str>> {
    let sets = chart.split("Earley set ").skip(1);
    sets.map(|set| set.lines().filter(|line| line.starts_with("  S")))
        .map(|items| items.map(|line| line.split_whitespace().next().unwrap()).collect())
        .collect()
}

#[test]
fn the_chart_is_unfiltered_and_counts_predictions() {
    let chart = Folder::new(OPERATORS).run("show chart g.marpa --text 2+2").done();
    assert_eq!(sets(&chart).iter().map(Vec::len).collect::<Vec<_>>(), [2, 3, 2, 5], "{chart}");
    assert!(chart.contains("Earley set 3, at byte 3: 5 items\n"), "{chart}");
    assert!(chart.contains("token op \"+\""), "{chart}");
}

#[test]
fn every_source_joins_items_of_the_chart_end_to_end() {
    let right_recursive = r#"s = "a" s | "a" | "a" "a" s;"#;
    let overlapping = r#"#![lexer(all)] s = r"a+"+;"#;
    let lists = r#"s = "a" s | "b"? "a";"#;
    for (grammar, text) in [
        (OPERATORS, "2+2*3+4*5+6*7+8"),
        (right_recursive, "aaaaa"),
        (overlapping, "aaa"),
        (lists, "aaaba"),
    ] {
        let chart = Folder::new(grammar).run(&format!("show chart g.marpa --text {text}")).done();
        let items = sets(&chart).concat();
        let earlemes = |item| {
            assert!(items.contains(&item), "{item} is not in\n{chart}");
            let (origin, end) = item.split_once('@').unwrap().1.split_once('-').unwrap();
            (origin.to_owned(), end.to_owned())
        };
        let (mut item, mut sources) = ("", 0);
        for line in chart.lines() {
            match line.split([' ', ',']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
                [name, ..] if line.starts_with("  S") => item = name,
                ["predecessor", before, ref rest @ ..] => {
                    sources += 1;
                    assert!(
                        line.contains("Leo") || earlemes(before).0 == earlemes(item).0,
                        "{line}"
                    );
                    if let Some(at) = rest.iter().position(|&word| word == "cause") {
                        assert_eq!(earlemes(rest[at + 1]), (earlemes(before).1, earlemes(item).1));
                    }
                }
                _ => {}
            }
        }
        assert!(sources >= text.len(), "{chart}");
    }
}

#[test]
fn leo_items_keep_the_sets_of_a_right_recursion_small() {
    let folder = Folder::new(r#"s = "a" s | "a";"#).with("in", "a".repeat(30));
    let chart = folder.run("show chart g.marpa in").done();
    assert!(
        chart.contains("\n  Leo s@1: top S") && chart.contains(", through Leo s@1\n"),
        "{chart}"
    );
    assert_eq!(sets(&chart)[30].len(), sets(&chart)[5].len());
}

#[test]
fn the_chart_of_a_rejected_input_goes_up_to_the_error() {
    let outcome = Folder::new(OPERATORS).run("show chart g.marpa --text 2++2");
    assert_eq!(sets(&outcome.expect(1, &["<text>:1:3"]).out).len(), 3);
}

#[test]
fn the_bocage_has_a_choice_for_each_ambiguity() {
    let folder = Folder::new(OPERATORS);
    let one = folder.run("show bocage g.marpa --text 2+2").done();
    assert!(one.starts_with("or-node O0  e @0-3  \"2+2\"\n"), "{one}");
    assert!(one.ends_with("or-nodes: 5, and-nodes: 5, parses: 1\n"), "{one}");
    let two = folder.run("show bocage g.marpa --text 2+2*3").done();
    assert_eq!(two.split("or-node O").nth(1).unwrap().matches("and-node").count(), 2, "{two}");
    assert!(two.ends_with("parses: 2\n"), "{two}");
    folder.run("show bocage g.marpa --text 2+").expect(1, &["<text>:1:3"]);
}

#[test]
fn the_bocage_shows_a_cycle_and_an_empty_input() {
    let folder = Folder::new(r#"s = s | "a"; none = "b"?;"#);
    let cyclic = folder.run("show bocage g.marpa --text a").done();
    assert!(cyclic.contains("[cause O0]") && cyclic.ends_with("parses: infinite\n"), "{cyclic}");
    assert!(folder.run("show bocage g.marpa --start none").done().contains("[empty]"));
    assert!(folder.run("show values g.marpa --start none").done().starts_with("1  reduce"));
}

#[test]
fn values_lists_the_stack_after_each_step() {
    let steps = Folder::new(SUM).run("show values g.marpa --text 1+2").done();
    let stacks: Vec<_> = steps.lines().map(|it| it.split_once("stack: ").unwrap().1).collect();
    let wanted =
        [r#""1""#, r#"sum("1")"#, r#"sum("1") "+""#, r#"sum("1") "+" "2""#, r#"sum("1+2")"#];
    assert_eq!(stacks, wanted);
    Folder::new(OPERATORS).run("show values g.marpa --text 2+2*3").expect(0, &["parses is 2"]);
}

#[test]
fn shows_the_grammar_from_any_start() {
    let folder = Folder::new(&format!("{OPERATORS} pair = number number;"));
    assert!(folder.run("show symbols g.marpa").done().contains("number"));
    assert!(folder.run("show rules g.marpa").done().contains("e op e"));
    let qdfa = folder.run("show qdfa g.marpa").done();
    assert_eq!(qdfa.lines().filter(|line| line.starts_with('S')).count(), 7, "{qdfa}");
    assert!(folder.run("show qdfa g.marpa --start pair").done().contains("number · number"));
}

#[test]
fn the_graph_of_the_qdfa_has_every_edge_and_a_legend() {
    let folder = Folder::new(OPERATORS);
    let text = folder.run("show qdfa g.marpa").done();
    let graph = folder.run("show qdfa g.marpa --format dot").done();
    let edges = text.matches(" go to S").count() + text.matches("predicts S").count();
    assert_eq!(graph.matches(" -> ").count(), edges, "{graph}");
    assert!(graph.contains("dashed box: predictions"), "{graph}");
}

/// What is left of a graph without its quoted strings.
fn outside_strings(graph: &str) -> String {
    let (mut rest, mut is_inside) = (String::new(), false);
    let mut characters = graph.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_inside = !is_inside,
            '\\' if is_inside => drop(characters.next()),
            _ if is_inside => {}
            _ => rest.push(character),
        }
    }
    assert!(!is_inside, "{graph}");
    rest
}

#[test]
fn text_stays_text_in_a_graph() {
    let folder = Folder::new(r#"s = "\"];evil" "</svg><script>" "&lt;" "\\";"#)
        .with("in", r#""];evil</svg><script>&lt;\"#);
    for view in ["qdfa g.marpa", "chart g.marpa in", "bocage g.marpa in", "values g.marpa in"] {
        let graph = folder.run(&format!("show {view} --format dot")).done();
        assert!(graph.contains("evil") && graph.contains("&amp;lt;"), "{graph}");
        let structure = outside_strings(&graph);
        assert!(!structure.contains("evil") && !structure.contains('<'), "{graph}");
    }
}
