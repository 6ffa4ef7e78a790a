//! From the syntax trees to the model: names are resolved, and the definitions of one rule are merged.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lexer::{self, Vocabulary};
use super::parameters::{Arguments, Expansion};
use super::scopes::{Citation, Definition, MAIN, ScopeId, Scopes};
use super::undefined::Undefined;
use super::{delimiters, operators, recursion, slips};
use crate::grammar::ast::{self, Expression};
use crate::grammar::model::{
    CharSet, Expr, ExprId, Facts, File, Files, Kind, Literal, Model, Rule, RuleId,
};
use crate::grammar::{Notation, Options};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

pub(super) struct Lowering<'a> {
    pub model: Model,
    pub scopes: &'a Scopes<'a>,
    /// The rule that each normalised name resolves to in a scope. It is filled as names are resolved.
    pub ids: FxHashMap<(ScopeId, String), RuleId>,
    /// By rule, the scope that defines it.
    pub owners: Vec<ScopeId>,
    /// The strings whose case is left to the options.
    pub plain_strings: Vec<ExprId>,
    pub undefined: Vec<Undefined>,
    /// The prose that does not resolve to a rule, each with the RFC that it cites.
    pub prose: Vec<(ExprId, Option<String>)>,
    /// The labels that back-references name, by their number.
    pub recalled_labels: Vec<String>,
    pub expansion: Expansion<'a>,
    pub vocabulary: Vocabulary<'a>,
    pub found: &'a mut Vec<Diagnostic>,
}

/// Where an expression is written.
#[derive(Clone, Copy)]
pub(super) struct Place<'a, 'u> {
    pub rule: RuleId,
    pub scope: ScopeId,
    pub file: &'a File,
    /// In the body of a rule with parameters: what they stand for.
    pub arguments: Option<&'u Arguments<'a, 'u>>,
    /// In a rule of ANTLR: whether its strings and sets match in either case.
    pub folds: Option<bool>,
}

/// Builds the model, and adds errors to `found`. Returns `None` if no model can be built, as without a start
/// rule or with a paradoxical difference.
pub(crate) fn lower(
    files: &Arc<Files>,
    options: &Options,
    found: &mut Vec<Diagnostic>,
) -> Option<Model> {
    let scopes = Scopes::new(files);
    let model = Model {
        files: Arc::clone(files),
        notation: scopes[MAIN].notation,
        options: options.clone(),
        rules: Vec::new(),
        exprs: Vec::new(),
        start: 0,
        skip: None,
        tokens: Vec::new(),
        is_contextual: false,
        indentation: None,
        lexer: None,
        sites: Vec::new(),
        facts: Facts::default(),
        gaps: Vec::new(),
        foreign_spellings: Vec::new(),
        wrong_forms: Vec::new(),
    };

    let mut lowering = Lowering {
        model,
        scopes: &scopes,
        ids: FxHashMap::default(),
        owners: Vec::new(),
        plain_strings: Vec::new(),
        undefined: Vec::new(),
        prose: Vec::new(),
        recalled_labels: Vec::new(),
        expansion: Expansion::default(),
        vocabulary: Vocabulary::new(&scopes, options.ignore_case),
        found,
    };
    for rule in scopes[MAIN].rules() {
        lowering.resolve(MAIN, &rule.name, Span::at(0));
    }
    lowering.declare_lexer();
    let tokens = lowering.apply_options(options);
    let mut rule = 0;
    // Defining a rule may bring in more, from other files.
    while rule < lowering.model.rules.len() {
        lowering.define(rule);
        rule += 1;
    }
    lowering.check_rules_with_parameters();
    let tokens = tokens.filter(|_| !lowering.expansion.has_failed)?;
    lowering.finish_lexer();
    lowering.record_gaps();
    lowering.report_undefined();
    if options.octets {
        super::octets::narrow(&mut lowering.model, lowering.found);
    }
    lowering.apply_directives(options, &tokens);

    let Lowering {
        mut model,
        owners,
        recalled_labels,
        found,
        ..
    } = lowering;
    model.find_tokens(found);
    delimiters::find_lazy_repeats(&mut model);
    delimiters::find_captures(&mut model, &recalled_labels);
    model.find_recursion();
    let meaningless = recursion::meaningless(&model);
    if !meaningless.is_empty() {
        found.extend(meaningless);
        return None;
    }
    model.find_facts();
    found.extend(delimiters::misuses(&model, &recalled_labels));
    operators::settle(&mut model, &scopes, &owners, found);
    model.find_sites();
    slips::settle(&mut model, &scopes, found);
    Some(model)
}

