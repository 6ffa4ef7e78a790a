//! Whether every text that one expression matches is matched by another.
//!
//! For context-free grammars that cannot be decided, so the answer is "surely" or "not known". Each
//! expression becomes a regular one, in which a recursive rule is an *opaque* symbol: one that is
//! equal only to itself. What holds with such symbols holds whatever texts they stand for.
//!
//! The test uses Brzozowski's derivatives. The derivative of an expression by a symbol matches what
//! may follow that symbol. Both sides are derived in step, in search of a text that only one matches.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::model::{CharSet, ExprId, Kind, Model};

/// Symbols from here on are not characters, but stand for tokens and for opaque expressions.
const FIRST_OPAQUE: u32 = 0x11_0000;
/// The work for all questions about one grammar. Past it, nothing more is known.
const MAX_STEPS: usize = 400_000;
const MAX_DEPTH: usize = 60;
/// A repeat with a larger count is opaque.
const MAX_COPIES: u32 = 32;

/// An index into [`Inclusion::terms`]. Equal terms have equal ids.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct TermId(usize);

const NOTHING: TermId = TermId(0);
const EMPTY: TermId = TermId(1);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    /// It matches no text at all.
    Nothing,
    /// It matches the empty text.
    Empty,
    OneOf(CharSet),
    Then(TermId, TermId),
    /// Sorted and flat, so that deriving again and again meets the same terms.
    Either(Vec<TermId>),
    Star(TermId),
    Without(TermId, TermId),
}

struct Known {
    term: Term,
    is_nullable: bool,
    has_opaque: bool,
}

/// What the symbols of an expression are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SymbolKind {
    Characters,
    Tokens,
}

pub(super) struct Inclusion<'a> {
    model: &'a Model,
    shapes: &'a [usize],
    terms: Vec<Known>,
    ids: FxHashMap<Term, TermId>,
    translated: FxHashMap<(ExprId, SymbolKind), TermId>,
    /// For each token, the term for all the tokens whose text it also matches.
    token_terms: FxHashMap<usize, TermId>,
    derivatives: FxHashMap<(TermId, u32), TermId>,
    steps_left: usize,
}

impl<'a> Inclusion<'a> {
    /// `shapes` are those of [`Model::shapes`].
    pub fn new(model: &'a Model, shapes: &'a [usize]) -> Self {
        let mut inclusion = Self {
            model,
            shapes,
            terms: Vec::new(),
            ids: FxHashMap::default(),
            translated: FxHashMap::default(),
            token_terms: FxHashMap::default(),
            derivatives: FxHashMap::default(),
            steps_left: MAX_STEPS,
        };
        inclusion.intern(Term::Nothing);
        inclusion.intern(Term::Empty);
        inclusion
    }

