//! What each command prints, trees aside.

use super::group::{Bracket, Cursor, INCLUDING, Item, What, letters};
use super::names::{self, Font, is_among};
use super::pieces::{self, Piece};
use super::premises::is_name;
use super::setter::{Mode, Setter};
use super::{Fault, exports};
use crate::syntax::symbols;

const SIZES: &str =
    "left right middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm";
const HEADINGS: &str =
    "section subsection subsubsection chapter paragraph subparagraph caption frametitle intertext
    shortintertext noalign";

fn accent(name: &str) -> Option<char> {
    Some(match name {
        "hat" | "widehat" => '\u{302}',
        "tilde" | "widetilde" => '\u{303}',
        "bar" | "overline" => '\u{304}',
        "dot" => '\u{307}',
        "vec" => '\u{20d7}',
        "'" => '\u{301}',
        "`" => '\u{300}',
        "\"" => '\u{308}',
        _ => return None,
    })
}

impl Setter {
    pub fn command(&mut self, name: &str, cursor: &mut Cursor, mode: Mode) -> Result<(), Fault> {
        if let Some(own) = exports::own_name(name) {
            return self.own_command(own, cursor);
        }
        if let Some(symbol) = names::symbol(name, self.is_export) {
            self.write(&symbol);
            // The space that ends a command is soft even in text, and an export means nothing by it.
            if !cursor.skip_while(|it| matches!(it.what, What::Space)).is_empty() && !self.is_export {
                self.out.push(Piece::Soft);
            }
        } else if let Some(font) = names::font(name) {
            cursor.eat('*');
            let is_maths = font == Font::Maths || font == Font::Same && mode.is_maths;
            let stands_apart = mode.is_maths && !(self.is_export && font == Font::Text);
            self.word(cursor.argument(), Mode { is_maths, is_joined: true, ..mode }, stands_apart)?;
        } else if let Some(arguments) = names::layout(name) {
            cursor.skip(arguments);
            self.out.extend(name.ends_with("phantom").then_some(Piece::Soft));
        } else if !(self.tree_command(name, cursor)? || self.spacing(name, cursor, mode)) {
            self.decoration(name, cursor, mode)?;
        }
        Ok(())
    }

    fn spacing(&mut self, name: &str, cursor: &mut Cursor, mode: Mode) -> bool {
        match name {
            " " | "," | ";" | ":" | ">" | "space" | "thinspace" | "medspace" | "thickspace" | "enspace" => {
                self.spaces(cursor, mode);
            }
            "!" | "negthinspace" => self.out.push(Piece::Tight),
            "quad" | "qquad" | "hfill" | "hfil" | "and" | "enskip" | "dotfill" | "=" => {
                self.out.push(Piece::Gap)
            }
            "hspace" | "mspace" | "hskip" | "kern" | "mkern" | "mskip" => {
                let start = cursor.0;
                cursor.eat('*');
                let length = letters(cursor.group().unwrap_or_else(|| {
                    cursor.skip("d");
                    &start[..start.len() - cursor.0.len()]
                }));
                let unit = length.trim_start_matches(|it: char| !it.is_alphabetic());
                let size: f32 = length[..length.len() - unit.len()].parse().unwrap_or(1.0);
                let is_narrow = ["mu", "pt"].contains(&unit) && size < 8.0 || unit == "mm" && size < 3.0;
                self.out.push(match () {
                    () if size < 0.0 => Piece::Tight,
                    () if is_narrow => Piece::Soft,
                    () => Piece::Gap,
                });
            }
            "\\" | "cr" | "newline" | "par" | "linebreak" | "tabularnewline" => {
                cursor.next_if(|it| it.is('*') && it.line == self.line);
                cursor.skip_row_gap();
                self.out.push(Piece::Break);
            }
            _ => return false,
        }
        true
    }

