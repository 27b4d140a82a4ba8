//! Lays out alternatives, and puts braces around their statements.

/// The columns that an alternative may take before its actions get lines of their own.
const WIDEST: usize = 120;

pub enum Chunk {
    Element(String),
    /// A statement that needs its `;`.
    Statement(String),
    /// An equation or a group's value, which has none at the end of an action.
    Value(String),
}

/// The elements, and one action for each run of statements. An action with several lines is not indented yet.
fn parts(chunks: &[Chunk], widest: usize) -> Vec<String> {
    let is_element = |chunk: &Chunk| matches!(chunk, Chunk::Element(_));
    let part = |run: &[Chunk]| {
        let text = |(index, chunk): (usize, &Chunk)| match chunk {
            Chunk::Element(text) => text.clone(),
            Chunk::Value(text) if index + 1 == run.len() => text.clone(),
            Chunk::Statement(text) | Chunk::Value(text) => format!("{text};"),
        };
        let texts: Vec<_> = run.iter().enumerate().map(text).collect();
        match texts.join(" ") {
            line if is_element(&run[0]) => line,
            line if !line.contains('\n') && line.len() + 4 <= widest => format!("{{ {line} }}"),
            _ => format!("{{\n    {}\n}}", indented(&texts.join("\n"), "    ")),
        }
    };
    chunks.chunk_by(|a, b| is_element(a) == is_element(b)).map(part).collect()
}

fn indented(text: &str, indent: &str) -> String {
    text.replace('\n', &format!("\n{indent}"))
}

/// An alternative of a group.
pub fn sequence(chunks: &[Chunk]) -> String {
    let has_only_a_guard = matches!(chunks, [Chunk::Element(only)] if only.starts_with("if {"));
    let empty = (chunks.is_empty() || has_only_a_guard).then(|| "()".to_owned());
    parts(chunks, usize::MAX).into_iter().chain(empty).collect::<Vec<_>>().join(" ")
}

/// The alternatives of a rule whose head has this indentation, from the line end before `=` on.
pub fn alternatives(alternatives: &[Vec<Chunk>], indent: &str) -> String {
    let inner = format!("{indent}      ");
    let (room, mut text) = (WIDEST.saturating_sub(inner.len() + 1), String::new());
    for (index, chunks) in alternatives.iter().enumerate() {
        let parts = parts(chunks, room);
        let line = parts.join(" ");
        let whole = if line.len() <= room && !line.contains('\n') { line } else { parts.join("\n") };
        text += &format!("\n{indent}    {} {}", if index == 0 { '=' } else { '|' }, indented(&whole, &inner));
    }
    text
}
