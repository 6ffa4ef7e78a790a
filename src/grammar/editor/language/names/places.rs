//! `RULE.LABEL` and `RULE.CHILD_RULE`: the places in a grammar where names stand.
//!
//! The spans of errors are offsets into the string that names the place, such as `Let.name`.

use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::grammar::{Grammar, Node};
use crate::text::nearest::nearest;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span};

const MAX_LISTED: usize = 8;

/// A rule, or one named alternative of it.
#[derive(Clone, Debug)]
pub(super) struct Construct {
    pub rule: RuleId,
    variant: Option<String>,
    body: ExprId,
}

#[derive(Clone, Debug)]
enum Child {
    Label(String),
    Rule(RuleId),
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub owner: Construct,
    child: Child,
    /// The uses of the child in the owner.
    pub exprs: Vec<ExprId>,
}

impl Construct {
    /// The rules of that name, or else the alternatives.
    pub fn find(grammar: &Grammar, name: &str) -> Result<Vec<Self>, Diagnostic> {
        let (model, span) = (&grammar.model, Span::new(0, name.len()));
        let variants = || {
            let exprs = model.exprs.iter().enumerate();
            exprs.filter_map(|(id, expr)| Some((id, expr.variant.as_ref()?.as_str())))
        };
        let whole = |rule| Self {
            rule,
            variant: None,
            body: model.body(rule),
        };
        let mut found: Vec<_> = model.rules_named(name).map(whole).collect();
        if found.is_empty() {
            let named = variants().filter(|&(_, variant)| variant == name);
            found.extend(named.map(|(body, _)| Self {
                rule: model.exprs[body].rule,
                variant: Some(name.to_owned()),
                body,
            }));
        }
        let Some(first) = found.first() else {
            let known = grammar.rules().chain(variants().map(|(_, name)| name));
            let message = format!("the grammar has no rule {}", quoted(name));
            return Err(Diagnostic::error("grammar::undefined_rule", message)
                .at(span, "no such rule")
                .with_fixes(nearest(name, known).map(|near| Fix::did_you_mean(span, near))));
        };
        if model.reads_tokens(grammar.start) && model.rules[first.rule].lexical {
            let message = format!("{} is a token, so no name stands within it", quoted(name));
            return Err(Diagnostic::error("config::invalid", message)
                .at(span, "a token")
                .with_help("name the rule that this token stands in, as in `Let.NAME`"));
        }
        Ok(found)
    }

    pub fn matches(&self, node: Node<'_, '_>, rule: RuleId) -> bool {
        self.rule == rule && (self.variant.is_none() || self.variant.as_deref() == node.variant())
    }

    /// Its labels, and then the rules that it mentions.
    fn children<'m>(&self, model: &'m Model) -> Vec<&'m str> {
        let labels = model
            .within(self.body)
            .filter_map(|expr| label(model, expr));
        let rules = model.within(self.body).filter_map(|expr| rule(model, expr));
        let mut children = Vec::new();
        for child in labels.chain(rules.map(|rule| model.rules[rule].name.as_str())) {
            if !children.contains(&child) {
                children.push(child);
            }
        }
        children
    }

    /// A label wins over a rule of the same name.
    fn place(&self, model: &Model, name: &str) -> Option<Place> {
        let within = || model.within(self.body);
        let mut child = Child::Label(name.to_owned());
        let mut exprs: Vec<_> = within()
            .filter(|&expr| label(model, expr) == Some(name))
            .collect();
        if exprs.is_empty() {
            let is_mentioned = |&named: &RuleId| within().any(|at| rule(model, at) == Some(named));
            let named = model.rules_named(name).find(is_mentioned)?;
            exprs.extend(within().filter(|&expr| rule(model, expr) == Some(named)));
            child = Child::Rule(named);
        }
        Some(Place {
            owner: self.clone(),
            child,
            exprs,
        })
    }
}

fn label(model: &Model, expr: ExprId) -> Option<&str> {
    model.exprs[expr].field.as_ref().map(|name| name.as_str())
}

fn rule(model: &Model, expr: ExprId) -> Option<RuleId> {
    match *model.kind(expr) {
        Kind::Rule(rule) => Some(rule),
        _ => None,
    }
}

impl Place {
    pub fn find(grammar: &Grammar, written: &str) -> Result<Vec<Self>, Diagnostic> {
        let model = &grammar.model;
        let (owner, child) = written.rsplit_once('.').unwrap_or((written, ""));
        let owners = Construct::find(grammar, owner)?;
        let places = owners.iter().filter_map(|owner| owner.place(model, child));
        let places: Vec<_> = places.collect();
        if !places.is_empty() {
            return Ok(places);
        }

        let children = owners[0].children(model);
        let mistake = if child.is_empty() {
            let message = format!("{} does not say which part is the name", quoted(written));
            Diagnostic::error("config::invalid", message).at(
                Span::new(0, written.len()),
                "expected RULE.LABEL or RULE.CHILD_RULE",
            )
        } else {
            let span = Span::new(owner.len() + 1, written.len());
            let near = nearest(child, children.iter().copied());
            let message = format!("{} has no label or child {}", quoted(owner), quoted(child));
            Diagnostic::error("config::invalid", message)
                .at(span, "not in that rule")
                .with_fixes(near.map(|near| Fix::did_you_mean(span, near)))
        };
        let choices = children.iter().take(MAX_LISTED);
        let choices = choices.map(|child| quoted(&format!("{owner}.{child}")));
        Err(mistake.with_help(match children.is_empty() {
            true => "give the name a label in the grammar, as in `name:[a-z]+`".to_owned(),
            false => format!("it has {}", listed(choices, "and")),
        }))
    }

    pub fn child_rule(&self) -> Option<RuleId> {
        match self.child {
            Child::Rule(rule) => Some(rule),
            Child::Label(_) => None,
        }
    }

    /// Whether `node`, which stands in a match of the owner, is this place.
    pub fn is_child(&self, node: Node<'_, '_>) -> bool {
        match &self.child {
            Child::Label(label) => node.label() == Some(label),
            Child::Rule(rule) => node.rule_id() == Some(*rule),
        }
    }
}

/// Checks a place, and gives the parts of it that are names of rules.
#[cfg(feature = "cli")]
pub(crate) fn rules_in_place(grammar: &Grammar, written: &str) -> Result<Vec<Span>, Diagnostic> {
    let place = Place::find(grammar, written)?.swap_remove(0);
    let dot = written.rfind('.').unwrap_or_default();
    let owner = place.owner.variant.is_none().then_some(Span::new(0, dot));
    let child = place
        .child_rule()
        .map(|_| Span::new(dot + 1, written.len()));
    Ok(owner.into_iter().chain(child).collect())
}

/// The same for a scope.
#[cfg(feature = "cli")]
pub(crate) fn rules_in_scope(grammar: &Grammar, written: &str) -> Result<Vec<Span>, Diagnostic> {
    let is_rule = Construct::find(grammar, written)?[0].variant.is_none();
    Ok(Vec::from_iter(
        is_rule.then_some(Span::new(0, written.len())),
    ))
}