    fn decoration(&mut self, name: &str, cursor: &mut Cursor, mode: Mode) -> Result<(), Fault> {
        let (line, joined) = (self.line, Mode { is_joined: true, ..mode });
        match name {
            "_" | "&" | "%" | "#" | "$" => self.write(name),
            "^" | "~" if cursor.group().is_none_or(|inside| inside.is_empty()) => self.write(name),
            "ensuremath" => self.set(cursor.argument(), Mode::MATHS)?,
            "textsuperscript" => self.script('^', cursor, mode)?,
            "textsubscript" => self.script('_', cursor, mode)?,
            "mathcal" | "mathscr" | "cal" | "mathbb" => {
                let word = self.text(cursor.argument(), Mode::MATHS)?;
                let font = if name == "mathbb" { name } else { "mathcal" };
                // An export sets the plain letter of a semantic function in this font.
                let is_plain = self.is_export && font == "mathcal";
                let symbol = symbols::symbol(&format!("\\{font}{{{word}}}")).filter(|_| !is_plain);
                self.write(&symbol.map_or(word, String::from));
            }
            "char" => {
                let digits = cursor.skip_while(|it| matches!(it.what, What::Letter('0'..='9')));
                self.write(
                    &letters(digits)
                        .parse()
                        .ok()
                        .and_then(char::from_u32)
                        .map_or("char".into(), String::from),
                );
            }
            "not" => {
                let denied = self.text(cursor.argument(), Mode::MATHS)?;
                let pairs = [
                    ("=", "≠"),
                    ("→", "↛"),
                    ("⟶", "↛"),
                    ("⇒", "⇏"),
                    ("⟹", "⇏"),
                    ("≡", "≢"),
                    ("∈", "∉"),
                    ("⊢", "⊬"),
                ];
                match pairs.into_iter().find(|(plain, _)| *plain == denied) {
                    Some((_, struck)) => self.write(struck),
                    None => self.write(&format!("not {denied}")),
                }
            }
            "xrightarrow" | "xRightarrow" | "xLongrightarrow" | "xlongrightarrow" | "xmapsto" => {
                let below = self.text(cursor.optional().unwrap_or_default(), Mode::MATHS)?;
                let above = self.text(cursor.argument(), Mode::MATHS)?;
                self.write(&names::symbol(&name[1..], false).unwrap_or_default());
                if cursor.eat('^') {
                    self.script('^', cursor, mode)?;
                }
                self.remark(&above);
                self.remark(&below);
            }
            "overset" | "stackrel" | "underset" => {
                let remark = self.text(cursor.argument(), Mode::MATHS)?;
                let base = self.pieces(cursor.argument(), Mode::MATHS)?;
                let is_definition =
                    ["def", "df", "Δ", "△"].contains(&remark.to_ascii_lowercase().trim_end_matches('.'));
                if is_definition && pieces::text(&base) == "=" {
                    self.write("≜");
                } else if base.iter().any(|it| matches!(it, Piece::Tree(_)))
                    || pieces::text(&base).chars().count() > 8
                {
                    self.annotated(base, remark);
                } else {
                    self.out.extend(base);
                    if cursor.eat('^') {
                        self.script('^', cursor, mode)?;
                    }
                    self.remark(&remark);
                }
            }
            "underbrace" | "overbrace" => {
                let base = self.pieces(cursor.argument(), Mode::MATHS)?;
                let remark = if cursor.eat('_') || cursor.eat('^') { cursor.argument() } else { &[] };
                let remark = self.text(remark, Mode::MATHS)?;
                self.annotated(base, remark);
            }
            "tag" | "eqref" | "ref" => {
                let is_bare = cursor.eat('*') || name == "ref";
                let tag = self.text(cursor.argument(), Mode::TEXT)?;
                self.out.extend((name == "tag").then_some(Piece::Gap));
                self.write(&if is_bare || tag.starts_with('[') { tag } else { format!("({tag})") });
            }
            "footnote" | "marginpar" => {
                let note = self.text(cursor.argument(), Mode::TEXT)?;
                self.asides.push((line, note));
            }
            "substack" | "shortstack" | "makecell" => {
                cursor.optional();
                self.set(cursor.argument(), joined)?;
            }
            "item" => {
                self.out.push(Piece::Break);
                self.write(&"  ".repeat(self.lists.saturating_sub(1)));
                self.set(cursor.optional().unwrap_or_default(), joined)?;
                if self.lists > 1 {
                    cursor.skip_while(|it| matches!(it.what, What::Space));
                }
            }
            _ if is_among(INCLUDING, name) => {
                cursor.skip(if name == "inputminted" { "om" } else { "*o" });
                let file = cursor.group().unwrap_or_else(|| {
                    cursor.skip_while(Item::is_blank);
                    cursor.skip_while(|it| !it.is_blank())
                });
                self.out.push(Piece::Break);
                self.write(&format!("\\{name}{{{}}} is not read", letters(file)));
                self.out.push(Piece::Break);
            }
            _ if is_among(SIZES, name) => match cursor.next_if(|it| it.is('<') || it.is('>') || it.is('.')) {
                Some(bracket) if bracket.is('<') => self.write("⟨"),
                Some(bracket) if bracket.is('>') => self.write("⟩"),
                _ => {}
            },
            _ if is_among(HEADINGS, name) => {
                cursor.skip("*o");
                let mut after = *cursor;
                after.argument();
                let is_title =
                    after.next_if(|it| exports::own_name(it.name()) == Some("programline")).is_some();
                let heading = cursor.argument();
                self.out.push(Piece::Break);
                self.set(if is_title { &[] } else { heading }, Mode::TEXT)?;
                self.out.push(Piece::Break);
            }
            _ => match accent(name) {
                Some(accent) => self.accented(accent, cursor.argument(), joined)?,
                None => self.unknown(name, cursor, mode)?,
            },
        }
        Ok(())
    }

