//! An edit by hand, in the place of a step.

use std::sync::Arc;

use super::Stepper;
use super::formula::Setter;
use crate::run::step::listed;
use crate::run::{self, Change, Claim, Derivation, Edit, Here, Inference, Part, Schema, Step, Transfers};
use crate::syntax::Source;
use crate::syntax::term::NodeId;

/// A step that no rule takes.
pub struct Edited<'a> {
    before: &'a Stepper,
    edit: &'a Edit,
}

impl<'a> Edited<'a> {
    pub fn new(before: &'a Stepper, edit: &'a Edit) -> Self {
        Self { before, edit }
    }

    fn effect(&self) -> String {
        let spelling = self.before.shared.about.spelling;
        listed(
            self.edit.bindings.iter().map(|(name, value)| format!("{name} ↦ {}", value.abridged(spelling))),
            ", ",
        )
    }

    pub fn into_step(self) -> (Step, Stepper) {
        let next = self.before.edited(self.edit);
        let edited = run::View::variables(&next).into_iter();
        let edited =
            edited.filter(|variable| self.edit.bindings.iter().any(|(name, _)| *name == variable.name));
        let change = |variable: run::Variable| Change {
            key: variable.key,
            old: self.before.value_named(&variable.name).unwrap_or_default(),
        };
        let step = Step {
            rule: Schema::edit(),
            subject: "by hand".into(),
            effect: self.effect(),
            span: None,
            changes: edited.map(change).collect(),
            transfers: Transfers::default(),
            choice: None,
        };
        (step, next)
    }
}

impl Derivation for Edited<'_> {
    fn rules(&self) -> Vec<Arc<Schema>> {
        vec![Schema::edit()]
    }

    fn meaning(&self) -> String {
        Schema::edit().meaning.clone()
    }

    fn transfers(&self) -> Transfers {
        Transfers::default()
    }

    fn claims(&self) -> Vec<Claim> {
        Vec::new()
    }

    fn chain(&self, ascii: bool) -> Vec<Inference> {
        let (shared, setter) = (&self.before.shared, Setter::new(self.before.view(None), None));
        let letter = shared.state_letter(ascii);
        let arrow = Part::Arrow(shared.about.arrow.clone().into());
        let judgement =
            setter.finish()(vec![Part::symbols(letter.clone()), arrow, Part::symbols(letter + "′")]);
        vec![Inference { rule: Schema::edit(), judgement, side_premises: Vec::new(), follows_gap: false }]
    }

    fn redex(&self) -> Option<NodeId> {
        None
    }

    fn conditions(&self, _: &Source, ascii: bool) -> Vec<String> {
        let letter = self.before.shared.state_letter(ascii);
        vec![format!("{letter}′ = {letter}[{}]", self.effect())]
    }

    fn into_next(self: Box<Self>) -> Here {
        Box::new(self.before.edited(self.edit))
    }
}
