//! Random programs to set a class, with their true traces and trees.

use std::sync::Arc;

use super::Dice;
use crate::load::{EXAMPLES, Options, Origin, load};
use crate::render::{Document, Proof, Row, Sequence, Summary};
use crate::rules::random::Generator;
use crate::rules::{bundled, read_program};
use crate::run::rules::from_file;
use crate::run::{Around, Halt, Limits, Reach, Schema, Semantics, Settings, Window};
use crate::syntax::term::Program;
use crate::syntax::{Look, Source};
use crate::testing::constructs;
use crate::testing::languages::typed_programs;
use crate::timeline::{SLICE, Timeline};

const LIMITS: Limits = Limits { steps: 14, digits: 60, depth: 12, size: 2_000 };
const COURSES: [&str; 8] =
    ["concrete", "cornell", "imperial", "foundations", "guarded", "l1", "am", "lambda"];

pub struct Task {
    pub semantics: Arc<dyn Semantics>,
    pub program: Program,
    pub settings: Settings,
    text: String,
}

fn loaded(origin: &Origin) -> Option<Task> {
    let loaded = load(origin, &Options::default()).ok()?;
    let limits = Limits { steps: LIMITS.steps, ..loaded.settings.limits };
    let settings = Settings { limits, ..loaded.settings };
    Some(Task {
        semantics: loaded.semantics,
        program: loaded.program,
        settings,
        text: loaded.source.text.to_string(),
    })
}

pub fn examples() -> Vec<Task> {
    EXAMPLES.iter().map(|example| loaded(&Origin::Example(example)).unwrap()).collect()
}

pub fn built_in(languages: &[&str], each: usize) -> Vec<Task> {
    let texts = languages.iter().flat_map(|language| typed_programs(language).take(each));
    texts.map(|(_, text)| loaded(&Origin::inline(&text)).unwrap()).collect()
}

pub fn with_constructs(count: usize) -> Vec<Task> {
    constructs::programs()
        .filter(|text| text.len() < 300)
        .filter_map(|text| loaded(&Origin::inline(&text)))
        .take(count)
        .collect()
}

pub fn under_rule_files(each: usize) -> Vec<Task> {
    let mut tasks = Vec::new();
    for course in COURSES {
        let definition = bundled::definition(course, &[]).ok().unwrap();
        let mut generator = Generator::new(&definition, 1);
        for index in 0..each {
            let sample = generator.sample(4 + index % 12).unwrap();
            let code = sample.text(&definition);
            let program =
                read_program(&definition, &Source::new("test", code.as_str()), None).program.unwrap();
            let (settings, text) = (sample.settings(LIMITS), format!("{course}: {code}"));
            tasks.push(Task { semantics: from_file(&definition), program, settings, text });
        }
    }
    tasks
}

impl Task {
    pub fn describe(&self) -> String {
        format!("{}\nfrom {:?}", self.text, self.settings.initial)
    }

    pub fn document(&self) -> Document<'_> {
        let look = Look { ascii: false, color: false };
        Document {
            source: &self.text,
            program: Some(&self.program),
            ..Document::of_rules(self.semantics.about(), "task", look)
        }
    }

    pub fn rules(&self) -> Vec<Arc<Schema>> {
        self.semantics
            .sheet(&self.settings, false)
            .sections
            .into_iter()
            .flat_map(|section| section.schemas)
            .collect()
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::new(self.semantics.start(&self.program, &self.settings));
        timeline.reach(u64::MAX);
        timeline
    }

    pub fn has_choices(&self) -> bool {
        let mut timeline = self.timeline();
        timeline.at(timeline.reached()).counts().choices > 0
    }

    pub fn trace(&self) -> Option<(Vec<Row>, Summary)> {
        let mut timeline = self.semantics.about().has_steps.then(|| self.timeline())?;
        let (last, halt) = (timeline.reached(), timeline.end()?.halt.clone());
        let output = timeline.output_until(last);
        let summary = Summary {
            choices: Vec::new(),
            about: Arc::clone(self.semantics.about()),
            outcome: Some(halt.outcome()),
            reason: halt.explain().map(|it| it.reason),
            left: timeline.at(last).remains(),
            has_written: !output.is_empty(),
            output,
        };
        Some((Sequence::new(&mut timeline, 0..=last).collect(), summary))
    }

    /// The big-step tree, and that of some step.
    pub fn proofs(&self, dice: &mut Dice) -> Vec<Proof> {
        let mut timeline = self.timeline();
        let step = dice.below(timeline.reached().max(1) as usize) as u64;
        let of_step = timeline.at(step).derive(Reach::Whole).ok().map(|it| Proof::of_step(step + 1, &*it));
        let mut settings = self.settings.clone();
        if let Some(Halt::Loops { again, .. }) =
            timeline.end().map(|end| &end.halt).filter(|_| self.semantics.about().trees_count_steps)
        {
            settings.limits.steps = *again;
        }
        let whole = self.semantics.evaluation(&self.program, &settings).map(|evaluation| {
            let window = Window { levels: u64::MAX, judgements: 10_000, values: None, can_expand: false };
            let mut recording = evaluation.into_goal().record(Around::Goal, window);
            Proof::of_run(std::iter::repeat_with(|| recording.advance(SLICE)).flatten().next().unwrap())
        });
        whole.into_iter().chain(of_step).collect()
    }
}
