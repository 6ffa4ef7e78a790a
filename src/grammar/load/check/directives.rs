//! Applies the options and the directives to the rules. Where they conflict, the options win.

use super::lower::Lowering;
use super::scopes::{MAIN, Scope, ScopeId};
use crate::grammar::ast::Directive;
use crate::grammar::model::{File, Indentation, Kind, RuleId};
use crate::grammar::parser::antlr::is_token_name;
use crate::grammar::{Notation, Options};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

impl<'a> Lowering<'a> {
    /// The directives of all scopes, those of the main one first.
    fn directives(
        &self,
    ) -> impl Iterator<Item = (ScopeId, &'a File, &'a Spanned<Directive>)> + use<'a> {
        let scopes = self.scopes.iter().enumerate();
        scopes.flat_map(|(id, scope)| {
            scope
                .directives()
                .map(move |(file, directive)| (id, file, directive))
        })
    }

    /// Sets the start and skip rules, and returns the rules that the options name as tokens, or `None` after
    /// an error. It runs before any rule body is lowered, since the rules that it names may have to be
    /// imported.
    pub fn apply_options(&mut self, options: &Options) -> Option<Vec<RuleId>> {
        let before = self.found.len();
        self.add_indentation();
        let mut start = self.scopes[MAIN]
            .rules()
            .find(|rule| rule.name.node != "@pass" && rule.parameters.is_empty())
            .and_then(|rule| self.known(MAIN, &rule.name));
        let usual = self.model.notation.start_rule();
        start = usual.and_then(|name| self.known(MAIN, name)).or(start);
        for (_, file, directive) in self.directives().take_while(|&(scope, ..)| scope == MAIN) {
            let is_about_tokens = matches!(
                directive.node,
                Directive::Token(_) | Directive::Describe(..) | Directive::Reserve(_)
            );
            for name in directive.rules() {
                if is_about_tokens
                    && self.has_parameters(MAIN, name)
                    && self.makes_tokens(MAIN, name)
                {
                    continue;
                }
                let rule = self.named_by_directive(name, file.joined(name.span));
                start = rule
                    .filter(|_| matches!(directive.node, Directive::Start(_)))
                    .or(start);
            }
        }
        if start.is_none() && options.start.is_none() {
            let error = Diagnostic::error("syntax::expected", "the grammar has no rule")
                .at(Span::at(0), "expected a rule");
            self.found
                .extend((self.found.len() == before).then_some(error));
            return None;
        }
        let start = options
            .start
            .as_ref()
            .and_then(|name| self.named_by_option(name, "start"))
            .or(start);
        let skip = options
            .skip
            .as_ref()
            .and_then(|name| self.named_by_option(name, "skip"));
        let tokens = options
            .tokens
            .iter()
            .filter_map(|name| self.named_by_option(name, "token"))
            .collect();
        (self.model.start, self.model.skip) = (
            start?,
            skip.or_else(|| self.resolve(MAIN, "@pass", Span::at(0))),
        );
        (self.found.len() == before).then_some(tokens)
    }

    fn named_by_option(&mut self, name: &str, role: &str) -> Option<RuleId> {
        self.resolve(MAIN, name, Span::at(0)).or_else(|| {
            let flaw = if self.has_parameters(MAIN, name) {
                "cannot have parameters"
            } else {
                "is not defined"
            };
            let message = format!("the {role} rule {} {flaw}", quoted(name));
            let help = self
                .nearest_rule(MAIN, name)
                .filter(|&near| near != name)
                .map(|near| format!("did you mean {}?", quoted(near)));
            let error = Diagnostic::error("grammar::undefined_rule", message)
                .at(Span::at(0), "not in this grammar");
            self.found
                .push(help.into_iter().fold(error, Diagnostic::with_help));
            None
        })
    }

    fn named_by_directive(&mut self, name: &str, span: Span) -> Option<RuleId> {
        self.resolve(MAIN, name, span).or_else(|| {
            if self.has_parameters(MAIN, name) {
                let message = format!(
                    "{} has parameters, so this directive cannot name it",
                    quoted(name)
                );
                self.found.push(misuse(
                    message,
                    span,
                    "its body stands in place of each use, and makes no node",
                ));
                return None;
            }
            let error = Diagnostic::error(
                "grammar::undefined_rule",
                format!("the rule {} is not defined", quoted(name)),
            );
            let fix = self
                .nearest_rule(MAIN, name)
                .map(|near| Fix::did_you_mean(span, near));
            self.found
                .push(error.at(span, "no such rule").with_fixes(fix));
            None
        })
    }

    /// Adds the three tokens of `@indent`. Every file that does not define their names can use them.
    fn add_indentation(&mut self) {
        let mut first = None;
        for (scope, file, directive) in self.directives() {
            let Directive::Indent(names) = &directive.node else {
                continue;
            };
            let span = file.joined(directive.span);
            if let Some((first_scope, first_span)) = first {
                let error = misuse("`@indent` is given twice", span, "the second time")
                    .with_label(first_span, "the first time");
                self.found.extend((first_scope == scope).then_some(error));
                continue;
            }
            first = Some((scope, span));
            let [newline, indent, dedent] = names
                .each_ref()
                .map(|name| self.add_layout_token(scope, name, file.joined(name.span)));
            self.model.indentation = Some(Indentation {
                newline,
                indent,
                dedent,
            });
            for (rule, words) in [
                (newline, "the end of the line"),
                (indent, "an indented line"),
                (dedent, "a line that is indented less"),
            ] {
                self.model.rules[rule].description = Some(words.to_owned());
            }
        }
    }

    fn add_layout_token(&mut self, scope: ScopeId, name: &str, span: Span) -> RuleId {
        if let Some(known) = self.known(scope, name) {
            // An ANTLR grammar makes these tokens with code, whose work `@indent` takes over.
            let file = self.model.files.at(self.model.rules[known].name_span);
            if file.notation == Notation::Antlr && is_token_name(name) {
                return known;
            }
            let error = misuse(
                format!("{} is defined twice", quoted(name)),
                span,
                "`@indent` makes this token itself",
            );
            self.found.push(error.with_label(
                self.model.rules[known].name_span,
                "so remove this, or rename it",
            ));
        }
        let rule = self.add_rule(scope, name, span);
        for (other, Scope { notation, .. }) in self
            .scopes
            .iter()
            .enumerate()
            .filter(|(_, other)| other.definitions(name).is_empty())
        {
            self.ids.insert((other, notation.key(name)), rule);
        }
        rule
    }

    /// Applies all that is left, once every rule is defined. `tokens` are those that the options name.
    pub fn apply_directives(&mut self, options: &Options, tokens: &[RuleId]) {
        let (mut tokens, mut ignores_case) = (
            tokens.to_vec(),
            vec![options.ignore_case; self.scopes.len()],
        );
        for (scope, _, directive) in self.directives() {
            let named: Vec<RuleId> = directive
                .rules()
                .iter()
                .flat_map(|name| self.rules_called(scope, name))
                .collect();
            match &directive.node {
                Directive::Token(_) => tokens.extend(named),
                Directive::Reserve(_) => named
                    .into_iter()
                    .for_each(|rule| self.model.rules[rule].is_reserved = true),
                Directive::Hide(_) => named
                    .into_iter()
                    .for_each(|rule| self.model.rules[rule].is_hidden = true),
                Directive::Describe(_, words) => {
                    for rule in named {
                        let description = &mut self.model.rules[rule].description;
                        *description = description
                            .take()
                            .filter(|_| scope != MAIN)
                            .or(Some(words.node.clone()));
                    }
                }
                Directive::Contextual => self.model.is_contextual = true,
                Directive::IgnoreCase if scope == MAIN => ignores_case.fill(true),
                Directive::IgnoreCase => ignores_case[scope] = true,
                _ => {}
            }
        }
        let is_marked: Vec<bool> = (0..self.model.rules.len())
            .map(|rule| self.is_marked_lexical(rule))
            .collect();
        self.model.find_lexical_rules(&tokens, &is_marked);
        for &expr in &self.plain_strings {
            let expr = &mut self.model.exprs[expr];
            if let Kind::Literal(literal) = &mut expr.kind {
                literal.folds &=
                    ignores_case[self.owners[expr.rule]] && !self.model.rules[expr.rule].lexical;
            }
        }
        for (_, file, directive) in self.directives().take_while(|&(scope, ..)| scope == MAIN) {
            let errors = self.misuses(file, directive);
            self.found.extend(errors);
        }
    }

    /// Whether the rule is lexical by its name or position, such as ALL CAPS or after `@terminals`. That
    /// applies only if the grammar has a skip rule.
    fn is_marked_lexical(&self, rule: RuleId) -> bool {
        let (owner, name) = (self.owners[rule], &self.model.rules[rule].name);
        let (scope, is_all_caps) = (
            &self.scopes[owner],
            name.contains(char::is_uppercase) && !name.contains(char::is_lowercase),
        );
        // The first definition decides, so a replacement is lexical if the rule that it replaces was.
        let Some(first) = scope.definitions(name).first().filter(|_| name != "@pass") else {
            return true;
        };
        if first.file.notation == Notation::Antlr {
            return is_token_name(name);
        }
        (owner != MAIN && scope.notation.is_about_characters())
            || first
                .file
                .syntax
                .terminals
                .map_or(is_all_caps, |mark| first.rule.name.span.start > mark.start)
    }

    fn misuses(&self, file: &File, directive: &Spanned<Directive>) -> Vec<Diagnostic> {
        let model = &self.model;
        if !matches!(
            directive.node,
            Directive::Reserve(_) | Directive::Contextual | Directive::Indent(_)
        ) {
            return Vec::new();
        }
        if model.skip.is_none() {
            let error = misuse(
                "this is about tokens, and the grammar has none",
                file.joined(directive.span),
                "it would do nothing",
            );
            return vec![error.with_help("say what may stand between tokens, as in `@pass ' '`")];
        }
        let is_used = |rule: RuleId| {
            (model.exprs.iter()).any(|expr| {
                matches!(expr.kind, Kind::Rule(used) if used == rule)
                    && model.reads_tokens(expr.rule)
            })
        };
        let misused = |name: &Spanned<String>| {
            let (rule, span) = (self.known(MAIN, name)?, file.joined(name.span));
            if !model.rules[rule].lexical {
                let error = misuse(
                    format!("{} is not a token", quoted(name)),
                    span,
                    "only a lexical rule can be reserved",
                );
                return Some(
                    error.with_help(format!("if it is one word, add `@token {}`", name.node)),
                );
            }
            (model.is_layout(rule) && !is_used(rule)).then(|| {
                misuse(format!("no rule uses {}", quoted(name)), span, "so a text in which this occurs can never match")
                    .with_help("end each statement in the first token, and put each block between the other two")
            })
        };
        directive.rules().iter().filter_map(misused).collect()
    }
}

fn misuse(message: impl Into<String>, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error("grammar::directive", message).at(span, label)
}
