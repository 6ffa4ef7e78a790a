//! Which rules are lexical, and what the tokens are.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::plain_rule;
use crate::grammar::Notation;
use crate::grammar::model::graph::reached;
use crate::grammar::model::{ExprId, Kind, LexerRule, Literal, Model, Outcome, RuleId};
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span};

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Literal(Literal),
    Rule(RuleId),
}

impl Model {
    /// Marks the lexical rules. The `named` rules always are, and those in `is_marked` only if there is a
    /// skip rule.
    pub(super) fn find_lexical_rules(&mut self, named: &[RuleId], is_marked: &[bool]) {
        named
            .iter()
            .chain(&self.skip)
            .for_each(|&rule| self.rules[rule].lexical = true);
        if self.skip.is_none() {
            return;
        }
        for (rule, is_marked) in self.rules.iter_mut().zip(is_marked) {
            rule.lexical |= is_marked;
        }
        // A rule that only lexical rules lead to is a part of them, whatever its name.
        let count = self.rules.len();
        let in_tokens = self.reached_from((0..count).filter(|&rule| self.rules[rule].lexical));
        let roots = (0..count).filter(|&rule| !in_tokens[rule] || rule == self.start);
        let outside = reached(count, roots, |rule| {
            (!self.rules[rule].lexical)
                .then(|| self.mentions(rule))
                .into_iter()
                .flatten()
        });
        self.rules
            .iter_mut()
            .zip(outside)
            .for_each(|(rule, outside)| rule.lexical |= !outside);
    }

    pub(super) fn find_tokens(&mut self, found: &mut Vec<Diagnostic>) {
        let (mut known, mut blamed) = (FxHashMap::default(), None);
        for id in 0..self.exprs.len() {
            let expr = &self.exprs[id];
            match &expr.kind {
                _ if !self.reads_tokens(expr.rule) => {}
                // A misplaced back-reference has an error of its own.
                Kind::Class(_) if self.text_of(id).starts_with('$') => {}
                Kind::Class(_) if blamed.replace(expr.rule) != Some(expr.rule) => {
                    found.push(self.class_among_tokens(id, found.len() < 100));
                }
                _ => self.number_token(id, &mut known),
            }
        }
        self.number_lexer_tokens(known);
    }

    /// Gives the expression the number of its token, if it is one.
    fn number_token(&mut self, expr: ExprId, known: &mut FxHashMap<Token, usize>) {
        let token = match (self.kind(expr), &self.lexer) {
            (Kind::Literal(literal), Some(lexer)) => match lexer.aliases.get(&literal.text) {
                Some(&rule) => Token::Rule(rule),
                None => Token::Literal(Literal {
                    folds: false,
                    ..literal.clone()
                }),
            },
            (Kind::Literal(literal), None) if literal.folds => Token::Literal(Literal {
                text: literal.text.to_ascii_lowercase(),
                ..*literal
            }),
            (Kind::Literal(literal), None) => Token::Literal(literal.clone()),
            (&Kind::Rule(rule), _) if self.rules[rule].lexical => Token::Rule(rule),
            _ => return,
        };
        self.exprs[expr].token = Some(*known.entry(token).or_insert_with(|| {
            self.tokens.push(expr);
            self.tokens.len() - 1
        }));
    }

