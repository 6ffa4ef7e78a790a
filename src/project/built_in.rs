//! The list of our own languages.

use std::path::Path;
use std::sync::Arc;

use super::declarations::Declarations;
use crate::grammar::{self, Notation};
use crate::ide::{
    Analyser, Analysis, Completion, Document, Highlight, Hover, Language, Node, Occurrence,
};
use crate::text::lines::without_final_break;
use crate::{Diagnostic, Spanned, brace, lex, lttl, lust, xml_name};

#[derive(Clone, Copy)]
pub(crate) struct BuiltIn {
    /// Also the extension of its files, and its language id in editors.
    pub name: &'static str,
    /// Makes the language from what the host offers, and the folder that the user has named, if any.
    pub make: fn(Declarations, Option<&Path>) -> Arc<dyn Language>,
}

static ALL: [BuiltIn; 13] = [
    BuiltIn {
        name: "lttl",
        make: |declared, _| lttl(declared),
    },
    BuiltIn {
        name: "lust",
        make: |_, named| Arc::new(lust::Ide::in_folder_or(named.map(Path::to_owned))),
    },
    BuiltIn {
        name: "brace",
        make: |declared, _| brace(declared),
    },
    BuiltIn {
        name: "lex",
        make: |_, _| lex(),
    },
    BuiltIn {
        name: "xml-name",
        make: |_, _| Arc::new(xml_name::Ide::default()),
    },
    BuiltIn {
        name: "ebnf",
        make: |_, _| Arc::new(grammar::Ide::for_extension("ebnf")),
    },
    BuiltIn {
        name: "abnf",
        make: |_, _| Arc::new(grammar::Ide::for_extension("abnf")),
    },
    BuiltIn {
        name: "isoebnf",
        make: |_, _| Arc::new(grammar::Ide::for_extension("isoebnf")),
    },
    BuiltIn {
        name: "bnf",
        make: |_, _| Arc::new(grammar::Ide::for_extension("bnf")),
    },
    BuiltIn {
        name: "gbnf",
        make: |_, _| Arc::new(grammar::Ide::for_extension("gbnf")),
    },
    BuiltIn {
        name: "g4",
        make: |_, _| Arc::new(grammar::Ide::new(Notation::Antlr)),
    },
    BuiltIn {
        name: "wirth",
        make: |_, _| Arc::new(grammar::Ide::new(Notation::Wirth)),
    },
    BuiltIn {
        name: "rfc",
        make: |_, _| Arc::new(grammar::Ide::new(Notation::Rfc)),
    },
];

impl BuiltIn {
    pub fn named(name: &str) -> Option<Self> {
        ALL.into_iter()
            .find(|own| own.name.eq_ignore_ascii_case(name))
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for BuiltIn {
    fn value_variants<'a>() -> &'a [Self] {
        &ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name.into())
    }
}

pub(crate) fn lttl(declarations: Declarations) -> Arc<dyn Language> {
    let ide = lttl::Ide::new(declarations.host());
    let ide = declarations
        .sample
        .into_iter()
        .fold(ide, lttl::Ide::with_sample);
    Arc::new(OneLine {
        ide,
        analyse_text: lttl::Ide::analyse_text,
    })
}

pub(crate) fn brace(declarations: Declarations) -> Arc<dyn Language> {
    let ide = brace::Ide::new(declarations.host());
    let ide = declarations
        .sample
        .into_iter()
        .fold(ide, brace::Ide::with_sample);
    Arc::new(OneLine {
        ide,
        analyse_text: brace::Ide::analyse_text,
    })
}

pub(crate) fn lex() -> Arc<dyn Language> {
    Arc::new(OneLine {
        ide: lex::Ide::new(),
        analyse_text: lex::Ide::analyse_text,
    })
}

/// Wraps a language so that it does not see the final line break of a file.
struct OneLine<I> {
    ide: I,
    analyse_text: for<'a> fn(&'a I, &'a str) -> Box<dyn Analysis + 'a>,
}

impl<I: Send + Sync> Analyser for OneLine<I> {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        let text = document.text();
        Shortened {
            language: self,
            whole_text: text,
            analysis: (self.analyse_text)(&self.ide, without_final_break(text)),
        }
    }
}

struct Shortened<'a, I> {
    language: &'a OneLine<I>,
    whole_text: &'a str,
    /// The analysis of the text without its final line break.
    analysis: Box<dyn Analysis + 'a>,
}

impl<I> Analysis for Shortened<'_, I> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.diagnostics()
    }

    fn tree(&self) -> Option<Node> {
        self.analysis.tree()
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        self.analysis.highlights()
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        // Once something is typed after the final break, that break is part of the text.
        let (OneLine { ide, analyse_text }, text) = (self.language, self.whole_text);
        if offset >= text.len() && text.ends_with(['\n', '\r']) {
            analyse_text(ide, text).completions(offset)
        } else {
            self.analysis.completions(offset)
        }
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        self.analysis.hover(offset)
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        self.analysis.occurrences()
    }
}