    /// A name under a brace defines it.
    fn annotated(&mut self, base: Vec<Piece>, remark: String) {
        let name = remark.trim_matches(|it| " =:≜".contains(it));
        match base.iter().find_map(|it| if let Piece::Tree(tree) = it { Some(*tree) } else { None }) {
            _ if remark.is_empty() => {}
            Some(tree) if is_name(name) => self.forest.drafts[tree].name = Some(name.into()),
            None if is_name(name) => {
                self.asides.push((self.line, format!("{name} = {}", pieces::text(&base))))
            }
            _ => self.asides.push((self.line, remark)),
        }
        self.out.extend(base);
    }

    /// A bar over a judgement makes it an axiom, and one over a numeral changes nothing.
    fn accented(&mut self, accent: char, items: &[Item], mode: Mode) -> Result<(), Fault> {
        let base = self.pieces(items, mode)?;
        let text = pieces::text(&base);
        match accent {
            '\u{304}' if pieces::has_transition(&text) => self.infer(&[], &base, String::new()),
            '\u{307}' if text == "-" => self.write("∸"),
            _ => {
                self.out.extend(base);
                if text.ends_with(char::is_alphabetic) {
                    self.write(&accent.to_string());
                }
            }
        }
        Ok(())
    }

    /// Its name stays as a word, and its arguments after it.
    fn unknown(&mut self, name: &str, cursor: &mut Cursor, mode: Mode) -> Result<(), Fault> {
        let is_lambda = name.len() == 1 && (!mode.is_maths || cursor.0.first().is_some_and(|it| it.is('.')));
        if !name.starts_with(char::is_alphabetic) || is_lambda {
            self.write(&format!("\\{name}"));
            return Ok(());
        }
        self.out.push(Piece::Edge);
        self.write(name);
        while let Some(What::Group(Bracket::Brace, inside)) = cursor.0.first().map(|it| &it.what) {
            cursor.next();
            let argument = self.pieces(inside, mode)?;
            let is_phrase = mode.is_maths
                && !pieces::text(&argument).chars().all(|it| it.is_alphanumeric() || "_'".contains(it));
            self.out.extend((!argument.is_empty()).then_some(Piece::Space));
            self.write(if is_phrase { "(" } else { "" });
            self.out.extend(argument);
            self.write(if is_phrase { ")" } else { "" });
        }
        self.out.push(Piece::Edge);
        Ok(())
    }
}
