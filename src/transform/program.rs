//! A common interface to the two languages that turn a record into text.

use crate::host::doubts::Doubts;
use crate::host::{Context, Host, Limits, Value};
use crate::records::Records;
use crate::{Diagnostic, Error, Source, Spanned, brace, lttl};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Lttl,
    Brace,
}

impl Language {
    /// The variables that a source names, even a broken one, each with its first use.
    pub(super) fn variable_names(self, text: &str) -> Vec<Spanned<String>> {
        match self {
            Self::Lttl => lttl::variable_names(text),
            Self::Brace => brace::variable_names(text),
        }
    }

    /// A variable's name as a source writes it.
    pub(super) fn spelled(self, name: &str) -> String {
        match self {
            Self::Lttl => lttl::spelled(name),
            Self::Brace => name.to_owned(),
        }
    }

    pub(super) fn compile(
        self,
        source: &Source,
        host: &Host<Key>,
        limits: Limits,
    ) -> Result<Program, Error> {
        Ok(match self {
            Self::Lttl => Program::Lttl(lttl::compile(source, host)?.with_limits(limits)),
            Self::Brace => Program::Brace(brace::compile(source, host)?.with_limits(limits)),
        })
    }
}

pub(super) enum Program {
    Lttl(lttl::Formula<Key>),
    Brace(brace::Template<Key>),
}

impl Program {
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Self::Lttl(formula) => formula.warnings(),
            Self::Brace(template) => template.warnings(),
        }
    }

    pub fn with_limits(&self, limits: Limits) -> Self {
        match self {
            Self::Lttl(formula) => Self::Lttl(formula.clone().with_limits(limits)),
            Self::Brace(template) => Self::Brace(template.clone().with_limits(limits)),
        }
    }

    #[inline]
    pub fn render_into(
        &self,
        values: &Values<'_>,
        out: &mut String,
        doubts: &mut Doubts,
    ) -> Result<(), Error> {
        match self {
            Self::Lttl(formula) => formula.render_noting(values, out, Some(doubts)),
            Self::Brace(template) => template.render_noting(values, out, Some(doubts)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Key {
    /// An index into the values that the user gave.
    Given(usize),
    /// An index into the fields of the current record.
    Field(usize),
}

pub(super) struct Values<'a> {
    pub given: &'a [Value<'static>],
    pub records: Option<&'a Records>,
}

impl Context<Key> for Values<'_> {
    #[inline]
    fn value(&self, key: &Key) -> Value<'_> {
        match *key {
            Key::Given(index) => match &self.given[index] {
                Value::Text(text) => text.as_ref().into(),
                Value::Boolean(holds) => (*holds).into(),
            },
            Key::Field(field) => match self.records {
                Some(records) => records.value(field),
                None => Value::default(),
            },
        }
    }
}
