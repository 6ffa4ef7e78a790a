//! Which rules are lexical, and what the tokens are.

use rustc_hash::FxHashMap;

use super::graph::reached;
use super::{Kind, Literal, Model, RuleId};
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span};

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Literal(Literal),
    Rule(RuleId),
}

fn is_all_caps(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

impl Model {
    pub(super) fn find_lexical_rules(&mut self, terminals: Option<Span>, named: &[RuleId]) {
        named.iter().chain(&self.skip).for_each(|&rule| self.rules[rule].lexical = true);
        if self.skip.is_none() {
            return;
        }
        for rule in &mut self.rules {
            let is_marked = terminals.map_or(is_all_caps(&rule.name), |mark| rule.name_span.start > mark.start);
            rule.lexical |= is_marked || rule.is_core() || rule.name == "@pass";
        }
        // A rule that only lexical rules lead to is a part of them, whatever its name.
        let count = self.rules.len();
        let in_tokens = self.reached_from((0..count).filter(|&rule| self.rules[rule].lexical));
        let roots = (0..count).filter(|&rule| !in_tokens[rule] || rule == self.start);
        let outside = reached(count, roots, |rule| {
            (!self.rules[rule].lexical).then(|| self.mentions(rule)).into_iter().flatten()
        });
        self.rules.iter_mut().zip(outside).for_each(|(rule, outside)| rule.lexical |= !outside);
    }

    pub(super) fn find_tokens(&mut self, terminals: Option<Span>, found: &mut Vec<Diagnostic>) {
        let (mut known, mut blamed) = (FxHashMap::default(), None);
        for id in 0..self.exprs.len() {
            let expr = &self.exprs[id];
            let token = match &expr.kind {
                _ if !self.reads_tokens(expr.rule) => continue,
                Kind::Literal(literal) if literal.folds => {
                    Token::Literal(Literal { text: literal.text.to_ascii_lowercase(), ..*literal })
                }
                Kind::Literal(literal) => Token::Literal(literal.clone()),
                Kind::Rule(rule) if self.rules[*rule].lexical => Token::Rule(*rule),
                Kind::Class(_) if blamed.replace(expr.rule) != Some(expr.rule) => {
                    found.push(self.class_among_tokens(id, terminals.is_some(), found.len() < 100));
                    continue;
                }
                _ => continue,
            };
            self.exprs[id].token = Some(*known.entry(token).or_insert_with(|| {
                self.tokens.push(id);
                self.tokens.len() - 1
            }));
        }
    }

    fn class_among_tokens(&self, class: usize, has_mark: bool, wants_fix: bool) -> Diagnostic {
        let id = self.exprs[class].rule;
        let (rule, capitals) = (&self.rules[id], self.rules[id].name.to_uppercase());
        let way =
            if has_mark { "move it below `@terminals`".to_owned() } else { format!("call it {}", quoted(&capitals)) };
        let message = format!("{} has a character class, but is not a lexical rule", quoted(&rule.name));
        let error = Diagnostic::error("grammar::class_among_tokens", message)
            .at(self.exprs[class].span, "a class is no token")
            .with_label(rule.name_span, "skipped text may stand between the items of this rule")
            .with_help(format!(
                "to make the rule a token, {way} or pass `--token {}` (`tokens` in parsling.toml)",
                rule.name
            ));
        if !wants_fix {
            return error;
        }
        let users = (0..self.rules.len()).filter(|&user| user != id && self.mentions(user).any(|used| used == id));
        let users = listed(users.take(6).map(|user| quoted(&self.rules[user].name)), "and");
        let advice = format!(
            "{}\nif it is only a part of a word, do that to the outermost rule that is one word; it is used by {users}",
            error.help().unwrap_or_default()
        );
        let error = if users.is_empty() { error } else { error.with_help(advice) };
        let text = self.source.text();
        if has_mark {
            let moved = rule.definitions[0];
            let edit = format!("{}\n{}\n", text[moved.end..].trim(), &text[moved.range()]);
            return error.with_fix(Fix::guess(way, Span::new(moved.start, text.len()), edit));
        }
        let uses = self.exprs.iter().filter(|expr| matches!(expr.kind, Kind::Rule(used) if used == id));
        let mut spans: Vec<Span> = uses.map(|expr| expr.span).chain([rule.name_span]).collect();
        spans.sort_unstable();
        let gaps = spans.windows(2).flat_map(|pair| [&text[pair[0].end..pair[1].start], &capitals]);
        let edit: String = [capitals.as_str()].into_iter().chain(gaps).collect();
        error.with_fix(Fix::guess(way, spans[0].to(spans[spans.len() - 1]), edit))
    }
}
