use super::{is_latex, read};

/// Each line that says anything, after its number.
fn said(source: &str) -> Vec<String> {
    let text = read(source).unwrap().text;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.is_empty());
    lines.map(|(line, number)| format!("{number} {line}")).collect()
}

/// Each node's line and text, indented by its depth.
fn drawn(source: &str) -> Vec<String> {
    let page = read(source).unwrap();
    let mut depths = Vec::new();
    let nodes = page.nodes.iter().map(|node| {
        let depth = node.parent.map_or(0, |parent| depths[parent] + 1);
        depths.push(depth);
        if depth == 0 {
            assert_eq!(page.text.lines().nth(node.line - 1), Some(&*node.text));
        }
        let name = node.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        let label = node.label.as_ref().map(|label| format!(" | {label}")).unwrap_or_default();
        format!("{} {}{name}{}{label}", node.line, ". ".repeat(depth), node.text)
    });
    nodes.collect()
}

#[test]
fn formulas_read_as_they_would_be_typed() {
    let cases = [
        (r"\mathbf{while}\ x > 0\ \mathbf{do}\,x : = x - 1", "while x > 0 do x := x - 1"),
        (r"\mathbf{if}~b~\mathbf{then}x{:}{=}1\text{ else }{\bf skip}", "if b then x:=1 else skip"),
        (r"x \coloneqq y \times 2 \land \neg b", "x := y × 2 ∧ ¬b"),
        (
            r"\mathcal{A}\llbracket a \rrbracket s_{12} = {\cal B}[\![ b ]\!]\sigma^\prime",
            "𝒜⟦a⟧ s_12 = ℬ⟦b⟧σ'",
        ),
        (
            r"\left< S, s_1 \right> \Rightarrow^{*} \big\langle S', s_\text{new} \big\rangle",
            "⟨S, s_1⟩ ⇒^* ⟨S', s_new⟩",
        ),
        (
            r"a \xRightarrow{\text{ass}} b \overset{[skip]}{\to} c \stackrel{*}{\to} d",
            "a ⇒ [ass] b → [skip] c →^* d",
        ),
        (r"W \overset{\mathrm{def}}{=} \dots \{x \mapsto 1\} \vdots", "W ≜ … {x ↦ 1} ⋮"),
        (r"s \quad [\mathrm{if}^{\mathbf{tt}}_{\mathrm{sos}}] \tag{2}", "s   [if^tt_sos]   (2)"),
        (r"\langle a;\quad b,\qquad s\rangle \quad\to_1\quad s", "⟨a; b, s⟩ →_1 s"),
        (
            r"\textcolor{red}{x} := \frac{y + 1}{2} \color{blue}\hspace{2pt} \overline{3}",
            "x := (y + 1) / (2) 3",
        ),
        (r"\Skip; \while{x}{y := 1}\Done", "Skip; while x (y := 1)Done"),
        (r"\verb|x_1 % 2| \not= \lstinline{a && b} \texttt{my\_x}", "x_1 % 2 ≠ a && b my_x"),
        (r"s \begin{bmatrix} x \mapsto 1 \\ y \mapsto 2 \end{bmatrix}", "s [x ↦ 1, y ↦ 2]"),
        (r"\langle \begin{array}{l} a; \\ \quad b \end{array}, s \rangle", "⟨a; b, s⟩"),
        (r"\underbrace{s[x \mapsto 1]}_{s_1}", "s[x ↦ 1]   s_1 = s[x ↦ 1]"),
    ];
    let read: Vec<_> = cases.iter().map(|(source, _)| read(&format!("${source}$")).unwrap().text).collect();
    assert_eq!(read, cases.map(|(_, expected)| expected));
}

