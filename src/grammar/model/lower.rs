//! From the syntax tree to the model: names are resolved, and `=/` is merged.

use rustc_hash::FxHashMap;

use super::{CharSet, Expr, ExprId, Facts, Kind, Literal, Model, Rule, RuleId};
use crate::grammar::ast::{self, Expression};
use crate::grammar::{Notation, Options};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Source, Span, Spanned};

/// The core rules of ABNF. None mentions another, so redefining one changes only that one.
pub(crate) const CORE_RULES: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "%x0D.0A"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", "%x30-39 / %x41-46 / %x61-66"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*( [ %x0D.0A ] ( %x20 / %x09 ) )"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "%x20 / %x09"),
];

/// Looking for the nearest name costs a pass over all rules.
const MOST_SUGGESTIONS: usize = 100;

type Definition = Spanned<ast::Rule>;

struct Lowering<'a> {
    model: Model,
    ids: FxHashMap<String, RuleId>,
    definitions: Vec<Vec<&'a Definition>>,
    /// The strings whose case is left to the options.
    plain_strings: Vec<ExprId>,
    undefined: Vec<(ExprId, String)>,
    found: &'a mut Vec<Diagnostic>,
}

/// The model, unless the grammar has no meaning at all. Mistakes go to `found`.
pub(crate) fn lower(
    source: &Source,
    notation: Notation,
    syntax: &ast::Grammar,
    options: &Options,
    found: &mut Vec<Diagnostic>,
) -> Option<Model> {
    let (rules, exprs, tokens, facts) = (Vec::new(), Vec::new(), Vec::new(), Facts::default());
    let model = Model { source: source.clone(), notation, rules, exprs, start: 0, skip: None, tokens, facts };
    let (ids, definitions, plain_strings, undefined) = Default::default();
    let mut lowering = Lowering { model, ids, definitions, plain_strings, undefined, found };
    syntax.rules.iter().for_each(|definition| lowering.declare(definition));
    let named = lowering.apply(options);
    let mut rule = 0;
    while rule < lowering.model.rules.len() {
        lowering.define(rule);
        rule += 1;
    }
    let tokens = named?;
    lowering.report_undefined();

    let Lowering { mut model, plain_strings, found, .. } = lowering;
    model.find_lexical_rules(syntax.terminals, &tokens);
    for expr in plain_strings {
        let expr = &mut model.exprs[expr];
        if let Kind::Literal(literal) = &mut expr.kind {
            literal.folds &= options.ignore_case && !model.rules[expr.rule].lexical;
        }
    }
    model.find_tokens(syntax.terminals, found);
    model.find_recursion();
    let paradoxes = paradoxes(&model);
    if !paradoxes.is_empty() {
        found.extend(paradoxes);
        return None;
    }
    model.find_facts();
    Some(model)
}

impl<'a> Lowering<'a> {
    fn key(&self, name: &str) -> String {
        self.model.notation.key(name)
    }

    fn add_rule(&mut self, name: &str, name_span: Span) -> RuleId {
        self.ids.insert(self.key(name), self.model.rules.len());
        self.model.rules.push(Rule {
            name: name.to_owned(),
            name_span,
            definitions: Vec::new(),
            exprs: 0..0,
            lexical: false,
        });
        self.definitions.push(Vec::new());
        self.model.rules.len() - 1
    }

    fn declare(&mut self, definition: &'a Definition) {
        let name = &definition.name;
        let rule = self.ids.get(&self.key(name)).copied().unwrap_or_else(|| self.add_rule(name, name.span));
        let may_add = definition.extends || name.node == "@pass";
        if let Some(first) = (!may_add).then(|| self.definitions[rule].iter().find(|known| !known.extends)).flatten() {
            let words =
                |definition: &Definition| self.model.source.text()[definition.body.span.range()].split_whitespace();
            let message = format!("{} is defined twice", quoted(name));
            let duplicate = if words(first).eq(words(definition)) {
                Diagnostic::warning("grammar::duplicate_rule", message).with_help("both say the same: remove one")
            } else if self.model.notation == Notation::Abnf {
                Diagnostic::error("grammar::duplicate_rule", message).with_fix(Fix::guess(
                    "to add alternatives, write `=/`",
                    definition.operator,
                    "=/",
                ))
            } else {
                Diagnostic::error("grammar::duplicate_rule", message).with_help("join the two with `|`, or rename one")
            };
            let differs = duplicate.is_error();
            self.found.push(duplicate.at(name.span, "defined again").with_label(first.name.span, "first defined here"));
            if !differs {
                return;
            }
        }
        self.model.rules[rule].definitions.push(definition.span);
        self.definitions[rule].push(definition);
    }

    /// The rule of that name. A core rule is added on its first use.
    fn resolve(&mut self, name: &str, span: Span) -> Option<RuleId> {
        self.ids
            .get(&self.key(name))
            .copied()
            .or_else(|| self.core_rule(name).map(|(name, _)| self.add_rule(name, span)))
    }

