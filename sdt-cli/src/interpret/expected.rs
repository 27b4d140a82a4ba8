//! What could have come at an error, in the words of a compiled translator.

use sdt::__private::{Group, INVALID, Names};
use sdt_core::plan::naming::Naming;
use sdt_core::scheme::{Scheme, TokenId, TokenSet};
use sdt_core::support::Id;

/// The token that was found is never among them, although it may have been tried.
pub struct Expected {
    pub tokens: TokenSet,
    /// What a message calls them.
    pub texts: Vec<String>,
}

impl Expected {
    /// Reads a set that a parser with this naming has tried.
    pub fn new(scheme: &Scheme, naming: &Naming, tried: &TokenSet, found: Option<TokenId>) -> Self {
        with_names(scheme, naming, |names| {
            let was_tried = |token: &TokenId| Some(*token) != found && names.has(tried.words(), token.index());
            let texts = names.of_others(tried.words(), found.map_or(INVALID, Id::index));
            Self {
                tokens: scheme.tokens.ids().filter(was_tried).collect(),
                texts: texts.into_iter().map(str::to_owned).collect(),
            }
        })
    }

    /// A token among them that the found one would be if its condition held.
    pub fn by_condition(&self, found: TokenId, scheme: &Scheme) -> Option<TokenId> {
        let (token, _) = scheme.conditions().find(|(token, it)| it.base == found && self.tokens.contains(*token))?;
        Some(token)
    }
}

/// Lends out a naming in the form that a translator embeds.
pub fn with_names<T>(scheme: &Scheme, naming: &Naming, work: impl FnOnce(Names<'_>) -> T) -> T {
    let labels: Vec<_> = scheme.tokens.values().map(|token| token.label()).collect();
    let groups: Vec<_> = naming.groups().collect();
    let groups: Vec<_> = groups.iter().map(|it| Group { texts: &it.texts, tokens: it.tokens.words() }).collect();
    work(Names { tokens: &labels, first_group: naming.width() - groups.len(), groups: &groups })
}