    /// Counts one step of work, unless all is used up.
    pub fn step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }

    /// Whether `wide` surely matches all that `narrow` does. Both are parts of one rule.
    pub fn covers(&mut self, wide: ExprId, narrow: ExprId) -> bool {
        let level = match self.model.reads_tokens(self.model.exprs[wide].rule) {
            true => SymbolKind::Tokens,
            false => SymbolKind::Characters,
        };
        let (wide, narrow) = (
            self.translate(wide, level, 0),
            self.translate(narrow, level, 0),
        );
        self.includes(wide, narrow).is_some()
    }

    /// Whether every spelling of `token` surely starts with a match of `prefix` that is not empty.
    pub fn always_starts_with(&mut self, token: ExprId, prefix: ExprId) -> bool {
        let [token, prefix] =
            [token, prefix].map(|expr| self.translate(expr, SymbolKind::Characters, 0));
        let [token, prefix] = [token, prefix].map(|term| self.without(term, EMPTY));
        let any_symbol = self.intern(Term::OneOf(CharSet::from_ranges([0..=u32::MAX - 1])));
        let rest = self.intern(Term::Star(any_symbol));
        let wide = self.then(prefix, rest);
        token != NOTHING && self.includes(wide, token).is_some()
    }

    /// `Some` if the search has met every pair of derivatives, and none shows a text that `wide` lacks.
    fn includes(&mut self, wide: TermId, narrow: TermId) -> Option<()> {
        let (mut pending, mut seen) = (vec![(wide, narrow)], FxHashSet::default());
        while let Some((wide, narrow)) = pending.pop() {
            if narrow == NOTHING || narrow == wide || !seen.insert((wide, narrow)) {
                continue;
            }
            if self.terms[narrow.0].is_nullable && !self.terms[wide.0].is_nullable {
                return None;
            }
            for symbol in self.distinct_first_symbols([wide, narrow])? {
                let narrow = self.derive(narrow, symbol, 0)?;
                if narrow != NOTHING {
                    let wide = self
                        .derive(wide, symbol, 0)
                        .filter(|&wide| wide != NOTHING)?;
                    pending.push((wide, narrow));
                }
            }
        }
        Some(())
    }

    /// One representative of each range of symbols on which the two terms have the same derivatives.
    fn distinct_first_symbols(&mut self, terms: [TermId; 2]) -> Option<Vec<u32>> {
        let (mut pending, mut symbols) = (terms.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            self.step()?;
            match &self.terms[id.0].term {
                Term::Nothing | Term::Empty => {}
                Term::OneOf(set) => symbols.extend(set.bounds()),
                &Term::Then(first, rest) => {
                    pending.push(first);
                    pending.extend(self.terms[first.0].is_nullable.then_some(rest));
                }
                Term::Either(parts) => pending.extend(parts),
                &Term::Star(item) => pending.push(item),
                &Term::Without(base, excluded) => pending.extend([base, excluded]),
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        Some(symbols)
    }

    fn derive(&mut self, id: TermId, symbol: u32, depth: usize) -> Option<TermId> {
        self.step().filter(|()| depth < 4 * MAX_DEPTH)?;
        match &self.terms[id.0].term {
            Term::OneOf(set) if set.contains(symbol) => return Some(EMPTY),
            Term::Nothing | Term::Empty | Term::OneOf(_) => return Some(NOTHING),
            _ if let Some(&known) = self.derivatives.get(&(id, symbol)) => return Some(known),
            _ => {}
        }
        let term = self.terms[id.0].term.clone();
        let mut derive = |part| self.derive(part, symbol, depth + 1);
        let derivative = match term {
            Term::Then(first, rest) => {
                let started = derive(first)?;
                let mut ways = vec![self.then(started, rest)];
                if self.terms[first.0].is_nullable {
                    ways.push(self.derive(rest, symbol, depth + 1)?);
                }
                self.either(ways)
            }
            Term::Either(parts) => {
                let ways = parts.into_iter().map(derive).collect::<Option<_>>()?;
                self.either(ways)
            }
            Term::Star(item) => {
                let started = derive(item)?;
                self.then(started, id)
            }
            Term::Without(base, excluded) => {
                let (base, excluded) = (derive(base)?, derive(excluded)?);
                self.without(base, excluded)
            }
            Term::Nothing | Term::Empty | Term::OneOf(_) => NOTHING,
        };
        self.derivatives.insert((id, symbol), derivative);
        Some(derivative)
    }

    fn translate(&mut self, expr: ExprId, level: SymbolKind, depth: usize) -> TermId {
        if let Some(&known) = self.translated.get(&(expr, level)) {
            return known;
        }
        let term = self.spelt_out(expr, level, depth).unwrap_or_else(|| {
            let symbol = self.opaque_symbol(expr);
            let symbol = self.intern(Term::OneOf(CharSet::from_ranges([symbol..=symbol])));
            self.optional_if_nullable(symbol, expr)
        });
        self.translated.insert((expr, level), term);
        term
    }

    /// The symbol for the matches of `expr` that are not empty.
    fn opaque_symbol(&self, expr: ExprId) -> u32 {
        FIRST_OPAQUE + self.shapes[expr] as u32
    }

    fn optional_if_nullable(&mut self, term: TermId, expr: ExprId) -> TermId {
        match self.model.facts.nullable[expr] {
            true => self.either(vec![EMPTY, term]),
            false => term,
        }
    }

    /// The term for `expr`, unless it has to be opaque.
    fn spelt_out(&mut self, expr: ExprId, level: SymbolKind, depth: usize) -> Option<TermId> {
        let model = self.model;
        self.step()
            .filter(|()| depth < MAX_DEPTH && !model.exprs[expr].needs_threads())?;
        match (level, model.exprs[expr].token, &model.facts.set[expr]) {
            (SymbolKind::Tokens, Some(token), _) => return Some(self.token(token)),
            (SymbolKind::Characters, _, Some(set)) => {
                return Some(self.intern(Term::OneOf(set.clone())));
            }
            _ => {}
        }
        let mut translate = |&part: &ExprId| self.translate(part, level, depth + 1);
        Some(match *model.kind(expr) {
            Kind::Literal(ref literal) if !literal.words => {
                literal.text.chars().rev().fold(EMPTY, |rest, c| {
                    let first = self.intern(Term::OneOf(literal.set_of(c)));
                    self.then(first, rest)
                })
            }
            Kind::Rule(rule) if !model.facts.recursion.cyclic[rule] => translate(&model.body(rule)),
            Kind::Sequence(ref parts) => {
                let parts: Vec<_> = parts.iter().map(translate).collect();
                parts
                    .into_iter()
                    .rfold(EMPTY, |rest, part| self.then(part, rest))
            }
            Kind::Choice(ref parts) => {
                let parts = parts.iter().map(translate).collect();
                self.either(parts)
            }
            Kind::Repeat { item, min, max } if max.unwrap_or(min) <= MAX_COPIES => {
                let item = translate(&item);
                let optional = match max {
                    None => self.intern(Term::Star(item)),
                    Some(max) => (min..max).fold(EMPTY, |rest, _| {
                        let more = self.then(item, rest);
                        self.either(vec![EMPTY, more])
                    }),
                };
                (0..min).fold(optional, |rest, _| self.then(item, rest))
            }
            // Two opaque symbols may stand for the same text, so subtracting needs real characters.
            Kind::Difference(sides) => {
                let [base, excluded] = sides.each_ref().map(translate);
                let is_exact = !self.terms[base.0].has_opaque && !self.terms[excluded.0].has_opaque;
                is_exact.then(|| self.without(base, excluded))?
            }
            _ => return None,
        })
    }

    /// The term for a token. Text counts as every token that ties for it, so a rule such as `NAME` also
    /// matches each keyword that it could spell.
    fn token(&mut self, token: usize) -> TermId {
        if let Some(&known) = self.token_terms.get(&token) {
            return known;
        }
        let (model, expr) = (self.model, self.model.tokens[token]);
        let mut symbols = vec![self.opaque_symbol(expr)];
        if matches!(*model.kind(expr), Kind::Rule(rule) if !model.rules[rule].is_reserved) {
            let spelling = self.translate(expr, SymbolKind::Characters, 0);
            // Most pairs of tokens differ in their first character or their length, which is quickly seen.
            let own_text = model.spelling(token);
            for (number, &other) in model.tokens.iter().enumerate() {
                if self.step().is_none() {
                    break;
                }
                let may_include = match (own_text, model.spelling(number)) {
                    (Some(own), Some(text)) => own.eq_ignore_ascii_case(text),
                    (Some(_), None) => false,
                    (None, _) => model
                        .sample(number)
                        .and_then(|text| text.chars().next())
                        .is_none_or(|first| model.may_start_with(expr, first)),
                };
                if !may_include {
                    continue;
                }
                let other_spelling = self.translate(other, SymbolKind::Characters, 0);
                if self.includes(spelling, other_spelling).is_some() {
                    symbols.push(self.opaque_symbol(other));
                }
            }
        }
        let set = CharSet::from_ranges(symbols.into_iter().map(|symbol| symbol..=symbol));
        let term = self.intern(Term::OneOf(set));
        let term = self.optional_if_nullable(term, expr);
        self.token_terms.insert(token, term);
        term
    }

    fn then(&mut self, first: TermId, rest: TermId) -> TermId {
        match (first, rest) {
            (NOTHING, _) | (_, NOTHING) => NOTHING,
            (EMPTY, other) | (other, EMPTY) => other,
            _ => self.intern(Term::Then(first, rest)),
        }
    }

    fn either(&mut self, parts: Vec<TermId>) -> TermId {
        let mut flat = Vec::new();
        for part in parts {
            match &self.terms[part.0].term {
                Term::Nothing => {}
                Term::Either(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        self.steps_left = self.steps_left.saturating_sub(flat.len() / 8);
        match flat[..] {
            [] => NOTHING,
            [only] => only,
            _ => self.intern(Term::Either(flat)),
        }
    }

    fn without(&mut self, base: TermId, excluded: TermId) -> TermId {
        match (base, excluded) {
            (_, NOTHING) => base,
            _ if base == NOTHING || base == excluded => NOTHING,
            _ => self.intern(Term::Without(base, excluded)),
        }
    }

    fn intern(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let nullable = |id: &TermId| self.terms[id.0].is_nullable;
        let opaque = |id: &TermId| self.terms[id.0].has_opaque;
        let (is_nullable, has_opaque) = match &term {
            Term::Nothing => (false, false),
            Term::Empty => (true, false),
            Term::OneOf(set) => (
                false,
                set.bounds().last().is_some_and(|&end| end > FIRST_OPAQUE),
            ),
            Term::Then(first, rest) => (
                nullable(first) && nullable(rest),
                opaque(first) || opaque(rest),
            ),
            Term::Either(parts) => (parts.iter().any(nullable), parts.iter().any(opaque)),
            Term::Star(item) => (true, opaque(item)),
            Term::Without(base, excluded) => (
                nullable(base) && !nullable(excluded),
                opaque(base) || opaque(excluded),
            ),
        };
        let id = TermId(self.terms.len());
        self.ids.insert(term.clone(), id);
        self.terms.push(Known {
            term,
            is_nullable,
            has_opaque,
        });
        id
    }
}
