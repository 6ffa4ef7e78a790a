//! Which template a name stands for, seen from one of them.

use std::sync::Arc;

use crate::Span;
use crate::ide::{Node, Occurrence};
use crate::lust::functions::Functions;
use crate::lust::names::{Names, ROOT, Scope};

/// The context for resolving names in one template: all template names, its own scope and the
/// functions.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub names: Arc<Names>,
    pub scope: Scope,
    pub functions: Functions,
}

impl Place {
    /// The template itself may be one of `siblings`.
    pub fn new<'a>(name: &'a str, siblings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut all: Vec<&str> = siblings.into_iter().collect();
        if !all.contains(&name) {
            all.push(name);
        }
        Self::among(name, Arc::new(Names::new(all)))
    }

    pub fn among(name: &str, names: Arc<Names>) -> Self {
        let mut place = Self {
            names,
            scope: ROOT,
            functions: Functions::default(),
        };
        place.move_to(name);
        place
    }

    /// Resolves names from the template `name` from now on.
    pub fn move_to(&mut self, name: &str) {
        let known = match name {
            "" => Some(ROOT),
            _ => self.names.places(ROOT, name).next(),
        };
        self.scope = known.unwrap_or_else(|| Arc::make_mut(&mut self.names).add(name));
    }

    pub fn occurrences(&self, tree: &Node, text: &str) -> Vec<Occurrence> {
        tree.descendants()
            .filter(|node| node.rule == "Body")
            .flat_map(|body| self.resolved(body, text))
            .collect()
    }

    /// The parts of a `Body` node up to its first dynamic one, each with the full name that it stands for.
    pub fn resolved(&self, body: &Node, text: &str) -> Vec<Occurrence> {
        let parts: Vec<Span> = body
            .children
            .iter()
            .take_while(|part| part.children.is_empty())
            .map(|part| part.span)
            .collect();
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else {
            return Vec::new();
        };
        let (written, is_whole) = (
            &text[first.to(*last).range()],
            parts.len() == body.children.len(),
        );
        let scope = if first.start > body.span.start {
            ROOT
        } else {
            self.scope
        };
        let fits = |&place: &Scope| {
            if is_whole {
                self.names.template(place).is_some()
            } else {
                self.names.children(place).next().is_some()
            }
        };
        let full = match self.names.places(scope, written).find(fits) {
            Some(place) => self.names.full_name(place),
            None if is_whole
                && self
                    .functions
                    .find(written)
                    .is_some_and(|function| !function.needs_brackets()) =>
            {
                return Vec::new();
            }
            None => written.to_owned(),
        };
        // Each occurrence stores its full name, so without a cap a very long name would take
        // quadratic space.
        let named = parts.iter().take(crate::syntax::MAX_DEPTH);
        named
            .map(|&part| Occurrence::new(&full[..full.len() - (last.end - part.end)], part, false))
            .collect()
    }
}
