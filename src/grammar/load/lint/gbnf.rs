//! GBNF that Parsling runs, but llama.cpp refuses.

use crate::grammar::ast::{Expression, Rule};
use crate::grammar::model::graph::Components;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

/// llama.cpp spells a count out as that many rules, and stops here.
const MAX_RULES_OF_A_COUNT: u64 = 2000;

fn refusal(what: impl std::fmt::Display, span: Span, help: &str) -> Diagnostic {
    Diagnostic::warning("grammar::portability", format!("llama.cpp refuses {what}"))
        .at(span, "")
        .with_help(help)
}

pub(super) fn lint(model: &Model) -> Vec<Diagnostic> {
    let main = model.files.main();
    let rules = &main.syntax.rules;
    let mut lint = Lint {
        text: main.source.text(),
        found: left_recursion(model),
    };
    if model.options.start.is_none() && rules.iter().all(|rule| rule.name.node != "root") {
        let help = "call the start rule `root`";
        let first = rules.first().map(|rule| rule.name.span);
        lint.found
            .extend(first.map(|span| refusal("a grammar without the rule `root`", span, help)));
    }
    for (index, rule) in rules.iter().enumerate() {
        lint.rule(rule, rules.get(index + 1).map(|next| next.name.span));
    }
    lint.found
}

struct Lint<'a> {
    text: &'a str,
    found: Vec<Diagnostic>,
}

impl Lint<'_> {
    fn refuse(&mut self, what: &str, span: Span, help: &str) {
        self.found.push(refusal(what, span, help));
    }

    /// `next` is the name of the rule after it.
    fn rule(&mut self, rule: &Spanned<Rule>, next: Option<Span>) {
        if rule.name.contains('_') {
            self.refuse("a `_` in a name", rule.name.span, "write `-`");
        }
        let is_broken = self.break_in(rule.name.span.end, rule.operator.start);
        if let Some(span) = is_broken.or_else(|| self.outer_break(&rule.body)) {
            let help = "a line may end after `::=`, after `|`, or within `( )`";
            self.refuse("a rule that goes on after a line break", span, help);
        }
        let last = match &rule.body.node {
            Expression::Choice(parts) => parts.last().unwrap_or(&rule.body),
            _ => &rule.body,
        };
        match next {
            Some(_) if last.span.is_empty() => {
                let help = "it would read on into the next rule: write `\"\"` for the empty text";
                self.refuse("a rule that ends in an empty alternative", last.span, help);
            }
            Some(next) if self.break_in(rule.span.end, next.start).is_none() => {
                self.refuse("two rules on one line", next, "start a new line here");
            }
            _ => {}
        }
        self.counts(&rule.body);
    }

    /// The first line break between two offsets, before any `|`.
    fn break_in(&self, start: usize, end: usize) -> Option<Span> {
        let gap = self.text.get(start..end)?;
        let at = gap.find(['\n', '\r', '#', '|'])?;
        (!gap[at..].starts_with('|')).then_some(Span::at(start + at))
    }

    /// The first line break that would end the rule early.
    fn outer_break(&self, part: &Spanned<Expression>) -> Option<Span> {
        match &part.node {
            Expression::Choice(parts) | Expression::Sequence(parts) => {
                let pairs = parts.windows(2).filter(|pair| !pair[0].span.is_empty());
                let mut between =
                    pairs.filter_map(|pair| self.break_in(pair[0].span.end, pair[1].span.start));
                (between.next()).or_else(|| parts.iter().find_map(|part| self.outer_break(part)))
            }
            Expression::Repeat(repeat) => (self.outer_break(&repeat.item))
                .or_else(|| self.break_in(repeat.item.span.end, part.span.end)),
            _ => None,
        }
    }

    /// Checks the counts within a part.
    fn counts(&mut self, part: &Spanned<Expression>) -> Spelt {
        let inner: Vec<Spelt> = (part.parts().into_iter())
            .map(|part| self.counts(part))
            .collect();
        let rules = inner.iter().map(|spelt| spelt.rules).sum();
        let repeat = match &part.node {
            Expression::Repeat(repeat) => repeat,
            Expression::Group(_) => {
                return Spelt {
                    rules: rules + 1,
                    weight: rules + 1,
                };
            }
            _ => return Spelt { rules, weight: 1 },
        };
        let suffix = Span::new(repeat.item.span.end, part.span.end);
        let count = self.text[suffix.range()].rsplit_once('{');
        if count.is_some_and(|(_, count)| count.trim_start().starts_with(',')) {
            self.refuse(
                "a count without its minimum",
                suffix,
                "write the `0`, as in `{0,2}`",
            );
        }
        if &self.text[repeat.item.span.range()] == "\"\"" {
            self.refuse("to repeat the empty string", part.span, "remove the suffix");
        }
        let weight = inner[0].weight * u64::from(repeat.max.unwrap_or(repeat.min).max(1));
        if weight >= MAX_RULES_OF_A_COUNT {
            let help =
                "with the counts within it multiplied, it must stay below 2000: use `*` or `+`";
            self.refuse("a count this large, or drops its maximum", suffix, help);
            return Spelt {
                rules: 0,
                weight: 1,
            };
        }
        let optional = repeat.max.map_or(1, |max| max.saturating_sub(repeat.min));
        Spelt {
            rules: rules + u64::from(optional),
            weight,
        }
    }
}

/// What llama.cpp makes of a part.
struct Spelt {
    /// How many rules it adds for the part.
    rules: u64,
    /// What it multiplies the next count by.
    weight: u64,
}

fn left_recursion(model: &Model) -> Vec<Diagnostic> {
    let first_uses = |rule: RuleId| {
        let mut pending = vec![model.body(rule)];
        let mut uses: Vec<(RuleId, ExprId)> = Vec::new();
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                Kind::Rule(used) => uses.push((used, expr)),
                Kind::Sequence(ref parts) => {
                    let optional = parts.iter().take_while(|&&part| model.facts.nullable[part]);
                    pending.extend(parts.iter().take(optional.count() + 1));
                }
                ref other => pending.extend(other.parts()),
            }
        }
        uses
    };
    let uses: Vec<_> = (0..model.rules.len()).map(first_uses).collect();
    let edges: Vec<Vec<RuleId>> = (uses.iter())
        .map(|uses| uses.iter().map(|&(used, _)| used).collect())
        .collect();
    let components = Components::new(&edges);
    let report = |group: &[RuleId]| {
        let rule = *group.iter().min()?;
        let leads_back =
            |&&(used, _): &&(RuleId, ExprId)| components.of[used] == components.of[rule];
        let &(_, expr) = uses[rule].iter().find(leads_back)?;
        let what = format!("the left recursion of {}", quoted(&model.rules[rule].name));
        let help = "write a repetition, as in `sum ::= term (\"+\" term)*`";
        Some(refusal(what, model.exprs[expr].span, help))
    };
    components.groups().filter_map(report).collect()
}
