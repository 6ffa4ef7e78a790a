//! Rules with parameters. Each use is replaced by the rule's body, so the model and the engine know nothing of them.

use rustc_hash::FxHashSet;

use super::lower::{Lowering, Place, duplicate};
use super::scopes::{Definition, MAIN, ScopeId};
use crate::grammar::ast::{self, Instance};
use crate::grammar::model::{ExprId, Kind};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// Uses within uses multiply, so that a few lines could fill the stack or the memory.
const MAX_DEPTH: usize = 200;
const MAX_EXPRESSIONS: usize = 1_000_000;

/// One use of a rule with parameters, while its body is lowered.
pub(super) struct Arguments<'a> {
    rule: &'a ast::Rule,
    instance: &'a Instance,
    /// Where the arguments are written, which says what their names mean.
    user: Place<'a>,
}

#[derive(Default)]
pub(super) struct Expansion {
    /// How many expressions are being lowered, one within the other.
    pub depth: usize,
    /// Whether a use was wrong or has not ended. No model is built then.
    pub has_failed: bool,
    has_hit_limit: bool,
    /// The names of the rules that were used, each in its definition.
    used: FxHashSet<Span>,
    /// A body is lowered for each use, and should not repeat its errors.
    blamed: FxHashSet<Span>,
}

fn signature(rule: &ast::Rule) -> String {
    let parameters: Vec<_> = rule.parameters.iter().map(|name| name.as_str()).collect();
    quoted(&format!("{}<{}>", rule.name.node, parameters.join(", ")))
}

fn misuse(message: String) -> Diagnostic {
    Diagnostic::error("grammar::parameters", message)
}

impl<'a> Lowering<'a> {
    /// The definition that a name means, and the scope that has it.
    fn definition(&self, scope: ScopeId, name: &str) -> Option<(ScopeId, Definition<'a>)> {
        let owner = match self.scopes[scope].definitions(name) {
            [] => self.scopes.definer(scope, name)?,
            _ => scope,
        };
        let mut definitions = self.scopes[owner].definitions(name).iter();
        Some((
            owner,
            *definitions.find(|definition| !definition.is_replaced)?,
        ))
    }

    fn refuse(&mut self, error: Diagnostic) {
        self.expansion.has_failed = true;
        if self.expansion.blamed.insert(error.span()) {
            self.found.push(error);
        }
    }

    pub(super) fn instance(&mut self, instance: &Instance, span: Span, place: Place<'_>) -> ExprId {
        let name_span = place.file.joined(instance.name.span);
        let Some((scope, definition)) = self.definition(place.scope, &instance.name) else {
            let undefined = self.name(&instance.name, name_span, place);
            let mut parts = vec![self.push(undefined, name_span, place.rule)];
            parts.extend(
                instance
                    .arguments
                    .iter()
                    .map(|argument| self.expression(argument, place)),
            );
            return self.push(Kind::Sequence(parts), span, place.rule);
        };
        self.expansion.used.insert(definition.name_span());
        if let Some(error) = Self::flaw(instance, definition, span, place) {
            self.refuse(error);
        } else if !self.is_past_limit(span) {
            let arguments = Arguments {
                rule: definition.rule,
                instance,
                user: place,
            };
            let body = Place {
                scope,
                file: definition.file,
                arguments: Some(&arguments),
                ..place
            };
            return self.expression(&definition.rule.body, body);
        }
        self.push(Kind::Unknown, span, place.rule)
    }

    fn flaw(
        instance: &Instance,
        definition: Definition<'_>,
        span: Span,
        place: Place<'_>,
    ) -> Option<Diagnostic> {
        let rule = &definition.rule.node;
        let name = quoted(&rule.name);
        let mut around =
            std::iter::successors(place.arguments, |arguments| arguments.user.arguments);
        if rule.parameters.is_empty() {
            let error = misuse(format!("{name} has no parameters")).at(span, "used with arguments");
            Some(error.with_label(definition.name_span(), "defined here"))
        } else if rule.parameters.len() != instance.arguments.len() {
            let error = misuse(format!(
                "{} needs one argument for each parameter",
                signature(rule)
            ));
            Some(error.at(span, format!("this has {}", instance.arguments.len())))
        } else if around.any(|arguments| std::ptr::eq(arguments.rule, rule)) {
            let error = misuse(format!("{name} uses itself, so its expansion never ends"));
            Some(
                error
                    .at(span, "within its own body")
                    .with_help("use a repeat, or recurse through a rule without parameters"),
            )
        } else {
            None
        }
    }

    fn is_past_limit(&mut self, span: Span) -> bool {
        let is_too_large =
            self.expansion.depth > MAX_DEPTH || self.model.exprs.len() > MAX_EXPRESSIONS;
        if is_too_large && !std::mem::replace(&mut self.expansion.has_hit_limit, true) {
            let message = format!(
                "with its arguments put in, the grammar has more than {MAX_EXPRESSIONS} parts or {MAX_DEPTH} levels"
            );
            let error = Diagnostic::error("grammar::limit", message).at(span, "stopped here");
            self.refuse(error.with_help("give a large argument a rule of its own"));
        }
        self.expansion.has_hit_limit
    }

    /// Lowers the argument that a name stands for, if it is a parameter.
    pub(super) fn argument(&mut self, name: &str, place: Place<'_>) -> Option<ExprId> {
        let Arguments {
            rule,
            instance,
            user,
        } = place.arguments?;
        let argument = &instance.arguments[rule.parameter(name)?];
        let span = user.file.joined(argument.span);
        Some(match self.is_past_limit(span) {
            true => self.push(Kind::Unknown, span, place.rule),
            false => self.expression(argument, *user),
        })
    }

    /// Reports a name without `<…>`, if it means a rule with parameters.
    pub(super) fn lacks_arguments(&mut self, name: &str, span: Span, place: Place<'_>) -> bool {
        let found = self.definition(place.scope, name);
        let Some((_, definition)) = found.filter(|(_, found)| !found.rule.parameters.is_empty())
        else {
            return false;
        };
        self.expansion.used.insert(definition.name_span());
        let error = misuse(format!("{} needs arguments", signature(definition.rule)));
        self.refuse(error.at(span, "write them directly after the name"));
        true
    }

    /// These rules are not in the model, so its checks do not see them.
    pub(super) fn check_rules_with_parameters(&mut self) {
        let scope = &self.scopes[MAIN];
        for rule in scope.rules().filter(|rule| !scope.is_replaced(rule)) {
            let mut definitions = scope
                .definitions(&rule.name)
                .iter()
                .filter(|known| !known.is_replaced);
            let Some(&first) = definitions
                .next()
                .filter(|first| std::ptr::eq(first.rule, rule) && !rule.parameters.is_empty())
            else {
                continue;
            };
            self.found
                .extend(definitions.map(|&second| duplicate(first, second)));
            for (index, parameter) in rule.parameters.iter().enumerate() {
                if rule.parameter(parameter) != Some(index) {
                    let error = misuse(format!("two parameters are called {}", quoted(parameter)));
                    self.refuse(error.at(first.file.joined(parameter.span), "the second"));
                }
            }
            let is_used = self.expansion.used.contains(&first.name_span());
            if !is_used
                && !self.expansion.has_failed
                && self.model.files.is_in_main(first.name_span())
            {
                let warning = Diagnostic::warning(
                    "grammar::unused_rule",
                    format!("{} is never used", quoted(&rule.name)),
                );
                self.found
                    .push(warning.at(first.name_span(), "no rule gives it arguments"));
            }
        }
    }
}