    fn core_rule(&self, name: &str) -> Option<(&'static str, &'static str)> {
        CORE_RULES
            .into_iter()
            .find(|(core, _)| self.model.notation == Notation::Abnf && core.eq_ignore_ascii_case(name))
    }

    fn nearest_rule(&self, name: &str) -> Option<&str> {
        let core = CORE_RULES.iter().map(|(name, _)| *name).filter(|_| self.model.notation == Notation::Abnf);
        nearest(name, self.model.rules.iter().map(|rule| rule.name.as_str()).chain(core))
    }

    /// Sets the start and skip rules, and gives the rules named as tokens.
    fn apply(&mut self, options: &Options) -> Option<Vec<RuleId>> {
        let Some(first) = self.model.rules.iter().position(|rule| rule.name != "@pass") else {
            if self.found.is_empty() {
                self.found.push(
                    Diagnostic::error("syntax::expected", "the grammar has no rule").at(Span::at(0), "expected a rule"),
                );
            }
            return None;
        };
        let (pass, before) = (self.ids.get("@pass").copied(), self.found.len());
        let mut named = |name: &String, role: &str| {
            let rule = self.resolve(name, Span::at(0));
            if rule.is_none() {
                let message = format!("the {role} rule {} is not defined", quoted(name));
                let help = self.nearest_rule(name).map(|near| format!("did you mean {}?", quoted(near)));
                let error =
                    Diagnostic::error("grammar::undefined_rule", message).at(Span::at(0), "not in this grammar");
                self.found.push(help.into_iter().fold(error, Diagnostic::with_help));
            }
            rule
        };
        let start = options.start.as_ref().and_then(|name| named(name, "start"));
        let skip = options.skip.as_ref().and_then(|name| named(name, "skip"));
        let tokens = options.tokens.iter().filter_map(|name| named(name, "token")).collect();
        (self.model.start, self.model.skip) = (start.unwrap_or(first), skip.or(pass));
        (self.found.len() == before).then_some(tokens)
    }

    fn define(&mut self, rule: RuleId) {
        let (first, definitions) = (self.model.exprs.len(), self.definitions[rule].clone());
        let mut alternatives = Vec::new();
        let core =
            self.core_rule(&self.model.rules[rule].name).filter(|_| definitions.iter().all(|known| known.extends));
        if let Some((name, body)) = core {
            let syntax = crate::grammar::parse(&format!("{name} = {body}"), Notation::Abnf).ast;
            alternatives.push(self.expression(&syntax.rules[0].body, rule));
            self.model.exprs[first..].iter_mut().for_each(|expr| expr.span = self.model.rules[rule].name_span);
        }
        for definition in definitions {
            match &definition.body.node {
                Expression::Choice(parts) => alternatives.extend(parts.iter().map(|part| self.expression(part, rule))),
                _ => alternatives.push(self.expression(&definition.body, rule)),
            }
        }
        if let [one, .., other] = alternatives[..] {
            let span = self.model.exprs[one].span.to(self.model.exprs[other].span);
            self.push(Kind::Choice(alternatives), span, rule);
        }
        self.model.rules[rule].exprs = first..self.model.exprs.len();
    }

    fn push(&mut self, kind: Kind, span: Span, rule: RuleId) -> ExprId {
        self.model.exprs.push(Expr { kind, span, rule, token: None });
        self.model.exprs.len() - 1
    }

    fn expressions(&mut self, parts: &[Spanned<Expression>], rule: RuleId) -> Vec<ExprId> {
        parts.iter().map(|part| self.expression(part, rule)).collect()
    }

    fn expression(&mut self, expression: &Spanned<Expression>, rule: RuleId) -> ExprId {
        let span = expression.span;
        let kind = match &expression.node {
            Expression::Group(inner) => {
                let inner = self.expression(inner, rule);
                if self.model.exprs[inner].span.is_empty() {
                    self.model.exprs[inner].span = span;
                }
                return inner;
            }
            Expression::Choice(parts) => Kind::Choice(self.expressions(parts, rule)),
            Expression::Sequence(parts) => Kind::Sequence(self.expressions(parts, rule)),
            Expression::Difference(base, excluded) => {
                let sides = (self.expression(base, rule), self.expressions(excluded, rule));
                self.difference(sides, span, rule)
            }
            Expression::Repeat(repeat) if repeat.max == Some(0) => Kind::Sequence(Vec::new()),
            Expression::Repeat(repeat) => {
                Kind::Repeat { item: self.expression(&repeat.item, rule), min: repeat.min, max: repeat.max }
            }
            Expression::Name(name) => self.name(name, span, rule),
            Expression::Text(text) => self.text(text),
            Expression::Class(class) => {
                let set = CharSet::from_ranges(class.ranges.iter().cloned());
                Kind::Class(if class.negated {
                    CharSet::any().without(&set)
                } else {
                    CharSet::any().intersection(&set)
                })
            }
            // RFC 5234 allows angle brackets around a rule's name.
            Expression::Prose(prose) => self.resolve(prose, span).filter(|&named| named != rule).map_or_else(
                || {
                    let warning =
                        Diagnostic::warning("grammar::prose", "this is described in prose, so it matches nothing");
                    self.found.push(warning.at(span, "only people can read this").with_help("write it out as rules"));
                    Kind::Unknown
                },
                Kind::Rule,
            ),
            Expression::Invalid => Kind::Unknown,
        };
        self.push(kind, span, rule)
    }

