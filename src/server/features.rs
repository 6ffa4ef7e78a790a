//! What the `ide` layer says about one text, in the protocol's types.

use gen_lsp_types::{
    self as lsp, CompletionItemKind, SymbolKind, TextDocumentPositionParams as At,
};
use serde_json::{Value, json};

use super::client::TOKEN_TYPES;
use super::markdown;
use super::view::View;
use crate::Span;
use crate::ide::{Completion, Formatting, Highlight, Location, Symbol};

/// Clients read JSON recursively, so nested answers stay shallow.
const DEEPEST_ANSWER: usize = 40;

/// The completion and symbol kinds for a role.
fn kinds(role: Highlight) -> (CompletionItemKind, SymbolKind) {
    match role {
        Highlight::Keyword | Highlight::Operator => {
            (CompletionItemKind::Keyword, SymbolKind::Namespace)
        }
        Highlight::Variable => (CompletionItemKind::Variable, SymbolKind::Variable),
        Highlight::Property => (CompletionItemKind::Property, SymbolKind::Property),
        Highlight::Function => (CompletionItemKind::Function, SymbolKind::Function),
        Highlight::Type | Highlight::Class => (CompletionItemKind::Class, SymbolKind::Class),
        Highlight::Module => (CompletionItemKind::Module, SymbolKind::Module),
        Highlight::Struct => (CompletionItemKind::Struct, SymbolKind::Struct),
        Highlight::Enum => (CompletionItemKind::Enum, SymbolKind::Enum),
        Highlight::Interface => (CompletionItemKind::Interface, SymbolKind::Interface),
        Highlight::Method => (CompletionItemKind::Method, SymbolKind::Method),
        Highlight::Constant => (CompletionItemKind::Constant, SymbolKind::Constant),
        Highlight::String | Highlight::Number | Highlight::Comment | Highlight::Pattern => {
            (CompletionItemKind::Value, SymbolKind::Constant)
        }
    }
}

