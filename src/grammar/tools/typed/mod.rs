//! What generated code and its generator must agree on: which parts of a grammar make typed nodes, and which
//! events the engine reports for them.

mod loops;

use std::hash::{Hash, Hasher};
use std::io;
use std::path::Path;
use std::sync::Arc;

use crate::grammar::engine::{Choices, Detail, Event, Events, View};
use crate::grammar::model::graph::reached;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::grammar::{Grammar, Options};
use crate::text::paths::normalized;
use crate::{Error, Source};

#[derive(Debug)]
pub(crate) struct Typed {
    /// The grammar as it was written, which finds and words the errors.
    pub grammar: Grammar,
    /// The same rules and tokens, in the shape of the types. Its start is that of the generated parser.
    pub model: Arc<Model>,
    /// By rule: whether it gives just its text. With tokens, the lexical rules do.
    pub is_text: Vec<bool>,
    /// By expression: whether a match tells nothing besides its span, as with literals and white space.
    pub is_plain: Vec<bool>,
    /// By expression: whether it gives a span or a text, so that nothing within it is of interest.
    pub is_leaf: Vec<bool>,
}

/// Compiles the first of these paths and texts, which may import the others.
pub(crate) fn compile_files(files: &[(&str, &str)], options: &Options) -> Result<Grammar, Error> {
    let read = |path: &Path| {
        let path = normalized(path);
        let found = files
            .iter()
            .filter(|(own, _)| path.ends_with(normalized(own.as_ref())));
        let (name, text) = found
            .max_by_key(|(own, _)| own.len())
            .ok_or(io::ErrorKind::NotFound)?;
        Ok(Source::new(*name, *text))
    };
    let (name, text) = files.first().copied().unwrap_or_default();
    crate::grammar::compile_with(Source::new(name, text), options, read)
}

impl Typed {
    /// `starts` has the start rule, and then the further ones.
    pub fn new(grammar: Grammar, starts: &[RuleId]) -> Self {
        let is_text = text_rules(&grammar.model, starts);
        let mut model = Model::clone(&grammar.model);
        model.start = starts[0];
        loops::reshape(&mut model, &is_text);
        let is_plain = plain_parts(&model, &is_text);
        let is_leaf = |expr: ExprId| match *model.kind(expr) {
            Kind::Class(_) | Kind::Unknown => true,
            Kind::Rule(rule) if is_text[rule] => true,
            _ => is_plain[expr] || is_spelled(&model, expr),
        };
        Self {
            grammar: grammar.without_rule_labels(),
            is_leaf: (0..model.exprs.len()).map(is_leaf).collect(),
            is_text,
            is_plain,
            model: Arc::new(model),
        }
    }

    /// The view whose events a generated parser reads.
    pub fn view(&self) -> View {
        let detail = Detail {
            leaves: self.is_text.clone(),
            choices: Choices::Taken,
            measured: Some(self.is_leaf.clone()),
            ..Detail::default()
        };
        self.grammar.usual_view().sibling(&self.model, detail)
    }

    /// A number that changes with the events, by which code from another version of the generator is noticed.
    pub fn fingerprint(&self) -> u32 {
        // Hashing only bytes keeps the number the same on the machine that generates and the one that runs.
        let mut hasher = Fnv(0x811C_9DC5);
        for (rule, is_text) in self.model.rules.iter().zip(&self.is_text) {
            hasher.write(rule.name.as_bytes());
            is_text.hash(&mut hasher);
            for expr in self.model.within(rule.body()).filter(|_| !is_text) {
                (
                    self.is_leaf[expr],
                    self.model.kind(expr).parts().len() as u8,
                )
                    .hash(&mut hasher);
            }
        }
        hasher.0
    }
}

struct Fnv(u32);

impl Hasher for Fnv {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

/// The events as numbers, in the order in which a generated parser asks for them: the branch of each choice
/// and repetition, and the index of the symbol after each leaf.
pub(crate) fn decisions(events: &Events) -> Vec<u32> {
    let mut decisions = Vec::with_capacity(events.estimate());
    events.replay(|at, event| match event {
        Event::Choose { branch, .. } => decisions.push(branch),
        Event::Measured => decisions.push(at),
        _ => {}
    });
    decisions
}

fn text_rules(model: &Model, starts: &[RuleId]) -> Vec<bool> {
    let is_leaf = |rule: RuleId| rule != starts[0] && model.facts.leaf[rule];
    // A rule that only texts use needs no type.
    let is_shown = reached(model.rules.len(), starts.iter().copied(), |rule| {
        (!is_leaf(rule))
            .then(|| model.mentions(rule))
            .into_iter()
            .flatten()
    });
    (0..model.rules.len())
        .map(|rule| is_leaf(rule) || !is_shown[rule])
        .collect()
}

fn plain_parts(model: &Model, is_text: &[bool]) -> Vec<bool> {
    let is_unlabelled = |expr: ExprId| model.exprs[expr].field.is_none();
    let has_labels: Vec<bool> = (model.rules.iter())
        .map(|rule| !rule.exprs.clone().all(is_unlabelled))
        .collect();
    let end_of_text = model.lexer.as_ref().and_then(|lexer| lexer.end);
    model.solve(false, |expr, known| {
        let is_fixed = |part: ExprId| known[part] && is_unlabelled(part);
        let is_blank =
            model.facts.blank[expr] && model.facts.shortest[expr] != crate::grammar::model::NEVER;
        match *model.kind(expr) {
            Kind::Literal(_) | Kind::Lookahead { .. } => true,
            Kind::Rule(rule) if model.is_layout(rule) || end_of_text == Some(rule) => true,
            // A rule that the user has made lexical stays in the tree, even if its text is always the same.
            Kind::Rule(rule) if model.rules[rule].lexical || rule == model.start => false,
            Kind::Rule(rule) => is_fixed(model.body(rule)) || (is_blank && is_text[rule]),
            Kind::Sequence(ref parts) if parts.iter().all(|&part| is_fixed(part)) => true,
            _ if is_spelled(model, expr) => is_blank,
            // In a rule with labels, an unlabelled `','?` is taken not to matter, or its author would have
            // labelled it.
            Kind::Repeat { item, .. } => {
                is_fixed(item) && (is_blank || has_labels[model.exprs[expr].rule])
            }
            _ => false,
        }
    })
}

/// Whether it is a labelled group such as `name:([a-z]+)`, whose single characters are of no interest.
fn is_spelled(model: &Model, group: ExprId) -> bool {
    let is_character = |part: ExprId| match model.kind(part) {
        Kind::Class(_) | Kind::Rule(_) => Some(model.facts.set[part].is_some()),
        _ => None,
    };
    let mut characters = model.within(group).filter_map(is_character).peekable();
    model.exprs[group].field.is_some()
        && !model.reads_tokens(model.exprs[group].rule)
        && (model.kind(group).parts().iter()).all(|&part| !model.facts.has_names[part])
        && is_character(group).is_none()
        && characters.peek().is_some()
        && characters.all(|is_one| is_one)
}
