//! Reads a place, and checks that the grammar can have it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::children::{all_sites, children, is_hidden, names_at, sites_of};
use super::{Meaning, Selector, Step, unhidden_by};

use crate::grammar::model::{ExprId, Kind, Model, RuleId, Site, SiteId};
use crate::text::nearest::nearest;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span};

const MAX_LISTED: usize = 8;
const LABEL_FIRST: [Meaning; 3] = [Meaning::Label, Meaning::Rule, Meaning::Variant];
const RULE_FIRST: [Meaning; 3] = [Meaning::Rule, Meaning::Variant, Meaning::Label];

/// What a place is written for. That decides what a name with two meanings stands for, and whether the
/// place may lie within a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To pick nodes out of a tree.
    Selection,
    /// To highlight nodes, or to list them in the outline.
    Display,
    /// To define or use a name.
    Name,
    Scope,
    /// To declare nodes wrong, with `@error`.
    WrongForm,
}

/// A place that has been found in a grammar.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub selector: Selector,
    /// The expressions of the grammar that can make its nodes.
    pub(in crate::grammar) exprs: Vec<ExprId>,
    /// The parts of the written place that are names of rules.
    #[cfg_attr(not(feature = "settings"), expect(dead_code))]
    pub rule_names: Vec<Span>,
}

impl Place {
    /// The error has no source, and its spans are offsets into `written`.
    pub fn resolve(
        model: &Model,
        start: RuleId,
        written: &str,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        let stays_out_of_tokens =
            !matches!(purpose, Purpose::Selection | Purpose::Display) && model.reads_tokens(start);
        let mut steps: Vec<Step> = Vec::new();
        let mut rule_names = Vec::new();
        let mut exprs: Vec<_> = (0..model.exprs.len()).collect();
        let mut sites: Vec<_> = all_sites(model).collect();
        let mut start = 0;
        loop {
            let span = Span::new(start, start + first_name(model, &written[start..]).len());
            let is_last = span.end == written.len();
            let meanings = match purpose {
                Purpose::Selection | Purpose::Name | Purpose::WrongForm if is_last => LABEL_FIRST,
                // A child is more often named by its label.
                _ if is_last && !steps.is_empty() => LABEL_FIRST,
                _ => RULE_FIRST,
            };
            let name = &written[span.range()];
            let step = meanings
                .into_iter()
                .find_map(|meaning| find_step(model, &sites, name, meaning));
            let step = step.ok_or_else(|| not_found(model, &sites, written, span))?;
            let is_entered = !is_last || purpose == Purpose::Scope;
            if stays_out_of_tokens {
                refuse_tokens(model, &step, is_entered, span, purpose)?;
            }
            rule_names.extend((step.meaning == Meaning::Rule).then_some(span));
            if is_last {
                exprs.retain(|&expr| model.site_of(expr).is_some_and(|site| step.has_site(site)));
                if purpose == Purpose::Name && steps.is_empty() {
                    refuse_phrase(model, &step, span)?;
                }
                steps.push(step);
                return Ok(Self {
                    selector: Selector::new(model, steps),
                    exprs,
                    rule_names,
                });
            }
            steps.push(step);
            exprs = children_of(model, &steps);
            sites = sites_of(model, &exprs);
            start = span.end + 1;
        }
    }
}

/// The text up to the first dot, unless the notation has let a rule's name go on past it.
fn first_name<'w>(model: &Model, written: &'w str) -> &'w str {
    let dotted = model.rules.iter().filter(|rule| rule.name.contains('.'));
    let length_if_first = |name: &str| {
        let rest = written.strip_prefix(name)?;
        (rest.is_empty() || rest.starts_with('.')).then_some(name.len())
    };
    let length = dotted.filter_map(|rule| length_if_first(&rule.name)).max();
    &written[..length.or(written.find('.')).unwrap_or(written.len())]
}

fn find_step(model: &Model, among: &[SiteId], written: &str, meaning: Meaning) -> Option<Step> {
    // Some notations take a rule's name in any letter case.
    let spellings: Vec<_> = match meaning {
        Meaning::Rule => model
            .rules_named(written)
            .map(|rule| model.rules[rule].name.as_str())
            .collect(),
        _ => vec![written],
    };
    let is_named = |&site: &SiteId| {
        (names_at(model, site, meaning).iter()).any(|name| spellings.contains(name))
    };
    let mut sites: Vec<_> = among.iter().copied().filter(is_named).collect();
    sites.sort_unstable();
    let name = if spellings.contains(&written) {
        written
    } else {
        spellings.first()?
    };
    (!sites.is_empty()).then(|| Step {
        name: name.to_owned(),
        meaning,
        sites,
    })
}

/// The children of the nodes that `steps` lead to.
fn children_of(model: &Model, steps: &[Step]) -> Vec<ExprId> {
    let step = &steps[steps.len() - 1];
    let unhidden = unhidden_by(model, steps);
    let variant = (step.meaning == Meaning::Variant).then_some(step.name.as_str());
    let mut seen = FxHashSet::default();
    let shown = step.sites.iter().filter(|&&site| {
        !model
            .rule_at(site)
            .is_some_and(|rule| is_hidden(model, rule, &unhidden))
    });
    let all = shown.flat_map(|&site| children(model, site, variant, &unhidden));
    all.filter(|&expr| seen.insert(expr)).collect()
}

