//! The railroad diagram of a rule.

use railroad::{Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, SimpleEnd, SimpleStart, Stack, Terminal};
use sdt_core::scheme::{Group, Item, Repeat, Sequence, Symbol};

use crate::bnf::Spelling;

/// The pixels after which an alternative goes on in a new row.
const ROW_WIDTH: i64 = 900;

type Track = Box<dyn Node>;

/// An SVG image whose rules link to their places in an article.
pub fn diagram(alternatives: &[Sequence], spelling: &Spelling, article: &str) -> String {
    let rails = Rails { spelling, article };
    let mut diagram = Diagram::new(row(vec![Box::new(SimpleStart), rails.choice(alternatives), Box::new(SimpleEnd)]));
    let width = diagram.width().to_string();
    diagram.attr("width".to_owned()).or_insert(width);
    diagram.to_string()
}

fn row(tracks: Vec<Track>) -> Track {
    Box::new(railroad::Sequence::new(tracks))
}

struct Rails<'a> {
    spelling: &'a Spelling,
    article: &'a str,
}

impl Rails<'_> {
    fn choice(&self, alternatives: &[Sequence]) -> Track {
        match alternatives {
            [only] => self.sequence(only),
            _ => Box::new(Choice::new(alternatives.iter().map(|it| self.sequence(it)).collect())),
        }
    }

    fn sequence(&self, sequence: &Sequence) -> Track {
        let guard = sequence.guard.as_ref().map(|_| Box::new(railroad::Comment::new("if …".to_owned())) as Track);
        let (mut rows, mut room) = (Vec::<Vec<Track>>::new(), 0);
        for track in guard.into_iter().chain(sequence.items.iter().filter_map(|item| self.item(item))) {
            let width = track.compute_geometry().width + 10;
            match rows.last_mut() {
                Some(last) if width <= room => last.push(track),
                _ => {
                    rows.push(vec![track]);
                    room = ROW_WIDTH;
                }
            }
            room -= width;
        }
        let mut rows: Vec<_> = rows.into_iter().map(row).collect();
        if rows.len() > 1 { Box::new(Stack::new(rows)) } else { rows.pop().unwrap_or_else(|| Box::new(Empty)) }
    }

    fn item(&self, item: &Item) -> Option<Track> {
        match item {
            Item::Symbol(mention) => Some(self.symbol(mention.symbol)),
            Item::Group(group) => Some(self.group(group)),
            Item::Statement(_) => None,
        }
    }

    fn symbol(&self, symbol: Symbol) -> Track {
        let label = self.spelling.symbol(symbol).to_owned();
        let Symbol::Rule(rule) = symbol else { return Box::new(Terminal::new(label)) };
        let mut link = Link::new(NonTerminal::new(label), format!("#{}", super::anchor(self.article, rule)));
        link.set_target(None);
        Box::new(link)
    }

    fn group(&self, group: &Group) -> Track {
        let mut track = self.choice(&group.alternatives);
        let separator = || group.separator.as_ref().map_or_else(|| Box::new(Empty) as Track, |it| self.sequence(it));
        if matches!(group.repeat, Repeat::Any | Repeat::Some) {
            track = Box::new(railroad::Repeat::new(track, separator()));
        }
        if group.trailing {
            track = row(vec![track, Box::new(Optional::new(separator()))]);
        }
        if matches!(group.repeat, Repeat::Any | Repeat::Optional) { Box::new(Optional::new(track)) } else { track }
    }
}
