/// Matches the lexer rules that hold themselves, as ANTLR does: it follows all ways through a rule side by side.
mod nested {
    /// Beyond this many ways the least preferred are given up, which keeps the time linear.
    const MOST_WAYS: usize = 32;
    /// The same for the steps between two characters.
    const MOST_STEPS: usize = 2_000;
    /// A match is not taken back from deeper than this, since the next token might go the same way again.
    const DEEPEST_RETREAT: usize = 1_000;

    #[allow(dead_code, reason = "few grammars have every kind of part")]
    pub enum Part {
        Text(&'static str),
        Set(&'static [(char, char)]),
        /// The end of input.
        End,
        All(&'static [Part]),
        OneOf(&'static [Part]),
        /// A part under `?`, `*` or `+`.
        Greedy(&'static Part, char),
        /// A part under `??`, `*?` or `+?`.
        Lazy(&'static Part, char),
        Rule(&'static Part),
    }

    /// What is left to match: a part from some step on, and then what the frame below has.
    struct Frame {
        part: &'static Part,
        step: usize,
        below: usize,
        depth: usize,
        above: Vec<usize>,
        /// The offset at which a way was last here, without and with a lazy repetition behind it.
        visited: [Option<usize>; 2],
    }

    /// The frame with nothing left to match.
    const DONE: usize = 0;

    /// Gives the one frame that has all this, so that ways with the same future meet.
    fn frame(frames: &mut Vec<Frame>, part: &'static Part, step: usize, below: usize) -> usize {
        for &known in &frames[below].above {
            if std::ptr::eq(frames[known].part, part) && frames[known].step == step {
                return known;
            }
        }
        let (new, depth) = (frames.len(), frames[below].depth + 1);
        frames[below].above.push(new);
        frames.push(Frame { part, step, below, depth, above: Vec::new(), visited: [None; 2] });
        new
    }

    /// How many bytes of `rest` belong to the match of a rule that starts with `matched`.
    pub fn rest(rule: &'static Part, matched: &str, rest: &str) -> Result<usize, &'static str> {
        let frames =
            &mut vec![Frame { part: rule, step: 0, below: DONE, depth: 0, above: Vec::new(), visited: [None; 2] }];
        // A way is a frame, and whether a lazy repetition lies behind it. The preferred ones come first.
        let (mut ways, mut pending) = (vec![(frame(frames, rule, 0, DONE), false)], Vec::new());
        let (mut letters, mut offset, mut longest) = (matched.chars().chain(rest.chars()), 0, None);
        while !ways.is_empty() {
            let (letter, mut steps) = (letters.next(), 0);
            pending.extend(ways.drain(..).rev());
            while let Some((top, was_lazy)) = pending.pop() {
                let Frame { part, step, below, depth, .. } = frames[top];
                let has_matched = longest == Some(offset);
                steps += 1;
                let is_crowded = ways.len() == MOST_WAYS || steps > MOST_STEPS;
                if !has_matched && (is_crowded || depth > DEEPEST_RETREAT) {
                    longest = None;
                }
                let is_new = frames[top].visited[usize::from(was_lazy)].replace(offset) != Some(offset);
                if !is_new || is_crowded || has_matched && was_lazy {
                    continue;
                }
                match *part {
                    _ if top == DONE => longest = Some(offset),
                    Part::Text(text) => match text[step..].chars().next() {
                        None => pending.push((below, was_lazy)),
                        Some(next) if letter == Some(next) => {
                            ways.push((frame(frames, part, step + next.len_utf8(), below), was_lazy));
                        }
                        Some(_) => {}
                    },
                    Part::Set(ranges) => {
                        if letter.is_some_and(|it| ranges.iter().any(|&(first, last)| first <= it && it <= last)) {
                            ways.push((below, was_lazy));
                        }
                    }
                    Part::End if letter.is_some() => {}
                    Part::End | Part::All([]) => pending.push((below, was_lazy)),
                    Part::All(parts) => {
                        let after = if step + 1 < parts.len() { frame(frames, part, step + 1, below) } else { below };
                        pending.push((frame(frames, &parts[step], 0, after), was_lazy));
                    }
                    Part::OneOf(parts) => {
                        pending.extend(parts.iter().rev().map(|choice| (frame(frames, choice, 0, below), was_lazy)));
                    }
                    Part::Rule(called) => pending.push((frame(frames, called, 0, below), was_lazy)),
                    Part::Greedy(inner, suffix) | Part::Lazy(inner, suffix) => {
                        let after = if suffix == '?' { below } else { frame(frames, part, 1, below) };
                        let more = frame(frames, inner, 0, after);
                        match part {
                            _ if suffix == '+' && step == 0 => pending.push((more, was_lazy)),
                            Part::Lazy(..) => pending.extend([(more, true), (below, true)]),
                            _ => pending.extend([(below, was_lazy), (more, was_lazy)]),
                        }
                    }
                }
            }
            offset += letter.map_or(1, char::len_utf8);
        }
        let is_cut_short = offset > matched.len() + rest.len();
        let complaint = if is_cut_short { sdt::UNCLOSED } else { "what is nested in this token does not fit" };
        longest.and_then(|length| length.checked_sub(matched.len())).ok_or(complaint)
    }
}
