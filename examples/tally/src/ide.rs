use std::collections::BTreeMap;

use parsling::ide::{Analyser, Analysis, Completion, Document, Highlight, Occurrence};
use parsling::{Diagnostic, Span};

use crate::{Program, parser};

pub struct Tally;

impl Analyser for Tally {
    fn analysis(&self, document: &Document) -> impl Analysis {
        Program::read(document.source().clone())
    }
}

impl Analysis for Program {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.errors()
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        let occurrence = |(&span, &meaning): (&Span, &Span)| {
            let name = &self.source.text()[span.range()];
            Occurrence::new(name, span, span == meaning).in_scope(meaning.start)
        };
        self.names.meanings.iter().map(occurrence).collect()
    }

    fn is_name(&self, name: &str) -> bool {
        parser::is_name(name)
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.source.text();
        let offset = text.floor_char_boundary(offset);
        let before = text[..offset].trim_end_matches(parser::is_name_part);
        let typed = Span::new(before.len(), offset);
        let mut words = BTreeMap::from(parser::KEYWORDS.map(|word| (word, Highlight::Keyword)));
        // A half-written function ends at its last token, so that is where to look.
        for known in self.names.visible_at(before.trim_end().len()) {
            let kind = known.arity.map(|_| Highlight::Function);
            words.insert(known.name.as_str(), kind.unwrap_or(Highlight::Variable));
        }
        let offer = |(word, kind)| Completion::new(word, typed, kind, "");
        words.into_iter().map(offer).collect()
    }
}
