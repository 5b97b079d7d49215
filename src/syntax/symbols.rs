//! The symbols of mathematics that the paper formats can set, with LaTeX's command for each.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Each character, followed by its spelling in mathematics under amssymb and stmaryrd.
const SYMBOLS: &str = r"⟨\langle ⟩\rangle ⟦\llbracket ⟧\rrbracket ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⌜\ulcorner ⌝\urcorner
    ⟪\langle\!\langle ⟫\rangle\!\rangle ⦇\llparenthesis ⦈\rrparenthesis << >> || \\backslash {\{ }\} ~\sim
    ⇛\Rrightarrow ⇒\Rightarrow →\to ↦\mapsto ⇐\Leftarrow ←\leftarrow ↔\leftrightarrow ⇔\Leftrightarrow
    ⟶\longrightarrow ⟵\longleftarrow ⟹\Longrightarrow ⟸\Longleftarrow ⟼\longmapsto ⟺\Longleftrightarrow ⤇\Mapsto
    ⇓\Downarrow ⇑\Uparrow ↓\downarrow ↑\uparrow ↘\searrow ↗\nearrow ↛\nrightarrow ⇏\nRightarrow ↠\twoheadrightarrow
    ↪\hookrightarrow ↣\rightarrowtail ⇝\rightsquigarrow ↝\leadsto ⇀\rightharpoonup ⇉\rightrightarrows ⊸\multimap
    ↾\upharpoonright ↯\lightning ⊢\vdash ⊣\dashv ⊨\models ⊩\Vdash ⊬\nvdash ⊤\top ⊥\bot
    ≤\le ≥\ge ⩽\leqslant ⩾\geqslant ≠\ne ≡\equiv ≢\not\equiv ≈\approx ≃\simeq ≅\cong ∼\sim ≜\triangleq ≐\doteq ≔{:=}
    ≺\prec ≻\succ ⪯\preceq ⪰\succeq ≪\ll ≫\gg ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq
    ⊑\sqsubseteq ⊒\sqsupseteq ∪\cup ∩\cap ⊎\uplus ⊔\sqcup ⊓\sqcap ∖\setminus ∅\emptyset ∞\infty ∀\forall ∃\exists
    ¬\neg ∧\land ∨\lor ·\cdot ⋅\cdot ×\times ÷\div ±\pm −{-} ∸\dot{-} ∗\ast ⋆\star ★\bigstar ∘\circ ○\bigcirc •\bullet
    ∙\bullet ●\bullet ⊕\oplus ⊖\ominus ⊗\otimes ⊙\odot ⊞\boxplus ⊠\boxtimes ∥\parallel ‖\| ∣\mid ⫴\interleave ∷{::}
    ▷\rhd ◁\lhd ⊳\rhd ⊲\lhd ▹\triangleright ◃\triangleleft ▶\blacktriangleright ◀\blacktriangleleft △\triangle
    ▽\triangledown □\square ■\blacksquare ◇\Diamond ◊\lozenge ⋄\diamond ⋈\bowtie †\dagger ‡\ddagger ♯\sharp ♭\flat
    ✓\checkmark ∂\partial ∇\nabla ∑\sum ∏\prod ℓ\ell …\ldots ⋯\cdots ⋮\vdots ′{}' ″{}'' ‴{}'''
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi
    π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ℕ\mathbb{N} ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R} ℂ\mathbb{C} 𝔹\mathbb{B} 𝕋\mathbb{T}
    𝒜\mathcal{A} ℬ\mathcal{B} 𝒞\mathcal{C} 𝒟\mathcal{D} ℰ\mathcal{E} ℱ\mathcal{F} 𝒢\mathcal{G} ℋ\mathcal{H} ℐ\mathcal{I}
    𝒥\mathcal{J} 𝒦\mathcal{K} ℒ\mathcal{L} ℳ\mathcal{M} 𝒩\mathcal{N} 𝒪\mathcal{O} 𝒫\mathcal{P} 𝒬\mathcal{Q} ℛ\mathcal{R}
    𝒮\mathcal{S} 𝒯\mathcal{T} 𝒰\mathcal{U} 𝒱\mathcal{V} 𝒲\mathcal{W} 𝒳\mathcal{X} 𝒴\mathcal{Y} 𝒵\mathcal{Z}
    ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ₐ{}_a ₑ{}_e ᵢ{}_i ⱼ{}_j ₖ{}_k ₘ{}_m ₙ{}_n ᵣ{}_r ₛ{}_s ᵥ{}_v
    ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁺{}^+ ⁻{}^- ⁿ{}^n ᵗ{}^t ᶠ{}^f ᴬ{}^A ᴮ{}^B";

static COMMANDS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| entries().collect());

fn entries() -> impl DoubleEndedIterator<Item = (char, &'static str)> {
    let entries = SYMBOLS.split_whitespace().map(str::chars);
    entries.filter_map(|mut entry| Some((entry.next()?, entry.as_str())))
}

/// The first character that has this spelling.
pub fn symbol(command: &str) -> Option<char> {
    static BY_COMMAND: LazyLock<HashMap<&str, char>> =
        LazyLock::new(|| entries().rev().map(|(symbol, command)| (command, symbol)).collect());
    BY_COMMAND.get(command).copied()
}

pub fn command(symbol: char) -> Option<&'static str> {
    COMMANDS.get(&symbol).copied()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::text::to_ascii;

    #[test]
    fn what_paper_can_set_has_a_spelling_in_ascii_too() {
        let unspelled = COMMANDS.keys().filter(|symbol| to_ascii(&symbol.to_string()).contains("\\u{"));
        assert_eq!(unspelled.collect::<String>(), "");
    }
}
