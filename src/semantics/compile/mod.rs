//! Lays a program out as points, in one pass from its first statement to its last.

mod blocks;
mod expressions;
mod quick;
mod statements;

use std::collections::HashMap;
use std::mem::{replace, take};
use std::sync::{Arc, OnceLock};

pub use self::quick::Quickener;
use super::code::{
    Action, Binding, CallSite, Code, ContextId, Focus, Frame, Place, Point, PointId, Region, ScopeId, Silent,
    Slot, SlotInfo,
};
use super::dialect::Dialect;
use super::operators::Operators;
use super::settings::Settings;
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Program, Span, Terms};
use crate::syntax::value::Value;

/// A way out of a point that still has to be joined to whatever comes next.
#[derive(Clone, Copy)]
enum Exit {
    Next(PointId),
    Otherwise(PointId),
}

/// What a `return to` or `und` meets first on its way out.
#[derive(Clone, Copy)]
enum Boundary {
    Program,
    Call,
    Block { bindings_before: usize, outside: PointId, keeps_variables: bool },
}

/// A function or procedure, as its callers need it.
#[derive(Clone)]
struct Callee {
    entry: PointId,
    parameters: Box<[Slot]>,
    body: NodeId,
}

struct Compiler<'a> {
    program: &'a Program,
    settings: &'a Settings,
    dialect: Dialect,
    operators: Operators,
    initial: HashMap<Name, Value>,
    terms: Terms,
    points: Vec<Point>,
    places: Vec<Place>,
    frames: Vec<Frame>,
    bindings: Vec<Binding>,
    regions: Vec<Region>,
    sites: Vec<CallSite>,
    slots: Vec<SlotInfo>,
    slot_of: Vec<Slot>,
    callees: HashMap<Slot, Callee>,
    outermost_scope: ScopeId,

    exits: Vec<Exit>,
    context: ContextId,
    scope: ScopeId,
    /// The slot that each name means here.
    meaning: Vec<Slot>,
    /// The names declared around this place, each with the slot that it hides.
    hidden: Vec<(Name, Slot)>,
    level: u32,
    boundary: Boundary,
    region: u32,
    statement: Span,
    begins: bool,
}

