//! The tree-walking evaluator.

mod advice;
mod call;
mod expression;
mod failure;
mod files;
mod handler;
mod loops;
mod output;
mod place;
mod print;
mod round;
mod value;

use std::collections::HashSet;

use failure::{Failure, Limit};
use output::Output;
pub(super) use value::{Tree, Value};

use super::model::{
    Action, Apply, Block, Body, Choice, Compiled, Expression, Insertion, Step, Target, Text,
};
use super::names::Scope;
use super::options::Options;
use super::rendering::{Files, Rendering};
use super::with_stack;
use crate::eval::Budget;
use crate::{Diagnostic, Error, Span};

type Outcome<T = ()> = Result<T, Box<Failure>>;

/// Scanning this many bytes, or passing this many names, counts as a step.
const PER_STEP: usize = 8;

struct Machine<'p> {
    compiled: &'p Compiled,
    options: Options,
    /// The root of the data, which is searched to name a value's location in an error.
    root: Value<'p>,
    out: Output,
    files: Files,
    /// The named template that is running.
    current: usize,
    budget: Budget,
    /// A reusable buffer for building a dynamic template name.
    name: String,
    warnings: Vec<Diagnostic>,
    warned: HashSet<(usize, Span)>,
}

pub(super) fn render(
    compiled: &Compiled,
    options: Options,
    entry: usize,
    root: Value<'_>,
) -> Result<Rendering, Error> {
    let mut machine = Machine {
        compiled,
        options,
        root,
        out: Output::new(options.limits.max_output, options.tidy),
        files: Files::default(),
        current: entry,
        budget: Budget::new(options.limits.max_steps, options.limits.max_depth),
        name: String::new(),
        warnings: Vec::new(),
        warned: HashSet::new(),
    };
    match with_stack(|| machine.call(entry, &root, Span::at(0))) {
        Ok(()) => Ok(Rendering {
            files: machine.files.finished,
            text: machine.out.finish(),
            warnings: machine.warnings,
        }),
        Err(failure) => Err(failure.explained(compiled).into()),
    }
}

