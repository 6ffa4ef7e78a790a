//! The table `[language.format]` of `parsling.toml`.

use serde::Deserialize;
use toml::Spanned;

use super::loader::Loader;
use crate::grammar::Grammar;
use crate::grammar::format::{Correction, Formatter};

type Targets = Vec<Spanned<String>>;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
pub(super) struct StyleTable {
    width: Option<Spanned<usize>>,
    indent: Option<Spanned<usize>>,
    tabs: bool,
    blank_lines: Option<usize>,
    comment_spaces: Option<Spanned<usize>>,
    space: Targets,
    space_before: Targets,
    space_after: Targets,
    tight: Targets,
    tight_before: Targets,
    tight_after: Targets,
    line_before: Targets,
    line_after: Targets,
    indented: Targets,
    expanded: Targets,
    inline: Targets,
    keep: Targets,
}

impl Loader {
    pub(super) fn formatter(&mut self, table: &StyleTable, grammar: &Grammar) -> Formatter {
        let mut formatter = Formatter::new(grammar)
            .with_tabs(table.tabs)
            .with_blank_lines(table.blank_lines.unwrap_or(1));
        if let Some(width) = self.number_up_to(table.width.as_ref(), u16::MAX.into()) {
            formatter = formatter.with_width(width);
        }
        if let Some(indent) = self.number_up_to(table.indent.as_ref(), 16) {
            formatter = formatter.with_indent(indent);
        }
        if let Some(spaces) = self.number_up_to(table.comment_spaces.as_ref(), 16) {
            formatter = formatter.with_comment_spaces(spaces);
        }
        let lists: [(&Targets, &[Correction]); 12] = [
            (
                &table.space,
                &[Correction::SpaceBefore, Correction::SpaceAfter],
            ),
            (
                &table.tight,
                &[Correction::TightBefore, Correction::TightAfter],
            ),
            (&table.space_before, &[Correction::SpaceBefore]),
            (&table.space_after, &[Correction::SpaceAfter]),
            (&table.tight_before, &[Correction::TightBefore]),
            (&table.tight_after, &[Correction::TightAfter]),
            (&table.line_before, &[Correction::LineBefore]),
            (&table.line_after, &[Correction::LineAfter]),
            (&table.indented, &[Correction::Indented]),
            (&table.expanded, &[Correction::Expanded]),
            (&table.inline, &[Correction::Inline]),
            (&table.keep, &[Correction::Kept]),
        ];
        for (targets, corrections) in lists {
            for target in targets {
                let correct = |text: String| {
                    corrections
                        .iter()
                        .try_fold(formatter.clone(), |own, &correction| {
                            own.with_correction(&text, correction)
                        })
                };
                formatter = self.compile(target, correct).unwrap_or(formatter);
            }
        }
        formatter
    }

    fn number_up_to(&mut self, written: Option<&Spanned<usize>>, most: usize) -> Option<usize> {
        let number = *written?.get_ref();
        if !(1..=most).contains(&number) {
            self.refuse(
                &format!("expected a number from 1 to {most}"),
                written?.span().into(),
            );
            return None;
        }
        Some(number)
    }
}
