//! From the lexer rules of ANTLR to an [ordered lexer](Lexer).
//!
//! Besides the rules that are written, this makes up a few: `EOF`, one for each token that has no rule
//! of its own, and a skip rule. All of them are lexical and have no definitions.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::Lowering;
use super::scopes::{MAIN, ScopeId, Scopes};
use crate::grammar::Notation;
use crate::grammar::ast::{self, Command, Directive, Expression};
use crate::grammar::model::{
    Channel, CharSet, ExprId, File, Kind, Lexer, LexerRule, Literal, ModeChange, Outcome, RuleId,
};
use crate::grammar::parser::antlr::{DEFAULT_MODE, is_token_name};
use crate::syntax::did_you_mean;
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

const SKIP_RULE: &str = "@pass";
/// `.` and `~` become a choice of every token, so they are bounded like any other part of a grammar.
const MAX_EXPRESSIONS: usize = 4_000_000;

/// What the files say about tokens, gathered before any rule is defined.
#[derive(Default)]
pub(super) struct Vocabulary<'a> {
    /// The first scope that is written for ANTLR. Without one, all the rest is empty.
    scope: Option<ScopeId>,
    /// The lexer rules in order of priority, including fragments.
    rules: Vec<(&'a File, &'a ast::LexerRule)>,
    own_case: FxHashMap<&'a str, bool>,
    ignores_case: bool,
    /// From a string to the rule that is just that string.
    aliases: FxHashMap<&'a str, &'a str>,
    /// The strings in parser rules that have no alias. They become implicit tokens, with priority over all
    /// lexer rules.
    implicit: Vec<&'a str>,
    declared: FxHashSet<&'a str>,
    /// The tokens of `@indent`: that of a line's end, and then the two of a block.
    layout: Vec<&'a str>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(scopes: &'a Scopes<'a>, ignores_case: bool) -> Self {
        let Some(id) = scopes
            .iter()
            .position(|scope| scope.notation == Notation::Antlr)
        else {
            return Self::default();
        };
        let (scope, mut vocabulary) = (
            &scopes[id],
            Self {
                scope: Some(id),
                ignores_case,
                ..Self::default()
            },
        );
        let mut homes = FxHashMap::default();
        for &file in scope.files.iter().rev() {
            for directive in &file.syntax.directives {
                match &directive.node {
                    Directive::LexerRule(rule)
                        if *homes.entry(rule.name.as_str()).or_insert(file.offset)
                            == file.offset =>
                    {
                        vocabulary.rules.push((file, rule))
                    }
                    Directive::Indent(names) => vocabulary
                        .layout
                        .extend(names.iter().map(|name| name.as_str())),
                    Directive::DeclaredTokens(names) => vocabulary
                        .declared
                        .extend(names.iter().map(|name| name.as_str())),
                    Directive::IgnoreCase if !file.is_delegate => vocabulary.ignores_case = true,
                    _ => {}
                }
            }
        }
        // A parser grammar can make no token of its own, so there any rule for a string will do.
        let is_split = scope.directives().any(|(file, directive)| {
            matches!(&directive.node, Directive::Include(import) if import.is_vocabulary && !file.is_delegate)
        });
        // Of several rules for one string, one without a predicate is its usual token.
        let mut rules = vocabulary.rules.clone();
        rules.sort_by_cached_key(|(_, rule)| !rule.guarded.is_empty());
        for (_, rule) in rules {
            vocabulary.own_case.extend(
                rule.ignores_case
                    .map(|ignores| (rule.name.as_str(), ignores)),
            );
            let definition = scope
                .definitions(&rule.name)
                .last()
                .filter(|_| !rule.is_fragment && (rule.is_plain || is_split));
            if let Some(Expression::Text(text)) =
                definition.map(|definition| &definition.rule.body.node)
            {
                vocabulary.aliases.entry(&text.value).or_insert(&rule.name);
            }
        }
        let mut seen = FxHashSet::default();
        for part in scope
            .rules()
            .filter(|rule| !is_token_name(&rule.name) && !scope.is_replaced(rule))
            .flat_map(|rule| rule.expressions())
        {
            if let Expression::Text(ast::Text { value, .. }) = &part.node
                && !value.is_empty()
                && !vocabulary.aliases.contains_key(value.as_str())
                && seen.insert(value)
            {
                vocabulary.implicit.push(value);
            }
        }
        vocabulary
    }

    /// For a rule in a file of ANTLR: whether it matches letters in either case.
    pub fn folds(&self, file: &File, rule: &str) -> Option<bool> {
        (file.notation == Notation::Antlr).then(|| {
            self.own_case
                .get(rule)
                .copied()
                .unwrap_or(self.ignores_case)
        })
    }

    /// The rules that read text. Those for the tokens of a block are mere placeholders if `@indent` makes these.
    fn competing(&self) -> impl Iterator<Item = (&'a File, &'a ast::LexerRule)> + use<'a> {
        let of_blocks: Vec<&str> = self.layout.iter().skip(1).copied().collect();
        let rules = self.rules.clone().into_iter();
        rules.filter(move |(_, rule)| !rule.is_fragment && !makes_any(rule, &of_blocks))
    }
}

