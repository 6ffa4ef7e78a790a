//! Resolving the names of one source against a host, and saying why one does not resolve.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::function::arity_in_words;
use super::{Host, Variable};
use crate::text::nearest::nearest;
use crate::text::wording::{counted, listed, quoted};
use crate::{Diagnostic, Fix, Span, Spanned};

/// Each suggestion scans all names, so only this many errors get one.
const MAX_SUGGESTIONS: usize = 200;

pub(crate) struct Resolver<'h, K> {
    pub host: &'h Host<K>,
    /// The variables in use, in the order of their first use.
    pub used: Vec<Used<K>>,
    slots: HashMap<String, usize>,
    suggestions: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Used<K> {
    pub variable: Variable<K>,
    pub first_use: Span,
}

impl<K> Used<K> {
    pub fn key(&self) -> Spanned<&K> {
        Spanned::new(&self.variable.key, self.first_use)
    }

    pub fn into_key(self) -> Spanned<K> {
        Spanned::new(self.variable.key, self.first_use)
    }
}

impl<'h, K: Clone> Resolver<'h, K> {
    pub fn new(host: &'h Host<K>) -> Self {
        Self {
            host,
            used: Vec::new(),
            slots: HashMap::new(),
            suggestions: 0,
        }
    }

    /// The variable's index in `used`, to which it is added on first use. `None` if the name is
    /// unknown.
    pub fn slot(&mut self, name: &str, span: Span) -> Option<usize> {
        let declared = self.host.declared(name);
        let main_name = declared.map_or(name, |variable| &variable.names[0]);
        if let Some(&slot) = self.slots.get(main_name) {
            return Some(slot);
        }
        let variable = declared
            .cloned()
            .or_else(|| Some(Variable::untyped(name, self.host.any_name.as_ref()?(name))))?;
        self.slots.insert(main_name.to_owned(), self.used.len());
        self.used.push(Used {
            variable,
            first_use: span,
        });
        Some(self.used.len() - 1)
    }

    fn may_suggest(&mut self) -> bool {
        self.suggestions += 1;
        self.suggestions <= MAX_SUGGESTIONS
    }

    pub fn nearest_variable(&mut self, name: &str) -> Option<&'h str> {
        self.may_suggest()
            .then(|| nearest(name, self.host.names().map(|(name, _)| name)))
            .flatten()
    }

    pub fn nearest_function(&mut self, name: &str) -> Option<String> {
        let callees: Vec<_> = self.may_suggest().then(|| self.host.callees().collect())?;
        nearest(name, callees.iter().map(super::Callee::name)).map(str::to_owned)
    }

    /// "the variables are …", each written by `spell`.
    pub fn known_variables(&self, spell: fn(&str) -> String) -> String {
        let all = &self.host.variables;
        let mut names: Vec<_> = all
            .iter()
            .take(12)
            .map(|variable| quoted(&spell(&variable.names[0])))
            .collect();
        if all.len() > names.len() {
            names.push(format!("{} more", all.len() - names.len()));
        }
        match all.len() {
            0 => "there are no variables here".to_owned(),
            1 => format!("the only variable is {}", names[0]),
            _ => format!("the variables are {}", listed(names, "and")),
        }
    }

    pub fn unknown_function(&mut self, code: &'static str, name: &str, span: Span) -> Diagnostic {
        let error = Diagnostic::error(code, format!("unknown function {}", quoted(name)))
            .at(span, "no such function");
        match self.nearest_function(name) {
            Some(near) => error.with_fix(Fix::did_you_mean(span, &near)),
            None if self.suggestions > MAX_SUGGESTIONS => error,
            None => {
                let names = self.host.callees().map(|callee| quoted(callee.name()));
                error.with_help(format!("the functions are {}", listed(names, "and")))
            }
        }
    }
}

pub(crate) fn wrong_count(
    code: &'static str,
    name: &str,
    span: Span,
    arity: &RangeInclusive<usize>,
    given: usize,
) -> Diagnostic {
    Diagnostic::error(
        code,
        format!(
            "{} takes {}, not {given}",
            quoted(name),
            arity_in_words(arity)
        ),
    )
    .at(span, format!("called with {}", counted(given, "argument")))
}
