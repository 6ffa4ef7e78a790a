//! The grammar of a tab, put together from its files and the settings.

use std::cell::{OnceCell, RefCell};
use std::io;
use std::path::{Path, PathBuf};

use crate::grammar::{self, Grammar, Ide, Limits, Notation, Options, model};
use crate::ide::{Document, Files};
use crate::play::texts::Texts;
use crate::play::work::{Work, listed};
use crate::{Error, Source, project};

pub(in crate::play) struct GrammarFiles {
    /// The only files that an import can name.
    folder: Files,
    /// Those of them that the grammar is made of, the main one first.
    pub loaded: model::Files,
    /// The paths that are imported, and that the page does not have.
    pub missing: Vec<PathBuf>,
    options: Options,
    limits: Limits,
    compiled: OnceCell<Result<Grammar, Error>>,
}

impl GrammarFiles {
    pub fn new(work: &Work, texts: &Texts, limits: crate::play::Limits) -> Option<Self> {
        let source = |index| texts.source(Some(index)).clone();
        let sources: Vec<Source> = work.grammar_files().map(source).collect();
        let (main, others) = sources.split_first()?;
        let folder = Files::sealed(sources.iter().cloned());
        let chosen = work.option("notation").and_then(Notation::named);
        // What the page's controls leave open, the tab's `parsling.toml` may say.
        let configured = work
            .configuration()
            .and_then(|index| project::reading_options(main, &source(index)))
            .unwrap_or_default();
        let tokens = work.option("token").into_iter().flat_map(listed);
        let mut options = Options {
            notation: Some(
                chosen
                    .or(configured.notation)
                    .unwrap_or_else(|| Notation::of(main)),
            ),
            tokens: tokens.map(str::to_owned).chain(configured.tokens).collect(),
            ignore_case: work.flag("ignore-case") || configured.ignore_case,
            octets: work.flag("octets") || configured.octets,
            ..Options::default()
        };
        let (mut loaded, mut missing) = load(main, &options, &folder);
        // A file that no other imports is taken as `--import` takes it: that is how RFCs cite each other.
        let is_loaded = |own: &&Source| loaded.iter().any(|it| it.source.name() == own.name());
        let unused = others.iter().filter(|own| !is_loaded(own));
        options.imports = unused.map(|own| own.name().into()).collect();
        if !options.imports.is_empty() {
            (loaded, missing) = load(main, &options, &folder);
        }
        // The page offers these from a list, so one that the grammar no longer has is not chosen.
        let rule = |option| work.option(option).filter(|name| loaded.have_rule(name));
        options.start = rule("start").map(str::to_owned).or(configured.start);
        options.skip = rule("skip").map(str::to_owned).or(configured.skip);
        Some(Self {
            folder,
            loaded,
            missing,
            options,
            limits: Limits {
                max_steps: limits.max_steps,
                max_memory: limits.max_memory,
            },
            compiled: OnceCell::new(),
        })
    }

    fn main(&self) -> &Source {
        &self.loaded.main().source
    }

    pub fn is_blank(&self) -> bool {
        self.main().text().trim().is_empty()
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn read(&self, path: &Path) -> io::Result<Source> {
        self.folder.read(path)
    }

    pub fn compiled(&self) -> Result<&Grammar, Error> {
        let compiled = self.compiled.get_or_init(|| {
            let grammar = grammar::compile_with(self.main(), &self.options, |path| self.read(path));
            Ok(grammar?.with_limits(self.limits))
        });
        compiled.as_ref().map_err(Error::clone)
    }

    pub fn notation(&self, file: &Source) -> Notation {
        let loaded = (self.loaded.iter()).find(|own| own.source.name() == file.name());
        loaded.map_or_else(|| Notation::of(file), |own| own.notation)
    }

    pub fn ide(&self, file: &Source) -> Ide {
        let ide = Ide::new(self.notation(file));
        if file.name() == self.main().name() {
            ide.with_options(self.options.clone())
        } else {
            ide
        }
    }

    /// One of the files, among the others.
    pub fn document(&self, file: &Source) -> Document {
        Document::new(file.clone())
            .with_path(file.name())
            .with_files(self.folder.clone())
    }
}

/// The files that `main` leads to, and the paths at which there is none.
fn load(main: &Source, options: &Options, folder: &Files) -> (model::Files, Vec<PathBuf>) {
    let missing = RefCell::new(Vec::new());
    let read = |path: &Path| {
        (folder.read(path)).inspect_err(|_| missing.borrow_mut().push(path.to_owned()))
    };
    (grammar::files(main, options, &read), missing.into_inner())
}
