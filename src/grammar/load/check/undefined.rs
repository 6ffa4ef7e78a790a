//! What a grammar leaves open: names without a rule, and prose.

use super::lower::Lowering;
use super::scopes::ScopeId;
use crate::grammar::Notation;
use crate::grammar::model::{ExprId, Gap, GapKind};
use crate::grammar::notation::CORE_RULES;
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Spanned};

/// Looking for the nearest name costs a pass over all rules.
const MAX_SUGGESTIONS: usize = 100;

/// A use of a name that no file defines.
pub(super) struct Undefined {
    pub expr: ExprId,
    pub scope: ScopeId,
    pub name: String,
}

impl Lowering<'_> {
    pub fn nearest_rule(&self, scope: ScopeId, name: &str) -> Option<&str> {
        let core = CORE_RULES
            .iter()
            .map(|(name, _)| *name)
            .filter(|_| self.scopes[scope].notation.has_core_rules());
        let defined = self
            .scopes
            .iter()
            .flat_map(|scope| scope.rules())
            .map(|rule| rule.name.as_str());
        let layout = self
            .model
            .indentation
            .into_iter()
            .flat_map(|tokens| tokens.rules());
        nearest(
            name,
            defined
                .chain(core)
                .chain(layout.map(|rule| self.model.rules[rule].name.as_str())),
        )
    }

    /// Tells the model what is left open.
    pub fn record_gaps(&mut self) {
        for (expr, rfc) in &self.prose {
            let (expr, kind) = (*expr, GapKind::Prose(rfc.clone()));
            self.model.gaps.push(Gap { expr, kind });
        }
        self.model
            .gaps
            .extend(self.undefined.iter().map(|name| Gap {
                expr: name.expr,
                kind: GapKind::Undefined(name.name.clone()),
            }));
        self.model.gaps.sort_by_cached_key(|gap| gap.expr);
    }

    /// Reports prose, and each undefined name once. An undefined name is only a warning if parsing never
    /// reaches it.
    pub fn report_undefined(&mut self) {
        let (model, mut undefined) = (&self.model, std::mem::take(&mut self.undefined));
        let needed = model.needed_rules();
        let is_needed = |expr: ExprId| needed[model.exprs[expr].rule];
        // Problems in unreachable rules are reported only in the main file, which is the one that the user
        // can change.
        let matters =
            |expr: ExprId| is_needed(expr) || model.files.is_in_main(model.exprs[expr].span);
        for (expr, rfc) in self.prose.iter().filter(|(expr, _)| matters(*expr)) {
            let help = model.how_to_supply(*expr, rfc.as_deref());
            let warning = Diagnostic::warning(
                "grammar::prose",
                "this is described in prose, so it matches nothing",
            );
            self.found.push(
                warning
                    .at(model.exprs[*expr].span, "only people can read this")
                    .with_help(help),
            );
        }

        undefined.retain(|name| matters(name.expr));
        let key = |name: &Undefined| (name.scope, self.scopes[name.scope].notation.key(&name.name));
        undefined.sort_by_cached_key(|name| (key(name), !is_needed(name.expr)));
        let mut names: Vec<_> = undefined.chunk_by(|a, b| key(a) == key(b)).collect();
        names.sort_by_cached_key(|uses| uses[0].expr);
        let unmentioned = if names.is_empty() {
            Vec::new()
        } else {
            self.unmentioned_rules()
        };
        for (index, uses) in names.into_iter().enumerate() {
            let Undefined {
                expr,
                scope,
                ref name,
            } = uses[0];
            let (span, message) = (
                model.exprs[expr].span,
                format!("the rule {} is not defined", quoted(name)),
            );
            let start = if is_needed(expr) {
                Diagnostic::error
            } else {
                Diagnostic::warning
            };
            let mut diagnostic = start("grammar::undefined_rule", message).at(span, "no such rule");
            for other in uses[1..].iter().take(4) {
                diagnostic = diagnostic.with_label(model.exprs[other.expr].span, "also used here");
            }
            if ["INDENT", "DEDENT"].contains(&name.as_str()) {
                diagnostic = diagnostic
                    .with_help("to have lines make it, add `@indent NEWLINE INDENT DEDENT`");
            } else if index < MAX_SUGGESTIONS {
                diagnostic = diagnostic.with_fixes(
                    self.nearest_rule(scope, name)
                        .map(|near| Fix::did_you_mean(span, near)),
                );
                if let Some(rule) = likely_definition(name, &unmentioned) {
                    diagnostic = diagnostic.with_label(
                        rule.span,
                        "nothing uses this rule: is its name the one that is wrong?",
                    );
                }
            }
            let help = match model.files.at(span).notation {
                _ if !diagnostic.fixes().is_empty() => None,
                Notation::Rfc => {
                    Some("if another RFC defines it, download that, and pass it with `--import`")
                }
                Notation::Iso | Notation::Wirth | Notation::Bnf => Some(
                    "if the manual gives it in prose, define it in a file of your own: `parsling grammar check --skeleton` starts one",
                ),
                _ => None,
            };
            self.found
                .push(help.into_iter().fold(diagnostic, Diagnostic::with_help));
        }
    }

    /// The names of the rules that nothing mentions, apart from the start and the skip rule.
    fn unmentioned_rules(&self) -> Vec<Spanned<String>> {
        let model = &self.model;
        let mut is_mentioned = vec![false; model.rules.len()];
        let mentions = (0..model.rules.len()).flat_map(|rule| model.mentions(rule));
        for rule in mentions.chain([model.start]).chain(model.skip) {
            is_mentioned[rule] = true;
        }
        (model.rules.iter().zip(is_mentioned))
            .filter(|(_, is_mentioned)| !is_mentioned)
            .map(|(rule, _)| Spanned::new(rule.name.clone(), rule.name_span))
            .collect()
    }
}

/// The unused rule whose name is most like the undefined `name`. A typo in a definition shows up as an
/// undefined name elsewhere, and leaves that definition unused.
fn likely_definition<'a>(
    name: &str,
    unmentioned: &'a [Spanned<String>],
) -> Option<&'a Spanned<String>> {
    const LEAST_SIMILARITY: f64 = 0.8;
    const LONGEST_NAME: usize = 100;
    unmentioned
        .iter()
        .filter(|rule| rule.len().max(name.len()) <= LONGEST_NAME)
        .map(|rule| (strsim::jaro_winkler(name, rule), rule))
        .filter(|&(similarity, _)| similarity >= LEAST_SIMILARITY)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, rule)| rule)
}