impl View<'_> {
    pub fn completions(&self, at: &At) -> Vec<lsp::CompletionItem> {
        let offset = self.positions.offset(at.position);
        let line = self.positions.line(self.positions.line_of(offset));
        let item = |found: Completion| {
            // The range must be on the cursor's line, and hold the cursor.
            let span = Span::new(
                found.span.start.clamp(line.start, offset),
                found.span.end.clamp(offset, line.end),
            );
            lsp::CompletionItem {
                text_edit: Some(self.positions.edit(span, &found.text).into()),
                kind: Some(kinds(found.kind).0),
                detail: Some(found.detail).filter(|detail| !detail.is_empty()),
                filter_text: Some(found.filter),
                label: found.text,
                ..Default::default()
            }
        };
        self.analysis
            .completions(offset)
            .into_iter()
            .map(item)
            .collect()
    }

    /// Hover quotes the user's source, so it is plain text for every client that takes that.
    pub fn hover(&self, at: &At) -> Option<lsp::Hover> {
        let hover = self.analysis.hover(self.positions.offset(at.position))?;
        let content = if self.editor.client.needs_markdown {
            lsp::MarkupContent::new(lsp::MarkupKind::Markdown, markdown::of_hover(&hover))
        } else {
            let text = format!("{}\n\n{}", hover.code, hover.text);
            lsp::MarkupContent::new(lsp::MarkupKind::PlainText, text.trim_matches('\n').into())
        };
        let range = self.positions.range(hover.span);
        Some(lsp::Hover::new(content.into(), Some(range)))
    }

    pub fn inlay_hints(&self, range: lsp::Range) -> Vec<Value> {
        let span = self.positions.span(range);
        let shown = self
            .analysis
            .inlay_hints()
            .into_iter()
            .filter(|hint| span.touches(hint.offset) && !hint.text.is_empty());
        shown.map(|hint| json!({"position": self.positions.position(hint.offset), "label": hint.text})).collect()
    }

    pub fn signature(&self, at: &At) -> Option<Value> {
        let signature = self
            .analysis
            .signature(self.positions.offset(at.position))?;
        let label = format!("{}({})", signature.name, signature.parameters.join(", "));
        let parameters: Vec<_> = signature
            .parameters
            .iter()
            .map(|label| json!({"label": label}))
            .collect();
        Some(
            json!({"signatures": [{"label": label, "parameters": parameters}], "activeSignature": 0, "activeParameter": signature.active}),
        )
    }

    pub fn semantic_tokens(&self) -> lsp::SemanticTokens {
        let (mut data, mut before) = (Vec::new(), lsp::Position::default());
        // The protocol cannot express tokens that overlap or go backwards, whatever a language gives.
        let (mut highlights, mut reached) = (self.analysis.highlights(), 0);
        highlights.sort_by_key(|highlight| highlight.span.start);
        for mut highlight in highlights {
            highlight.span = highlight.span.widened(self.text());
            if highlight.span.start < reached {
                continue;
            }
            reached = highlight.span.end;
            let token_type = TOKEN_TYPES
                .iter()
                .position(|(role, _)| *role == highlight.node.colour())
                .unwrap_or_default() as u32;
            for line in (self.positions.line_of(highlight.span.start)
                ..=self.positions.line_of(highlight.span.end))
                .map(|line| self.positions.line(line))
            {
                let part = Span::new(
                    highlight.span.start.max(line.start),
                    highlight.span.end.min(line.end),
                );
                if !part.is_empty() {
                    let lsp::Range { start, end } = self.positions.range(part);
                    let delta_start = start.character
                        - if start.line == before.line {
                            before.character
                        } else {
                            0
                        };
                    let (delta_line, length) =
                        (start.line - before.line, end.character - start.character);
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
        lsp::SemanticTokens {
            result_id: None,
            data,
        }
    }

    pub fn symbols(&self) -> Vec<Value> {
        let mut symbols = self.analysis.symbols();
        symbols.retain(|symbol| !symbol.name.trim().is_empty());
        symbols.sort_by_key(|symbol| (symbol.span.start, std::cmp::Reverse(symbol.span.end)));
        if self.editor.client.nests_symbols {
            return self
                .nested(&mut symbols.into_iter().peekable(), self.text().len(), 0)
                .into_iter()
                .map(|symbol| json!(symbol))
                .collect();
        }
        let flat = |symbol: Symbol| {
            let range = self.positions.range(symbol.span);
            flat_symbol(&symbol, json!(lsp::Location::new(self.uri.clone(), range)))
        };
        symbols.into_iter().map(flat).collect()
    }

    /// The symbols of all files of the document's language that have the letters of the query, in order.
    pub fn workspace_symbols(&self, query: &str) -> Vec<Value> {
        const MAX_SYMBOLS: usize = 1000;
        let query = query.to_lowercase();
        let own = self
            .analysis
            .symbols()
            .into_iter()
            .map(|symbol| (Location::here(symbol.name_span), symbol));
        let mut found: Vec<_> = own.chain(self.analysis.other_symbols()).collect();
        found.retain(|(_, symbol)| {
            let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
            query.chars().all(|wanted| letters.any(|own| own == wanted))
        });
        found.sort_by_cached_key(|(_, symbol)| {
            (
                !symbol.name.to_lowercase().contains(&query),
                symbol.name.len(),
            )
        });
        found.truncate(MAX_SYMBOLS);
        let locations = self.located(found.iter().map(|(location, _)| location));
        let entry =
            |((_, symbol), location): (&(_, Symbol), _)| flat_symbol(symbol, json!(location));
        found.iter().zip(locations).map(entry).collect()
    }

    /// Takes the next symbols that end at or before `end`, each with the symbols inside it as
    /// children.
    fn nested(
        &self,
        symbols: &mut std::iter::Peekable<std::vec::IntoIter<Symbol>>,
        end: usize,
        depth: usize,
    ) -> Vec<lsp::DocumentSymbol> {
        let mut level = Vec::new();
        while let Some(symbol) = symbols.next_if(|symbol| symbol.span.end <= end) {
            let (range, selection) = (
                self.positions.range(symbol.span.to(symbol.name_span)),
                self.positions.range(symbol.name_span),
            );
            let children =
                (depth < DEEPEST_ANSWER).then(|| self.nested(symbols, symbol.span.end, depth + 1));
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

    pub fn folds(&self) -> Vec<lsp::FoldingRange> {
        let lines = |span: Span| {
            let span = span.widened(self.text());
            let folded = &self.text()[span.range()];
            let (start, end) = (
                span.end - folded.trim_start().len(),
                span.start + folded.trim_end().len(),
            );
            (
                self.positions.line_of(start) as u32,
                self.positions.line_of(end) as u32,
            )
        };
        let mut folds: Vec<_> = self
            .analysis
            .folds()
            .into_iter()
            .map(lines)
            .filter(|(start, end)| start < end)
            .collect();
        // A line starts at most one fold: the longest.
        folds.sort_by_key(|&(start, end)| (start, std::cmp::Reverse(end)));
        folds.dedup_by_key(|&mut (start, _)| start);
        folds.truncate(
            self.editor
                .client
                .most_folds
                .map_or(usize::MAX, |most| most as usize),
        );
        folds
            .into_iter()
            .map(|(start_line, end_line)| lsp::FoldingRange {
                start_line,
                end_line,
                ..Default::default()
            })
            .collect()
    }

    pub fn selection_ranges(&self, asked: &lsp::SelectionRangeParams) -> Vec<lsp::SelectionRange> {
        let (tree, whole) = (self.analysis.tree(), Span::new(0, self.text().len()));
        let around = |&position| {
            let offset = self.positions.offset(position);
            let mut spans: Vec<Span> = tree
                .iter()
                .flat_map(|tree| tree.path_to(offset))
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

    pub fn formatted(&self, asked: &lsp::DocumentFormattingParams) -> Option<Vec<lsp::TextEdit>> {
        Some(self.edits_for(self.analysis.format(&formatting(&asked.options))?))
    }

    pub fn formatted_range(
        &self,
        asked: &lsp::DocumentRangeFormattingParams,
    ) -> Option<Vec<lsp::TextEdit>> {
        let span = Span::new(
            self.positions.offset(asked.range.start),
            self.positions.offset(asked.range.end),
        );
        Some(
            self.edits_for(
                self.analysis
                    .format_range(span, &formatting(&asked.options))?,
            ),
        )
    }

    /// A single edit that gives the new text. It excludes the unchanged lines at the start and the
    /// end, so that a cursor in those lines does not move.
    fn edits_for(&self, mut new: String) -> Vec<lsp::TextEdit> {
        let old = self.text();
        // Most formatters write `\n`, which must not change every line of a file from Windows.
        let line_ends = old.matches('\n').count();
        if line_ends > 0 && old.matches("\r\n").count() == line_ends {
            new = new.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        if old == new {
            return Vec::new();
        }
        let start = shared_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
        let [old_rest, new_rest] =
            [old, &new].map(|text| text[start..].split_inclusive('\n').rev());
        let end = shared_length(old_rest, new_rest);
        let replaced = Span::new(start, old.len() - end);
        vec![self.positions.edit(replaced, &new[start..new.len() - end])]
    }
}

/// The total length in bytes of the leading lines that `old` and `new` have in common.
fn shared_length<'a>(
    old: impl Iterator<Item = &'a str>,
    new: impl Iterator<Item = &'a str>,
) -> usize {
    let shared = old.zip(new).take_while(|(old, new)| old == new);
    shared.map(|(line, _)| line.len()).sum()
}

fn formatting(options: &lsp::FormattingOptions) -> Formatting {
    Formatting {
        indent_width: options.tab_size as usize,
        uses_tabs: !options.insert_spaces,
    }
}

/// A symbol for a client that takes them as a list, not as a tree.
fn flat_symbol(symbol: &Symbol, location: Value) -> Value {
    json!({"name": symbol.name, "kind": kinds(symbol.kind).1, "location": location})
}
