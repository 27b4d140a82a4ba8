//! grmtools with CPCT+, its default recovery. The tables are built once, before anything is timed.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexerTypes, LRNonStreamingLexerDef, LexerDef};
use lrpar::{RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

struct Tables {
    grammar: YaccGrammar,
    states: StateTable<u32>,
    lexer: LRNonStreamingLexerDef<DefaultLexerTypes>,
}

thread_local! {
    static TABLES: Tables = tables();
}

fn tables() -> Tables {
    let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
    let grammar = YaccGrammar::new(kind, include_str!("grammar.y")).expect("the grammar is valid");
    let (_, states) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("it has tables");
    assert!(states.conflicts().is_none());
    // A literal is named by its text. The earlier rule wins a tie, so keywords come before `id`.
    let mut rules = String::from("%%\n");
    for literal in grammar.iter_tidxs().filter_map(|token| grammar.token_name(token)) {
        if !["id", "number"].contains(&literal) {
            let escape =
                |letter: char| if "()[]|+*.".contains(letter) { format!("\\{letter}") } else { letter.to_string() };
            rules += &format!("(?:{}) \"{literal}\"\n", literal.chars().map(escape).collect::<String>());
        }
    }
    rules += "[A-Za-z][A-Za-z0-9]* \"id\"\n[0-9]+ \"number\"\n\\s+ ;\n";
    let mut lexer = LRNonStreamingLexerDef::from_str(&rules).expect("the lexer is valid");
    let numbers = grammar.tokens_map().into_iter().map(|(name, token)| (name, token.as_storaget())).collect();
    lexer.set_rule_ids(&numbers);
    Tables { grammar, states, lexer }
}

pub fn count_errors(program: &str) -> usize {
    TABLES.with(|Tables { grammar, states, lexer }| {
        let parser = RTParserBuilder::new(grammar, states).recoverer(RecoveryKind::CPCTPlus);
        let (tree, errors) = parser.parse_map(&lexer.lexer(program), &|_| (), &|_, _| ());
        // One that has given up has not found out how many there are.
        if tree.is_some() { errors.len() } else { usize::MAX }
    })
}
