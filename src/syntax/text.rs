//! Text made fit for a terminal or a message.

use std::borrow::Cow;
use std::fmt::Display;

/// Shows control characters and bidirectional overrides as escapes, so that they cannot act on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

/// As [`printable`], but line breaks stay.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// 𝒜 as A and ℬ as B, since few terminals have a font for such letters.
pub fn plain_capitals(text: &str) -> Cow<'_, str> {
    let is_ornate =
        |letter: char| matches!(letter, '𝒜'..='𝒵' | 'ℬ' | 'ℰ' | 'ℱ' | 'ℋ' | 'ℐ' | 'ℒ' | 'ℳ' | 'ℛ');
    if !text.contains(is_ornate) {
        return text.into();
    }
    let plain = |letter| deunicode::deunicode_char(letter).and_then(|plain| plain.chars().next());
    text.chars().map(|letter| plain(letter).filter(|_| is_ornate(letter)).unwrap_or(letter)).collect()
}

/// Spells symbols in ASCII, the built-in languages' as the parser reads them back. Any other character becomes `\u{..}`.
pub fn to_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut ascii = String::with_capacity(text.len());
    for character in plain_capitals(text).chars() {
        if character.is_ascii() {
            ascii.push(character);
        } else if let Some(spelling) = ascii_spelling(character) {
            ascii.push_str(spelling);
        } else if let Some(plain) = on_the_line(character) {
            ascii.push(plain);
        } else {
            ascii.extend(character.escape_unicode());
        }
    }
    ascii.into()
}

fn ascii_spelling(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '⟨' | '‹' | '◀' | '◂' => "<",
        '⟩' | '›' | '▶' | '▸' => ">",
        '⇛' | '⇒' => "=>",
        '→' | '↦' => "->",
        '←' => "<-",
        '⇐' | '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '¬' => "!",
        '∧' => "&&",
        '∨' => "||",
        '·' | '⋅' | '×' | '∗' | '•' | '●' => "*",
        '÷' => "/",
        '−' | '–' | '—' | '─' | '━' => "-",
        '│' | '┃' => "|",
        '┌' | '┐' | '└' | '┘' | '├' | '┤' | '┬' | '┴' | '┼' | '╭' | '╮' | '╰' | '╯' => {
            "+"
        }
        '′' | '‘' | '’' => "'",
        '″' => "''",
        '‴' => "'''",
        '“' | '”' => "\"",
        '⊢' => "|-",
        '⟦' => "[[",
        '⟧' => "]]",
        '…' | '⋯' | '⋮' => "...",
        'σ' => "s",
        'ρ' => "rho",
        'ε' => "eps",
        '𝒜' => "A",
        'ℬ' => "B",
        '∈' => "in",
        '∉' => "not in",
        '∅' => "{}",
        '∞' => "inf",
        '↑' => "^",
        '↓' => "v",
        '✓' => "ok",
        '✗' => "x",
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' => " ",
        _ => return OF_RULE_FILES.split_whitespace().find_map(|entry| entry.strip_prefix(symbol)),
    })
}

/// Symbols that only rule files use, each followed by its spelling.
const OF_RULE_FILES: &str = r"⟶--> ⟵<-- ⟹==> ⟸<== ⟼|--> ⤇|=> ↔<-> ⇔<=> ⟺<==> ⇓\||/ ⇑/||\ ↘\> ↗/> ↛-/-> ⇏=/=> ↠->> ↪c->
    ↣>-> ⇝~> ↝~> ⇀-` ⇉=>> ⊸-o ↾|` ↯/!\ ⊣-| ⊨|= ⊩||- ⊬|/- ⊤Top ⊥_|_ ≡=== ≢=/= ≈~~ ≃~- ≅~= ∼~ ≜=def ≐=. ≺-< ≻>- ⪯-<= ⪰>-=
    ≪<< ≫>> ⟪<< ⟫>> ⦇(| ⦈|) ⌊|_ ⌋_| ⌈|^ ⌉^| ⌜[^ ⌝^] ∋contains ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊑[= ⊒=] ∪union ∩inter
    ⊎U+ ⊔|_| ⊓|~| ∖\ ∀forall ∃exists ±+- ∸-. ⋆* ★* ∘o ○() ∙* ⊕(+) ⊖(-) ⊗(x) ⊙(.) ⊞[+] ⊠[x] ∥|| ‖|| ∣| ⫴||| ∷:: ▷|> ◁<|
    ⊳|> ⊲<| ▹|> ◃<| △/_\ ▽\-/ □[_] ■[#] ◇<> ◊<> ⋄<> ⋈|><| †+ ‡++ ♯# ♭b ∂d ∇nabla ∑Sum ∏Prod ℓl ᵥv
    ℕN ℤZ ℚQ ℝR ℂC 𝔹B 𝕋T λ\ αalpha βbeta γgamma δdelta ϵeps ζzeta ηeta θtheta ιiota κkappa μmu νnu ξxi πpi ςsigma τtau
    υupsilon φphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

/// The ordinary form of a subscript or superscript.
fn on_the_line(character: char) -> Option<char> {
    const SHIFTED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑᵢⱼₖₘₙᵣₛ⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮ";
    const PLAIN: &str = "0123456789+-aeijkmnrs0123456789+-abcdefghijklmnoprstuvwxyzAB";
    SHIFTED.chars().zip(PLAIN.chars()).find(|(shifted, _)| *shifted == character).map(|(_, plain)| plain)
}

/// A user's text in backquotes, cut short if it would swamp a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

pub fn is_subscript(character: char) -> bool {
    ('₀'..='₉').contains(&character)
}

/// `W` and 12 give `W₁₂`.
pub fn numbered(letter: &str, number: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    letter.chars().chain(number.to_string().chars().filter_map(lowered)).collect()
}

/// `1 step`, `2 steps`.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == N::from(1) { "" } else { "s" })
}

/// Alphabetical, but with `x2` before `x10`.
pub fn listing_order(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.to_lowercase(), name.len(), name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_visible() {
        assert_eq!(printable("a\u{1b}[2J\n\u{202E}é\u{9b}"), r"a\u{1b}[2J\n\u{202e}é\u{9b}");
    }

    #[test]
    fn symbols_have_ascii_spellings() {
        assert_eq!(to_ascii("⇛ ⟨¬(x₁ ≤ 2 · y′), [x ↦ 1]⟩"), "=> <!(x1 <= 2 * y'), [x -> 1]>");
        assert_eq!(to_ascii("comp¹ ifᵗᵗ whileᶠᶠ ⇒ᴮ я"), r"comp1 iftt whileff =>B \u{44f}");
    }
}