#[test]
fn a_document_keeps_its_rows_on_their_lines() {
    let source = r"\documentclass{article}
\usepackage[utf8]{inputenc} \input{course}
\newcommand{\conf}[2][s]{\langle #2,\; #1 \rangle}
\title{Sheet 2}
\begin{document}\maketitle
\section*{Exercise 1} % easy
Let $W$ be the \emph{loop}.
\begin{align*}
  \conf{x := 1;
        y := x}
    &\Rightarrow \conf[s_1]{y := x} && [\text{comp}^2_{\text{sos}}] \\[2pt] % first
    &\Rightarrow s_2 \\ &= [x \mapsto 1] \nonumber\\
  [y \mapsto 1]
\end{align*}
\iffalse $s_3$ \fi
\begin{lstlisting}[language=C]
  if x % 2 { y_1 }
\end{lstlisting}
\end{document}
left over";
    let expected = [
        r"2 \input{course} is not read",
        "6 Exercise 1",
        "7 Let W be the loop.",
        "9 ⟨x := 1; y := x, s⟩ ⇒ ⟨y := x, s_1⟩   [comp^2_sos]",
        "12 ⇒ s_2   = [x ↦ 1]",
        "13 [y ↦ 1]",
        "17   if x % 2 { y_1 }",
    ];
    assert_eq!(said(source), expected);
}

#[test]
fn cells_are_apart_unless_an_arrow_joins_them() {
    let source = r"\[\begin{array}{rcll}
 & & \langle \sigma, c \rangle \\
 & \longrightarrow^{2} & \langle \sigma', \textsf{skip} \rangle & \textsc{(Seq1)}
\end{array}\]
\begin{tabular}{|l|l|}\hline
1 & $\to$ \texttt{skip}, $\{x \to 0\}$ & assign \\ \hline
\end{tabular}";
    assert_eq!(said(source), ["2 ⟨σ, c⟩", "3 ⟶^2 ⟨σ', skip⟩   (Seq1)", "6 1 → skip, {x → 0}   assign"]);
}