fn makes_any(rule: &ast::LexerRule, tokens: &[&str]) -> bool {
    visible_token(rule).is_some_and(|name| tokens.contains(&name))
}

/// What a lexer rule makes of its text. Of `skip`, `more` and `type`, the last one counts.
enum Made<'a> {
    Token(&'a Spanned<String>),
    Skip,
    More,
    End,
}

fn made_by(rule: &ast::LexerRule) -> Made<'_> {
    let last = rule
        .commands
        .iter()
        .rev()
        .find_map(|command| match command {
            Command::Skip => Some(Made::Skip),
            Command::More => Some(Made::More),
            Command::Type(name) if name.node == "EOF" => Some(Made::End),
            Command::Type(name) => Some(Made::Token(name)),
            _ => None,
        });
    last.unwrap_or(Made::Token(&rule.name))
}

/// The channel that the rule's commands choose. The last one counts.
fn channel(rule: &ast::LexerRule) -> Option<Channel> {
    rule.commands
        .iter()
        .rev()
        .find_map(|command| match command {
            Command::Channel(name) if ["0", "DEFAULT_TOKEN_CHANNEL"].contains(&name.as_str()) => {
                Some(Channel::Default)
            }
            Command::Channel(_) => Some(Channel::Hidden),
            _ => None,
        })
}

fn hides(rule: &ast::LexerRule) -> bool {
    channel(rule) == Some(Channel::Hidden)
}

/// The name of the token that the parser gets from a rule, if it gets one.
fn visible_token(rule: &ast::LexerRule) -> Option<&str> {
    match made_by(rule) {
        Made::Token(name) if !hides(rule) => Some(name),
        _ => None,
    }
}

/// A range of letters of one case, in both cases. As in ANTLR, any other range stays as it is.
pub(super) fn both_cases(range: &RangeInclusive<u32>) -> Vec<RangeInclusive<u32>> {
    fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<u32> {
        (mapped.len() == 1).then(|| mapped.next().map(u32::from))?
    }
    let cases = |point: u32| {
        // Only `İ` has several small letters, of which ANTLR takes the first.
        let c = char::from_u32(point)?;
        Some([c.to_lowercase().next()?.into(), only(c.to_uppercase())?])
    };
    let (Some(first), Some(last)) = (cases(*range.start()), cases(*range.end())) else {
        return Vec::new();
    };
    let length = range.end().wrapping_sub(*range.start());
    let is_of_letters =
        first[0] != first[1] && (0..2).all(|case| last[case].wrapping_sub(first[case]) == length);
    (0..2)
        .filter(|_| is_of_letters)
        .map(|case| first[case]..=last[case])
        .collect()
}

