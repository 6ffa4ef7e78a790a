//! What the targets share. Each takes a text, which a NUL cuts into a source and its input.

pub mod grammars;
pub mod languages;

use parsling::Span;
use parsling::host::{Host, Limits, Variable};
use parsling::ide::Language;

pub fn halves(text: &str) -> (&str, &str) {
    text.split_once('\0').unwrap_or((text, ""))
}

pub fn host() -> Host<usize> {
    Host::columns(["a", "b"])
        .variable(Variable::number("n", 0))
        .variable(Variable::boolean("z", 1))
        .variable(Variable::enumeration("e", 1, ["x", "y"]))
}

pub fn host_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_output, limits.max_steps) = (10_000, 100_000);
    limits
}

/// Asks all that an editor would. Every span must lie on whole characters of the text, and within its parent.
pub fn edit(language: &dyn Language, text: &str) {
    let sound = |span: Span| assert!(text.get(span.range()).is_some(), "{span:?}");
    for found in language.diagnostics(text) {
        found
            .labels()
            .iter()
            .filter(|label| label.source.is_none())
            .for_each(|label| sound(label.span));
        found.fixes().iter().for_each(|fix| sound(fix.span));
    }
    for node in language.tree(text).descendants() {
        sound(node.span);
        assert!(
            node.children
                .iter()
                .all(|child| node.span.to(child.span) == node.span),
            "{node:?}"
        );
    }
    let highlights = language.highlights(text);
    highlights
        .iter()
        .for_each(|highlight| sound(highlight.span));
    assert!(
        highlights
            .windows(2)
            .all(|pair| pair[0].span.end <= pair[1].span.start)
    );
    language
        .occurrences(text)
        .iter()
        .for_each(|found| sound(found.span));
    language
        .symbols(text)
        .iter()
        .for_each(|found| sound(found.span));
    language
        .completions(text, text.len() / 2)
        .iter()
        .for_each(|found| sound(found.span));
    language
        .hover(text, text.len() / 2)
        .iter()
        .for_each(|found| sound(found.span));
}
