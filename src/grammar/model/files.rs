//! The files of a grammar.
//!
//! Their texts are joined into one, with the main file first. So a span is just two offsets, whichever
//! file it is in, and only a finished diagnostic has to be told which file that is.

use std::path::PathBuf;

use crate::grammar::notation::CORE_RULES;
use crate::grammar::{Notation, ast};
use crate::{Diagnostic, Source, Span};

/// An index into [`Files`]. The main file is 0.
pub(crate) type FileId = usize;

#[derive(Debug)]
pub(crate) struct File {
    pub source: Source,
    /// The path that was used to read the file. Its own imports are relative to that path's folder.
    pub path: PathBuf,
    pub notation: Notation,
    /// The syntax tree. Its spans are offsets into this file, not into the joined text.
    pub syntax: ast::Grammar,
    /// Where its text starts in the joined text.
    pub offset: usize,
    /// The file that it extends.
    pub base: Option<FileId>,
    /// The files that it includes, as ANTLR's `import` does. Its own rules override theirs, and an earlier
    /// include overrides a later one.
    pub includes: Vec<FileId>,
    /// Whether ANTLR's `import` names it. Its `options` are then ignored.
    pub is_delegate: bool,
    pub imports: Vec<FileId>,
}

impl File {
    /// From a span in this file to one in the joined text.
    pub fn joined(&self, span: Span) -> Span {
        Span::new(span.start + self.offset, span.end + self.offset)
    }

    /// From a span in the joined text to one in this file.
    pub fn own(&self, span: Span) -> Span {
        let within = |offset: usize| {
            offset
                .saturating_sub(self.offset)
                .min(self.source.text().len())
        };
        Span::new(within(span.start), within(span.end))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Files {
    list: Vec<File>,
    text: String,
}

impl Files {
    pub fn add(
        &mut self,
        source: Source,
        path: PathBuf,
        notation: Notation,
        syntax: ast::Grammar,
    ) -> FileId {
        // Separate the files, so that an empty span at the end of one is not taken for the start of the next.
        self.text.extend((!self.list.is_empty()).then_some('\n'));
        let offset = self.text.len();
        self.text += source.text();
        self.list.push(File {
            source,
            path,
            notation,
            syntax,
            offset,
            base: None,
            includes: Vec::new(),
            is_delegate: false,
            imports: Vec::new(),
        });
        self.list.len() - 1
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn main(&self) -> &File {
        &self.list[0]
    }

    /// The file that a span of the joined text starts in.
    pub fn at(&self, span: Span) -> &File {
        &self.list[self.list.partition_point(|file| file.offset <= span.start) - 1]
    }

    /// Whether one of the files defines the rule, or knows it as a core rule.
    pub fn have_rule(&self, name: &str) -> bool {
        self.list.iter().any(|file| {
            let (notation, key) = (file.notation, file.notation.key(name));
            let own = file.syntax.rules.iter().map(|rule| rule.name.as_str());
            let core = CORE_RULES.iter().filter(|_| notation.has_core_rules());
            own.chain(core.map(|(name, _)| *name))
                .any(|defined| notation.key(defined) == key)
        })
    }

    pub fn is_in_main(&self, span: Span) -> bool {
        span.start <= self.main().source.text().len()
    }

    /// The file, then those that it includes or extends, and so on. An earlier one overrides a later one.
    pub fn layers(&self, top: FileId) -> impl Iterator<Item = FileId> + use<> {
        let (mut pending, mut found) = (vec![top], Vec::new());
        while let Some(file) = pending.pop() {
            if !found.contains(&file) {
                found.push(file);
                pending.extend(
                    self.list[file]
                        .base
                        .iter()
                        .chain(self.list[file].includes.iter().rev()),
                );
            }
        }
        found.into_iter()
    }

    /// Moves a diagnostic from the joined text to the files that it speaks of.
    pub fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.relocated(|span| {
            let file = self.at(span);
            (&file.source, file.own(span))
        })
    }

    /// Adds a label in the grammar to a diagnostic about another text.
    pub fn label(&self, diagnostic: Diagnostic, span: Span, message: &str) -> Diagnostic {
        let file = self.at(span);
        diagnostic.with_label_in(&file.source, file.own(span), message)
    }
}

impl std::ops::Deref for Files {
    type Target = [File];

    fn deref(&self) -> &[File] {
        &self.list
    }
}

impl std::ops::DerefMut for Files {
    fn deref_mut(&mut self) -> &mut [File] {
        &mut self.list
    }
}
