//! `whilst grade`: marks hand-written derivations.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::class;
use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::spare_rule_files;
use super::platform::Platform;
use super::progress::Progress;
use super::report::{Report, write_lines};
use crate::load::{Example, Options, Origin};
use crate::render::JSON_VERSION;
use crate::syntax::text::counted;
use crate::teach::grade::{Demands, Exercise, Mark, Verdict, grade};

/// How far `⇛*` is followed unless `--max-steps` says otherwise.
const USUAL_STEPS: u64 = 1_000_000;
const PAGE_WIDTH: usize = 96;
const MOST_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(override_usage = "whilst grade [OPTIONS] <PROGRAM> <ANSWER>...")]
#[command(mut_arg("max_steps", |it| it.help("Follow an answer for N steps; 0 lifts the limit [default: 1000000]")))]
pub struct Grade {
    /// The program's file and then the answers' files or folders; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The program itself, in place of its file
    #[arg(short = 'e', long = "eval", value_name = "PROGRAM", allow_hyphen_values = true)]
    text: Option<String>,
    /// One of the programs that `whilst examples` lists, in place of a file
    #[arg(long, value_name = "NAME", value_parser = Example::named, conflicts_with = "text")]
    example: Option<&'static Example>,
    /// Ask for only the first N steps
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Marking")]
    steps: Option<u64>,
    /// Call an answer incomplete if one arrow stands for several steps
    #[arg(long, help_heading = "Marking")]
    every_step: bool,
    /// Let ; group either way
    #[arg(long, help_heading = "Marking")]
    loose_brackets: bool,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    report: Report,
}

impl Grade {
    pub fn execute(mut self, console: &Console) -> Result<Exit, Failure> {
        self.files = Platform::HERE.expand_wildcards(self.files);
        let inline = self.text.as_deref().map(Origin::inline);
        let (origin, answers) = match (inline.or(self.example.map(Origin::Example)), self.files.as_slice()) {
            (Some(origin), answers @ [_, ..]) => (origin, answers),
            (None, [program, answers @ ..]) if !answers.is_empty() => {
                (console.origin(program).map_err(Failure::file)?, answers)
            }
            _ => {
                return Err(Failure::usage(
                    "give a program and then the answers, as in: whilst grade loop.while answer.txt",
                ));
            }
        };
        self.options.max_steps.get_or_insert(USUAL_STEPS);
        let loaded = console.load(&origin, &self.options)?;
        let demands =
            Demands { steps: self.steps, every_step: self.every_step, loose_brackets: self.loose_brackets };
        let exercise = Exercise::new(&loaded.semantics, &loaded.program, &loaded.settings, demands);
        let answers = class::gather(answers, &origin, &loaded, self.report.output())?;
        spare_rule_files(self.report.output(), &loaded.rule_files)?;
        let mut out = self.report.open(&self.files, console)?;
        let mut verdicts = Vec::new();
        if self.report.is_csv() {
            out.write(|out, _| class::write_header(out))?;
        }
        let mut progress = Progress::start();
        for (number, class::Answer { path, refusal }) in (1..).zip(answers) {
            progress.count("marking answer", number);
            let mark = refusal.unwrap_or_else(|| mark_file(&path, &exercise, console, &mut progress));
            let file = path.display().to_string();
            if out.is_terminal {
                progress.clear();
            }
            verdicts.push(mark.verdict);
            out.write(|out, look| match self.report.is_json() {
                true => writeln!(out, "{}", as_json(&file, &mark)),
                false if self.report.is_csv() => class::write_row(out, &file, &mark, look),
                false => write_lines(out, &as_text(&file, &mark), look),
            })?;
        }
        progress.clear();
        if verdicts.len() > 1 && !self.report.is_json() && !self.report.is_csv() {
            out.write(|out, _| writeln!(out, "\n{}", summary(&verdicts)))?;
        }
        out.finish()?;
        Ok(match verdicts.iter().all(|verdict| *verdict == Verdict::Right) {
            true => Exit::Success,
            false if verdicts.contains(&Verdict::Unreadable) => Exit::File,
            false => Exit::Mismatch,
        })
    }
}

fn mark_file(path: &Path, exercise: &Exercise, console: &Console, progress: &mut Progress) -> Mark {
    match console.origin(path).and_then(|origin| origin.read()) {
        Ok((answer, announcement)) => {
            if let Some(warning) = announcement {
                progress.clear();
                console.note(warning);
            }
            grade(exercise, &answer)
        }
        Err(why) => {
            let opening = format!("cannot read {}: ", path.display());
            Mark::new(Verdict::Unreadable, why.strip_prefix(&opening).unwrap_or(&why))
        }
    }
}

fn as_json(file: &str, mark: &Mark) -> serde_json::Value {
    let step = mark.step.filter(|_| mark.verdict == Verdict::Wrong);
    let (unchecked, doubts): (Vec<_>, Vec<_>) = mark.unchecked.iter().cloned().unzip();
    let mut object = json!({
        "version": JSON_VERSION, "file": file, "verdict": mark.verdict.id(), "step": step, "reason": mark.reason,
        "line": mark.line, "written": mark.written, "expected": mark.expected,
        "slips": mark.slips, "unchecked": unchecked, "doubts": doubts,
    });
    object.as_object_mut().into_iter().for_each(|object| object.retain(|_, value| !value.is_null()));
    object
}

fn as_text(file: &str, mark: &Mark) -> Vec<String> {
    let mut lines = verdict_lines(file, mark);
    if let [_, _, ..] = &mark.slips[..] {
        let steps: Vec<_> = mark.slips.iter().take(MOST_LISTED).map(u64::to_string).collect();
        let more = if mark.slips.len() > MOST_LISTED { ", …" } else { "" };
        lines.push(format!("  {}, at steps {}{more}", counted(mark.slips.len(), "slip"), steps.join(", ")));
    }
    lines.extend(mark.unchecked.iter().map(|(line, why)| format!("  unchecked (line {line}): {why}")));
    lines
}

fn verdict_lines(file: &str, mark: &Mark) -> Vec<String> {
    let (verdict, reason) = (mark.verdict.id(), &mark.reason);
    let line = mark.line.map(|line| format!(" (line {line})")).unwrap_or_default();
    if mark.step.is_none() && mark.expected.is_none() {
        return vec![format!("{file}: {verdict}{line}: {reason}")];
    }
    let step = mark.step.map(|step| format!(" at step {step}")).unwrap_or_default();
    let mut lines = vec![format!("{file}: {verdict}{step}{line}"), " ".to_owned()];
    for word in reason.split(' ') {
        match lines.last_mut().filter(|last| last.chars().count() + word.chars().count() < PAGE_WIDTH) {
            Some(last) => last.extend([" ", word]),
            None => lines.push(format!("  {word}")),
        }
    }
    let shown = [("from", &mark.from), ("written", &mark.written), ("expected", &mark.expected)];
    lines
        .extend(shown.iter().filter_map(|(title, text)| Some(format!("    {title:<8}  {}", text.as_ref()?))));
    lines
}

fn summary(verdicts: &[Verdict]) -> String {
    let counts =
        Verdict::ALL.map(|verdict| (verdicts.iter().filter(|it| **it == verdict).count(), verdict.id()));
    let counts =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, verdict)| format!("{count} {verdict}"));
    format!("{}: {}", counted(verdicts.len(), "answer"), counts.collect::<Vec<_>>().join(", "))
}
