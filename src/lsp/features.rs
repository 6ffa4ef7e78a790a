//! What the `ide` layer says about one text, in the protocol's types.

use gen_lsp_types::{self as lsp, CompletionItemKind, SymbolKind, TextDocumentPositionParams as At};
use serde_json::{Value, json};

use super::client::{Client, TOKEN_TYPES};
use super::server::View;
use crate::Span;
use crate::ide::{Completion, Highlight, Symbol};

/// Clients read JSON recursively, so nested answers stay shallow.
const DEEPEST_ANSWER: usize = 40;

/// Only kinds that every client knows.
fn kinds(role: Highlight) -> (CompletionItemKind, SymbolKind) {
    match role {
        Highlight::Keyword | Highlight::Operator => (CompletionItemKind::Keyword, SymbolKind::Namespace),
        Highlight::Variable => (CompletionItemKind::Variable, SymbolKind::Variable),
        Highlight::Property => (CompletionItemKind::Property, SymbolKind::Property),
        Highlight::Function => (CompletionItemKind::Function, SymbolKind::Function),
        Highlight::Type => (CompletionItemKind::Class, SymbolKind::Class),
        Highlight::String | Highlight::Number | Highlight::Comment | Highlight::Pattern => {
            (CompletionItemKind::Value, SymbolKind::Constant)
        }
    }
}

impl View {
    pub fn text(&self) -> &str {
        self.positions.text()
    }

    pub fn completions(&self, at: &At) -> Vec<lsp::CompletionItem> {
        let offset = self.positions.offset(at.position);
        let line = self.positions.line(self.positions.line_of(offset));
        let item = |found: Completion| {
            // The range must be on the cursor's line, and hold the cursor.
            let span = Span::new(found.span.start.clamp(line.start, offset), found.span.end.clamp(offset, line.end));
            lsp::CompletionItem {
                text_edit: Some(self.positions.edit(span, &found.text).into()),
                kind: Some(kinds(found.kind).0),
                detail: Some(found.detail).filter(|detail| !detail.is_empty()),
                label: found.text,
                ..Default::default()
            }
        };
        self.language.completions(self.text(), offset).into_iter().map(item).collect()
    }

    /// Always plain text, since it quotes users' own.
    pub fn hover(&self, at: &At) -> Option<lsp::Hover> {
        let hover = self.language.hover(self.text(), self.positions.offset(at.position))?;
        let value = format!("{}\n\n{}", hover.code, hover.text).trim_matches('\n').to_owned();
        Some(lsp::Hover::new(
            lsp::MarkupContent::new(lsp::MarkupKind::PlainText, value).into(),
            Some(self.positions.range(hover.span)),
        ))
    }

    pub fn semantic_tokens(&self) -> lsp::SemanticTokens {
        let (mut data, mut before) = (Vec::new(), lsp::Position::default());
        for highlight in self.language.highlights(self.text()) {
            let token_type =
                TOKEN_TYPES.iter().position(|(role, _)| *role == highlight.node).unwrap_or_default() as u32;
            for line in (self.positions.line_of(highlight.span.start)..=self.positions.line_of(highlight.span.end))
                .map(|line| self.positions.line(line))
            {
                let part = Span::new(highlight.span.start.max(line.start), highlight.span.end.min(line.end));
                if !part.is_empty() {
                    let lsp::Range { start, end } = self.positions.range(part);
                    let delta_start = start.character - if start.line == before.line { before.character } else { 0 };
                    let (delta_line, length) = (start.line - before.line, end.character - start.character);
                    data.push(lsp::SemanticToken {
                        delta_line,
                        delta_start,
                        length,
                        token_type,
                        token_modifiers_bitset: 0,
                    });
                    before = start;
                }
            }
        }
        lsp::SemanticTokens { result_id: None, data }
    }

    pub fn symbols(&self, client: Client) -> Vec<Value> {
        let mut symbols = self.language.symbols(self.text());
        symbols.retain(|symbol| !symbol.name.trim().is_empty());
        symbols.sort_by_key(|symbol| (symbol.span.start, std::cmp::Reverse(symbol.span.end)));
        if client.nests_symbols {
            return self
                .nested(&mut symbols.into_iter().peekable(), self.text().len(), 0)
                .into_iter()
                .map(|symbol| json!(symbol))
                .collect();
        }
        let flat = |symbol: Symbol| json!({"name": symbol.name, "kind": kinds(symbol.kind).1, "location": lsp::Location::new(self.uri.clone(), self.positions.range(symbol.span))});
        symbols.into_iter().map(flat).collect()
    }

    /// The next symbols that end by `end`, each with those within it.
    fn nested(
        &self,
        symbols: &mut std::iter::Peekable<std::vec::IntoIter<Symbol>>,
        end: usize,
        depth: usize,
    ) -> Vec<lsp::DocumentSymbol> {
        let mut level = Vec::new();
        while let Some(symbol) = symbols.next_if(|symbol| symbol.span.end <= end) {
            let (range, selection) =
                (self.positions.range(symbol.span.to(symbol.name_span)), self.positions.range(symbol.name_span));
            let children = (depth < DEEPEST_ANSWER).then(|| self.nested(symbols, symbol.span.end, depth + 1));
            level.push(lsp::DocumentSymbol::new(
                symbol.name,
                None,
                kinds(symbol.kind).1,
                None,
                None,
                range,
                selection,
                children,
            ));
        }
        level
    }

    pub fn folds(&self, client: Client) -> Vec<lsp::FoldingRange> {
        let lines = |span: Span| {
            let folded = &self.text()[span.widened(self.text()).range()];
            let (start, end) = (span.end - folded.trim_start().len(), span.start + folded.trim_end().len());
            (self.positions.line_of(start) as u32, self.positions.line_of(end) as u32)
        };
        let mut folds: Vec<_> =
            self.language.folds(self.text()).into_iter().map(lines).filter(|(start, end)| start < end).collect();
        // A line starts at most one fold: the longest.
        folds.sort_by_key(|&(start, end)| (start, std::cmp::Reverse(end)));
        folds.dedup_by_key(|&mut (start, _)| start);
        folds.truncate(client.most_folds.map_or(usize::MAX, |most| most as usize));
        folds
            .into_iter()
            .map(|(start_line, end_line)| lsp::FoldingRange { start_line, end_line, ..Default::default() })
            .collect()
    }

    pub fn selection_ranges(&self, asked: &lsp::SelectionRangeParams) -> Vec<lsp::SelectionRange> {
        let (tree, whole) = (self.language.tree(self.text()), Span::new(0, self.text().len()));
        let around = |&position| {
            let offset = self.positions.offset(position);
            let mut spans: Vec<Span> = tree
                .path_to(offset)
                .map(|node| node.span)
                .filter(|&span| span.touches(offset) && span != whole)
                .collect();
            spans.dedup();
            let outermost = lsp::SelectionRange::new(self.positions.range(whole), None);
            let innermost = &spans[spans.len().saturating_sub(DEEPEST_ANSWER)..];
            innermost.iter().fold(outermost, |parent, &span| {
                lsp::SelectionRange::new(self.positions.range(span), Some(Box::new(parent)))
            })
        };
        asked.positions.iter().map(around).collect()
    }
}
