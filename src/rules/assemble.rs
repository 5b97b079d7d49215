//! Compiles what has been gathered from a rule file into a definition.

use std::sync::Arc;

use super::Refusal;
use super::compile::{ClauseId, Compiler, Flat, Goal, Index, Procedure, ProcedureId, Role};
use super::definition::{Definition, Entry, Position};
use super::gather::Gathered;
use super::grammar::{Form, FormId, Grammar, Kind, NAME, Sorts, only};
use super::heap::Names;
use super::notation::{Files, Resolver, Switches};
use super::read::{Expr, Written};
use super::solve::Rules;
use crate::syntax::term::{Shape, Showing, Span};
use crate::syntax::{Diagnostic, Source};

impl Definition {
    pub fn read(source: Source, switches: &Switches, resolve: Resolver) -> Result<Self, Refusal> {
        let files = Files::read(source, false, switches, resolve)?;
        // A file that makes no sense without `n`, `x` and `σ` is taken to mean the usual ones.
        Self::of(files.clone()).or_else(|plain| {
            let said = |it: &Refusal| it.diagnostics.iter().map(|it| it.message.clone()).collect::<Vec<_>>();
            Self::of(files.over_usual_sorts())
                .map_err(|usual| if said(&usual) == said(&plain) { plain } else { usual })
        })
    }

    pub(super) fn of(files: Files) -> Result<Self, Refusal> {
        let gathered = Gathered::of(&files)?;
        let mut builder = Builder {
            grammar: &gathered.grammar,
            names: Names::default(),
            rules: Rules::default(),
            program_sorts: 0,
            given: gathered.given.as_ref(),
            errors: Vec::new(),
        };
        builder.check_relations(&gathered);
        let entries = gathered
            .starts
            .iter()
            .map(|start| vec![&start.head])
            .chain(gathered.naturals.iter().map(|it| it.head.sides().0.iter().collect()));
        let programs =
            entries.filter_map(|inputs| Some(builder.metavariables(&inputs).0.first()?.variable()?.1));
        builder.program_sorts =
            gathered.grammar.reachable(programs.fold(0, |sorts, sort| sorts | only(sort)));
        builder.procedures(&gathered);
        let step = gathered.step.map(|(form, ..)| form);
        let starts: Vec<Entry> = gathered
            .starts
            .iter()
            .filter_map(|it| builder.entry(it, step?, std::slice::from_ref(&it.head)))
            .collect();
        let naturals: Vec<Entry> = gathered
            .naturals
            .iter()
            .filter_map(|it| builder.entry(it, it.head.form()?.0, it.head.sides().0))
            .collect();
        let [is_final, is_abrupt] = [&gathered.finals, &gathered.abrupts].map(|patterns| {
            builder.function(1, patterns.iter().map(|it| (it, vec![&it.head], None)).collect())
        });
        let [variables, value] = [&gathered.variables, &gathered.values].map(|lines| {
            let sides =
                lines.iter().map(|it| (it, it.head.parts.iter().take(1).collect(), it.head.parts.last()));
            (!lines.is_empty()).then(|| builder.function(1, sides.collect()))
        });
        let Builder { names, rules, program_sorts, errors, .. } = builder;
        if let Some(&(file, _)) = errors.first() {
            let diagnostics =
                errors.into_iter().filter(|(own, _)| *own == file).map(|(_, error)| error).collect();
            return Err(Refusal { source: Box::new(files.files[file].source.clone()), diagnostics });
        }
        let Gathered { grammar, title, reader, functions, showings, .. } = gathered;
        Ok(Self {
            files: files.files,
            switches: files.switches,
            title,
            reader,
            shapes: shapes(&grammar, &showings, starts.first().or(naturals.first())),
            grammar: Arc::new(grammar),
            names,
            rules,
            functions,
            step,
            starts,
            naturals,
            is_final,
            is_abrupt,
            variables,
            value,
            program_sorts,
        })
    }
}

