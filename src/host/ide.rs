//! What an editor shows of a host's declarations, and of a sample record.

use std::fmt;
use std::sync::Arc;

use super::function::arity_in_words;
use super::{Callee, Context, Host, Limits, Variable};
use crate::ide::{Completion, Highlight, Hover, Occurrence};
use crate::text::fold::folded;
use crate::text::wording::quoted;
use crate::{Error, Span};

/// A record to try a source on while it is written.
#[derive(Clone)]
pub(crate) struct Sample<K>(pub Arc<dyn Context<K> + Send + Sync>);

impl<K> fmt::Debug for Sample<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Sample")
    }
}

/// Limits low enough that evaluating the sample does not delay a hover.
pub(crate) const SAMPLE_LIMITS: Limits = Limits {
    max_output: 1 << 20,
    max_steps: 10_000_000,
};

fn about<K>(variable: &Variable<K>) -> String {
    format!("{}: {:?}", variable.names.join(", "), variable.kind)
}

fn signature(callee: &Callee) -> String {
    format!("{}: {}", callee.name(), arity_in_words(&callee.arity()))
}

/// A completion that replaces `span`, for every name and synonym of every variable.
pub(crate) fn variable_offers<K>(host: &Host<K>, span: Span) -> impl Iterator<Item = Completion> {
    host.names().map(move |(name, variable)| {
        let detail = if variable.doc.is_empty() {
            about(variable)
        } else {
            variable.doc.clone()
        };
        Completion::new(name, span, Highlight::Variable, detail)
    })
}

/// A completion that replaces `span`, for every function.
pub(crate) fn function_offers<K>(host: &Host<K>, span: Span) -> impl Iterator<Item = Completion> {
    host.callees()
        .map(move |callee| Completion::new(callee.name(), span, Highlight::Function, callee.doc()))
}

/// A use of a variable, under its main name.
pub(crate) fn occurrence<K>(host: &Host<K>, name: &str, span: Span) -> Occurrence {
    Occurrence::new(
        host.declared(name)
            .map_or_else(|| folded(name), |variable| variable.names[0].clone()),
        span,
        false,
    )
}

pub(crate) fn variable_hover<K>(host: &Host<K>, name: &str, span: Span) -> Option<Hover> {
    host.declared(name)
        .map(|variable| Hover::new(span, about(variable), &variable.doc))
}

pub(crate) fn function_hover<K>(host: &Host<K>, name: &str, span: Span) -> Option<Hover> {
    host.callee(name)
        .map(|callee| Hover::new(span, signature(&callee), callee.doc()))
}

/// Adds to `hover` what the hovered part and the whole source evaluate to on the sample record.
pub(crate) fn with_results(
    hover: Option<Hover>,
    span: Span,
    [part, whole]: [Result<String, Error>; 2],
) -> Option<Hover> {
    let shown = |text: &str| {
        if text.is_empty() {
            "nothing".to_owned()
        } else {
            quoted(text)
        }
    };
    let results = match (part, whole) {
        (Ok(part), Ok(whole)) if part != whole => {
            format!(
                "On the sample: {}. The whole gives {}.",
                shown(&part),
                shown(&whole)
            )
        }
        (Ok(only), _) | (_, Ok(only)) => format!("On the sample: {}.", shown(&only)),
        _ => return hover,
    };
    let mut hover = hover.unwrap_or_else(|| Hover::new(span, "", ""));
    hover.text = format!("{}\n{results}", hover.text).trim_start().to_owned();
    Some(hover)
}