impl<'a> Lowering<'a> {
    pub fn add_rule(&mut self, scope: ScopeId, name: &str, name_span: Span) -> RuleId {
        self.ids.insert(
            (scope, self.scopes[scope].notation.key(name)),
            self.model.rules.len(),
        );
        self.add_unlisted_rule(scope, name, name_span)
    }

    /// Adds a rule that no name resolves to.
    pub fn add_unlisted_rule(&mut self, scope: ScopeId, name: &str, name_span: Span) -> RuleId {
        self.model.rules.push(Rule {
            name: name.to_owned(),
            name_span,
            definitions: Vec::new(),
            exprs: 0..0,
            lexical: false,
            is_reserved: false,
            is_hidden: false,
            description: None,
            forms: Vec::new(),
            variants: Vec::new(),
        });
        self.owners.push(scope);
        self.model.rules.len() - 1
    }

    /// The rule that a name means in a scope, if something has used it.
    pub fn known(&self, scope: ScopeId, name: &str) -> Option<RuleId> {
        self.ids
            .get(&(scope, self.scopes[scope].notation.key(name)))
            .copied()
    }

    /// The rule that a name means in a scope. A core rule or an imported one is added on its first use.
    pub fn resolve(&mut self, scope: ScopeId, name: &str, used_at: Span) -> Option<RuleId> {
        let (mut owner, mut passed) = (scope, Vec::new());
        // An RFC may refer to another for a name, which may refer to a third, and the references can form a cycle.
        while self.known(owner, name).is_none()
            && let Some(next) = self
                .next_owner(owner, name)
                .filter(|next| !passed.contains(next))
        {
            passed.push(std::mem::replace(&mut owner, next));
        }
        let rule = match (
            self.known(owner, name),
            self.scopes[owner].definitions(name),
        ) {
            (Some(known), _) => known,
            (None, []) => self.add_rule(owner, self.scopes[owner].core_rule(name)?.0, used_at),
            (None, all) => {
                let first = all.iter().find(|definition| !definition.is_replaced)?;
                first.rule.parameters.is_empty().then_some(())?;
                self.add_rule(owner, &first.rule.name, first.name_span())
            }
        };
        self.ids.extend(
            passed
                .into_iter()
                .map(|scope| ((scope, self.scopes[scope].notation.key(name)), rule)),
        );
        Some(rule)
    }

    /// The scope in which to look next, if `scope` leaves the name undefined or defines it only in prose.
    fn next_owner(&self, scope: ScopeId, name: &str) -> Option<ScopeId> {
        let own = &self.scopes[scope];
        if self.scopes.len() == 1 || own.is_keyword(name) {
            return None;
        }
        match own.prose(name).map(Citation::in_prose) {
            // Prose that names another rule is resolved as a use of that rule.
            Some(Citation {
                rule: Some(other),
                rfc,
            }) if !other.eq_ignore_ascii_case(name)
                && self.scopes.cited(scope, other, rfc).is_some() =>
            {
                None
            }
            Some(citation) => self.scopes.cited(scope, name, citation.rfc),
            None if own.definitions(name).is_empty() && own.core_rule(name).is_none() => {
                self.scopes.definer(scope, name)
            }
            None => None,
        }
    }

