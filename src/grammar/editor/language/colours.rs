//! Highlighting, from the tokens and the tree of a parse.

use super::names::Resolution;
use super::{Language, TextAnalysis, kind_of_literal};
use crate::grammar::Node;
use crate::grammar::engine::{Lexeme, Tokens};
use crate::grammar::model::{Kind, RuleId, Site};
use crate::grammar::run::{Goal, Outcome, Parse};
use crate::ide::{Document, Highlight};
use crate::{Span, Spanned};

/// No more than this many bytes of the text that one repair left out are coloured.
const MAX_COLOURED_REMOVAL: usize = 4096;

impl Language {
    /// Highlights literals, comments and highlighted token rules, also among the tokens that recovery left out.
    fn token_highlights(&self, document: &Document, parse: &Parse) -> Vec<Spanned<Highlight>> {
        let Tokens::List(list) = &parse.tokens else {
            return Vec::new();
        };
        let text = document.text();
        let model = &self.grammar.model;
        let mut session = self.job(document, Goal::Verdict).session(text.into());
        session.adopt(&parse.tokens);
        let mut lexemes: Vec<Lexeme> = list
            .iter()
            .filter(|token| token.start < token.end)
            .collect();
        // What is neither a token nor a comment stays plain.
        let mut plain = Vec::new();
        for repair in parse
            .repairs
            .iter()
            .filter(|repair| !repair.removed.is_empty())
        {
            let end = repair
                .removed
                .end
                .min(repair.removed.start + MAX_COLOURED_REMOVAL);
            let mut position = repair.at;
            while let Ok(lexeme) = session.lexeme_at(position)
                && !lexeme.is_end()
                && lexeme.end <= end
            {
                lexemes.push(lexeme);
                position = lexeme.after();
            }
            plain.push(Span::new(
                position.offset.max(repair.removed.start),
                repair.removed.end,
            ));
        }
        let kind_of = |&token: &u32| match model.kind(model.tokens[token as usize]) {
            Kind::Literal(literal) => Some((0, kind_of_literal(&literal.text))),
            Kind::Rule(rule) => Some((
                1,
                self.highlights.of_site(model.site_id(Site::Rule(*rule)))?,
            )),
            _ => None,
        };
        let mut pieces: Vec<(Span, Option<Highlight>)> =
            plain.into_iter().map(|span| (span, None)).collect();
        pieces.extend(lexemes.into_iter().map(|lexeme| {
            let kinds = session.tokens(lexeme).iter().filter_map(kind_of);
            (
                lexeme.span(),
                kinds.min_by_key(|&(rank, _)| rank).map(|(_, kind)| kind),
            )
        }));
        if matches!(parse.outcome, Outcome::Matched | Outcome::Repaired) {
            pieces.push((Span::at(text.len()), None));
        }
        pieces.sort_by_cached_key(|(span, _)| *span);

        let mut found = Vec::new();
        let mut offset = 0;
        for (span, kind) in pieces {
            let skipped = text[offset.min(span.start)..span.start].trim_start();
            if !skipped.is_empty() {
                let start = span.start - skipped.len();
                found.push(Spanned::new(
                    Highlight::Comment,
                    Span::new(start, start + skipped.trim_end().len()),
                ));
            }
            found.extend(kind.map(|kind| Spanned::new(kind, span)));
            offset = offset.max(span.end);
        }
        found
    }

    /// The coloured rules inside a token.
    fn inner_highlights(
        &self,
        token: Node<'_, '_>,
        rule: RuleId,
        paint: &mut impl FnMut(Span, Highlight),
    ) {
        let Ok(tree) = self.grammar.at_rule(rule).parse_full(token.text()) else {
            return;
        };
        let tree = tree.at_offset(token.span().start);
        // The root is the token again. All that it can add is the variant, which the lexer does not report.
        let known = usize::from(tree.root().variant().is_none());
        for node in tree.root().descendants().skip(known) {
            if let Some(kind) = self.highlights.get(node, Some(token)) {
                paint(node.span(), kind);
            }
        }
    }
}

impl TextAnalysis<'_> {
    pub(super) fn colours(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let (model, has_tokens) = (
            &self.grammar.model,
            self.grammar.model.reads_tokens(self.grammar.start),
        );
        let mut colours: Vec<Option<Highlight>> = vec![None; text.len()];
        if has_tokens {
            for found in self
                .language
                .token_highlights(self.document, self.parse(Goal::Events))
            {
                colours[found.span.range()].fill(Some(found.node));
            }
        }
        // Each byte is painted once, by the innermost rule, however deep they nest.
        let (mut open, mut painted) = (Vec::<Spanned<Highlight>>::new(), 0);
        let mut enter = |span: Span, kind: Option<Highlight>| {
            while let Some(&outer) = open.last() {
                let end = outer.span.end.min(span.start).max(painted);
                colours[painted..end].fill(Some(outer.node));
                painted = end;
                if open.pop_if(|outer| outer.span.end <= span.start).is_none() {
                    break;
                }
            }
            painted = painted.max(span.start);
            open.extend(kind.map(|kind| Spanned::new(kind, span)));
        };
        let tree = (!self.language.highlights.is_empty())
            .then(|| self.repaired())
            .flatten();
        for node in tree.iter().flat_map(|tree| tree.root().descendants()) {
            enter(node.span(), self.language.highlights.get(node, None));
            if let Some(rule) = node.rule_id()
                && has_tokens
                && model.rules[rule].lexical
                && self.language.view().shows_inside(rule)
            {
                self.language
                    .inner_highlights(node, rule, &mut |span, kind| enter(span, Some(kind)));
            }
        }
        enter(Span::at(text.len()), None);
        for name in self.names().into_iter().flat_map(Resolution::highlights) {
            colours[name.span.range()].fill(Some(name.node));
        }
        let (mut found, mut start) = (Vec::new(), 0);
        for run in colours.chunk_by(PartialEq::eq) {
            found
                .extend(run[0].map(|kind| Spanned::new(kind, Span::new(start, start + run.len()))));
            start += run.len();
        }
        found
    }
}