    /// Numbers the tokens of an ANTLR lexer. Tokens and a skip rule that an EBNF file has added become lexer
    /// rules too, ahead of ANTLR's own.
    fn number_lexer_tokens(&mut self, mut known: FxHashMap<Token, usize>) {
        let outcomes: Vec<Outcome> = self
            .lexer
            .iter()
            .flat_map(|lexer| &lexer.rules)
            .map(|rule| rule.outcome)
            .collect();
        let mut is_made = FxHashSet::default();
        for outcome in outcomes {
            if let Outcome::Token(expr) = outcome {
                self.number_token(expr, &mut known);
                is_made.extend(self.exprs[expr].token);
            }
        }
        let is_own = |expr: ExprId| match *self.kind(expr) {
            Kind::Rule(rule) => {
                !self.rules[rule].is_core()
                    && self.files.at(self.rules[rule].name_span).notation != Notation::Antlr
            }
            // A string of ANTLR stands for the rule that is just that string, whatever that rule makes of it.
            _ => self.files.at(self.exprs[expr].span).notation != Notation::Antlr,
        };
        let mut own: Vec<ExprId> = (0..self.tokens.len())
            .filter(|token| !is_made.contains(token))
            .map(|token| self.tokens[token])
            .filter(|&expr| is_own(expr))
            .collect();
        own.sort_by_cached_key(|&expr| matches!(self.kind(expr), Kind::Rule(_)));
        let skip = self
            .skip
            .filter(|&skip| !self.rules[skip].is_core())
            .map(|skip| self.body(skip));
        if let Some(lexer) = &mut self.lexer {
            let skip = skip.map(|pattern| LexerRule {
                outcome: Outcome::Skip,
                ..plain_rule(pattern)
            });
            lexer
                .rules
                .splice(0..0, own.into_iter().map(plain_rule).chain(skip));
        }
    }

    fn class_among_tokens(&self, class: usize, wants_fix: bool) -> Diagnostic {
        let has_mark = self
            .files
            .at(self.exprs[class].span)
            .syntax
            .terminals
            .is_some();
        let id = self.exprs[class].rule;
        let (rule, capitals) = (&self.rules[id], self.rules[id].name.to_uppercase());
        let way = if has_mark {
            "move it below `@terminals`".to_owned()
        } else {
            format!("call it {}", quoted(&capitals))
        };
        let message = format!(
            "{} has a character class, but is not a lexical rule",
            quoted(&rule.name)
        );
        let error = Diagnostic::error("grammar::class_among_tokens", message)
            .at(self.exprs[class].span, "a class is not a token")
            .with_label(
                rule.name_span,
                "skipped text may stand between the items of this rule",
            )
            .with_help(format!(
                "to make the rule a token, {way}, add `@token {0}` or pass `--token {0}`",
                rule.name
            ));
        if !wants_fix {
            return error;
        }
        let users = (0..self.rules.len())
            .filter(|&user| user != id && self.mentions(user).any(|used| used == id));
        let users = listed(
            users.take(6).map(|user| quoted(&self.rules[user].name)),
            "and",
        );
        let advice = format!(
            "{}\nif it is only a part of a word, do that to the outermost rule that is one word; it is used by {users}",
            error.help().unwrap_or_default()
        );
        let error = if users.is_empty() {
            error
        } else {
            error.with_help(advice)
        };
        if self.files.len() > 1 {
            return error;
        }
        let text = self.text();
        if has_mark {
            let moved = rule.definitions[0];
            let edit = format!("{}\n{}\n", text[moved.end..].trim(), &text[moved.range()]);
            return error.with_fix(Fix::guess(way, Span::new(moved.start, text.len()), edit));
        }
        let uses = self
            .exprs
            .iter()
            .filter(|expr| matches!(expr.kind, Kind::Rule(used) if used == id));
        let mut spans: Vec<Span> = uses.map(|expr| expr.span).chain([rule.name_span]).collect();
        spans.sort_unstable();
        // A rule with parameters repeats its body and its arguments, and its own uses may lie within each other.
        spans.dedup();
        if spans.windows(2).any(|pair| pair[0].end > pair[1].start) {
            return error;
        }
        let gaps = spans
            .windows(2)
            .flat_map(|pair| [&text[pair[0].end..pair[1].start], &capitals]);
        let edit: String = [capitals.as_str()].into_iter().chain(gaps).collect();
        error.with_fix(Fix::guess(way, spans[0].to(spans[spans.len() - 1]), edit))
    }
}