impl Lowering<'_> {
    /// Adds every rule that the lexer needs, whether the parser uses it or not.
    pub fn declare_lexer(&mut self) {
        let Some(scope) = self.vocabulary.scope else {
            return;
        };
        self.model.lexer = Some(Lexer::default());
        for (file, rule) in self.vocabulary.competing() {
            self.resolve(scope, &rule.name, Span::at(0));
            if let Made::Token(name) = made_by(rule)
                && self.resolve(scope, name, Span::at(0)).is_none()
            {
                self.made_up(name, file.joined(name.span));
            }
        }
        // This synthetic rule owns the expressions of the lexer's patterns, so it is needed even if the user
        // has a skip rule.
        let holder = self.add_rule(scope, "@tokens", Span::at(0));
        debug_assert!(self.is_made_for_lexer(holder));
        if self.resolve(MAIN, SKIP_RULE, Span::at(0)).is_none() {
            self.made_up(SKIP_RULE, Span::at(0));
        }
    }

    /// Adds a synthetic rule, which is also visible in the main scope.
    fn made_up(&mut self, name: &str, span: Span) -> RuleId {
        let rule = self.add_rule(self.vocabulary.scope.unwrap_or(MAIN), name, span);
        self.ids.entry((MAIN, name.to_owned())).or_insert(rule);
        rule
    }

    pub fn is_made_for_lexer(&self, rule: RuleId) -> bool {
        Some(self.owners[rule]) == self.vocabulary.scope
            && self.scopes[self.owners[rule]]
                .definitions(&self.model.rules[rule].name)
                .is_empty()
            && !self.model.is_layout(rule)
    }

    /// The rule for `EOF`, or for a token that a parser rule names and no lexer rule makes.
    pub fn token_without_rule(&mut self, name: &str, span: Span, user: RuleId) -> Option<RuleId> {
        if name != "EOF" && (!is_token_name(name) || is_token_name(&self.model.rules[user].name)) {
            return None;
        }
        if name != "EOF" && !self.vocabulary.declared.contains(name) {
            let warning = Diagnostic::warning(
                "grammar::undefined_rule",
                format!("no lexer rule makes the token {}", quoted(name)),
            );
            let names = self
                .vocabulary
                .rules
                .iter()
                .map(|(_, rule)| rule.name.as_str());
            let fix = (self.found.len() < 20)
                .then(|| did_you_mean(name, span, names))
                .flatten();
            self.found
                .push(warning.at(span, "so this never matches").with_fixes(fix));
        }
        Some(self.made_up(name, span))
    }

    fn use_of(&mut self, name: &str, span: Span, user: RuleId) -> ExprId {
        let rule = self
            .vocabulary
            .scope
            .and_then(|scope| self.resolve(scope, name, span));
        self.push(rule.map_or(Kind::Unknown, Kind::Rule), span, user)
    }

    /// The body of a rule that was made up.
    pub fn alternatives_for_lexer(&mut self, rule: RuleId) -> Vec<ExprId> {
        let (name, span) = (
            self.model.rules[rule].name.clone(),
            self.model.rules[rule].name_span,
        );
        let makers = self
            .vocabulary
            .competing()
            .filter(|(_, maker)| match name.as_str() {
                SKIP_RULE => {
                    maker.mode == DEFAULT_MODE
                        && (hides(maker) || matches!(made_by(maker), Made::Skip))
                }
                name => visible_token(maker) == Some(name),
            });
        let mut alternatives: Vec<ExprId> = makers
            .map(|(_, maker)| self.use_of(&maker.name, span, rule))
            .collect();
        if name == "@tokens" {
            alternatives = self.lexer_rules(rule);
        } else if name == "EOF" {
            let item = self.push(Kind::Class(CharSet::any()), span, rule);
            alternatives = vec![self.push(
                Kind::Lookahead {
                    item,
                    negated: true,
                },
                span,
                rule,
            )];
            self.model.rules[rule].description = Some(crate::text::wording::found(""));
            self.lexer().end = Some(rule);
        }
        if alternatives.is_empty() {
            alternatives.push(self.push(Kind::Unknown, span, rule));
        }
        alternatives
    }

    fn lexer(&mut self) -> &mut Lexer {
        self.model.lexer.get_or_insert_default()
    }

    /// Lists the rules of the lexer, and gives the expressions that they need. Those belong to `holder`.
    fn lexer_rules(&mut self, holder: RuleId) -> Vec<ExprId> {
        let (first, mut modes) = (self.model.exprs.len(), vec![DEFAULT_MODE]);
        for (_, rule) in &self.vocabulary.rules {
            modes.extend((!modes.contains(&rule.mode.as_str())).then_some(rule.mode.as_str()));
        }
        for text in self.vocabulary.implicit.clone() {
            let folds = self.vocabulary.ignores_case;
            let token = self.push(literal(text, folds), Span::at(0), holder);
            let spelt = self.in_a_token(text, folds, Span::at(0), holder);
            let pattern = self.push(spelt, Span::at(0), holder);
            self.lexer().rules.push(LexerRule {
                pattern,
                ..plain_rule(token)
            });
        }
        for (file, rule) in self.vocabulary.competing() {
            let pattern = self.use_of(&rule.name, file.joined(rule.name.span), holder);
            let outcome = match made_by(rule) {
                // `@indent` finds the ends of lines in the skipped text.
                _ if makes_any(rule, &self.vocabulary.layout) => Outcome::Skip,
                Made::Token(name) => {
                    Outcome::Token(self.use_of(name, file.joined(name.span), holder))
                }
                Made::Skip => Outcome::Skip,
                Made::More => Outcome::More,
                Made::End => Outcome::End,
            };
            let mut mode = |name: &Spanned<String>| {
                let known = modes
                    .iter()
                    .position(|&mode| mode == name.node)
                    .or(name.parse().ok().filter(|&number| number < modes.len()));
                known.unwrap_or_else(|| {
                    let (span, message) = (
                        file.joined(name.span),
                        format!("the mode {} has no rules", quoted(name)),
                    );
                    let error = Diagnostic::error("grammar::undefined_rule", message)
                        .at(span, "no such mode");
                    self.found.push(error.with_fixes(did_you_mean(
                        name,
                        span,
                        modes.iter().copied(),
                    )));
                    0
                })
            };
            let changes = rule.commands.iter().filter_map(|command| match command {
                Command::Mode(name) => Some(ModeChange::Set(mode(name))),
                Command::PushMode(name) => Some(ModeChange::Push(mode(name))),
                Command::PopMode => Some(ModeChange::Pop),
                _ => None,
            });
            let (changes, mode) = (
                changes.collect(),
                modes
                    .iter()
                    .position(|&mode| mode == rule.mode)
                    .unwrap_or(0),
            );
            self.lexer().rules.push(LexerRule {
                pattern,
                mode,
                outcome,
                channel: channel(rule),
                changes,
            });
        }
        self.lexer().modes = modes.len();
        (first..self.model.exprs.len()).collect()
    }

    /// Runs once every rule is defined.
    pub fn finish_lexer(&mut self) {
        let Some(scope) = self.vocabulary.scope else {
            return;
        };
        let aliases = self
            .vocabulary
            .aliases
            .iter()
            .filter_map(|(&text, name)| Some((text.to_owned(), self.known(scope, name)?)));
        self.lexer().aliases = aliases.collect();
        self.narrow_to_alternatives(scope);
        self.record_code(scope);
    }

    /// The rule that a lexer rule defines, unless another file has replaced it or added to it.
    fn as_written(&self, scope: ScopeId, file: &File, rule: &ast::LexerRule) -> Option<RuleId> {
        let last = self.scopes[scope].definitions(&rule.name).last()?;
        self.known(scope, &rule.name)
            .filter(|&id| std::ptr::eq(last.file, file) && !self.model.is_layout(id))
    }

    /// Lets each lexer rule that is about one alternative match only that.
    fn narrow_to_alternatives(&mut self, scope: ScopeId) {
        let first = self.vocabulary.implicit.len();
        for (index, (file, rule)) in self.vocabulary.competing().enumerate() {
            if let Some(alternative) = rule.alternative
                && let Some(id) = self.as_written(scope, file, rule)
                && let Some(&part) = (self.model.kind(self.model.body(id)).parts()).get(alternative)
            {
                self.lexer().rules[first + index].pattern = part;
            }
        }
    }

    fn record_code(&mut self, scope: ScopeId) {
        let mut guarded = Vec::new();
        let mut ignored_code = FxHashMap::default();
        for &(file, rule) in &self.vocabulary.rules {
            let Some(id) = self.as_written(scope, file, rule) else {
                continue;
            };
            ignored_code.extend(rule.ignored_code.map(|span| (id, file.joined(span))));
            for part in rule.guarded.iter().map(|&part| file.joined(part)) {
                guarded.extend(self.model.rules[id].exprs.clone().filter(|&expr| {
                    let span = self.model.exprs[expr].span;
                    part.start <= span.start && span.end <= part.end
                }));
            }
        }
        for name in &self.vocabulary.declared {
            let unmade = (self.known(scope, name))
                .filter(|&id| matches!(self.model.kind(self.model.body(id)), Kind::Unknown));
            ignored_code.extend(unmade.map(|id| (id, self.model.rules[id].name_span)));
        }
        guarded.sort_unstable();
        guarded.dedup();
        self.lexer().guarded = guarded;
        self.lexer().ignored_code = ignored_code;
    }

    /// Expands ANTLR's `.` or `~` in a parser rule into a choice of all visible tokens except `excluded`.
    pub fn any_token_but(
        &mut self,
        excluded: &[Spanned<Expression>],
        span: Span,
        user: RuleId,
    ) -> Kind {
        if self.model.exprs.len() > MAX_EXPRESSIONS {
            let message = format!(
                "with each `.` and `~` spelt out, the grammar has more than {MAX_EXPRESSIONS} parts"
            );
            self.found
                .push(Diagnostic::error("grammar::limit", message).at(span, "one too many"));
            return Kind::Unknown;
        }
        let (mut names, mut texts) = (FxHashSet::default(), FxHashSet::default());
        for part in excluded {
            match &part.node {
                Expression::Name(name) => _ = names.insert(name.as_str()),
                Expression::Text(text)
                    if let Some(&name) = self.vocabulary.aliases.get(text.value.as_str()) =>
                {
                    _ = names.insert(name)
                }
                Expression::Text(text) => _ = texts.insert(text.value.as_str()),
                _ => {}
            }
        }
        let mut alternatives = Vec::new();
        for text in self
            .vocabulary
            .implicit
            .clone()
            .into_iter()
            .filter(|text| !texts.contains(text))
        {
            alternatives.push(self.push(literal(text, self.vocabulary.ignores_case), span, user));
        }
        for name in self
            .vocabulary
            .competing()
            .filter_map(|(_, rule)| visible_token(rule))
            .chain(self.vocabulary.layout.clone())
            .filter(|name| names.insert(name))
        {
            alternatives.push(self.use_of(name, span, user));
        }
        if alternatives.is_empty() {
            Kind::Unknown
        } else {
            Kind::Choice(alternatives)
        }
    }

    /// A string of ANTLR. In a parser rule it only names a token.
    pub fn text_of_antlr(&mut self, text: &str, folds: bool, span: Span, user: RuleId) -> Kind {
        match is_token_name(&self.model.rules[user].name) {
            true => self.in_a_token(text, folds, span, user),
            false => literal(text, folds),
        }
    }

    /// What a string matches. ANTLR folds the case of all letters, and not only of those in ASCII.
    fn in_a_token(&mut self, text: &str, folds: bool, span: Span, user: RuleId) -> Kind {
        let cases = |c: char| both_cases(&(c.into()..=c.into()));
        if !folds || text.chars().all(|c| c.is_ascii() || cases(c).is_empty()) {
            return literal(text, folds);
        }
        let class = |c: char| {
            Kind::Class(CharSet::from_ranges(
                cases(c).into_iter().chain([c.into()..=c.into()]),
            ))
        };
        Kind::Sequence(
            text.chars()
                .map(|c| self.push(class(c), span, user))
                .collect(),
        )
    }
}

fn literal(text: &str, folds: bool) -> Kind {
    if text.is_empty() {
        return Kind::Sequence(Vec::new());
    }
    Kind::Literal(Literal {
        text: text.to_owned(),
        folds: folds && text.contains(|c: char| c.is_ascii_alphabetic()),
        words: false,
    })
}

/// A rule that makes the token that it matches, in the first mode.
pub(super) fn plain_rule(pattern: ExprId) -> LexerRule {
    LexerRule {
        pattern,
        mode: 0,
        outcome: Outcome::Token(pattern),
        channel: None,
        changes: Vec::new(),
    }
}
