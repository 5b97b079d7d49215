//! What the commands of LaTeX and its usual packages print, where a table can say it.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::syntax::symbols;

/// Further names of symbols, and those whose plainer form is what a student means.
const SYMBOLS: &str = r"rightarrow→ gets← leq≤ geq≥ leqslant≤ geqslant≥ leqq≤ geqq≥ neq≠ lnot¬ wedge∧ vee∨ lt< gt>
    implies⟹ iff⟺ longmapsto↦ mapsfrom↤ Longmapsto⤇ lang⟨ rang⟩ lAngle⟪ rAngle⟫ llangle⟪ rrangle⟫ lBrack⟦ rBrack⟧
    ldbrack⟦ rdbrack⟧ textlbrackdbl⟦ textrbrackdbl⟧ lbrace{ rbrace} lbrack[ rbrack] lparen( rparen) vert| lvert| rvert|
    mid| Vert‖ ast* colon: coloneqq:= coloneq:= Coloneqq::= colonequals:= vcentcolon: eqdef≜ defeq≜ varnothing∅
    dots… cdots… dotsc… dotsb… dotso… hdots… ddots… textellipsis… prime' bmod% vDash⊨ triangleright▷ Box□ perp⊥
    textbackslash\ textasciitilde~ textasciicircum^ textunderscore_ textless< textgreater> textbar| textbraceleft{
    textbraceright} textlangle⟨ textrangle⟩ textrightarrow→ textminus- texttimes× textquotesingle' textendash-
    textemdash— textquotedblleft“ textquotedblright” ssß wr≀";

/// Commands that print their argument. These set it as text.
const TEXT_FONTS: &str =
    "text textrm texttt textsf textbf textit textsl textsc textup textmd textnormal emph mbox hbox
    fbox centerline uline hl RefTirName TirName LabTirName";
const MATH_FONTS: &str =
    "mathtt mathsf mathbf mathit mathrm mathnormal mathfrak mathsc boldsymbol bm pmb operatorname";
const WRAPPERS: &str =
    "underline boxed smash mathrel mathbin mathop mathord mathopen mathclose mathpunct mathinner
    mathclap mathllap mathrlap llap rlap clap vcenter vbox shoveleft shoveright lefteqn";

/// Commands that print nothing, each with the arguments that it takes, as `Cursor::skip` reads them.
const LAYOUT: &str = "displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag noindent indent
    centering raggedright raggedleft tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge bf it
    tt rm sf sc sl em bfseries itshape ttfamily rmfamily sffamily scshape slshape upshape mdseries normalfont boldmath
    selectfont relax protect strut mathstrut allowbreak nobreak maketitle tableofcontents newpage clearpage smallskip
    medskip bigskip vfill hline toprule midrule bottomrule endhead qed qedhere xspace ignorespaces unskip null sloppy
    makeatletter makeatother global long begingroup endgroup leavevmode frenchspacing pause appendix - / @
    noLine singleLine doubleLine dashedLine dottedLine solidLine alwaysNoLine alwaysSingleLine rootAtTop rootAtBottom
    EnableBpAbbreviations allowdisplaybreaks:o displaybreak:o pagebreak:o nopagebreak:o label:m vspace:*m color:om
    phantom:m hphantom:m vphantom:m pagestyle:m thispagestyle:m setlength:mm addtolength:mm setcounter:mm
    stepcounter:m documentclass:om title:om author:om date:m cline:m cmidrule:om rule:omm fontsize:mm lstset:m
    ebproofset:m mprset:m geometry:m hypersetup:m definecolor:mmm newtheorem:*momo theoremstyle:m
    rowcolor:om cellcolor:om addlinespace:o linespread:m vskip:d thickness:d proofdotseparation:d kernHyps:m
    insertBetweenHyps:m textcolor:om colorbox:om fcolorbox:omm scalebox:mo resizebox:*mm rotatebox:om raisebox:moo
    adjustbox:m makebox:oo framebox:oo parbox:ooom multicolumn:mm multirow:omm href:m MoveEqLeft:o
    rewrite:m question:o part:o subpart:o kill expandafter";

/// What an environment takes before its body.
const ENVIRONMENTS: &str = "array:om tabular:om tabularx:mom longtable:om alignat:m alignedat:om minipage:ooom
    multicols:m adjustbox:m IEEEeqnarray:om figure:o table:o sidewaysfigure:o enumerate:o itemize:o description:o
    mathpar:o tcolorbox:o mdframed:o scprooftree:m spacing:m subarray:m dmath:o";

fn table(entries: &'static str) -> HashMap<&'static str, &'static str> {
    entries.split_whitespace().map(|entry| entry.split_once(':').unwrap_or((entry, ""))).collect()
}

pub fn is_among(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|it| it == name)
}

/// What a command prints, if it is a symbol. An export means exactly the character that it was written for.
pub fn symbol(name: &str, is_export: bool) -> Option<String> {
    static FURTHER: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let split =
            |entry: &'static str| entry.split_at_checked(entry.find(|it: char| !it.is_ascii_alphabetic())?);
        SYMBOLS.split_whitespace().filter_map(split).collect()
    });
    let exact = || symbols::symbol(&format!("\\{name}")).map(String::from);
    let further = || FURTHER.get(name).map(|it| (*it).to_owned());
    if is_export { exact().or_else(further) } else { further().or_else(exact) }
}

pub fn layout(name: &str) -> Option<&'static str> {
    static TABLE: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| table(LAYOUT));
    TABLE.get(name).copied()
}

pub fn environment_arguments(name: &str) -> &'static str {
    static TABLE: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| table(ENVIRONMENTS));
    TABLE.get(name).copied().unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Font {
    Text,
    Maths,
    /// It changes only where its argument stands.
    Same,
}

pub fn font(name: &str) -> Option<Font> {
    static TABLE: LazyLock<HashMap<&str, Font>> = LazyLock::new(|| {
        let lists = [(TEXT_FONTS, Font::Text), (MATH_FONTS, Font::Maths), (WRAPPERS, Font::Same)];
        lists.iter().flat_map(|(list, font)| list.split_whitespace().map(|name| (name, *font))).collect()
    });
    TABLE.get(name).copied()
}

pub fn is_font(name: &str) -> bool {
    font(name).is_some() || ["mathcal", "mathscr", "mathbb"].contains(&name)
}

pub fn is_known(name: &str) -> bool {
    const STRUCTURE: &str =
        "begin end left right quad qquad frac infer inferrule inference prooftree item def verb
        newcommand input include";
    is_font(name) || layout(name).is_some() || symbol(name, false).is_some() || is_among(STRUCTURE, name)
}