/// The forms of the program's own sort are statements, unless a bare name is of that sort too.
fn shapes(grammar: &Grammar, showings: &[(FormId, Showing)], entry: Option<&Entry>) -> Arc<[Shape]> {
    let statements = entry.map_or(0, |entry| only(entry.program)) & !grammar.tables.above[NAME];
    let shape = |(id, form): (FormId, &Form)| Shape {
        is_statement: grammar.may_give(id) & statements != 0 && !grammar.is_of_elements,
        showings: showings.iter().filter(|(own, _)| *own == id).map(|(_, it)| it.clone()).collect(),
        ..form.shape.clone()
    };
    grammar.numbered_forms().map(shape).collect()
}

struct Builder<'a> {
    grammar: &'a Grammar,
    names: Names,
    rules: Rules,
    program_sorts: Sorts,
    given: Option<&'a Expr>,
    errors: Vec<(usize, Diagnostic)>,
}

/// A clause, the patterns of its inputs, and its result.
type Parts<'a> = (&'a Written, Vec<&'a Expr>, Option<&'a Expr>);

impl Builder<'_> {
    fn refuse(&mut self, file: usize, span: Span, message: &str, help: &str) {
        self.errors.push((file, Diagnostic::error(message).at(span, "here").help(help)));
    }

    fn check_relations(&mut self, gathered: &Gathered) {
        match (gathered.step, gathered.starts.first()) {
            (Some((_, _, file, span)), None) => self.refuse(
                file,
                span,
                "nothing says where these steps start",
                "add the first configuration, as in `start ⟨S, σ⟩`",
            ),
            (None, Some(start)) => self.refuse(
                start.file,
                start.head.span,
                "there is a `start`, but no `step`",
                "add the relation to step, as in `step γ ⇛ γ`",
            ),
            (None, None) if gathered.naturals.is_empty() => {
                let error = Diagnostic::error(
                    "this rule file has neither a `step` nor a `natural`, so nothing can run",
                );
                self.errors.push((0, error.help("add one, as in `step γ ⇛ γ` or `natural ⟨S, σ⟩ → σ`")));
            }
            _ => {}
        }
    }

    fn procedures(&mut self, gathered: &Gathered) {
        self.rules.procedures = vec![Procedure::default(); self.grammar.forms.len()];
        for (id, form) in self.grammar.numbered_forms() {
            let (role, inputs) = match form.kind {
                Kind::Function => (Role::Function, form.arity()),
                Kind::Relation => (Role::Relation, form.arity() - 1),
                Kind::Star(relation) => (Role::Star(relation), form.arity() - 1),
                _ => continue,
            };
            let rules = || gathered.rules.iter().filter(|rule| rule.relation == id);
            let equations = gathered
                .equations
                .iter()
                .filter(|it| it.head.parts[0].form().is_some_and(|(own, _)| own == id));
            let parts =
                rules().map(|rule| (&rule.written, rule.written.head.sides().0, rule.written.head.sides().1));
            let parts = parts.chain(equations.map(|it| (it, &*it.head.parts[0].parts, &it.head.parts[1])));
            let parts =
                parts.map(|(written, inputs, result)| (written, inputs.iter().collect(), Some(result)));
            let procedure = self.procedure(id, role, inputs, parts.collect());
            for (clause, rule) in procedure.clauses.iter().zip(rules()) {
                self.rules.clauses[*clause as usize].rule = Some(rule.name.clone());
            }
            self.rules.procedures[id as usize] = procedure;
        }
    }

    /// Adds a function that has no form.
    fn function(&mut self, inputs: usize, parts: Vec<Parts>) -> ProcedureId {
        let id = self.rules.procedures.len() as ProcedureId;
        let procedure = self.procedure(id, Role::Function, inputs, parts);
        self.rules.procedures.push(procedure);
        id
    }

    fn procedure(&mut self, owner: ProcedureId, role: Role, inputs: usize, parts: Vec<Parts>) -> Procedure {
        let form = self.grammar.forms.get(owner as usize);
        let mut compiled: Vec<(ClauseId, Vec<Expr>)> = Vec::new();
        for (written, patterns, result) in parts {
            // What a step leads to is stepped in its turn, whatever its sort.
            let is_stepped = |place| role == Role::Relation && place + 1 == inputs;
            let known = |place| {
                form.map_or(0, |form| {
                    form.sorts_at(place) | if is_stepped(place) { form.results() } else { 0 }
                })
            };
            let goal = Goal {
                owner,
                inputs: patterns
                    .iter()
                    .enumerate()
                    .map(|(place, pattern)| (*pattern, known(place)))
                    .collect(),
                result,
                result_sorts: form.map_or(0, |form| form.results()),
                is_rule: role == Role::Relation,
                given: self.given,
            };
            match Compiler::new(self.grammar, &mut self.names, self.program_sorts, written).compile(&goal) {
                Ok(clause) => {
                    compiled.push((
                        self.rules.clauses.len() as ClauseId,
                        patterns.into_iter().cloned().collect(),
                    ));
                    self.rules.clauses.push(clause);
                }
                Err(error) => self.errors.push((written.file, *error)),
            }
        }
        let clauses = || compiled.iter().map(|(id, _)| &self.rules.clauses[*id as usize]);
        let width = clauses().map(|clause| clause.width).max().unwrap_or(0).max(inputs + 1);
        let index = Index::new(&compiled, &self.rules.clauses, self.grammar);
        Procedure {
            role,
            inputs,
            width,
            clauses: compiled.iter().map(|(id, _)| *id).collect(),
            flat: match role {
                Role::Star(_) => Flat::default(),
                _ => Flat::new(&index.lists, &self.rules.clauses, role, width),
            },
            index,
        }
    }

    /// Those that are no maps, and then the maps, with the first that has names as keys in front.
    fn metavariables<'e>(&self, inputs: &[&'e Expr]) -> (Vec<&'e Expr>, Vec<&'e Expr>) {
        let mut all: Vec<&Expr> = Vec::new();
        for variable in inputs.iter().flat_map(|input| input.variables()) {
            all.extend((!all.iter().any(|known| known.is_same(variable))).then_some(variable));
        }
        let tables = &self.grammar.tables;
        let (mut maps, others): (Vec<&Expr>, _) =
            all.into_iter().partition(|it| it.info.is & !tables.only_maps == 0);
        maps.sort_by_key(|it| {
            !tables.maps_in(it.info.is).any(|map| tables.overlapping[map.keys] & only(NAME) != 0)
        });
        (others, maps)
    }

    fn entry(&mut self, written: &Written, relation: FormId, inputs: &[Expr]) -> Option<Entry> {
        let (others, maps) = self.metavariables(&inputs.iter().collect::<Vec<_>>());
        let [program] = others[..] else {
            let span = others.get(1).map_or(written.head.span, |second| second.span);
            let help = "one metavariable stands for the program, and a map for the state; write any other part as it starts, as in `start ⟨c, ε, s⟩`. \
                        For `natural`, first declare the judgement with `relation`";
            self.refuse(written.file, span, "this does not say which one place is the program", help);
            return None;
        };
        let patterns = [vec![program], maps.clone()].concat();
        let position = |variable: &Expr| {
            let input = inputs.iter().position(|input| input.variables().any(|it| it.is_same(variable)))?;
            let (mut expr, mut path) = (&inputs[input], Vec::new());
            while let Some((form, Kind::Term)) = expr.form() {
                let place =
                    expr.parts.iter().position(|part| part.variables().any(|it| it.is_same(variable)))?;
                path.push((form, place));
                expr = &expr.parts[place];
            }
            Some(Position { input, path })
        };
        Some(Entry {
            relation,
            program: program.variable()?.1,
            state: maps
                .first()
                .and_then(|state| state.variable())
                .map(|(name, sort)| (name.to_owned(), sort)),
            maps: maps.len(),
            term_at: position(program),
            state_at: maps.first().and_then(|state| position(state)),
            inputs: inputs
                .iter()
                .map(|input| self.function(patterns.len(), vec![(written, patterns.clone(), Some(input))]))
                .collect(),
        })
    }
}
