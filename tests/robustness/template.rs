//! The `template` example, on any text.

#[allow(dead_code, reason = "the command line is not run")]
#[path = "../../examples/template.rs"]
mod example;

use example::Template;

use crate::errors::check_recovery;

/// Tells whether the input is accepted. Panics if parsing and recovering disagree.
pub fn check(input: &str) -> bool {
    let variables = [("n", "3"), ("name", "Zoë"), ("none", "")].into();
    let (mut page, mut recovered_page) = (String::new(), String::new());
    let parsed = Template::parse_page(input, &variables, &mut page);
    check_recovery(&parsed, &Template::recover_page(input, &variables, &mut recovered_page), input);
    assert!(recovered_page.starts_with(&page) && (parsed.is_err() || recovered_page == page), "{input:?}");
    parsed.is_ok()
}
