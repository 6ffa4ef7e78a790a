//! `@indent`: the tokens that lines and their indentation make, as in Python.

use super::modes::ModesId;
use super::{BAD_INDENTATION, Lexeme, Lexer, Position};
use crate::Span;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::FrontierId;
use crate::grammar::engine::ids::{SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::model::{ExprId, Kind, Model};

id! {
    /// The stack of open blocks, interned as a one-element list of the innermost [`Block`]. The default is
    /// the empty stack.
    BlocksId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Block {
    /// The white space before its first line.
    indentation: Span,
    outer: BlocksId,
}

pub(super) type Indents = Interner<BlocksId, Block>;

/// What the lexer must know of the text before a position. Without `@indent` or modes it is always the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub(super) modes: ModesId,
    blocks: BlocksId,
    /// How many brackets are open. Line breaks and indentation are ignored inside brackets. The count saturates.
    brackets: u16,
    /// Whether the current line has had a token, so that its end must produce a newline token.
    is_within_line: bool,
}

impl Layout {
    /// Whether a line break here makes a newline token.
    pub(super) fn ends_at_line_break(self) -> bool {
        self.is_within_line && self.brackets == 0
    }

    /// This layout after a token on its line.
    pub fn within_line(self) -> Self {
        Self {
            is_within_line: true,
            ..self
        }
    }

    /// The layout for a part of a line that is read apart from its text. It keeps only the modes.
    pub fn within_line_of(whole: Self) -> Self {
        Self {
            modes: whole.modes,
            brackets: 1,
            ..Self::default()
        }
    }

    /// This layout with the open brackets and modes of `earlier`. A repair that deletes tokens uses it, so that
    /// what they opened or closed does not count.
    pub fn with_nesting_of(self, earlier: Self) -> Self {
        Self {
            brackets: earlier.brackets,
            modes: earlier.modes,
            ..self
        }
    }
}

#[derive(Debug)]
pub(super) struct LayoutTokens {
    newline: u32,
    indent: u32,
    dedent: u32,
    /// By token: how many more brackets it opens than it closes.
    nesting: Vec<i16>,
}

impl LayoutTokens {
    pub fn new(model: &Model) -> Option<Self> {
        let number = |rule| {
            model
                .tokens
                .iter()
                .position(|&token| matches!(*model.kind(token), Kind::Rule(used) if used == rule))
        };
        let [newline, indent, dedent] = model
            .indentation?
            .rules()
            .map(|rule| number(rule).map(|token| token as u32));
        Some(Self {
            newline: newline?,
            indent: indent?,
            dedent: dedent?,
            nesting: model
                .tokens
                .iter()
                .map(|&token| nesting(model, token))
                .collect(),
        })
    }
}

/// How many more brackets a token opens than it closes. With `@contextual` a token may be the part of a string
/// before some code, as `'"' TEXT '${'` is, so there each string of a sequence counts.
pub(in crate::grammar::engine) fn nesting(model: &Model, token: ExprId) -> i16 {
    let spelling = match *model.kind(token) {
        Kind::Rule(rule) => model.body(rule),
        _ => token,
    };
    let parts = match model.kind(spelling) {
        Kind::Sequence(parts) if model.is_contextual => parts,
        _ => std::slice::from_ref(&spelling),
    };
    let count = |brackets: [char; 3]| {
        let strings = parts.iter().filter_map(|&part| match model.kind(part) {
            Kind::Literal(literal) => Some(&literal.text),
            _ => None,
        });
        strings
            .flat_map(|text| text.matches(brackets))
            .take(100)
            .count() as i16
    };
    count(['(', '[', '{']) - count([')', ']', '}'])
}

/// The span for a newline token, if one match of the skip rule contains a line break. A break after a lone
/// backslash continues the line, and does not count.
pub(super) fn line_break(text: &str, skipped: Span) -> Option<Span> {
    let whole = &text[skipped.range()];
    if whole == " " {
        return None;
    }
    // A comment that runs up to an LF has taken the CR of a CRLF with it.
    let whole = whole
        .strip_suffix('\r')
        .filter(|comment| !comment.trim().is_empty() && text[skipped.end..].starts_with('\n'))
        .unwrap_or(whole);
    let (at, _) = whole
        .match_indices(['\n', '\r'])
        .find(|&(at, _)| whole[..at].trim() != "\\")?;
    // Lexing resumes at the end of the newline token, which therefore cannot lie inside a comment. Put it
    // before the comment.
    if !whole.trim().is_empty() {
        return Some(Span::at(skipped.start));
    }
    let start = skipped.start + at;
    Some(Span::new(
        start,
        start
            + if text[start..].starts_with("\r\n") {
                2
            } else {
                1
            },
    ))
}

/// The spaces and tabs at the start of the line that `offset` is in, up to that offset.
fn leading_blanks(text: &str, offset: usize) -> Span {
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let rest = text[start..offset].trim_start_matches([' ', '\t']);
    Span::new(start, offset - rest.len())
}

impl Lexer<'_> {
    /// The newline, indent or dedent token that is due between `from` and the next token, which starts at `start`.
    #[inline]
    pub(super) fn due_token(
        &mut self,
        tokens: &LayoutTokens,
        from: Position,
        line_break: Option<Span>,
        start: usize,
        budget: &mut Budget,
    ) -> Work<Option<Lexeme>> {
        let mut layout = from.layout;
        let due = if layout.brackets > 0 {
            None
        } else if layout.is_within_line {
            layout.is_within_line = false;
            let end_of_line =
                line_break.or((start == self.text.len()).then_some(Span::at(from.offset)));
            end_of_line.map(|span| (tokens.newline, span))
        } else {
            let indentation = self.indentation_of(start, budget)?;
            self.change_of_block(tokens, from.offset, indentation, start, &mut layout.blocks)
        };
        Ok(due.map(|(number, span)| Lexeme {
            symbol: self.tables.symbol_for(number),
            start: span.start,
            end: span.end,
            layout,
        }))
    }

    /// A token of the text, with the layout after it.
    #[inline]
    pub(super) fn laid_out(
        &self,
        token: Lexeme,
        before: Layout,
        frontier: Option<FrontierId>,
    ) -> Lexeme {
        match token.is_end() {
            true => token,
            false => Lexeme {
                layout: self.layout_after(before, token.symbol, frontier),
                ..token
            },
        }
    }

    /// The indentation of the line whose first token starts at `first`. As in Python, lines before it that hold only a
    /// continuing backslash belong to it, and the first of them that is indented counts.
    fn indentation_of(&mut self, first: usize, budget: &mut Budget) -> Work<Span> {
        if first == self.text.len() {
            return Ok(Span::at(first));
        }
        let text = self.text;
        let mut line = leading_blanks(text, first);
        let mut indentation = line;
        while line.end == first || text[line.end..].starts_with('\\') {
            let before = &text[..line.start];
            let Some(before) = (before
                .strip_suffix("\r\n")
                .or(before.strip_suffix(['\n', '\r'])))
            .and_then(|before| before.trim_end_matches([' ', '\t']).strip_suffix('\\')) else {
                break;
            };
            let above = leading_blanks(text, before.len());
            if above.end < before.len() || self.skip_once(above.end, budget)? < line.start {
                break;
            }
            line = above;
            if !line.is_empty() {
                indentation = line;
            }
        }
        Ok(indentation)
    }

    /// The layout after a token of the text, or one that a repair puts in.
    pub fn layout_after(
        &self,
        layout: Layout,
        symbol: SymbolId,
        frontier: Option<FrontierId>,
    ) -> Layout {
        let Some(tokens) = &self.lexicon.layout else {
            return layout;
        };
        let tied = self.tables.symbols().get(symbol);
        if tied == [tokens.indent] || tied == [tokens.dedent] {
            return layout;
        }
        // With `@contextual`, a `(` may have matched as the text of a string, and then it opens no bracket.
        let offer = frontier.and_then(|frontier| self.offers.get(frontier));
        let counted = tied.iter().filter(|&&token| {
            (token as usize) < tokens.nesting.len() && offer.is_none_or(|offer| offer.takes(token))
        });
        let nesting = counted
            .map(|&token| tokens.nesting[token as usize])
            .find(|&nesting| nesting != 0);
        Layout {
            brackets: layout.brackets.saturating_add_signed(nesting.unwrap_or(0)),
            is_within_line: tied != [tokens.newline],
            ..layout
        }
    }

    /// The indent, dedent or error token for the line whose first token starts at `first`, if its indentation differs
    /// from the current block's. Indentation is compared as text, so that no width has to be assumed for a
    /// tab.
    fn change_of_block(
        &mut self,
        tokens: &LayoutTokens,
        from: usize,
        indentation: Span,
        first: usize,
        blocks: &mut BlocksId,
    ) -> Option<(u32, Span)> {
        let text = self.text;
        let indents = &mut self.stacks.indents;
        let of = |blocks: BlocksId| {
            indents
                .get(blocks)
                .first()
                .map_or("", |block| &text[block.indentation.range()])
        };
        let (own, current) = (&text[indentation.range()], of(*blocks));
        if own == current {
            return None;
        }
        if own.starts_with(current) {
            *blocks = indents.add(&[Block {
                indentation,
                outer: *blocks,
            }]);
            return Some((tokens.indent, Span::at(first)));
        }
        let outer = indents.get(*blocks)[0].outer;
        if of(outer).starts_with(own) {
            *blocks = outer;
            return Some((tokens.dedent, Span::at(from)));
        }
        // Adopt the bad indentation for the current block, so that the line belongs to it once recovery has
        // skipped the error.
        *blocks = indents.add(&[Block { indentation, outer }]);
        Some((
            BAD_INDENTATION,
            Span::new(indentation.start.max(from), indentation.end.max(from)),
        ))
    }
}
