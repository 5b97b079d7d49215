//! What is printed, in order, and how its spaces come out as plain text.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// With its line.
    Letter(char, usize),
    Space,
    /// A space of mathematics, which goes beside a bracket or before a comma.
    Soft,
    /// The edge of a word: a space, if a letter or digit stands on both sides.
    Edge,
    /// A negative space.
    Tight,
    /// A wide space or the edge of a cell.
    Gap,
    /// The end of a row.
    Break,
    Tree(usize),
}

/// What stands between two gaps.
#[derive(Debug)]
pub enum Chunk {
    Text(String, usize),
    Tree(usize),
    /// Comes between a tree and text that touches it.
    Touch,
    Break,
}

pub fn is_arrow(letter: char) -> bool {
    matches!(letter, '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿')
}

pub fn nesting(letter: char) -> i32 {
    i32::from("⟨⟪⟦([{".contains(letter)) - i32::from("⟩⟫⟧)]}".contains(letter))
}

/// Whether it holds an arrow that is not inside a state.
pub fn has_transition(text: &str) -> bool {
    let mut depth = 0;
    let is_outer_arrow = |letter| {
        depth += nesting(letter);
        depth <= 0 && (is_arrow(letter) || letter == '⊢')
    };
    text.chars().any(is_outer_arrow) || text.contains("=>") || text.contains("->")
}

fn is_relation(letter: char) -> bool {
    is_arrow(letter) || "=≜≡⊢".contains(letter)
}

/// What the waiting spaces come to between the text and a letter. `None` is a gap.
fn spacing(waiting: &[Piece], text: &str, depth: i32, next: char) -> Option<&'static str> {
    let Some(last) = text.chars().next_back().filter(|_| !waiting.is_empty()) else { return Some("") };
    let has = |piece| waiting.contains(&piece);
    if has(Piece::Gap) && depth <= 0 {
        const LONGEST_ARROW: usize = 64;
        let near = &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_ARROW))..];
        let word = near.rsplit(' ').next().unwrap_or_default();
        let stem = word.rsplit_once(['^', '_']).map_or(word, |(stem, _)| stem);
        let goes_on =
            stem.ends_with(is_relation) || last == ';' || is_relation(next) || ":,;.".contains(next);
        if !goes_on {
            return None;
        }
    }
    let hugs =
        "⟨⟪⟦([{¬λ".contains(last) || "⟩⟫⟧⟦)]},;'_^".contains(next) || ":<>!".contains(last) && next == '=';
    let is_apart = has(Piece::Space)
        || (has(Piece::Soft) || has(Piece::Gap)) && !hugs
        || has(Piece::Edge) && last.is_alphanumeric() && next.is_alphanumeric();
    Some(if is_apart { " " } else { "" })
}

pub fn chunks(pieces: &[Piece]) -> Vec<Chunk> {
    let (mut chunks, mut waiting, mut depth) = (Vec::new(), Vec::new(), 0);
    for &piece in pieces {
        match piece {
            Piece::Letter(letter, line) => {
                if letter == ' ' && matches!(chunks.last(), Some(Chunk::Tree(_))) {
                    continue;
                }
                if matches!(chunks.last(), Some(Chunk::Tree(_))) && !waiting.contains(&Piece::Gap) {
                    chunks.push(Chunk::Touch);
                }
                let open = if let Some(Chunk::Text(text, _)) = chunks.last_mut() { Some(text) } else { None };
                match open.and_then(|text| Some((spacing(&waiting, text, depth, letter)?, text))) {
                    Some((space, text)) => text.extend(space.chars().chain([letter])),
                    None => chunks.push(Chunk::Text(letter.into(), line)),
                }
                depth = (depth + nesting(letter)).max(0);
                waiting.clear();
            }
            Piece::Break | Piece::Tree(_) => {
                chunks.push(if let Piece::Tree(tree) = piece { Chunk::Tree(tree) } else { Chunk::Break });
                depth = 0;
                waiting.clear();
            }
            _ => waiting.push(piece),
        }
    }
    chunks
}

/// On one line, and without any tree.
pub fn text(pieces: &[Piece]) -> String {
    let unbroken: Vec<_> =
        pieces.iter().map(|it| if *it == Piece::Break { Piece::Soft } else { *it }).collect();
    let texts = chunks(&unbroken).into_iter().filter_map(|chunk| match chunk {
        Chunk::Text(text, _) => Some(text),
        _ => None,
    });
    texts.collect::<Vec<_>>().join("   ").trim().into()
}

pub fn first_line(pieces: &[Piece]) -> Option<usize> {
    pieces.iter().find_map(|piece| if let Piece::Letter(_, line) = piece { Some(*line) } else { None })
}