#[test]
fn every_way_to_define_a_macro() {
    let source = r"\def\c<#1,#2>{\langle #1, #2\rangle} \let\old\to \renewcommand\to{\old_1}
\DeclareMathOperator{\IF}{if} \DeclarePairedDelimiter\sem{\llbracket}{\rrbracket}
\NewDocumentCommand{\st}{O{s} m o}{#1[#2]\IfValueT{#3}{[#3]}} \providecommand{\mapsto}{no}
\newenvironment{steps}[1]{#1\begin{align}}{\end{align}} \newcommand*\sk{\ensuremath{\mathsf{skip}}}
\begin{steps}{Run:}
\c<\IF\sem*{b}\sk,\st{x \mapsto 1}> \to \st[t]{a}[b] {\def\sk{0}\sk} \sk
\end{steps}";
    assert_eq!(said(source), ["5 Run:", "6 ⟨if⟦b⟧skip, s[x ↦ 1]⟩ →_1 t[a][b] 0 skip"]);
}

#[test]
fn plain_lines_pass_among_mathematics() {
    let plain = "  <x_1 := y % 2, {x -> 0}>   [a^2]\n~a && b /\\ c # 5$\n(\\xs. xs) \\u{44f} \\||/ }\n";
    assert_eq!(read(&format!("{plain}{{a}} $\\to s$\n")).unwrap().text, format!("{plain}{{a}} → s\n"));
    assert!(!is_latex(plain) && !is_latex(r"a /\top \pi. pi"));
    assert_eq!(said(r"<skip, s> \to {x \mapsto 1}"), ["1 <skip, s> → {x ↦ 1}"]);
    for source in [r"a \to b", r"\conf{a}{b}", "$<a, s> => s$", "so $s_{1}$ ends", r"\begin{x}"] {
        assert!(is_latex(source), "{source}");
    }
}

#[test]
fn every_package_draws_the_same_tree() {
    let sources = [
        r"\[\dfrac{\dfrac{}{a \to b}\,\text{ass} \qquad c \to d}{e \to f}\ \text{comp}\]",
        r"$${\overline{a \to b}\ ass \quad c \to d \over e \to f} \quad comp$$",
        r"\begin{prooftree}\infer0[ass]{a \to b}\hypo{c \to d}\infer[right label=comp]{2}{e &\to f}\end{prooftree}",
        r"\begin{prooftree}\AxiomC{}\RightLabel{\scriptsize ass}\UnaryInfC{$a \to b$}\AxiomC{$c \to d$}\LeftLabel{comp}\BinaryInfC{$e \to f$}\end{prooftree}",
        r"\def\fCenter{\ \to\ }\AXC{}\RL{ass}\UI$a \fCenter b$\AX$c \fCenter d$\RL{comp}\BI$e \fCenter f$\DP",
        r"\[\infer[\mathrm{comp}]{e \to f}{\infer[ass]{a \to b}{} & c \to d}\]",
        r"\begin{mathpar}\inferrule*[Right=comp,vdots=1em]{\inferrule[ass]{ }{a \to b} \\ c \to d}{e \to f}\end{mathpar}",
        r"$\infer[comp]{\infer*[left=ass]{ }{a \to b} \and c \to d}{e \to f}$",
        r"\[\inference[comp]{\inference{}{a \to b}[ass] & c \to d}{e \to f}\]",
        r"$\prooftree \[ \justifies a \to b \using ass \] \quad c \to d \using comp \justifies e \to f \endprooftree$",
        r"\[\begin{array}{c} \frac{}{a \to b} ass \quad c \to d \\ \hline e \to f \end{array} comp\]",
    ];
    for source in sources {
        assert_eq!(drawn(source), ["1 e → f | comp", "1 . a → b | ass", "1 . c → d"], "{source}");
        assert_eq!(said(source), ["1 e → f"], "{source}");
    }
}

#[test]
fn nodes_have_their_own_lines_labels_and_names() {
    let source = r"\newcommand\ns[4]{\frac{#1}{\langle #2, #3\rangle \to #4}}
\[ \ns{
     [ass]\,\ns{}{a}{s}{s_1} \quad [skip]\,\ns{}{b}{s_1}{s_1}
     \quad T_1 }
   {W}{s}{s_2} \quad [\text{while}^{tt}] \quad \text{if } \mathcal{B}[\![x > 0]\!]s = tt. \]
where $T_1$ is
\[ \frac{\langle a, s\rangle \to s_1,\; \langle b, s_1\rangle \to s_2 \quad \vdots}
        {\langle c, s\rangle \to s_2} \]
\[ \mathcal{D}_2 = \frac{x \Downarrow 1}{\frac{y \Downarrow 2}{z \Downarrow 3}}. \]";
    let expected = [
        "5 ⟨W, s⟩ → s_2 | [while^tt] if ℬ⟦x > 0⟧s = tt.",
        "3 . ⟨a, s⟩ → s_1 | [ass]",
        "3 . ⟨b, s_1⟩ → s_1 | [skip]",
        "4 . T_1",
        "8 T_1: ⟨c, s⟩ → s_2",
        "7 . ⟨a, s⟩ → s_1",
        "7 . ⟨b, s_1⟩ → s_2",
        "7 . ⋮",
        "9 𝒟_2: z ⇓ 3",
        "9 . y ⇓ 2",
        "9 . . x ⇓ 1",
    ];
    assert_eq!(drawn(source), expected);
    assert_eq!(said(source), ["5 ⟨W, s⟩ → s_2", "8 ⟨c, s⟩ → s_2", "9 z ⇓ 3"]);
}

#[test]
fn what_shares_a_line_with_a_tree_is_kept() {
    let source = "We get $\\frac{}{a \\to b}$ and $\\frac{}{c \\to d}$ in the state $[x \\mapsto 1]$.\n\n";
    assert_eq!(said(source), ["1 a → b", "2 c → d", "3 We get   and   in the state [x ↦ 1]."]);
}

#[test]
fn what_cannot_be_read_is_an_error_on_its_line() {
    let doubling = format!("\\def\\d#1{{#1#1}}\n{}x{}", r"\d{".repeat(60), "}".repeat(60));
    let deep = format!("\n\\[{}", r"\frac{".repeat(100_000));
    let cases = [
        ("\\def\\a{\\a}\n\\a", "without end"),
        ("\\def\\a#1{\\a{#1#1}}\n\\a x", "without end"),
        (&doubling, "far too much"),
        (&deep, "too deeply"),
        ("\n$\\mathtt{x\n$", "never closed"),
        ("\\AxiomC{a}\n\\BinaryInfC{b}", "more premises"),
        ("\\begin{align}\n\\end{array}", "matches no"),
    ];
    for (source, words) in cases {
        let (line, message) = read(source).unwrap_err();
        assert!(line == 2 && message.contains(words), "{line} {message}");
    }
}

#[test]
fn any_jumble_gives_a_sound_page_or_an_error() {
    let parts: Vec<_> = r"{ } { } $ $$ \[ \] [ ] _ ^ & \\ % #1 é ⟨ → a 2 T_1= \frac \infer \hypo \AXC \UIC \DP \def \a \let
        \newcommand \begin{prooftree} \end{prooftree} \begin{array} \end{array} \verb \hspace \kern \quad \over \! \item
        \input \begin{document} \end{document} \underbrace \justifies \hline \ \overline \NewDocumentCommand"
        .split_whitespace()
        .chain([" ", "\n"])
        .collect();
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..20_000 {
        let source: String = (0..random.usize(..14)).map(|_| parts[random.usize(..parts.len())]).collect();
        let Ok(page) = read(&source) else { continue };
        for (index, node) in page.nodes.iter().enumerate() {
            let is_shown = || page.text.split('\n').nth(node.line - 1) == Some(&node.text);
            assert!(node.parent.map_or_else(is_shown, |parent| parent < index), "{source}");
        }
    }
}
