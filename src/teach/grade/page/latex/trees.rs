//! The packages that draw trees: which argument is a premise, which the conclusion and which a label.

use super::Fault;
use super::group::{Cursor, Item, What, letters};
use super::pieces::{self, Piece};
use super::setter::{Mode, Setter};

/// What bussproofs and ebproof have read and not yet put over a bar.
#[derive(Default)]
pub struct Stack {
    /// An empty hypothesis counts, and has no node.
    entries: Vec<Vec<usize>>,
    label: String,
    is_open: bool,
}

fn premise_count(name: &str) -> Option<usize> {
    let names =
        ["UIC UI UnaryInf", "BIC BI BinaryInf", "TIC TI TrinaryInf", "QIC QuaternaryInf", "QuinaryInf"];
    let is_it =
        |known: &str| known == name || known.ends_with("Inf") && name.strip_suffix('C') == Some(known);
    names.iter().position(|names| names.split(' ').any(is_it)).map(|at| at + 1)
}

fn is_inference(item: &Item) -> bool {
    ["infer", "inferrule", "deduce"].contains(&item.name())
}

impl Setter {
    /// Whether it is a command for trees.
    pub fn tree_command(&mut self, name: &str, cursor: &mut Cursor) -> Result<bool, Fault> {
        match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" | "genfrac" => {
                cursor.skip(if name == "genfrac" { "mmmm" } else { "o" });
                self.fraction(cursor.argument(), cursor.argument())?;
            }
            "AxiomC" | "Axiom" | "AXC" | "AX" | "hypo" | "Hypo" => {
                cursor.optional();
                let hypothesis = self.pieces(cursor.argument(), Mode::TEXT)?;
                let nodes = self.forest.premises(&hypothesis);
                self.stack.entries.push(nodes);
            }
            "RightLabel" | "LeftLabel" | "RL" | "LL" => {
                let label = self.text(cursor.argument(), Mode::TEXT)?;
                self.stack.label.extend([" ", &label]);
            }
            "fCenter" => self.out.push(Piece::Space),
            "DisplayProof" | "DP" => self.display(),
            "ellipsis" if self.stack.is_open => {
                let label = self.text(cursor.argument(), Mode::TEXT)?;
                self.stacked(1, label, cursor.argument())?;
            }
            "infer" | "Infer" if self.stack.is_open && self.ebproof(cursor)? => {}
            "infer" | "deduce" if name == "deduce" || !self.is_mathpartir(*cursor) => {
                let _ = cursor.eat('*') || cursor.eat('=');
                let label = self.text(cursor.optional().unwrap_or_default(), Mode::MATHS)?;
                let conclusion = cursor.argument();
                self.inference(cursor.argument(), conclusion, label)?;
            }
            "infer" | "inferrule" | "inference" | "trfrac" => {
                let is_starred = cursor.eat('*') && name != "inference";
                let options = cursor.optional().unwrap_or_default();
                let has_keys = is_starred && options.iter().any(|it| it.is('='));
                let mut label =
                    if has_keys { self.keyed_label(options)? } else { self.text(options, Mode::TEXT)? };
                let (premises, conclusion) = (cursor.argument(), cursor.argument());
                if name == "inference" {
                    label =
                        format!("{label} {}", self.text(cursor.optional().unwrap_or_default(), Mode::TEXT)?);
                }
                self.inference(premises, conclusion, label)?;
            }
            _ => {
                let Some(count) = premise_count(name) else { return Ok(false) };
                let label = std::mem::take(&mut self.stack.label);
                self.stacked(count, label, cursor.argument())?;
            }
        }
        Ok(true)
    }

    /// mathpartir's `\infer` has its premises first, and proof.sty's has them last.
    fn is_mathpartir(&self, mut cursor: Cursor) -> bool {
        let is_loaded = |package: &str| self.packages.contains(package);
        let has_keys = cursor.eat('*') & cursor.optional().is_some_and(|it| it.iter().any(|it| it.is('=')));
        let holds_premises = |items: &[Item]| {
            items.iter().all(|it| it.is_blank() || it.name() == " ")
                || items.iter().any(|it| is_inference(it) || it.is('&') || ["\\", "and"].contains(&it.name()))
        };
        match (holds_premises(cursor.argument()), holds_premises(cursor.argument())) {
            (first, second) if first != second => first,
            _ => has_keys || is_loaded("mathpartir") && !is_loaded("proof"),
        }
    }

    /// The values of `left=`, `Right=`, `lab=`, `right label=` and the like.
    fn keyed_label(&mut self, options: &[Item]) -> Result<String, Fault> {
        let mut labels = Vec::new();
        for option in options.split(|it| it.is(',')) {
            let Some(at) = option.iter().position(|it| it.is('=')) else { continue };
            let key = letters(&option[..at]).to_lowercase();
            if ["left", "right", "lab", "leftlabel", "rightlabel"].contains(&key.as_str()) {
                labels.push(self.text(&option[at + 1..], Mode::TEXT)?);
            }
        }
        Ok(labels.join(" "))
    }

    /// `\infer[options]2[label]{conclusion}`, if that is what follows.
    fn ebproof(&mut self, cursor: &mut Cursor) -> Result<bool, Fault> {
        let mut ahead = *cursor;
        let options = ahead.optional().unwrap_or_default();
        let digits = ahead.argument();
        let is_number = digits.iter().all(|it| matches!(it.what, What::Letter(_) | What::Space));
        let Some(count) = letters(digits).parse().ok().filter(|_| is_number) else { return Ok(false) };
        let label = self.text(ahead.optional().unwrap_or_default(), Mode::TEXT)?;
        let label = format!("{} {label}", self.keyed_label(options)?);
        self.stacked(count, label, ahead.argument())?;
        *cursor = ahead;
        Ok(true)
    }

    fn stacked(&mut self, count: usize, label: String, conclusion: &[Item]) -> Result<(), Fault> {
        let Some(first) = self.stack.entries.len().checked_sub(count) else {
            return Err((self.line, "this inference takes more premises than stand before it".into()));
        };
        let premises = self.stack.entries.split_off(first).concat();
        let mut conclusion =
            self.pieces(conclusion, if self.is_export { Mode::TEXT } else { Mode::MATHS })?;
        conclusion.retain(|it| *it != Piece::Break);
        let nodes = self.forest.join(premises, &conclusion, &label);
        self.stack.entries.push(nodes);
        Ok(())
    }

    fn display(&mut self) {
        let unused = std::mem::take(&mut self.stack.label);
        self.asides.extend((!unused.trim().is_empty()).then(|| (self.line, unused.trim().into())));
        self.out.extend(self.stack.entries.drain(..).flatten().map(Piece::Tree));
    }

    pub fn stacked_tree(&mut self, mut cursor: Cursor) -> Result<(), Fault> {
        if !cursor.0.iter().any(|it| it.name() == "justifies") {
            cursor.optional();
        }
        let outer = std::mem::replace(&mut self.stack, Stack { is_open: true, ..Stack::default() });
        self.set(cursor.0, Mode::MATHS)?;
        self.display();
        self.stack = outer;
        Ok(())
    }

    /// `premises \over conclusion`, or `premises \justifies conclusion \using label`.
    pub fn infix_tree(&mut self, items: &[Item]) -> Result<bool, Fault> {
        let is_mark = |it: &Item| ["over", "justifies", "using"].contains(&it.name());
        let marks: Vec<_> = items.iter().filter(|it| is_mark(it)).map(Item::name).collect();
        match (&marks[..], &items.split(is_mark).collect::<Vec<_>>()[..]) {
            (["over"], [above, below]) => self.fraction(above, below)?,
            (["justifies"], [above, below]) => self.inference(above, below, String::new())?,
            (["justifies", "using"], [above, below, label])
            | (["using", "justifies"], [above, label, below]) => {
                let label = self.text(label, Mode::MATHS)?;
                self.inference(above, below, label)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn fraction(&mut self, above: &[Item], below: &[Item]) -> Result<(), Fault> {
        let (above, below) = (self.pieces(above, Mode::MATHS)?, self.pieces(below, Mode::MATHS)?);
        let is_claim = |piece: &Piece| match piece {
            Piece::Letter(letter, _) => pieces::is_arrow(*letter) || "⟨⊢=<>≤≥".contains(*letter),
            other => matches!(other, Piece::Tree(_)),
        };
        if above.iter().chain(&below).any(is_claim) || pieces::first_line(&above).is_none() {
            self.infer(&above, &below, String::new());
        } else {
            self.write(&format!("({}) / ({})", pieces::text(&above), pieces::text(&below)));
        }
        Ok(())
    }

    pub fn inference(&mut self, premises: &[Item], conclusion: &[Item], label: String) -> Result<(), Fault> {
        let (premises, conclusion) =
            (self.pieces(premises, Mode::MATHS)?, self.pieces(conclusion, Mode::MATHS)?);
        self.infer(&premises, &conclusion, label);
        Ok(())
    }

    pub fn infer(&mut self, premises: &[Piece], conclusion: &[Piece], label: String) {
        let premises = self.forest.premises(premises);
        let nodes = self.forest.join(premises, conclusion, &label);
        self.out.extend(nodes.into_iter().map(Piece::Tree));
    }
}