impl Code {
    pub fn compile(program: &Program, settings: &Settings) -> Arc<Self> {
        let dialect = Dialect::of(program.language);
        let settings = Settings { rules: dialect.fixed_rules.unwrap_or(settings.rules), ..settings.clone() };
        let mut compiler = Compiler::new(program, &settings, dialect);
        compiler.whole_program();

        let Compiler { terms, slots, initial, .. } = compiler;
        let mut initial_store = vec![Value::Unbound; slots.len()];
        if !dialect.collects_declarations() {
            initial.into_iter().for_each(|(name, value)| initial_store[name.0 as usize] = value);
        }
        let globals = terms.names_as_listed().into_iter().map(|name| name.0).collect();
        Arc::new(Self {
            language: program.language,
            dialect,
            unbound_value: dialect.unbound_value(settings.default.as_ref()),
            terms: Arc::new(terms),
            root: program.root,
            uses_streams: compiler
                .points
                .iter()
                .any(|point| matches!(point.action, Action::Read(_) | Action::Write(_) | Action::WriteState)),
            operators: compiler.operators,
            points: compiler.points,
            places: compiler.places,
            frames: compiler.frames,
            bindings: compiler.bindings,
            regions: compiler.regions,
            sites: compiler.sites,
            slot_of: compiler.slot_of,
            outermost_scope: compiler.outermost_scope,
            ordinals: OnceLock::new(),
            slots,
            globals,
            initial_store,
            settings,
        })
    }
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program, settings: &'a Settings, dialect: Dialect) -> Self {
        let mut terms = Terms::over(&program.terms);
        let initial =
            settings.initial.iter().map(|(name, value)| (terms.intern(name), value.clone())).collect();
        let names = 0..terms.name_count() as u32;
        Self {
            program,
            settings,
            dialect,
            operators: Operators::new(dialect.logic, settings.limits.digits),
            initial,
            points: Vec::new(),
            places: Vec::new(),
            frames: Vec::new(),
            bindings: Vec::new(),
            regions: vec![Region { points: 0..PointId::MAX, is_body: true, outer: None }],
            sites: Vec::new(),
            slots: names
                .clone()
                .map(|name| SlotInfo { name: Name(name), declared_type: None, level: 0 })
                .collect(),
            slot_of: Vec::new(),
            callees: HashMap::new(),
            outermost_scope: None,
            exits: Vec::new(),
            context: None,
            scope: None,
            meaning: names.collect(),
            hidden: Vec::new(),
            level: 0,
            boundary: Boundary::Program,
            region: 0,
            statement: terms.span(program.root),
            begins: false,
            terms,
        }
    }

    fn whole_program(&mut self) {
        let root = self.program.root;
        self.silently(Silent::Jump);
        let mut left_over = None;
        if self.terms.is_expression(root) {
            self.expression_program(root);
        } else if self.dialect.collects_declarations() {
            self.collecting_program(root);
        } else {
            self.statement(root);
            left_over = self.settings.rules.finishes_as_skip().then(|| self.build(Node::Skip, root));
        }
        self.scope = self.outermost_scope;
        self.emit(Action::End, Focus::End(left_over));
    }

    /// Adds a term that a rule makes out of `origin`.
    fn build(&mut self, node: Node, origin: NodeId) -> NodeId {
        self.terms.add(node, self.terms.span(origin))
    }

    fn next_point(&self) -> PointId {
        self.points.len() as PointId
    }

    /// Adds the point that comes next.
    fn emit(&mut self, action: Action, focus: Focus) -> PointId {
        let point = self.next_point();
        self.join_exits_to(point);
        let begins = !matches!(action, Action::Silent(_)) && take(&mut self.begins);
        self.emit_aside(action, focus);
        self.places[point as usize].begins = begins;
        self.exits.push(Exit::Next(point));
        point
    }

    /// Adds a point that is reached only by a jump.
    fn emit_aside(&mut self, action: Action, focus: Focus) -> PointId {
        let detail = if let Focus::Redex(node, _) = focus { self.terms.span(node) } else { self.statement };
        let Self { context, scope, region, statement, .. } = *self;
        self.places.push(Place {
            focus,
            context,
            unfolded: None,
            scope,
            region,
            statement,
            detail,
            begins: false,
        });
        self.points.push(Point { action, next: 0, otherwise: 0 });
        self.next_point() - 1
    }

    fn silently(&mut self, silent: Silent) -> PointId {
        self.emit(Action::Silent(silent), Focus::End(None))
    }

    fn join_exits_to(&mut self, target: PointId) {
        for exit in self.exits.drain(..) {
            match exit {
                Exit::Next(point) => self.points[point as usize].next = target,
                Exit::Otherwise(point) => self.points[point as usize].otherwise = target,
            }
        }
    }

    /// Compiles the second of two paths that part at `fork`, and lets both go on to what follows.
    fn other_path(&mut self, fork: PointId, compile: impl FnOnce(&mut Self)) {
        let first_path = replace(&mut self.exits, vec![Exit::Otherwise(fork)]);
        compile(self);
        self.exits.extend(first_path);
    }

    /// Compiles what stands in place of the subterm numbered `hole`.
    fn inside<T>(&mut self, node: NodeId, hole: u32, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context;
        self.context = Some(self.frames.len() as u32);
        self.frames.push(Frame { node, hole, outer });
        let result = compile(self);
        self.context = outer;
        result
    }

    fn in_region(&mut self, is_body: bool, compile: impl FnOnce(&mut Self)) {
        let region = self.regions.len();
        let outer = replace(&mut self.region, region as u32);
        let start = self.next_point();
        self.regions.push(Region { points: start..start, is_body, outer: Some(outer) });
        descend(|| compile(self));
        self.regions[region].points.end = self.next_point();
        self.region = outer;
    }

    /// Compiles something that a student would step over as a whole.
    fn as_statement(&mut self, node: NodeId, compile: impl FnOnce(&mut Self)) {
        let outer = replace(&mut self.statement, self.terms.span(node));
        self.in_region(false, compile);
        self.statement = outer;
    }

    fn slot(&self, name: Name) -> Slot {
        self.meaning[name.0 as usize]
    }

    fn add_site(&mut self, callee: Name, label: Option<Name>) -> u32 {
        let known = self.callees.get(&self.slot(callee));
        let (entry, parameters) =
            known.map(|known| (known.entry, known.parameters.clone())).unwrap_or_default();
        self.sites.push(CallSite {
            point: self.next_point(),
            callee,
            label,
            entry,
            parameters,
            context: self.context,
        });
        self.sites.len() as u32 - 1
    }
}
