use std::path::Path;
use std::sync::Arc;

use clap::ValueEnum;

use super::Declarations;
use crate::grammar::{self, Notation};
use crate::ide::{Completion, Highlight, Hover, Language, Node, Occurrence};
use crate::text::lines::without_final_break;
use crate::{Diagnostic, Spanned, brace, lex, lttl, lust, xml_name};

/// Our own languages. Each name is also the extension of its files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Kind {
    Lttl,
    Lust,
    Brace,
    Lex,
    XmlName,
    Ebnf,
    Abnf,
}

impl Kind {
    pub fn named(name: &str) -> Option<Self> {
        Self::from_str(name, true).ok()
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// The language of a file that stands alone.
    pub fn language(self, declarations: Declarations) -> Arc<dyn Language> {
        let host = declarations.host();
        match (self, declarations.sample) {
            (Self::Lttl, None) => Arc::new(OneLine(lttl::Ide::new(host))),
            (Self::Lttl, Some(sample)) => Arc::new(OneLine(lttl::Ide::new(host).with_sample(sample))),
            (Self::Brace, None) => Arc::new(OneLine(brace::Ide::new(host))),
            (Self::Brace, Some(sample)) => Arc::new(OneLine(brace::Ide::new(host).with_sample(sample))),
            (Self::Lex, _) => Arc::new(OneLine(lex::Ide::new())),
            (Self::Lust, _) => Arc::new(lust::Ide::default()),
            (Self::XmlName, _) => Arc::new(xml_name::Ide::default()),
            (Self::Ebnf, _) => Arc::new(grammar::Ide::new(Notation::Ebnf)),
            (Self::Abnf, _) => Arc::new(grammar::Ide::new(Notation::Abnf)),
        }
    }
}

/// A language whose files lose one final line break.
struct OneLine<L>(L);

impl<L: Language> Language for OneLine<L> {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        self.0.diagnostics(without_final_break(text))
    }

    fn tree(&self, text: &str) -> Node {
        self.0.tree(without_final_break(text))
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        self.0.highlights(without_final_break(text))
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        self.0.completions(if offset < text.len() { without_final_break(text) } else { text }, offset)
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        self.0.hover(without_final_break(text), offset)
    }

    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        self.0.occurrences(without_final_break(text))
    }
}