    fn difference(&mut self, (base, excluded): (ExprId, Vec<ExprId>), span: Span, rule: RuleId) -> Kind {
        let excluded = if let [only] = excluded[..] { only } else { self.push(Kind::Choice(excluded), span, rule) };
        Kind::Difference([base, excluded])
    }

    fn text(&mut self, text: &ast::Text) -> Kind {
        let words = text.words && self.model.skip.is_some() && text.value.split_whitespace().nth(1).is_some();
        let value =
            if words { text.value.split_whitespace().collect::<Vec<_>>().join(" ") } else { text.value.clone() };
        if value.is_empty() {
            return Kind::Sequence(Vec::new());
        }
        if text.ignores_case.is_none() {
            self.plain_strings.push(self.model.exprs.len());
        }
        let folds = text.ignores_case != Some(false) && value.contains(|c: char| c.is_ascii_alphabetic());
        Kind::Literal(Literal { text: value, folds, words })
    }

    fn name(&mut self, name: &str, span: Span, rule: RuleId) -> Kind {
        if let Some(named) = self.resolve(name, span) {
            return Kind::Rule(named);
        }
        // In EBNF `A-B` is one name if that is defined, and else a difference.
        if self.model.notation == Notation::Ebnf && name.split('-').all(|part| self.ids.contains_key(part)) {
            let (mut start, mut parts) = (span.start, Vec::new());
            for part in name.split('-') {
                parts.push(self.push(Kind::Rule(self.ids[part]), Span::new(start, start + part.len()), rule));
                start += part.len() + 1;
            }
            return self.difference((parts.remove(0), parts), span, rule);
        }
        self.undefined.push((self.model.exprs.len(), name.to_owned()));
        Kind::Unknown
    }

    /// One diagnostic for each name. It is a warning if the start rule can do without.
    fn report_undefined(&mut self) {
        let needed = self.model.reached_from([self.model.start].into_iter().chain(self.model.skip));
        let mut undefined = std::mem::take(&mut self.undefined);
        undefined.sort_by_cached_key(|(expr, name)| (self.key(name), !needed[self.model.exprs[*expr].rule]));
        let mut names: Vec<_> = undefined.chunk_by(|(_, a), (_, b)| self.key(a) == self.key(b)).collect();
        names.sort_by_key(|uses| uses[0].0);
        for (index, uses) in names.into_iter().enumerate() {
            let (first, name) = (&self.model.exprs[uses[0].0], &uses[0].1);
            let message = format!("the rule {} is not defined", quoted(name));
            let start = if needed[first.rule] { Diagnostic::error } else { Diagnostic::warning };
            let mut diagnostic = start("grammar::undefined_rule", message).at(first.span, "no such rule");
            for (expr, _) in uses[1..].iter().take(4) {
                diagnostic = diagnostic.with_label(self.model.exprs[*expr].span, "also used here");
            }
            if let Some(near) = (index < MOST_SUGGESTIONS).then(|| self.nearest_rule(name)).flatten() {
                diagnostic = diagnostic.with_fix(Fix::did_you_mean(first.span, near));
            }
            self.found.push(diagnostic);
        }
    }
}

/// The differences whose right side leads back to their own rule.
fn paradoxes(model: &Model) -> Vec<Diagnostic> {
    let component = &model.facts.recursion.of;
    let paradox = |expr: &Expr| {
        let Kind::Difference([_, excluded]) = expr.kind else { return None };
        let leads_back =
            |&part: &ExprId| matches!(*model.kind(part), Kind::Rule(rule) if component[rule] == component[expr.rule]);
        let (culprit, rule) = (model.within(excluded).find(leads_back)?, &model.rules[expr.rule]);
        let error =
            Diagnostic::error("grammar::paradox", format!("{} is defined by what it is not", quoted(&rule.name)))
                .at(model.exprs[culprit].span, format!("this excluded part leads back to {}", quoted(&rule.name)))
                .with_label(rule.name_span, "defined here")
                .with_help("the right side of `-` must not use the rule that it is in");
        Some(error)
    };
    model.exprs.iter().filter_map(paradox).collect()
}
