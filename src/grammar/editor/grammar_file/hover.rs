//! What hover says of a rule, a string or a class.

use super::FileAnalysis;
use crate::grammar::ast::Expression;
use crate::grammar::parser::comments::{remarks, with_last_comment};
use crate::ide::{Analysis, Hover, Occurrence};
use crate::text::paths::normalized;
use crate::text::wording::counted;

impl FileAnalysis<'_> {
    pub(super) fn describe(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let ast = self.ast();
        let Some(name) = self
            .occurrences()
            .into_iter()
            .find(|name| name.span.touches(offset))
        else {
            let mut parts = ast
                .rules
                .iter()
                .flat_map(|rule| rule.expressions())
                .filter(|part| part.span.touches(offset));
            return parts.find_map(|part| Some(Hover::new(part.span, "", in_words(part)?)));
        };
        let definitions: Vec<_> = (0..ast.rules.len())
            .filter(|&index| self.notation.key(&ast.rules[index].name) == name.name)
            .collect();
        let Some(&first) = definitions.first() else {
            if let Some(hover) = self.imported_hover(&name) {
                return Some(hover);
            }
            let (core, body) = self
                .core_rules()
                .find(|(core, _)| self.notation.key(core) == name.name)?;
            return Some(Hover::new(
                name.span,
                format!("{core} = {body}"),
                "A core rule of ABNF.",
            ));
        };
        let code: Vec<_> = definitions
            .iter()
            .map(|&index| {
                &text[with_last_comment(text, ast.rules[index].span, self.notation).range()]
            })
            .collect();
        Some(Hover::new(
            name.span,
            code.join("\n"),
            remarks(text, ast, first, self.notation).join("\n"),
        ))
    }

    /// The definition of a name that another file has.
    fn imported_hover(&self, name: &Occurrence) -> Option<Hover> {
        let definition = self
            .family()?
            .known_mentions(name.span)
            .into_iter()
            .find(|mention| mention.defines)?;
        let files = self.imported()?;
        let file = files
            .iter()
            .find(|file| normalized(&file.path) == definition.path)?;
        let (text, index) = (
            file.source.text(),
            file.syntax
                .rules
                .iter()
                .position(|rule| rule.name.span == definition.span)?,
        );
        let words = remarks(text, &file.syntax, index, file.notation).join("\n");
        Some(Hover::new(
            name.span,
            &text[file.syntax.rules[index].span.range()],
            words,
        ))
    }
}

fn in_words(expression: &Expression) -> Option<String> {
    const MAX_RANGES_NAMED: usize = 30;
    let shown = |point: u32| match char::from_u32(point)
        .filter(|c| c.is_alphanumeric() || c.is_ascii_graphic())
    {
        Some(c) => format!("{c} (U+{point:04X})"),
        None => format!("U+{point:04X}"),
    };
    match expression {
        Expression::Text(text) => {
            let case = if text.ignores_case == Some(true) {
                ", in either letter case"
            } else {
                ""
            };
            Some(format!(
                "The text {:?}{case}: {}.",
                text.value,
                counted(text.value.chars().count(), "character")
            ))
        }
        Expression::Class(class) if class.ranges.len() > MAX_RANGES_NAMED => {
            let count = class.ranges.iter().map(|range| range.clone().count()).sum();
            Some(format!(
                "{} {}.",
                if class.negated { "Any but" } else { "One of" },
                counted(count, "character")
            ))
        }
        Expression::Class(class) => {
            let ranges = class
                .ranges
                .iter()
                .map(|range| match (*range.start(), *range.end()) {
                    (first, last) if first == last => shown(first),
                    (first, last) => format!("{} to {}", shown(first), shown(last)),
                });
            Some(format!(
                "{} {}.",
                if class.negated {
                    "Any character but"
                } else {
                    "One of"
                },
                ranges.collect::<Vec<_>>().join(", ")
            ))
        }
        _ => None,
    }
}