/// The labels of the sites, then their rules, then their variants.
fn names_of<'m>(model: &'m Model, sites: &[SiteId]) -> Vec<&'m str> {
    let mut seen = FxHashSet::default();
    let of_meaning = |meaning| {
        sites
            .iter()
            .flat_map(move |&site| names_at(model, site, meaning))
    };
    let names = LABEL_FIRST.into_iter().flat_map(of_meaning);
    names.filter(|&name| seen.insert(name)).collect()
}

/// The error for the name at `span`, which none of `sites` has.
fn not_found(model: &Model, sites: &[SiteId], written: &str, span: Span) -> Diagnostic {
    let name = &written[span.range()];
    let known = names_of(model, sites);
    let near = nearest(name, known.iter().copied());
    let Some(parent) = written[..span.start].strip_suffix('.') else {
        let message = format!("the grammar has no rule or label {}", quoted(name));
        return Diagnostic::error("grammar::undefined_rule", message)
            .at(span, "no such rule")
            .with_fixes(near.map(|near| Fix::did_you_mean(span, near)));
    };
    let message = format!("{} has no label or child {}", quoted(parent), quoted(name));
    let error = Diagnostic::error("grammar::impossible_place", message).at(span, "not there");
    match way_down_to(model, sites, name).or(near.map(str::to_owned)) {
        Some(rest) => {
            let message = format!("did you mean {}?", quoted(&format!("{parent}.{rest}")));
            error.with_fix(Fix::guess(message, span, rest))
        }
        None => error.with_help(choices(parent, &known)),
    }
}

/// The shortest place that starts at one of `sites` and ends in `name`.
fn way_down_to(model: &Model, sites: &[SiteId], name: &str) -> Option<String> {
    let mut seen: FxHashSet<_> = sites.iter().copied().collect();
    let mut pending: VecDeque<_> = sites.iter().map(|&site| (site, String::new())).collect();
    while let Some((site, way)) = pending.pop_front() {
        let names = names_of(model, &[site]);
        if names.contains(&name) {
            return Some(way + name);
        }
        let is_shown = model
            .rule_at(site)
            .is_none_or(|rule| !model.rules[rule].is_hidden);
        let Some(own) = names.first().filter(|_| is_shown) else {
            continue;
        };
        let inner = sites_of(model, &children(model, site, None, &[])).into_iter();
        let unseen = inner.filter(|&child| seen.insert(child));
        pending.extend(unseen.map(|child| (child, format!("{way}{own}."))));
    }
    None
}

fn choices(parent: &str, children: &[&str]) -> String {
    if children.is_empty() {
        return "give the part a label in the grammar, as in `name:[a-z]+`".to_owned();
    }
    let places = children.iter().take(MAX_LISTED);
    let places = places.map(|child| quoted(&format!("{parent}.{child}")));
    format!("it has {}", listed(places, "and"))
}

/// Names are found among tokens, and never within one. `is_entered` says that what lies in the step counts.
fn refuse_tokens(
    model: &Model,
    step: &Step,
    is_entered: bool,
    span: Span,
    purpose: Purpose,
) -> Result<(), Diagnostic> {
    let token_at = |site: SiteId| {
        let around = match model.site(site) {
            Site::Field(expr) | Site::Heir(expr, _) => Some(model.exprs[expr].rule),
            Site::Rule(_) => None,
        };
        let own = model
            .rule_at(site)
            .filter(|_| is_entered || step.meaning == Meaning::Variant);
        own.into_iter()
            .chain(around)
            .find(|&rule| model.rules[rule].lexical)
    };
    let tokens: Option<Vec<_>> = step.sites.iter().copied().map(token_at).collect();
    let Some(tokens) = tokens else {
        return Ok(());
    };
    let token = quoted(&model.rules[tokens[0]].name);
    if purpose == Purpose::WrongForm {
        let error = Diagnostic::error(
            "grammar::directive",
            format!("{token} is a token, so `@error` cannot look into it"),
        );
        return Err(error
            .at(span, "within a token")
            .with_help("give the wrong form a token of its own, and name that"));
    }
    let message = format!("{token} is a token, so no name stands within it");
    Err(Diagnostic::error("config::invalid", message)
        .at(span, "a token")
        .with_help("name the rule that this token stands in, as in `Let.NAME`"))
}

/// A whole rule such as `Let ::= 'let' NAME '=' Value` is not a name: its child has been forgotten.
fn refuse_phrase(model: &Model, step: &Step, span: Span) -> Result<(), Diagnostic> {
    let is_phrase = |rule: RuleId| {
        let own = &model.rules[rule];
        let is_the_variant = |&expr: &ExprId| {
            model.exprs[expr]
                .variant
                .as_ref()
                .is_some_and(|name| name.as_str() == step.name)
        };
        let body = match step.meaning {
            Meaning::Variant => own.variants.iter().copied().find(is_the_variant),
            _ => Some(own.body()),
        };
        !model.facts.leaf[rule]
            && body.is_some_and(|body| matches!(model.kind(body), Kind::Sequence(_)))
    };
    if step.meaning == Meaning::Label || !model.rule_at(step.sites[0]).is_some_and(is_phrase) {
        return Ok(());
    }
    let message = format!("{} does not say which part is the name", quoted(&step.name));
    let parts = names_of(
        model,
        &sites_of(model, &children_of(model, std::slice::from_ref(step))),
    );
    Err(Diagnostic::error("config::invalid", message)
        .at(span, "expected RULE.LABEL or RULE.CHILD_RULE")
        .with_help(choices(&step.name, &parts)))
}
