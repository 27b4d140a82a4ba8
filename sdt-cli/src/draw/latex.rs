//! LaTeX that needs no package. Since `tabular` breaks neither lines nor pages, that is done here.

use super::page::Row;

/// Only a document class defines `\section`.
pub const START: &str = "% This compiles on its own, and inside any document.\n\
    \\ifdefined\\section\\else\\documentclass{article}\\begin{document}\\def\\sdtend{\\end{document}}\\fi\n";
pub const END: &str = "\n\\csname sdtend\\endcsname";

const STYLE: &str = "\\footnotesize\\frenchspacing";
/// The typewriter characters of that size in a line of an `article`.
const WIDTH: usize = 80;
/// The lines of one table that fit on a page.
const HEIGHT: usize = 50;

/// The characters that only mathematics has, each with the name of its command.
const MATHEMATICS: &str = "→rightarrow ⇒Rightarrow ←leftarrow ↔leftrightarrow ⇔Leftrightarrow ↑uparrow ↓downarrow \
    ∅emptyset …ldots ⋯cdots ¬neg ∧wedge ∨vee ∀forall ∃exists ∈in ∪cup ∩cap ⊂subset ⊆subseteq ≤leq ≥geq ≠neq ≡equiv \
    ×times ÷div ·cdot ∘circ •bullet ±pm ∗ast ⊕oplus ⊗otimes ⊢vdash ⊣dashv ⊥bot ⊤top ∣mid ⟨langle ⟩rangle ∞infty \
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho \
    σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// A text that prints as itself. A character that the standard fonts lack is given by its number.
pub fn escaped(text: &str) -> String {
    let (mut result, mut letters) = (String::new(), text.chars().peekable());
    while let Some(letter) = letters.next() {
        let next = letters.peek().copied();
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => result.extend(['\\', letter]),
            '\\' => result.push_str("\\textbackslash{}"),
            '~' => result.push_str("\\textasciitilde{}"),
            '^' => result.push_str("\\textasciicircum{}"),
            '`' => result.push_str("\\textasciigrave{}"),
            '<' => result.push_str("\\textless{}"),
            '>' => result.push_str("\\textgreater{}"),
            '|' => result.push_str("\\textbar{}"),
            '′' | '’' => result.push_str("$'$"),
            '−' => result.push_str("$-$"),
            '₀'..='₉' => result += &format!("$_{}$", letter as u32 - '₀' as u32),
            // Two of these would make one other character.
            '-' | '\'' | ',' if next == Some(letter) => result.extend([letter, '{', '}']),
            ' '..='~' => result.push(letter),
            'À'..='ÿ' if !"×÷ÐðÞþ".contains(letter) => result.push(letter),
            _ => match MATHEMATICS.split(' ').find_map(|entry| entry.strip_prefix(letter)) {
                Some(name) => result += &format!("$\\{name}$"),
                None => result += &format!("[U+{:04X}]", letter as u32),
            },
        }
    }
    result
}

/// Symbols in the typewriter font, which is the one that has straight quotes.
fn typed(text: &str) -> String {
    let text = escaped(text).replace(" $\\rightarrow$ ", "\\,$\\rightarrow$\\,");
    if text.is_empty() { text } else { format!("\\texttt{{{text}}}") }
}

/// About how many characters wide a text is printed.
fn length(text: &str) -> usize {
    // A sign of mathematics takes up to two, and the arrow of a production makes up for that with thin spaces.
    let width = |letter: char| match letter {
        '<' | '>' => 2,
        ' '..='ÿ' | '→' | 'ε' => 1,
        _ if escaped(letter.encode_utf8(&mut [0; 4])).starts_with('$') => 2,
        _ => "[U+0000]".len(),
    };
    text.chars().map(width).sum()
}

pub fn paragraph(text: &str) -> String {
    format!("\\begin{{flushleft}}{STYLE}{}\\end{{flushleft}}", typed(text))
}

fn widths(rows: &[Row]) -> Vec<usize> {
    let width = |column: usize| rows.iter().flat_map(|row| row[column].lines()).map(length).max();
    (0..rows[0].len()).map(|column| width(column).unwrap_or(0)).collect()
}

/// Whether columns of these widths fit side by side. The room between two is a character and a half.
fn fit(widths: impl Iterator<Item = usize>) -> bool {
    widths.map(|width| 2 * width + 3).sum::<usize>() <= 2 * WIDTH
}

/// A table whose widest columns are wrapped, so that all fit.
pub fn list(rows: &[Row]) -> Vec<String> {
    let widths = widths(rows);
    let most = (1..WIDTH).rfind(|&most| fit(widths.iter().map(|&width| width.min(most))));
    tabulars(rows, &(0..widths.len()).collect::<Vec<_>>(), most.unwrap_or(1))
}

/// As many tables as the columns need, each with the first column again.
pub fn grid(rows: &[Row]) -> Vec<String> {
    let widths = widths(rows);
    // So the first column and any other fit side by side.
    let most = WIDTH / 2 - 2;
    let (mut lines, mut columns) = (Vec::new(), vec![0]);
    for column in 1..widths.len() {
        if !fit(columns.iter().chain([&column]).map(|&column| widths[column].min(most))) {
            lines.extend(tabulars(rows, &columns, most));
            columns.truncate(1);
        }
        columns.push(column);
    }
    lines.extend(tabulars(rows, &columns, most));
    lines
}

/// Some columns, wrapped to `most` characters. Each page's worth starts with the headings.
fn tabulars(rows: &[Row], columns: &[usize], most: usize) -> Vec<String> {
    let lines_of = |row: &Row| {
        let cells: Vec<_> = columns.iter().map(|&column| wrapped(&row[column], most)).collect();
        let line = |at: usize| cells.iter().map(|cell| cell.get(at).map_or("", String::as_str)).collect::<Vec<_>>();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let end = |at: usize| if at + 1 == height { "\\\\ \\hline" } else { "\\\\" };
        (0..height).map(|at| format!("{} {}", line(at).join(" & "), end(at))).collect::<Vec<_>>()
    };
    let mut lines = Vec::new();
    for page in rows[1..].iter().flat_map(lines_of).collect::<Vec<_>>().chunks(HEIGHT) {
        lines.push(format!("\\begin{{flushleft}}{STYLE}\\setlength{{\\tabcolsep}}{{3pt}}"));
        lines.push(format!("\\begin{{tabular}}{{|{}}} \\hline", "l|".repeat(columns.len())));
        lines.extend(lines_of(&rows[0]));
        lines.push("\\hline".to_owned());
        lines.extend_from_slice(page);
        lines.extend(["\\end{tabular}", "\\end{flushleft}"].map(str::to_owned));
    }
    lines
}

/// The lines of a cell, broken at spaces. What goes on is indented.
fn wrapped(cell: &str, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for written in cell.lines() {
        let (mut line, mut indent) = (String::new(), "");
        for word in written.split(' ') {
            let room = if indent.is_empty() { most } else { most.saturating_sub(2) };
            if !line.is_empty() && length(&line) + 1 + length(word) > room {
                lines.push(format!("{indent}{}", typed(line.trim_end())));
                (line, indent) = (String::new(), "\\quad");
            } else if !line.is_empty() {
                line.push(' ');
            }
            line.push_str(word);
        }
        lines.push(format!("{indent}{}", typed(line.trim_end())));
    }
    lines
}
