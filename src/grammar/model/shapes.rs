//! Which expressions are written alike.

use rustc_hash::FxHashMap;

use super::{CharSet, ExprId, Kind, Literal, Model, RuleId};

/// An expression without its position, in which each part is replaced by the number of that part's shape.
#[derive(PartialEq, Eq, Hash)]
enum Shape<'a> {
    Literal(&'a Literal),
    Class(&'a CharSet),
    Rule(RuleId),
    Composite(
        std::mem::Discriminant<Kind>,
        Vec<usize>,
        Option<(u32, Option<u32>)>,
    ),
    Lookahead(usize, bool),
    Unknown(ExprId),
}

impl Model {
    /// By expression, a number that is equal for those that are written alike.
    pub(crate) fn shapes(&self) -> Vec<usize> {
        let (mut known, mut shapes) = (FxHashMap::default(), Vec::with_capacity(self.exprs.len()));
        for (id, expr) in self.exprs.iter().enumerate() {
            let shape = match &expr.kind {
                _ if expr.capture.is_some() || (expr.is_lazy && self.lexer.is_none()) => {
                    Shape::Unknown(id)
                }
                Kind::Literal(literal) => Shape::Literal(literal),
                Kind::Class(set) => Shape::Class(set),
                Kind::Rule(rule) => Shape::Rule(*rule),
                Kind::Unknown => Shape::Unknown(id),
                Kind::Lookahead { item, negated } => Shape::Lookahead(shapes[*item], *negated),
                kind => {
                    let counts = if let Kind::Repeat { min, max, .. } = *kind {
                        Some((min, max))
                    } else {
                        None
                    };
                    Shape::Composite(
                        std::mem::discriminant(kind),
                        kind.parts().iter().map(|&part| shapes[part]).collect(),
                        counts,
                    )
                }
            };
            shapes.push(*known.entry(shape).or_insert(id));
        }
        shapes
    }
}
