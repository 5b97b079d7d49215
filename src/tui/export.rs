//! `:export`, which writes the run that is on the screen, edits, choices and answers included.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::action::Request;
use super::commands::Done;
use super::debugger::Debugger;
use super::line_editor::{LineEditor, Purpose};
use super::session::Session;
use super::theme::Host;
use super::tree::derivation_start;
use crate::load::{Origin, Replacement, cannot_write, is_same_file};
use crate::render::{Document, Format, Proof, Sequence, Summary};
use crate::run::{Around, Need, Window, verdict};
use crate::syntax::Look;

/// The most steps or judgements that are exported from here. The command line has flags for more.
const MOST: u64 = 500;
/// Deriving a tree takes the whole run, and the screen waits for it.
const LONGEST_TREE: u64 = 1_000_000;

impl Debugger {
    pub(super) fn export(&mut self, typed: &str) -> Done {
        self.write_export(typed, false)
    }

    /// `typed` is the export that found its file already there.
    pub(super) fn answer_overwrite(&mut self, typed: &str, answer: &str) -> Result<(), String> {
        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => _ = self.write_export(typed, true).map_err(|problem| self.complain(problem)),
            "n" | "no" | "" => self.say("The file was left as it was."),
            _ => return Err("Type y to replace the file, or n to keep it.".into()),
        }
        Ok(())
    }

    fn write_export(&mut self, typed: &str, may_overwrite: bool) -> Done {
        let (what, name) = match typed.split_once(' ') {
            Some((what @ ("trace" | "tree" | "rules"), name)) => (what, name.trim()),
            _ => ("trace", typed),
        };
        let format = Format::from_path(Path::new(name))
            .ok_or("Give a file that ends in .tex, .typ, .md, .html, .json or .txt.")?;
        if what == "trace" && !self.session.about().has_steps {
            return Err("These rules have no small steps. Use :export tree FILE.".into());
        }
        if what == "tree" && self.session.timeline.has_edits() {
            return Err("No rule derives an edit, so :undo it to export the tree.".into());
        }
        self.session.timeline.reach(self.session.step() + MOST + 1);
        let lacking = self.session.timeline.end().filter(|end| end.halt.need() == Some(&Need::OtherChoice));
        if let Some(end) = lacking.filter(|end| what == "trace" && end.step <= self.session.step() + MOST) {
            return Err(format!("The choice after step {} names no step. Go there and press s.", end.step));
        }
        let refuse = |error| cannot_write(name, &error);
        if self.theme.host == Host::Page {
            let mut text = Vec::new();
            let written = self.write(what, format, &mut text).map_err(refuse)?;
            self.say(format!("Wrote {written} to {name}"));
            return Ok(Request::Download { name: name.into(), text: String::from_utf8_lossy(&text).into() });
        }
        let path = &expand_home(name, std::env::home_dir())?;
        let program = if let Origin::File(program) = &self.origin { Some(program.as_path()) } else { None };
        if self.session.loaded.rule_files.iter().any(|file| is_same_file(path, file)) {
            return Err(format!("The rules are read from {name}, so give another file."));
        }
        let (file, replacement) = Replacement::begin(path, program).map_err(refuse)?;
        if replacement.overwrites() && !may_overwrite {
            let name = path.file_name().unwrap_or_default().display().to_string();
            self.line = Some(LineEditor::new(Purpose::Overwrite { name, export: typed.into() }));
            return Ok(Request::Redraw);
        }
        let write = || {
            let mut out = BufWriter::new(file);
            let done = self.write(what, format, &mut out)?;
            drop(out.into_inner()?);
            replacement.finish().map(|()| done)
        };
        let written = write().map_err(refuse)?;
        self.say(format!("Wrote {written} to {name}"));
        Ok(Request::Redraw)
    }

    /// Says what it has written.
    fn write(&mut self, what: &str, format: Format, out: &mut dyn Write) -> io::Result<String> {
        let look = Look { color: false, ..self.theme.look };
        match what {
            "tree" => write_tree(out, &mut self.session, format, look),
            "rules" => write_rules(out, &self.session, format, look),
            _ => write_trace(out, &mut self.session, format, look),
        }
    }
}

/// No shell has seen the name, so a leading `~` is still there.
fn expand_home(name: &str, home: Option<PathBuf>) -> Result<PathBuf, String> {
    let Ok(inside) = Path::new(name).strip_prefix("~") else { return Ok(name.into()) };
    Ok(home.ok_or("There is no home folder for ~ to stand for.")?.join(inside))
}

/// The whole run if it is short, and otherwise the steps from this one on.
fn write_trace(out: &mut dyn Write, session: &mut Session, format: Format, look: Look) -> io::Result<String> {
    let first = if session.timeline.end().is_some_and(|end| end.step <= MOST) { 0 } else { session.step() };
    session.timeline.reach(first + MOST + 1);
    let end = session.timeline.end().map(|end| end.step).filter(|end| *end >= first);
    let last = session.timeline.at(end.unwrap_or(u64::MAX).min(first + MOST));
    let halt = session.timeline.end().filter(|end| end.step == last.steps()).map(|end| end.halt.clone());
    let mut summary =
        Summary::cut_at(&mut session.timeline, last.steps(), "the run goes on".into(), format.lists_output());
    if let Some(halt) = &halt {
        (summary.outcome, summary.reason) = (Some(halt.outcome()), halt.explain().map(|why| why.reason));
    }
    if format.lists_output() {
        summary.choices = session.timeline.choices_until(last.steps());
    }
    let rows = Sequence::new(&mut session.timeline, first..=last.steps());
    format.write_trace(out, rows, &summary, &session.loaded.document(look, format.is_paged()))?;
    let is_whole = first == 0 && halt.is_some();
    Ok(if is_whole {
        if session.timeline.has_choices() { "this run, with its choices," } else { "the whole run" }.into()
    } else {
        format!("steps {first} to {} (whilst trace --to gives more)", last.steps())
    })
}

fn write_tree(out: &mut dyn Write, session: &mut Session, format: Format, look: Look) -> io::Result<String> {
    let too_long = || io::Error::other("the tree is too large; whilst tree --depth N narrows it");
    session.timeline.reach(LONGEST_TREE);
    session.timeline.end().filter(|end| end.step <= LONGEST_TREE).ok_or_else(too_long)?;
    let window = Window { levels: u64::MAX, judgements: MOST as usize, values: None, can_expand: false };
    let tree = derivation_start(session)
        .map_err(io::Error::other)?
        .record(Around::Goal, window)
        .advance(u64::MAX)
        .filter(|tree| !tree.is_full)
        .ok_or_else(too_long)?;
    let mut proof = Proof::of_run(tree);
    if let Some(end) = session.timeline.end().filter(|_| session.tree_loops()) {
        proof.remarks = end
            .halt
            .explain()
            .map(|why| verdict(Some(end.halt.outcome()), &why.reason))
            .into_iter()
            .collect();
    }
    format.write_proof(out, &proof, &session.loaded.document(look, true))?;
    Ok(if session.timeline.has_choices() {
        "one big-step tree, maybe of other choices,"
    } else {
        "the big-step tree"
    }
    .into())
}

fn write_rules(out: &mut dyn Write, session: &Session, format: Format, look: Look) -> io::Result<String> {
    let about = session.about();
    let document = Document::of_rules(about, &about.title, look);
    format.write_rules(out, |ascii| session.loaded.sheet(ascii), &document)?;
    Ok("the rules".into())
}