impl Machine<'_> {
    /// Counts work. The limit is tested at the next insertion or round.
    #[inline]
    fn charge(&mut self, steps: usize) {
        self.budget.charge(steps);
    }

    #[inline]
    fn step(&mut self, span: Span) -> Outcome {
        if self.budget.charge(1) {
            Ok(())
        } else {
            Err(self.over(Limit::Steps, span))
        }
    }

    fn run(&mut self, steps: &[Step], scope: &Value<'_>) -> Outcome {
        for step in steps {
            match step {
                Step::Text(text) => self.text(text)?,
                Step::Insert(insertion) => self.insert(insertion, scope)?,
                Step::Line(steps, end) => {
                    if self.line(steps, scope)? {
                        self.text(end)?;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &Text) -> Outcome {
        let written = if text.has_line_feed {
            self.out.write(&text.text)
        } else {
            self.out.push(&text.text)
        };
        written.map_err(|_| self.over(Limit::Output, text.span))
    }

    /// Runs a line that holds only blanks and insertions. Returns false if `tidy` drops it.
    #[inline]
    fn line(&mut self, steps: &[Step], scope: &Value<'_>) -> Outcome<bool> {
        if self.options.tidy {
            self.tidy_line(steps, scope)
        } else {
            self.run(steps, scope).map(|()| true)
        }
    }

    #[inline(never)]
    fn tidy_line(&mut self, steps: &[Step], scope: &Value<'_>) -> Outcome<bool> {
        let (start, mut stays) = (self.out.mark(), false);
        for step in steps {
            let before = self.out.progress();
            self.run(std::slice::from_ref(step), scope)?;
            stays |= matches!(step, Step::Insert(_)) && self.out.progress() != before;
        }
        if !stays {
            self.out.rewind(start);
        }
        Ok(stays)
    }

    #[inline]
    fn insert(&mut self, insertion: &Insertion, scope: &Value<'_>) -> Outcome {
        self.step(insertion.span)?;
        let outer = self.out.indent.len();
        if !insertion.indent.is_empty() {
            self.out.indent.push_str(&insertion.indent);
        }
        self.act(insertion, scope)?;
        self.out.indent.truncate(outer);
        Ok(())
    }

    #[inline]
    fn act(&mut self, insertion: &Insertion, scope: &Value<'_>) -> Outcome {
        match &insertion.action {
            Action::Print(expression @ Expression::Path(path)) => {
                let found;
                let value = if path.keys.is_empty() {
                    scope
                } else {
                    found = self.look_up(path, scope);
                    &found
                };
                self.print(value, insertion.span, Some(expression), scope)
            }
            Action::Print(expression) => self.print_computed(expression, insertion.span, scope),
            Action::Apply(apply) => self.apply(apply, scope),
            Action::If(choice) => self.choose(choice, scope),
            Action::With(apply) => self.apply_if_held(apply, scope),
            Action::Write(file) => self.write_file(file, insertion.span, scope),
            Action::Loop(repeat) => self.repeat(repeat, insertion.span, scope),
        }
    }

    #[inline(never)]
    fn choose(&mut self, choice: &Choice, scope: &Value<'_>) -> Outcome {
        let mut taken = choice.otherwise.as_ref();
        for (condition, body) in &choice.branches {
            if self.evaluate(condition, scope)?.value().holds() {
                taken = Some(body);
                break;
            }
        }
        taken.map_or(Ok(()), |body| self.enter(body, scope, scope, None))
    }

    #[inline(never)]
    fn apply_if_held(&mut self, apply: &Apply, scope: &Value<'_>) -> Outcome {
        let environment = self.evaluate(&apply.environment, scope)?;
        if !environment.value().holds() {
            return Ok(());
        }
        self.enter(
            &apply.body,
            &environment.value(),
            scope,
            Some(&apply.environment),
        )
    }

    #[inline(never)]
    fn apply(&mut self, apply: &Apply, scope: &Value<'_>) -> Outcome {
        if let Expression::Path(path) = &apply.environment {
            let found;
            let environment = if path.keys.is_empty() {
                scope
            } else {
                found = self.look_up(path, scope);
                &found
            };
            return self.enter(&apply.body, environment, scope, Some(&apply.environment));
        }
        self.apply_to_table(apply, scope)
    }

    #[inline(never)]
    fn apply_to_table(&mut self, apply: &Apply, scope: &Value<'_>) -> Outcome {
        let environment = self.evaluate(&apply.environment, scope)?;
        self.enter(&apply.body, &environment.value(), scope, None)
    }

    /// Runs `body` in `environment`. `source` is the expression that produced the environment, for
    /// error messages. It is evaluated in `scope`, as are dynamic names.
    #[inline(always)]
    fn enter(
        &mut self,
        body: &Body,
        environment: &Value<'_>,
        scope: &Value<'_>,
        source: Option<&Expression>,
    ) -> Outcome {
        if !self.budget.enter() {
            return Err(self.over(Limit::Depth, body.span));
        }

        // Check the stack only every eighth level. The check has a cost, and its margin covers that
        // many levels.
        let outcome = if self.budget.depth().is_multiple_of(8) {
            self.dispatch_with_stack(body, environment, scope, source)
        } else {
            self.dispatch(body, environment, scope, source)
        };
        self.budget.leave();
        outcome
    }

    #[inline(never)]
    fn dispatch_with_stack(
        &mut self,
        body: &Body,
        environment: &Value<'_>,
        scope: &Value<'_>,
        source: Option<&Expression>,
    ) -> Outcome {
        with_stack(|| self.dispatch(body, environment, scope, source))
    }

    #[inline(always)]
    fn dispatch(
        &mut self,
        body: &Body,
        environment: &Value<'_>,
        scope: &Value<'_>,
        source: Option<&Expression>,
    ) -> Outcome {
        let template = match &body.target {
            Target::Inline(steps) => return self.run(steps, environment),
            Target::Function(call) => {
                return self.print_call(call, *environment, body.span, source, scope);
            }
            Target::Template(template) => Some(*template),
            Target::Dynamic(parts, start) => match self.named_by_text(parts, *start, scope) {
                None => self.dynamic_template(parts, *start, body.span, scope)?,
                found => found,
            },
        };
        match template {
            Some(template) => self.call(template, environment, body.span),
            None => Ok(()),
        }
    }

    /// A fast path for a dynamic name that is a single text, as in dispatch on a node's type. It
    /// resolves the name without copying it.
    #[inline(always)]
    fn named_by_text(
        &mut self,
        parts: &[Expression],
        start: Scope,
        scope: &Value<'_>,
    ) -> Option<usize> {
        let [Expression::Path(path)] = parts else {
            return None;
        };
        self.compiled
            .names
            .resolve(start, self.look_up(path, scope).text()?)
    }

    #[inline(never)]
    fn dynamic_template(
        &mut self,
        parts: &[Expression],
        start: Scope,
        span: Span,
        scope: &Value<'_>,
    ) -> Outcome<Option<usize>> {
        let mut name = std::mem::take(&mut self.name);
        name.clear();
        for part in parts {
            let held = self.evaluate(part, scope)?;
            if !held.value().spell(&mut name) {
                return if self.options.strict {
                    Err(self.nameless(held.value(), span, part, scope))
                } else {
                    Ok(None)
                };
            }
            name.push('.');
            self.charge(held.value().length() / PER_STEP);
        }
        name.pop();
        let template = self.compiled.names.resolve(start, &name);
        if template.is_none() && self.options.strict {
            return Err(self.unknown_template(&name, start, span, parts, scope));
        }
        self.name = name;
        Ok(template)
    }

    /// Applies a named template; `span` is its name in the current one.
    #[inline(always)]
    fn call(&mut self, template: usize, environment: &Value<'_>, span: Span) -> Outcome {
        match &self.compiled.definitions[template].handler {
            Some(handler) => self.call_with_handler(handler, template, *environment, span),
            None => self.run_template(template, environment, span),
        }
    }

    #[inline(always)]
    fn run_template(&mut self, template: usize, scope: &Value<'_>, span: Span) -> Outcome {
        let (block, caller) = (&self.compiled.definitions[template].block, self.current);
        let is_entry = self.budget.depth() == 0;
        self.current = template;
        let outcome = match (&block.steps[..], &block.last_line[..]) {
            (steps, []) => self.run(steps, scope),
            ([], last_line) if !self.options.tidy => self.run(last_line, scope),
            _ => self.run_block(block, scope),
        };
        self.current = caller;
        match outcome {
            Err(failure) if !is_entry => Err(failure.applied_at(caller, span)),
            outcome => outcome,
        }
    }

    #[inline(never)]
    fn run_block(&mut self, block: &Block, scope: &Value<'_>) -> Outcome {
        let start = self.out.progress();
        self.run(&block.steps, scope)?;
        // A sub-template's output ends without a line break. So if `tidy` drops its last line, the
        // break before that line must go too.
        if !self.line(&block.last_line, scope)?
            && self.budget.depth() > 0
            && self.out.progress() != start
        {
            self.out.unbreak();
        }
        Ok(())
    }
}
