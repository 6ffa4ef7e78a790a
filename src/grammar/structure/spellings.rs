//! The tokens that are always written the same way, such as keywords and operators.

use rustc_hash::FxHashSet;

use crate::grammar::Node;
use crate::grammar::model::{ExprId, Kind, Model};

/// A keyword is spelt out through no more rules than this.
const MAX_DEPTH: usize = 8;
const MAX_BYTES: usize = 64;

#[derive(Debug)]
pub(in crate::grammar) struct Spellings {
    /// By lexical rule. One that ignores letter case is in lower case.
    of_rules: Vec<Option<Box<str>>>,
    exact: FxHashSet<Box<str>>,
    /// Those that ignore letter case, in lower case.
    folded: FxHashSet<Box<str>>,
}

#[derive(Default)]
struct Spelling {
    text: String,
    folds: bool,
}

impl Spelling {
    fn of(model: &Model, expr: ExprId) -> Option<Self> {
        let mut spelling = Self::default();
        spelling.add(model, expr, MAX_DEPTH)?;
        if spelling.folds {
            spelling.text.make_ascii_lowercase();
        }
        Some(spelling).filter(|spelling| !spelling.text.is_empty())
    }

    fn add(&mut self, model: &Model, expr: ExprId, depth: usize) -> Option<()> {
        let depth = depth
            .checked_sub(1)
            .filter(|_| self.text.len() < MAX_BYTES)?;
        match model.kind(expr) {
            Kind::Literal(literal) => {
                self.text += &literal.text;
                self.folds |= literal.folds;
            }
            // Many grammars spell a keyword with a rule for each letter, as in `S E L E C T`.
            _ if let Some(set) = &model.facts.set[expr] => {
                let letters: Vec<_> = set.chars().take(3).collect();
                let first = *letters.first()?;
                letters
                    .iter()
                    .all(|own| own.eq_ignore_ascii_case(&first))
                    .then_some(())?;
                self.text.push(first);
                self.folds |= letters.len() > 1;
            }
            Kind::Rule(rule) => self.add(model, model.body(*rule), depth)?,
            Kind::Sequence(parts) => parts
                .iter()
                .try_for_each(|&part| self.add(model, part, depth))?,
            Kind::Lookahead { .. } => {}
            _ => return None,
        }
        Some(())
    }
}

impl Spellings {
    pub fn new(model: &Model) -> Self {
        let mut spellings = Self {
            of_rules: vec![None; model.rules.len()],
            exact: FxHashSet::default(),
            folded: FxHashSet::default(),
        };
        let is_literal =
            |&expr: &ExprId| model.skip.is_none() && matches!(model.kind(expr), Kind::Literal(_));
        let without_lexer = (0..model.exprs.len()).filter(is_literal);
        for expr in model.tokens.iter().copied().chain(without_lexer) {
            let Some(Spelling { text, folds }) = Spelling::of(model, expr) else {
                continue;
            };
            if let Kind::Rule(rule) = *model.kind(expr) {
                spellings.of_rules[rule] = Some(text.as_str().into());
            }
            let set = if folds {
                &mut spellings.folded
            } else {
                &mut spellings.exact
            };
            set.insert(text.into());
        }
        spellings
    }

    /// The text of a literal, or of the use of a token that is always the same.
    pub fn of_expr<'a>(&'a self, model: &'a Model, expr: ExprId) -> Option<&'a str> {
        match model.kind(expr) {
            Kind::Literal(literal) => Some(&literal.text),
            Kind::Rule(rule) => self.of_rules[*rule].as_deref(),
            _ => None,
        }
    }

    /// Whether the grammar spells this token out.
    pub fn is_fixed(&self, leaf: Node<'_, '_>) -> bool {
        let is_spelt =
            |rule: usize| !leaf.model().rules[rule].lexical || self.of_rules[rule].is_some();
        leaf.rule_id().is_none_or(is_spelt)
    }

    /// Whether this token is a keyword that ignores letter case.
    pub fn folds(&self, leaf: Node<'_, '_>) -> bool {
        !self.folded.is_empty()
            && self.is_fixed(leaf)
            && self
                .folded
                .contains(leaf.text().to_ascii_lowercase().as_str())
    }

    pub fn contains(&self, text: &str) -> bool {
        self.exact.contains(text) || self.folded.contains(text.to_ascii_lowercase().as_str())
    }

    pub fn folded(&self) -> impl Iterator<Item = &str> {
        self.folded.iter().map(AsRef::as_ref)
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.exact.iter().map(AsRef::as_ref).chain(self.folded())
    }
}
