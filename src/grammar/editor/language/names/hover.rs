//! What hover says about a name: its definition, and the comment above that.

use super::graph::{Meaning, Place};
use super::resolution::Resolution;
use crate::grammar::engine::Tokens;
use crate::grammar::run::Goal;
use crate::ide::Hover;
use crate::{Source, Span};

/// Of a longer definition, only the line with the name is shown.
const MAX_LINES: usize = 6;
const MAX_BYTES: usize = 2000;

impl Resolution<'_> {
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let name = self.name_at(offset)?;
        let kind = &self.declared(name).kind;
        let (code, text) = match &name.meaning {
            meaning if let Some(file) = self.imported_at(offset, Some(meaning)) => (
                self.spelling(name),
                format!("module, in {}", self.file_name(&file)),
            ),
            Meaning::Undefined | Meaning::Unknown | Meaning::Module(_) => return None,
            Meaning::Package(_) => (self.spelling(name), "package".to_owned()),
            Meaning::Builtin => (self.spelling(name), format!("built-in {kind}")),
            Meaning::Defined(first) => {
                let mut text = match self.graph.is_own(&first.file) {
                    true => kind.clone(),
                    false => format!("{kind}, defined in {}", self.file_name(&first.file)),
                };
                let comment = self.comment(&first.file.source, first.rule().start);
                text.extend(
                    comment
                        .iter()
                        .flat_map(|comment| ["\n\n", clipped(comment)]),
                );
                (excerpt(first), text)
            }
        };
        Some(Hover::new(name.span, clipped(code), text))
    }

    /// The skipped text right before `offset`, or else right before the first token of its line.
    fn comment(&self, source: &Source, offset: usize) -> Option<String> {
        let (language, text, lines) = (self.graph.language, source.text(), source.lines());
        if !language.grammar.model.reads_tokens(language.grammar.start) {
            return None;
        }
        let line_start = lines.span(lines.line_of(offset), text).start;
        let document = self.stand_in(source);
        let Tokens::List(tokens) = language.parse(&document, Goal::Verdict).tokens else {
            return None;
        };
        let mut read = 0;
        let mut gaps = Vec::new();
        // The tokens of `@indent` are blank, and must not separate a comment from the line that it describes.
        let written = tokens
            .iter()
            .filter(|token| !text[token.span().range()].trim().is_empty());
        for token in written.take_while(|token| token.start <= offset) {
            if token.start >= line_start {
                gaps.push(Span::new(read, token.start));
            }
            read = token.end;
        }
        let nearest_first = [gaps.last()?, gaps.first()?];
        nearest_first
            .into_iter()
            .find_map(|&gap| comment_in(source, gap))
    }
}

fn excerpt(definition: &Place) -> &str {
    let (source, name) = (&definition.file.source, definition.mention().span);
    let (text, lines) = (source.text(), source.lines());
    let rule = text[definition.rule().range()].trim();
    if rule.len() > name.len() && rule.lines().nth(MAX_LINES).is_none() {
        return rule;
    }
    text[lines.span(lines.line_of(name.start), text).range()].trim()
}

/// The comment lines at the end of a gap between tokens, back to the nearest blank line. A comment on the
/// same line as the previous token belongs to that token, and is left out.
fn comment_in(source: &Source, gap: Span) -> Option<String> {
    let text = source.text()[gap.range()].replace("\r\n", "\n");
    let mut lines: Vec<_> = text.split(['\n', '\r']).map(str::trim).collect();
    if gap.start > 0 && lines.len() > 1 {
        lines.remove(0);
    }
    lines.pop_if(|indentation| indentation.is_empty());
    let first = lines.iter().rposition(|line| line.is_empty());
    let comment = lines[first.map_or(0, |blank| blank + 1)..].join("\n");
    (!comment.is_empty()).then_some(comment)
}

fn clipped(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_BYTES)]
}
