//! Rules with parameters. Each use is replaced by the rule's body, so the model and the engine know nothing of them.
//! If `@token` names the rule, each use becomes a lexical rule of its own instead.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::{Lowering, Place, duplicate};
use super::scopes::{Definition, MAIN, ScopeId};
use crate::grammar::ast::{self, Directive, Instance};
use crate::grammar::model::{ExprId, File, Kind, RuleId};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

/// Uses within uses multiply, so that a few lines could fill the stack or the memory.
const MAX_DEPTH: usize = 200;
const MAX_EXPRESSIONS: usize = 1_000_000;
const MAX_TOKEN_USES: usize = 1000;

/// One use of a rule with parameters, while its body is lowered.
pub(super) struct Arguments<'a, 'u> {
    rule: &'a ast::Rule,
    instance: &'u Instance,
    /// Where the arguments are written, which says what their names mean.
    user: Place<'a, 'u>,
}

/// [`Arguments`] that outlive the lowering of the rule in which they are written.
struct KeptArguments<'a> {
    rule: &'a ast::Rule,
    instance: Instance,
    scope: ScopeId,
    file: &'a File,
}

/// A use that makes a token. The expressions of a rule must lie together, so its body is lowered later.
struct TokenUse<'a> {
    definition: Definition<'a>,
    /// Those of this use, and then those of the uses around it.
    arguments: Vec<KeptArguments<'a>>,
}

#[derive(Default)]
pub(super) struct Expansion<'a> {
    /// How many expressions are being lowered, one within the other.
    pub depth: usize,
    /// Whether a use was wrong or has not ended. No model is built then.
    pub has_failed: bool,
    has_hit_limit: bool,
    /// The names of the rules that were used, each in its definition.
    used: FxHashSet<Span>,
    /// A body is lowered for each use, and should not repeat its errors.
    blamed: FxHashSet<Span>,
    token_uses: FxHashMap<RuleId, TokenUse<'a>>,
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

    pub(super) fn instance(
        &mut self,
        instance: &Instance,
        span: Span,
        place: Place<'a, '_>,
    ) -> ExprId {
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
            if self.makes_tokens(scope, &definition.rule.name) {
                let token = self.add_token_use(scope, definition, &arguments);
                return self.push(Kind::Rule(token), span, place.rule);
            }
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

    /// Whether `@token` names this rule with parameters.
    pub(super) fn makes_tokens(&self, scope: ScopeId, name: &str) -> bool {
        self.scopes[scope].directives().any(|(_, directive)| {
      matches!(&directive.node, Directive::Token(names) if names.iter().any(|own| own.node == name))
   })
    }

    fn add_token_use(
        &mut self,
        scope: ScopeId,
        definition: Definition<'a>,
        arguments: &Arguments<'a, '_>,
    ) -> RuleId {
        let token = self.add_unlisted_rule(scope, &definition.rule.name, definition.name_span());
        self.model.rules[token].lexical = true;
        self.model.rules[token].definitions = vec![definition.file.joined(definition.rule.span)];
        let arguments = std::iter::successors(Some(arguments), |inner| inner.user.arguments)
            .map(
                |Arguments {
                     rule,
                     instance,
                     user,
                 }| KeptArguments {
                    rule,
                    instance: (*instance).clone(),
                    scope: user.scope,
                    file: user.file,
                },
            )
            .collect();
        self.expansion.token_uses.insert(
            token,
            TokenUse {
                definition,
                arguments,
            },
        );
        token
    }

    /// The rule that a directive means by a name, or the tokens that the uses of that name have made.
    pub(super) fn rules_called(&self, scope: ScopeId, name: &str) -> Vec<RuleId> {
        let is_meant =
            |&rule: &RuleId| self.owners[rule] == scope && self.model.rules[rule].name == name;
        let tokens = self.expansion.token_uses.keys().copied().filter(is_meant);
        self.known(scope, name).into_iter().chain(tokens).collect()
    }

    /// Lowers the body of a rule, if it is a use that makes a token.
    pub(super) fn body_of_token_use(&mut self, rule: RuleId) -> Option<ExprId> {
        let token_use = self.expansion.token_uses.get_mut(&rule)?;
        let definition = token_use.definition;
        let kept = std::mem::take(&mut token_use.arguments);
        let place = Place {
            rule,
            scope: self.owners[rule],
            file: definition.file,
            arguments: None,
            folds: None,
        };
        Some(self.with_kept_arguments(&definition.rule.body, place, &kept))
    }

    /// Enters the uses again, from the outermost on, and lowers `body` within them.
    fn with_kept_arguments(
        &mut self,
        body: &Spanned<ast::Expression>,
        place: Place<'a, '_>,
        kept: &[KeptArguments<'a>],
    ) -> ExprId {
        let [inner @ .., outermost] = kept else {
            return self.expression(body, place);
        };
        let arguments = Arguments {
            rule: outermost.rule,
            instance: &outermost.instance,
            user: Place {
                scope: outermost.scope,
                file: outermost.file,
                ..place
            },
        };
        self.with_kept_arguments(
            body,
            Place {
                arguments: Some(&arguments),
                ..place
            },
            inner,
        )
    }

    fn flaw(
        instance: &Instance,
        definition: Definition<'_>,
        span: Span,
        place: Place<'a, '_>,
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
        let is_too_large = self.expansion.depth > MAX_DEPTH
            || self.model.exprs.len() > MAX_EXPRESSIONS
            || self.expansion.token_uses.len() > MAX_TOKEN_USES;
        if is_too_large && !std::mem::replace(&mut self.expansion.has_hit_limit, true) {
            let message = format!(
                "with its arguments put in, the grammar has more than {MAX_EXPRESSIONS} parts, {MAX_DEPTH} levels or {MAX_TOKEN_USES} such tokens"
            );
            let error = Diagnostic::error("grammar::limit", message).at(span, "stopped here");
            self.refuse(error.with_help("give a large argument a rule of its own"));
        }
        self.expansion.has_hit_limit
    }

    /// Lowers the argument that a name stands for, if it is a parameter.
    pub(super) fn argument(&mut self, name: &str, place: Place<'a, '_>) -> Option<ExprId> {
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

    /// Whether the name means a rule with parameters.
    pub(super) fn has_parameters(&self, scope: ScopeId, name: &str) -> bool {
        self.definition(scope, name)
            .is_some_and(|(_, found)| !found.rule.parameters.is_empty())
    }

    /// Reports a name without `<…>`, if it means a rule with parameters.
    pub(super) fn lacks_arguments(&mut self, name: &str, span: Span, place: Place<'a, '_>) -> bool {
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
