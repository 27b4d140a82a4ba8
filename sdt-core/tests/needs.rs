//! What a statement is taken to need under `#![multi_pass]`, as far as its tokens tell.

fn diagnostics(items: &str) -> Vec<String> {
    let grammar = format!("grammar G(out: &mut u8); #![multi_pass] {items}");
    sdt_core::check(grammar.parse().unwrap()).iter().map(ToString::to_string).collect()
}

/// Whether an expression that runs ahead is taken to read the `let w`, which would close a cycle.
fn reads_w(expression: &str) -> bool {
    let found = diagnostics(&format!(
        "pub S = X where {{ X.late = X.early }};
        X(late: u8) -> (early: u8) = 'x' where {{ let w = X.late; X.early = {expression} }};"
    ));
    assert!(found.iter().all(|message| message.starts_with("circular")), "{found:?}");
    !found.is_empty()
}

#[test]
fn an_inner_binding_is_not_the_let_of_its_name() {
    for expression in [
        "all.map(|w| w + 1).sum()",
        "all.fold(0, move |sum: u8, &(w, _): &(u8, u8)| sum + w)",
        "all.map(|w| format!(\"{w}\").len())",
        "{ let w: u8 = 1; w }",
        "{ for w in all { f(w) } 1 }",
        "if let Some(w) = x { w } else { 0 }",
        "match x { Some(w) if w > 1 => w, Point { w, .. } => { w } Point { x: w, .. } => w, _ => 0 }",
        "Point { w: 1 }.w",
    ] {
        assert!(!reads_w(expression), "{expression}");
    }
}

#[test]
fn a_binding_reaches_no_further_than_in_rust() {
    for expression in [
        "x | w | y",
        "x || w || y",
        "f(x)? | w | y",
        "f(|| w)",
        "f(|w| w, w)",
        "f(|w| w) + w",
        "{ let w = w + 1; w }",
        "{ let Some(w) = x else { return w }; w }",
        "{ { let w = 1; } w }",
        "{ for w in 0..w { f(w) } 1 }",
        "{ for w in all { f(w) } w }",
        "if let Some(w) = x { w } else { w }",
        "if let Some(w) = { w } { w } else { 0 }",
        "if let Some(w) = if x { w } else { y } { 1 } else { 0 }",
        "if let Some(w) = match x { _ => w } { 1 } else { 0 }",
        "match w { Some(w) => w, _ => 0 }",
        "match x { Some(w) => w, _ => w }",
        "match x { y if y > w => 1, _ => 0 }",
        "match x { 0 => f::<A, B>(w), _ => 0 }",
        "match x { y if f::<A, B>(w) => 1, _ => 0 }",
        "map! { w => 1 }",
        "f::<for<'a> fn(&'a u8)>(w)",
        "Point { w }",
    ] {
        assert!(reads_w(expression), "{expression}");
    }
}

#[test]
fn a_name_that_hides_a_mutable_context_may_run_ahead() {
    let with =
        |action: &str| diagnostics(&format!("pub S = X where {{ X.i = X.val }}; X(i: u8) -> u8 = 'x' {{ {action} }};"));
    assert_eq!(with("all.map(|out| out + 1).sum()"), [""; 0]);
    assert!(with("all.map(|one| one + *out).sum()")[0].contains("cannot run ahead"));
}

#[test]
fn only_an_update_that_a_reader_below_it_misses_is_a_warning() {
    let with = |block: &str| diagnostics(&format!("pub S = X where {{ {block} }}; X(i: u8) -> u8 = 'x' {{ 1 }};"));
    assert!(with("let mut a = 0; a += X.val; X.i = a")[0].starts_with("this update of `a` runs after"));
    assert_eq!(with("let mut a = 0; X.i = a; a += X.val; *out = a"), [""; 0]);
    assert_eq!(with("let mut a = 0; a += X.val; *out = a; X.i = 0"), [""; 0]);
    assert_eq!(with("let a = 0; a.check(X.val); X.i = a"), [""; 0]);
    assert_eq!(with("let a = { let mut a = 0; a += X.val; a }; X.i = a"), [""; 0]);
}
