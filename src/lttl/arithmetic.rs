//! Suggesting `add(a, b)`, `sub(a, b)` or `mul(a, b)` for a formula that is written as `a + b`,
//! `a - b` or `a * b`. In LTTL, those operators mean something else.

use std::collections::HashMap;

use super::ast::{Atom, Case, Edit, Item, Needle, Operand, Term};
use super::marks::{first_operand, is_operand, last_operand};
use crate::host::{Callee, Host, Kind};
use crate::text::number::decimal;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// A longer expression gets no offer. Each level of nesting copies its whole text into its own fix,
/// which would otherwise be quadratic.
const LONGEST_OFFER: usize = 400;

/// A call to write in place of an operator.
#[derive(Clone, Debug)]
pub(super) struct Offer {
    fix: Fix,
    /// Whether every operand is known to be a number. A text variable, such as a field of a file,
    /// might not be one.
    is_certain: bool,
}

impl Offer {
    /// Adds the offer to a diagnostic about the operator, or about a bare number beside it.
    pub fn amend(&self, mut found: Diagnostic) -> Diagnostic {
        if found.code() == "lttl::mark_as_operator" && !self.is_certain {
            let help = format!("{}\n{}", self.fix.message, found.help().unwrap_or_default());
            let others = found.fixes().to_vec();
            found.clear_fixes();
            return (found.with_help(help).with_fix(self.fix.clone())).with_fixes(others);
        }
        let help = match found.help().filter(|_| found.code() == "lttl::likely_slip") {
            Some(other_reading) => format!("{}\n{other_reading}", self.fix.message),
            None => self.fix.message.clone(),
        };
        found.clear_fixes();
        found.with_help(help).with_fix(self.fix.clone())
    }
}

/// Finds the offers of one formula.
pub(super) struct Offers<'a, K> {
    text: &'a str,
    host: &'a Host<K>,
    /// The offers, keyed by the span that a diagnostic would label: a case mark, a replacement or a
    /// bare number.
    found: HashMap<Span, Offer>,
}

/// A part of a sum or a product, as an argument.
struct Argument {
    text: String,
    is_certain: bool,
    /// The operators and bare numbers in it.
    places: Vec<Span>,
}

impl<'a, K> Offers<'a, K> {
    pub fn new(text: &'a str, host: &'a Host<K>) -> Self {
        Self {
            text,
            host,
            found: HashMap::new(),
        }
    }

    pub fn at(&self, span: Span) -> Option<&Offer> {
        self.found.get(&span)
    }

    /// Records an offer for `a * b`, unless it is part of a sum that already has one.
    pub fn note_product(&mut self, operand: &Operand, span: Span) {
        if operand.term.mark.is_none()
            && !operand.edits.is_empty()
            && span.len() <= LONGEST_OFFER
            && let Some(product) = self.product(operand)
        {
            self.note(product, span);
        }
    }

    /// Records an offer for each `a + b - c`, which the parser reads as an item followed by items
    /// with case marks.
    pub fn note_sums(&mut self, items: &[Spanned<Item>]) {
        let mut run = Vec::new();
        for item in items {
            let marked = first_operand(item).filter(|operand| operand.term.mark.is_some());
            run.extend(marked);
            if marked.is_none() || !is_operand(item) {
                self.note_sum(&run);
                run = Vec::from_iter(last_operand(item));
            }
        }
        self.note_sum(&run);
    }

    fn note_sum(&mut self, run: &[Spanned<&Operand>]) {
        if let [first, .., last] = run
            && let span = first.span.to(last.span)
            && span.len() <= LONGEST_OFFER
            && first.term.mark.is_none()
            && let Some(sum) = self.sum(run)
        {
            self.note(sum, span);
        }
    }

    fn note(&mut self, call: Argument, span: Span) {
        let message = format!("to calculate, write {}", quoted(&call.text));
        let offer = Offer {
            fix: Fix::guess(message, span, call.text),
            is_certain: call.is_certain,
        };
        for place in call.places {
            self.found.entry(place).or_insert_with(|| offer.clone());
        }
    }

    fn sum(&self, run: &[Spanned<&Operand>]) -> Option<Argument> {
        let mut sum = self.product(&run[0])?;
        for operand in &run[1..] {
            let mark = operand.term.mark?;
            let function = match mark.node {
                Case::Sensitive => "add",
                Case::Insensitive => "sub",
            };
            sum = self.call(function, vec![sum, self.product(operand)?])?;
            sum.places.push(mark.span);
        }
        Some(sum)
    }

    /// The operand without its mark, if it is one factor or several.
    fn product(&self, operand: &Operand) -> Option<Argument> {
        let first = self.factor(&operand.term)?;
        if operand.edits.is_empty() {
            return Some(first);
        }
        let mut factors = vec![first];
        for edit in &operand.edits {
            let Edit::Replace(replace) = &edit.node else {
                return None;
            };
            let Needle::Term(find) = &replace.find.node else {
                return None;
            };
            for term in std::iter::once(find).chain(replace.replacement.as_deref()) {
                factors.push(self.factor(term).filter(|_| term.mark.is_none())?);
            }
        }
        let mut product = self.call("mul", factors)?;
        let operators = operand.edits.iter().map(|edit| edit.span);
        product.places.extend(operators);
        Some(product)
    }

    /// The term, if it can be a number.
    fn factor(&self, term: &Term) -> Option<Argument> {
        let (span, mut places) = (term.atom.span, Vec::new());
        let written = self.text.get(span.range())?;
        let is_certain = match &term.atom.node {
            Atom::Constant(constant) => decimal(&constant.text).map(|_| true)?,
            Atom::Variable(name) => match self.host.declared(name).map(|variable| &variable.kind) {
                Some(Kind::Number) => true,
                Some(Kind::Untyped | Kind::Text) | None => false,
                Some(_) => return None,
            },
            Atom::Call(call) => self.host.callee(&call.name)?.is_numeric().then_some(true)?,
            Atom::Group(_) => false,
            Atom::Decimal(_) | Atom::Missing => {
                places.push(span);
                decimal(written).map(|_| true)?
            }
        };
        Some(Argument {
            text: written.to_owned(),
            is_certain,
            places,
        })
    }

    /// Builds the call of `function`. Returns `None` if the host has replaced that function, since
    /// it may then do something else.
    fn call(&self, function: &str, arguments: Vec<Argument>) -> Option<Argument> {
        let texts: Vec<_> = arguments.iter().map(|argument| &*argument.text).collect();
        matches!(self.host.callee(function), Some(Callee::Calculation(_))).then_some(Argument {
            text: format!("{function}({})", texts.join(", ")),
            is_certain: arguments.iter().all(|argument| argument.is_certain),
            places: arguments.into_iter().flat_map(|part| part.places).collect(),
        })
    }
}
