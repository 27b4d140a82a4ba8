//! Guesses what a misspelt name was meant to be.

/// The candidate closest to `name`, if it is close enough to be a slip.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    // Cutting bounds the quadratic distance on absurd names.
    let letters = |text: &str| text.to_lowercase().chars().take(64).collect::<Vec<_>>();
    let name = letters(name);
    let scored = candidates.into_iter().map(|candidate| (distance(&name, &letters(candidate)), candidate));
    let (distance, candidate) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= name.len().div_ceil(3) && distance < name.len()).then(|| candidate.to_owned())
}

/// How many letters must be added, dropped, changed or swapped with a neighbour.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