    /// The definitions that make up a rule. A second definition that does not use `=/` is reported as a duplicate.
    fn definitions_of(&mut self, rule: RuleId) -> Vec<Definition<'a>> {
        let all = self.scopes[self.owners[rule]].definitions(&self.model.rules[rule].name);
        let (mut kept, mut first) = (Vec::new(), None);
        for &definition in all.iter().filter(|definition| !definition.is_replaced) {
            let may_add = definition.rule.extends || definition.rule.name.node == "@pass";
            if !may_add && let Some(first) = first {
                let duplicate = duplicate(first, definition);
                kept.extend(duplicate.is_error().then_some(definition));
                self.found.push(duplicate);
            } else {
                first = first.or((!may_add).then_some(definition));
                kept.push(definition);
            }
        }
        kept
    }

    fn define(&mut self, rule: RuleId) {
        let (first, scope, name_span) = (
            self.model.exprs.len(),
            self.owners[rule],
            self.model.rules[rule].name_span,
        );
        let mut alternatives = Vec::from_iter(self.body_of_token_use(rule));
        let definitions = match alternatives[..] {
            [] => self.definitions_of(rule),
            _ => Vec::new(),
        };
        let core = self.scopes[scope].core_rule(&self.model.rules[rule].name);
        if self.is_made_for_lexer(rule) {
            alternatives = self.alternatives_for_lexer(rule);
        } else if self.model.is_layout(rule) {
            // The lexer makes these tokens. To every other pass they are a character that no text holds.
            const NONCHARACTER: u32 = 0xFDD0;
            let point = NONCHARACTER + rule as u32 % 3;
            self.push(
                Kind::Class(CharSet::from_ranges([point..=point])),
                name_span,
                rule,
            );
        } else if let Some((name, body)) =
            core.filter(|_| definitions.iter().all(|known| known.rule.extends))
        {
            let syntax = crate::grammar::parse(&format!("{name} = {body}"), Notation::Abnf).ast;
            let place = Place {
                rule,
                scope,
                file: self.scopes[scope].files[0],
                arguments: None,
                folds: None,
            };
            alternatives.push(self.expression(&syntax.rules[0].body, place));
            self.model.exprs[first..]
                .iter_mut()
                .for_each(|expr| expr.span = name_span);
        }
        for Definition {
            file,
            rule: definition,
            ..
        } in definitions
        {
            self.model.rules[rule]
                .definitions
                .push(file.joined(definition.span));
            let place = Place {
                rule,
                scope,
                file,
                arguments: None,
                folds: self.vocabulary.folds(file, &definition.name),
            };
            match &definition.body.node {
                Expression::Choice(parts) => alternatives.extend(self.expressions(parts, place)),
                _ => alternatives.push(self.expression(&definition.body, place)),
            }
        }
        if let [one, .., other] = alternatives[..] {
            let span = self.model.exprs[one].span.to(self.model.exprs[other].span);
            self.push(Kind::Choice(alternatives), span, rule);
        }
        let exprs = first..self.model.exprs.len();
        self.model.rules[rule].variants = exprs
            .clone()
            .filter(|&expr| self.model.exprs[expr].variant.is_some())
            .collect();
        self.model.rules[rule].exprs = exprs;
    }

    pub fn push(&mut self, kind: Kind, span: Span, rule: RuleId) -> ExprId {
        self.model.exprs.push(Expr {
            kind,
            span,
            rule,
            token: None,
            is_lazy: false,
            capture: None,
            field: None,
            variant: None,
        });
        self.model.exprs.len() - 1
    }

    fn expressions(&mut self, parts: &[Spanned<Expression>], place: Place<'a, '_>) -> Vec<ExprId> {
        parts
            .iter()
            .map(|part| self.expression(part, place))
            .collect()
    }

    pub fn expression(&mut self, expression: &Spanned<Expression>, place: Place<'a, '_>) -> ExprId {
        self.expansion.depth += 1;
        let expr = self.by_kind(expression, place);
        self.expansion.depth -= 1;
        expr
    }

    fn by_kind(&mut self, expression: &Spanned<Expression>, place: Place<'a, '_>) -> ExprId {
        let span = place.file.joined(expression.span);
        let kind = match &expression.node {
            Expression::Instance(instance) => return self.instance(instance, span, place),
            Expression::Name(name) if let Some(expr) = self.argument(name, place) => return expr,
            Expression::Group(inner) => {
                let inner = self.expression(inner, place);
                if self.model.exprs[inner].span.is_empty() {
                    self.model.exprs[inner].span = span;
                }
                // To ANTLR, a use of the rule in brackets is a whole expression, and no operand.
                let is_own =
                    matches!(*self.model.kind(inner), Kind::Rule(used) if used == place.rule);
                if !is_own || place.file.notation != Notation::Antlr {
                    return inner;
                }
                Kind::Sequence(vec![inner])
            }
            Expression::Lazy(repeat) => {
                let repeat = self.expression(repeat, place);
                self.model.exprs[repeat].is_lazy = true;
                return repeat;
            }
            Expression::AnyTokenBut(excluded) => self.any_token_but(excluded, span, place.rule),
            Expression::Text(text) if let Some(folds) = place.folds => {
                self.text_of_antlr(&text.value, folds, span, place.rule)
            }
            Expression::Labelled(named) => {
                let (expr, name) = self.named(named, place, |inner| {
                    inner.field.is_some() || inner.variant.is_some()
                });
                self.model.exprs[expr].field = Some(name);
                return expr;
            }
            Expression::Variant(named) => {
                let (expr, name) = self.named(named, place, |inner| inner.variant.is_some());
                self.model.exprs[expr].variant = Some(name);
                return expr;
            }
            Expression::Choice(parts) => Kind::Choice(self.expressions(parts, place)),
            Expression::Sequence(parts) => Kind::Sequence(self.expressions(parts, place)),
            Expression::Difference(base, excluded) => {
                let (base, excluded) = (
                    self.expression(base, place),
                    self.expressions(excluded, place),
                );
                self.difference(base, excluded, span, place.rule)
            }
            Expression::Repeat(repeat) if repeat.max == Some(0) => Kind::Sequence(Vec::new()),
            Expression::Repeat(repeat) => Kind::Repeat {
                item: self.expression(&repeat.item, place),
                min: repeat.min,
                max: repeat.max,
            },
            Expression::List(list) => {
                return self.expression(&super::lists::spelt_out(list, expression.span), place);
            }
            Expression::Lookahead(lookahead) => Kind::Lookahead {
                item: self.expression(&lookahead.item, place),
                negated: lookahead.negated,
            },
            Expression::Name(name) => self.name(name, span, place),
            Expression::Backreference(label) => self.backreference(label, span, place.rule),
            Expression::Text(text) => self.text(text),
            Expression::Class(class) => {
                let cases = class
                    .written()
                    .iter()
                    .filter(|_| place.folds == Some(true))
                    .flat_map(lexer::both_cases);
                let set = CharSet::from_ranges(class.ranges.iter().cloned().chain(cases));
                Kind::Class(if class.negated {
                    CharSet::any().without(&set)
                } else {
                    CharSet::any().intersection(&set)
                })
            }
            Expression::Prose(prose) => self.prose(prose, span, place),
            Expression::Invalid => Kind::Unknown,
        };
        self.push(kind, span, place.rule)
    }

    /// Lowers the item of a label or variant, and returns the expression that is to carry the name, and the
    /// name. If `is_taken` says that the item has a name already, it is wrapped in a new one-item sequence.
    fn named(
        &mut self,
        named: &ast::Named,
        place: Place<'a, '_>,
        is_taken: fn(&Expr) -> bool,
    ) -> (ExprId, Box<Spanned<String>>) {
        let mut expr = self.expression(&named.item, place);
        if is_taken(&self.model.exprs[expr]) {
            expr = self.push(
                Kind::Sequence(vec![expr]),
                place.file.joined(named.item.span),
                place.rule,
            );
        }
        (
            expr,
            Box::new(Spanned::new(
                named.name.node.clone(),
                place.file.joined(named.name.span),
            )),
        )
    }

    fn difference(
        &mut self,
        base: ExprId,
        excluded: Vec<ExprId>,
        span: Span,
        rule: RuleId,
    ) -> Kind {
        let excluded = if let [only] = excluded[..] {
            only
        } else {
            self.push(Kind::Choice(excluded), span, rule)
        };
        Kind::Difference([base, excluded])
    }

    fn text(&mut self, text: &ast::Text) -> Kind {
        let words = text.words
            && self.model.skip.is_some()
            && text.value.split_whitespace().nth(1).is_some();
        let value = if words {
            text.value.split_whitespace().collect::<Vec<_>>().join(" ")
        } else {
            text.value.clone()
        };
        if value.is_empty() {
            return Kind::Sequence(Vec::new());
        }
        if text.ignores_case.is_none() {
            self.plain_strings.push(self.model.exprs.len());
        }
        let folds =
            text.ignores_case != Some(false) && value.contains(|c: char| c.is_ascii_alphabetic());
        Kind::Literal(Literal {
            text: value,
            folds,
            words,
        })
    }

    fn prose(&mut self, prose: &str, span: Span, place: Place<'a, '_>) -> Kind {
        let (own, Citation { rule: cited, rfc }) =
            (&self.scopes[place.scope], Citation::in_prose(prose));
        // RFC 5234 allows angle brackets around a rule's name.
        let is_own = !own.definitions(prose).is_empty() || own.core_rule(prose).is_some();
        let named = match cited {
            _ if is_own => self.resolve(place.scope, prose, span),
            Some(name) => self
                .scopes
                .cited(place.scope, name, rfc)
                .and_then(|owner| self.resolve(owner, name, span)),
            None => None,
        };
        named.filter(|&named| named != place.rule).map_or_else(
            || {
                self.prose
                    .push((self.model.exprs.len(), rfc.map(str::to_owned)));
                Kind::Unknown
            },
            Kind::Rule,
        )
    }

    pub fn name(&mut self, name: &str, span: Span, place: Place<'a, '_>) -> Kind {
        if let Some(named) = self.resolve(place.scope, name, span) {
            return Kind::Rule(named);
        }
        if self.lacks_arguments(name, span, place) {
            return Kind::Unknown;
        }
        if place.folds.is_some()
            && let Some(token) = self.token_without_rule(name, span, place.rule)
        {
            return Kind::Rule(token);
        }
        let scope = &self.scopes[place.scope];
        if scope.is_keyword(name) {
            return self.text(&ast::Text {
                value: name.to_owned(),
                ignores_case: None,
                words: false,
            });
        }
        // In EBNF `A-B` is one name if that is defined, and else a difference.
        if place.file.notation == Notation::Ebnf
            && name
                .split('-')
                .all(|part| !scope.definitions(part).is_empty())
        {
            let (mut start, mut parts) = (span.start, Vec::new());
            for part in name.split('-') {
                let span = Span::new(start, start + part.len());
                let kind = self.name(part, span, place);
                parts.push(self.push(kind, span, place.rule));
                start += part.len() + 1;
            }
            return self.difference(parts.remove(0), parts, span, place.rule);
        }
        self.undefined.push(Undefined {
            expr: self.model.exprs.len(),
            scope: place.scope,
            name: name.to_owned(),
        });
        Kind::Unknown
    }
}

pub(super) fn duplicate(first: Definition<'_>, second: Definition<'_>) -> Diagnostic {
    let text = second.file.source.text();
    let words =
        |definition: Definition<'_>| text[definition.rule.body.span.range()].split_whitespace();
    let message = format!("{} is defined twice", quoted(&second.rule.name));
    let duplicate = if words(first).eq(words(second)) {
        Diagnostic::warning("grammar::duplicate_rule", message)
            .with_help("both say the same: remove one")
    } else if second.file.notation == Notation::Abnf {
        let fix = Fix::guess(
            "to add alternatives, write `=/`",
            second.file.joined(second.rule.operator),
            "=/",
        );
        Diagnostic::error("grammar::duplicate_rule", message).with_fix(fix)
    } else {
        Diagnostic::error("grammar::duplicate_rule", message)
            .with_help("join the two with `|`, or rename one")
    };
    duplicate
        .at(second.name_span(), "defined again")
        .with_label(first.name_span(), "first defined here")
}
