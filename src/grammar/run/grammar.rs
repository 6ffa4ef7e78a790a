//! A grammar that is ready to parse with.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::grammar::Limits;
use crate::grammar::engine::{Choices, Detail, Engine, View, Wording};
use crate::grammar::model::{Model, RuleId};
use crate::grammar::structure::Structure;
use crate::grammar::tree::{Fidelity, Wanted};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

/// A checked grammar, ready to parse with. [`compile`](crate::grammar::compile) creates one.
///
/// It is `Send + Sync`, and cloning is cheap.
///
/// Parse tables are built lazily and shared between clones, so a grammar gets faster with use. Load it once,
/// and reuse it.
#[derive(Clone)]
pub struct Grammar {
    shared: Arc<Shared>,
    /// Set if trees must show more than they usually do.
    pub(super) selection: Option<Arc<Selection>>,
    pub(crate) model: Arc<Model>,
    pub(crate) start: RuleId,
    pub(crate) limits: Limits,
    pub(super) fidelity: Fidelity,
    /// Whether an error also has a label in the grammar. Nothing else about it depends on this.
    pub(super) labels_rules: bool,
}

/// What all clones of a grammar share. Each view is made when it is first needed.
#[derive(Default)]
struct Shared {
    warnings: Vec<Diagnostic>,
    wording: OnceLock<Wording>,
    structure: OnceLock<Structure>,
    usual: OnceLock<View>,
    every_rule: OnceLock<View>,
    choices: OnceLock<View>,
    forks: OnceLock<View>,
    wrong_forms: OnceLock<View>,
}

pub(super) struct Selection {
    pub wanted: Wanted,
    /// By rule: whether a match of it can contain a wanted node.
    pub contains_wanted: Vec<bool>,
    pub view: View,
}

impl Grammar {
    pub(in crate::grammar) fn new(model: Arc<Model>, warnings: Vec<Diagnostic>) -> Self {
        Self {
            shared: Arc::new(Shared {
                warnings,
                ..Shared::default()
            }),
            selection: None,
            start: model.start,
            model,
            limits: Limits::default(),
            fidelity: Fidelity::Rules,
            labels_rules: true,
        }
    }

    /// The warnings from compiling the grammar, such as unused rules. None of them stops it from running.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.shared.warnings
    }

    /// Sets the limits on the work and memory for one input, in place of [`Limits::default`].
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets whether trees are lossless, which is off by default. In a lossless tree, literals and skipped
    /// text are nodes too, so the texts of the leaves, joined, are the whole input.
    ///
    /// ```
    /// use parsling::grammar::{self, Options};
    ///
    /// let list = "List ::= NAME (',' NAME)*  NAME ::= [a-z]+  @pass ' ' | '(' [^)]* ')'";
    /// let list = grammar::compile(list, &Options::default())?.with_lossless(true);
    /// let tree = list.parse("a, (second) b")?;
    /// let leaves = tree.root().descendants().filter(|node| node.is_leaf());
    /// assert_eq!(leaves.map(|leaf| leaf.text()).collect::<Vec<_>>(), ["a", ",", " ", "(second)", " ", "b"]);
    /// assert_eq!(tree.node_at(12).unwrap().comments_before()[0].text(), "(second)");
    /// # Ok::<(), parsling::Error>(())
    /// ```
    #[must_use]
    pub fn with_lossless(self, lossless: bool) -> Self {
        let fidelity = if lossless {
            Fidelity::Lossless
        } else {
            Fidelity::Rules
        };
        Self { fidelity, ..self }
    }

    /// The names of the rules, in the order of their definitions. Those of extended files are included, and so are
    /// the imported rules that the grammar uses.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.model
            .rules
            .iter()
            .filter(|rule| !rule.is_core() && rule.name != "@pass")
            .map(|rule| rule.name.as_str())
    }

    /// The paths of the files other than the main one that the grammar was read from, as they were passed to
    /// the `read` function of [`compile_with`](crate::grammar::compile_with).
    pub fn imported_files(&self) -> impl Iterator<Item = &Path> {
        self.model.files[1..].iter().map(|file| file.path.as_path())
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        &self.model.rules[self.start].name
    }

    /// Returns a copy of the grammar with `rule` as its start rule. This is cheap: nothing is checked again.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn starting_at(&self, rule: &str) -> Result<Self, Error> {
        Ok(self.at_rule(self.find(rule)?))
    }

    pub(in crate::grammar) fn find(&self, name: &str) -> Result<RuleId, Error> {
        self.model.find(name).ok_or_else(|| {
            let error = Diagnostic::error(
                "grammar::undefined_rule",
                format!("the grammar has no rule {}", quoted(name)),
            );
            let help =
                nearest(name, self.rules()).map(|near| format!("did you mean {}?", quoted(near)));
            help.into_iter().fold(error, Diagnostic::with_help).into()
        })
    }

    /// The same grammar for those who write in its language, and need not know its rules.
    pub(crate) fn without_rule_labels(self) -> Self {
        Self {
            labels_rules: false,
            ..self
        }
    }

    /// The same grammar, with empty caches.
    pub(in crate::grammar) fn afresh(&self) -> Self {
        let Self { shared, .. } = Self::new(Arc::clone(&self.model), self.warnings().to_vec());
        Self {
            shared,
            selection: None,
            ..self.clone()
        }
    }

    pub(crate) fn at_rule(&self, start: RuleId) -> Self {
        Self {
            start,
            ..self.clone()
        }
    }

    /// The view of a tree's usual nodes. Errors are always found and repaired in this one, so that they do not
    /// depend on what else is asked of the parse.
    #[inline]
    pub(crate) fn usual_view(&self) -> &View {
        let view = || View::new(&self.model, Detail::compact(&self.model, |_| false));
        self.shared.usual.get_or_init(view)
    }

    /// The view of every rule outside tokens, and of these choices.
    pub(in crate::grammar) fn full_view(&self, choices: Choices) -> &View {
        let kept = match choices {
            Choices::None => &self.shared.every_rule,
            Choices::Taken => &self.shared.choices,
            Choices::TakenAndPossible => &self.shared.forks,
        };
        kept.get_or_init(|| self.view(Detail::full(&self.model, choices)))
    }

    /// The view that shows the places of `@error`.
    pub(super) fn wrong_forms_view(&self) -> &View {
        self.shared.wrong_forms.get_or_init(|| {
            let mut wanted = Wanted::default();
            self.model
                .wrong_forms
                .iter()
                .for_each(|form| wanted.add(&self.model, &form.selector));
            self.view(wanted.detail(&self.model))
        })
    }

    pub(in crate::grammar) fn view(&self, detail: Detail) -> View {
        self.usual_view().sibling(&self.model, detail)
    }

    #[inline]
    pub(in crate::grammar) fn usual_engine(&self) -> &Engine {
        self.usual_view().engine(self.start)
    }

    pub(in crate::grammar) fn structure(&self) -> &Structure {
        self.shared
            .structure
            .get_or_init(|| Structure::new(&self.model))
    }

    pub(in crate::grammar) fn wording(&self) -> &Wording {
        self.shared
            .wording
            .get_or_init(|| Wording::new(&self.model))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Grammar({:?}, from {})",
            self.model.files.main().source.name(),
            self.start()
        )
    }
}
