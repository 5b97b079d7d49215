//! Text made fit for a terminal.

pub fn to_ascii(text: &str) -> String {
    text.replace('…', "...").replace('⟦', "[[").replace('⟧', "]]")
}
