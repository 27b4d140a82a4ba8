//! Reads the files of a grammar, with those that they name, and joins them as ANTLR does.
//!
//! Afterwards each rule has one definition, and the items stand in the order that settles ties between tokens.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Item, ItemKind, Name, reader, setting, sizes};
use crate::console::{Failure, Outcome};
use crate::import::Warnings;
use crate::limits;
use crate::read::{self, Source};

/// All files of a grammar as one.
pub struct Grammar {
    /// That of the file with the parser.
    pub name: String,
    pub items: Vec<Item>,
    /// Whether the lexer has `caseInsensitive = true`.
    pub ignores_case: bool,
    /// Whether parser rules stand beside lexer rules, so that their literals are tokens of their own.
    pub is_combined: bool,
}

struct File {
    path: PathBuf,
    name: String,
    items: Vec<Item>,
}

pub fn load(paths: &[PathBuf], warnings: &mut Warnings) -> Outcome<Grammar> {
    let mut loader = Loader { given: Vec::new(), names: HashSet::new(), warnings };
    for path in paths {
        let file = loader.read(path)?;
        loader.given.push(file);
    }
    let imported: HashSet<_> = loader.given.iter().flat_map(File::imports).map(|(_, name)| name.text).collect();
    let (mut roots, others): (Vec<_>, _) = loader.given.into_iter().partition(|file| !imported.contains(&file.name));
    loader.given = others;
    // The files may import one another in a circle.
    if roots.is_empty() {
        roots.push(loader.given.remove(0));
    }
    if let [only] = &roots[..]
        && let Some((item, vocabulary)) = only.option("tokenVocab")
        && !only.has_lexer_rules()
    {
        roots.push(loader.beside(only, item, &vocabulary)?);
    }
    let mut parts = Vec::new();
    for root in roots {
        loader.names.insert(root.name.clone());
        parts.push(loader.with_imports(root, 0)?);
    }
    parts.sort_by_key(File::has_parser_rules);
    join(parts)
}

/// Joins a lexer and a parser.
fn join(parts: Vec<File>) -> Outcome<Grammar> {
    require_at_most_one("lexer", File::has_lexer_rules, &parts)?;
    require_at_most_one("parser", File::has_parser_rules, &parts)?;
    let mut grammar = Grammar { name: String::new(), items: Vec::new(), ignores_case: false, is_combined: false };
    for part in parts {
        if part.has_lexer_rules() || !grammar.items.iter().any(|item| item.lexer_rule().is_some()) {
            grammar.ignores_case = part.option("caseInsensitive").is_some_and(|(_, value)| value.text == "true");
            let is_parser = matches!(part.items[0].kind, ItemKind::Header { is_parser: true, .. });
            grammar.is_combined = part.has_parser_rules() && !is_parser;
        }
        grammar.name = part.name;
        grammar.items.extend(part.items);
    }
    sizes::check(&grammar.items)?;
    Ok(grammar)
}

fn require_at_most_one(what: &str, has_rules: fn(&File) -> bool, parts: &[File]) -> Outcome {
    let mut having = parts.iter().filter(|part| has_rules(part)).map(|part| part.path.display());
    let (Some(one), Some(other)) = (having.next(), having.next()) else { return Ok(()) };
    Err(Failure::usage(format!(
        "{one} and {other} both have {what} rules\nhelp: pass one lexer and one parser, or one combined grammar"
    )))
}

struct Loader<'a> {
    /// The files on the command line that another imports.
    given: Vec<File>,
    /// The grammars that are already included.
    names: HashSet<String>,
    warnings: &'a mut Warnings,
}

impl Loader<'_> {
    fn read(&mut self, path: &Path) -> Outcome<File> {
        let name = path.display().to_string();
        let bytes = read::bytes(&name, read::open(path)?)?;
        let source = Rc::new(Source::new(&name, read::with_plain_lines(&String::from_utf8_lossy(&bytes))));
        // As in ANTLR, a stray byte is no error in itself: mostly it is in an author's name.
        let stray = if str::from_utf8(&bytes).is_ok() { None } else { source.text.find(char::REPLACEMENT_CHARACTER) };
        let items = match (reader::read(&source), stray) {
            (Err(error), Some(_)) => {
                return Err(Failure::Fault(format!("{error}\nhelp: save it with the encoding UTF-8")));
            }
            (items, _) => items?,
        };
        if let Some(at) = stray {
            let span = (at..at + char::REPLACEMENT_CHARACTER.len_utf8()).into();
            self.warnings.add(&items[0], span, "this is not UTF-8, and is read as U+FFFD");
        }
        let mut defined = HashSet::new();
        for item in &items {
            if let Some(rule) = item.rule()
                && !defined.insert(&rule.name.text)
            {
                return Err(item.fault(rule.name.span, &format!("there is already a rule `{}`", rule.name.text)));
            }
        }
        let name = if let ItemKind::Header { name, .. } = &items[0].kind { name.clone() } else { name };
        Ok(File { path: path.to_owned(), name, items })
    }

    /// The grammar that an item of a file names.
    fn beside(&mut self, file: &File, item: usize, name: &Name) -> Outcome<File> {
        if let Some(index) = self.given.iter().position(|given| given.name == name.text) {
            return Ok(self.given.remove(index));
        }
        let stem = Path::new(name.text.trim_matches('\'')).file_name().unwrap_or_default();
        let path = file.path.with_file_name(format!("{}.g4", stem.display()));
        if !path.is_file() {
            return Err(file.items[item].fault(name.span, &format!("there is no file {}", path.display())));
        }
        self.read(&path)
    }

    /// Adds the rules of its imports that a file does not have, from the first import that does.
    fn with_imports(&mut self, mut file: File, depth: usize) -> Outcome<File> {
        for (item, name) in file.imports() {
            if !self.names.insert(name.text.clone()) {
                continue;
            }
            if depth == limits::IMPORT_DEPTH {
                return Err(file.items[item].fault(name.span, "too many imports inside one another"));
            }
            let imported = self.beside(&file, item, &name)?;
            let imported = self.with_imports(imported, depth + 1)?;
            let own: HashSet<_> = file.items.iter().filter_map(Item::rule).map(|it| it.name.text.clone()).collect();
            for mut item in imported.items {
                if matches!(item.kind, ItemKind::Options(_)) {
                    item.kind = ItemKind::Other;
                }
                if item.rule().is_none_or(|rule| !own.contains(&rule.name.text)) {
                    file.items.push(item);
                }
            }
        }
        Ok(file)
    }
}

impl File {
    fn has_lexer_rules(&self) -> bool {
        self.items.iter().any(|item| item.lexer_rule().is_some())
    }

    fn has_parser_rules(&self) -> bool {
        self.items.iter().any(|item| item.parser_rule().is_some())
    }

    /// The names that it imports, each with the index of its item.
    fn imports(&self) -> Vec<(usize, Name)> {
        let mut imports = Vec::new();
        for (index, item) in self.items.iter().enumerate() {
            if let ItemKind::Import(names) = &item.kind {
                imports.extend(names.iter().map(|name| (index, name.clone())));
            }
        }
        imports
    }

    /// The value of an option, with the index of its item.
    fn option(&self, name: &str) -> Option<(usize, Name)> {
        for (index, item) in self.items.iter().enumerate() {
            if let ItemKind::Options(settings) = &item.kind
                && let Some(found) = setting(settings, name)
            {
                return Some((index, Name { text: found.value.clone(), span: found.name.span }));
            }
        }
        None
    }
}
