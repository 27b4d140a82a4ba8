//! Reads one `.g4` file.

use std::rc::Rc;

use sdt::Span;

use super::brackets::{rest_of_action, rest_of_arguments};
use super::remarks::{self, RemarkKind};
use super::{Alternative, Atom, Command, Count, Element, Item, ItemKind, Name, Repeat, Rule, Setting, setting};
use crate::console::{Failure, Outcome};
use crate::read::Source;

sdt::translator! {
    /// Gives the items of a file, and adds the text that will be kept as comments to `kept`.
    grammar G4(kept: &mut Vec<(RemarkKind, Span)>);
    #![search]
    #![max_depth = 32]

    pattern line_comment = r"//[^\n]*";
    pattern block_comment = r"/\*([^*]|\*+[^*/])*\*+/";
    pattern gap = r"(\s|(?&line_comment)\n|(?&block_comment))*";
    pattern more_of_name = r"\p{XID_Continue}*";
    pattern lower_name = r"[\p{XID_Start}--\p{Uppercase}](?&more_of_name)";

    skip r"[\s\u{FEFF}]+";
    skip r"(?&line_comment)|(?&block_comment)";

    // These words are only keywords before their bracket.
    #[expected("`options {`")] token options = r"options(?&gap)\{";
    #[expected("`tokens {`")] token tokens = r"tokens(?&gap)\{";
    #[expected("`channels {`")] token channels = r"channels(?&gap)\{";

    // Square brackets hold code after a word in lower case, which no lexer rule has. Elsewhere they hold characters.
    #[scan(rest_of_arguments)] #[expected("`returns`")] token returns = r"(?:returns|locals)(?&gap)\[";
    #[scan(rest_of_arguments)] #[expected("`catch`")] token catch = r"catch(?&gap)\[";
    #[scan(rest_of_arguments)] #[expected("a name")] token call = r"(?&lower_name)(?&gap)\[";
    #[scan(rest_of_action)] #[expected("an action")] token action = r"\{";

    #[expected("a name")] token name = r"\p{XID_Start}(?&more_of_name)";
    #[expected("a number")] token number = r"[0-9]+";
    #[expected("a literal")] token literal = r"'(?:[^'\\\r\n]|\\.)*'";
    #[expected("a set")] token set = r"\[(?:[^\]\\\r\n]|\\.)*\]";

    pub File -> Vec<(Span, ItemKind)> = Header item:(Item { (Item.span, Item.val) })* {
        File.val = vec![(Header.span, Header.val)];
        File.val.extend(item.val);
    };

    #[expected("`grammar`, `lexer grammar` or `parser grammar`")]
    Header -> ItemKind = ("lexer" | parser:"parser")? "grammar" Name ";" {
        ItemKind::Header { name: Name.val.text, is_parser: parser.text.is_some() }
    };

    #[expected("a rule")]
    Item -> ItemKind
        = Options                        { ItemKind::Options(Options.val) }
        | "import" Imported ++ "," ";"   { ItemKind::Import(Imported.val) }
        | tokens Name ** ","? "}"        { ItemKind::Tokens(Name.val) }
        | channels Name ** ","? "}"      { ItemKind::Other }
        | NamedAction                    { ItemKind::Other }
        | "mode" Name ";"                { ItemKind::Mode(Name.val) }
        | Rule                           { ItemKind::Rule(Rule.val) };

    Imported -> Name = Name | alias:Name "=" Name { Name.val };
    Options -> Vec<Setting> = options (Setting ";")* "}" { Setting.val };
    Setting -> Setting = Name ("=" Value)? { Setting { name: Name.val, value: Value.text.unwrap_or_default().into() } };
    Value = Name ++ "." | literal | number | action;
    NamedAction = "@" ((Name | "lexer" | "parser") "::")? Name action {
        kept.push((RemarkKind::Action, NamedAction.span));
    };

    Rule -> Rule
        = fragment:"fragment"? Modifier* Reference Signature* (Options | NamedAction)* ":" Alternatives ";" Handler* {
            let (is_fragment, settings) = (fragment.text.is_some(), Options.val.into_iter().flatten().collect());
            Rule { name: Reference.val, is_fragment, settings, alternatives: Alternatives.val }
        };
    Modifier = "public" | "private" | "protected";
    Signature = (returns | "throws" (Name ++ ".") ++ ",") { kept.push((RemarkKind::Parameters, Signature.span)) };
    Handler = (catch | "finally") action { kept.push((RemarkKind::Action, Handler.span)) };

    Alternatives -> Vec<Alternative> = Alternative ++ "|" { Alternative.val };
    Alternative -> Alternative = { let start = Alternative.span.start } Settings? (Element | Code)* Ending {
        let settings = Settings.val.unwrap_or_default();
        let is_right_associative = setting(&settings, "assoc").is_some_and(|assoc| assoc.value == "right");
        let (label, commands) = (Ending.label, Ending.commands);
        Alternative { start, is_right_associative, elements: Element.val, label, commands }
    };
    Settings -> Vec<Setting> = "<" Setting ++ "," ">" { Setting.val };
    Ending -> (label: Option<Name>, commands: Vec<Command>) = ("->" Command ++ ",")? label:("#" Name)? {
        kept.extend(label.span.map(|span| (RemarkKind::Label, span)));
        Ending.label = Name.val;
        Ending.commands = Command.val;
    };
    Command -> Command = word:(name | "mode") ("(" argument:(Name | number) ")")? {
        let argument = argument.text.zip(argument.span).map(|(text, span)| named(text, span));
        Command { name: named(word.text, word.span), argument }
    };
    Code
        = action               { kept.push((RemarkKind::Action, Code.span)) }
        | action "?" Settings? { kept.push((RemarkKind::Predicate, Code.span)) };

    #[expected("an element")]
    Element -> Element = (Name ("=" | "+="))? not:"~"? Atom Settings? Repeat? {
        let atom = if not.text.is_some() { Atom::Not(Box::new(Atom.val)) } else { Atom.val };
        Element { span: Element.span, label: Name.val, atom, repeat: Repeat.val }
    };
    Atom -> Atom
        = Reference                  { Atom::Name(Reference.val.text) }
        | literal                    { Atom::Literal(literal.text.into()) }
        | literal1 ".." literal2     { Atom::Range(literal1.text.into(), literal2.text.into()) }
        | set                        { Atom::Set(set.text.into()) }
        | "."                        { Atom::Any }
        | "(" (Options? NamedAction* ":")? Alternatives ")" { Atom::Group(Alternatives.val) };
    Repeat -> Repeat = count:("?" { Count::Optional } | "*" { Count::Any } | "+" { Count::Some }) lazy:"?"? {
        Repeat { count: count.val, is_lazy: lazy.text.is_some() }
    };

    Reference -> Name
        = Name
        | call {
            let length = call.text.find(|letter: char| letter.is_whitespace() || "/[".contains(letter)).unwrap_or(0);
            let (start, end) = (call.span.start, call.span.start + length);
            kept.push((RemarkKind::Parameters, Span { start: end, end: call.span.end }));
            named(&call.text[..length], Span { start, end })
        };
    #[expected("a name")]
    Name -> Name = (name | Modifier) { named(Name.text, Name.span) };
}

fn named(text: &str, span: Span) -> Name {
    Name { text: text.to_owned(), span }
}

/// The items of a file. The first is its header, and the last stands for its end.
pub fn read(source: &Rc<Source>) -> Outcome<Vec<Item>> {
    let (text, mut kept) = (source.text.as_str(), Vec::new());
    let parsed = G4::parse_file(text, &mut kept);
    let mut parsed = parsed.map_err(|error| Failure::Fault(error.render(&source.name, text)))?;
    parsed.push((Span { start: text.len(), end: text.len() }, ItemKind::Other));
    for token in sdt::tokens::<G4>(text) {
        if token.kind == sdt::TokenKind::Skip && text[token.span.range()].starts_with('/') {
            kept.push((RemarkKind::Comment, token.span));
        }
    }
    let mut items = Vec::new();
    for (span, kind) in parsed {
        items.push(Item { source: source.clone(), span, kind, remarks: Vec::new() });
    }
    remarks::distribute(kept, &mut items);
    Ok(items)
}
