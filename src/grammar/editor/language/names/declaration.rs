//! What the author of a language says about one kind of name.

use std::borrow::Cow;

use crate::Error;
use crate::grammar::model::places::Purpose;
use crate::grammar::model::{ExprId, Kind};
use crate::grammar::tree::SelectorMap;
use crate::grammar::{Grammar, Selector};
use crate::ide::Highlight;

/// Declares one name space of a [`Language`](crate::grammar::Language): where in the grammar its names are
/// defined and used, and which rules are scopes. It is the equivalent of a `[[language.names]]` table in
/// `parsling.toml`.
///
/// Each is given as a [place](crate::grammar::Grammar::selector), such as `Let.name` or `Block`.
/// [`Language::with_names`](crate::grammar::Language::with_names) checks them against the grammar.
///
/// ```
/// use parsling::grammar::{self, Language, Names, Options};
/// use parsling::ide::Language as _;
///
/// let lets = "File ::= Let*  Let ::= 'let' name:NAME '=' value:NAME ';'  NAME ::= [a-z]+  @pass ' '";
/// let variables = Names::new("variable").defines(["Let.name"]).uses(["Let.value"]).builtins(["pi"]);
/// let language = Language::new(grammar::compile(lets, &Options::default())?).with_names(variables)?;
///
/// let errors = language.diagnostics("let width = pi; let b = widht;");
/// assert_eq!(errors[0].message(), "undefined variable `widht`");
/// assert_eq!(errors[0].fixes()[0].text, "width");
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Names {
    pub(in crate::grammar::editor::language) kind: String,
    pub(super) highlight: Highlight,
    defines: Vec<String>,
    hoists: Vec<String>,
    uses: Vec<String>,
    scopes: Vec<String>,
    pub(super) builtins: Vec<String>,
    pub(super) is_visible_after: bool,
    pub(super) is_shared: bool,
    pub(super) warns_unused: bool,
    ignores_case: bool,
}

impl Names {
    /// Creates a name space without places. `kind` is what messages call its names, as in "undefined variable".
    ///
    /// The last word of `kind` also chooses the highlight, if it is a usual one such as `function`, `class`
    /// or `field`. Otherwise the names are highlighted as variables.
    pub fn new(kind: impl Into<String>) -> Self {
        let kind = kind.into();
        Self {
            highlight: highlight_of(&kind),
            kind,
            defines: Vec::new(),
            hoists: Vec::new(),
            uses: Vec::new(),
            scopes: Vec::new(),
            builtins: Vec::new(),
            is_visible_after: false,
            is_shared: false,
            warns_unused: false,
            ignores_case: false,
        }
    }

    /// Adds places that define a name in the innermost scope. If the place's own rule is a scope, the name is
    /// local to it, as a function's parameter is.
    pub fn defines(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.defines.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds places that define a name in the scope that encloses their rule, as a function's own name is
    /// defined outside the function. The name is visible in all of that scope, even with
    /// [`visible_after`](Self::visible_after).
    pub fn hoists(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.hoists.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds places that use a name.
    pub fn uses(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.uses.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds places whose nodes are scopes. The file is always one.
    pub fn scopes(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.scopes.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds names that need no definition. A definition of the same name shadows the built-in one.
    pub fn builtins(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.builtins.extend(names.into_iter().map(Into::into));
        self
    }

    /// Sets whether a name is visible only after the end of the rule that defines it, as with `let` in Rust.
    /// By default it is visible in all of its scope. Hoisted names, and those whose defining rule is itself
    /// the scope, are not affected.
    pub fn visible_after(mut self, is_visible_after: bool) -> Self {
        self.is_visible_after = is_visible_after;
        self
    }

    /// Sets whether the top-level names of each file are visible in the language's [other
    /// files](crate::grammar::Language::with_files). It is off by default.
    pub fn shared(mut self, is_shared: bool) -> Self {
        self.is_shared = is_shared;
        self
    }

    /// Sets whether a definition that is never used gets a warning. It is off by default.
    pub fn unused(mut self, warns: bool) -> Self {
        self.warns_unused = warns;
        self
    }

    /// Sets whether spellings that differ only in letter case are the same name. It is off by default.
    pub fn ignore_case(mut self, ignores_case: bool) -> Self {
        self.ignores_case = ignores_case;
        self
    }

    /// Sets how the names are highlighted, overriding what [`Names::new`] chose from the kind.
    pub fn highlight(mut self, highlight: Highlight) -> Self {
        self.highlight = highlight;
        self
    }

    /// Normalises a spelling, so that all spellings of one name compare equal.
    pub(super) fn key<'t>(&self, spelling: &'t str) -> Cow<'t, str> {
        match self.ignores_case {
            true => spelling.to_lowercase().into(),
            false => spelling.into(),
        }
    }
}

/// The last word decides, so that a `local function` is a function.
fn highlight_of(kind: &str) -> Highlight {
    let kind = kind.to_lowercase();
    match kind.split_whitespace().next_back().unwrap_or_default() {
        "function" | "method" | "procedure" | "macro" | "template" => Highlight::Function,
        "type" | "class" | "struct" | "enum" | "interface" | "module" | "rule" => Highlight::Type,
        "property" | "field" | "key" | "member" | "attribute" | "column" => Highlight::Property,
        "keyword" => Highlight::Keyword,
        "operator" => Highlight::Operator,
        "string" => Highlight::String,
        "number" => Highlight::Number,
        "comment" => Highlight::Comment,
        "pattern" => Highlight::Pattern,
        _ => Highlight::Variable,
    }
}

/// What a place does with its name. If several places match one node, the role listed first here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Hoists,
    Defines,
    Uses,
}

/// A name space whose places have been found in the grammar.
#[derive(Debug)]
pub(in crate::grammar::editor::language) struct Space {
    pub names: Names,
    pub(super) places: SelectorMap<Role>,
    /// The expressions of the grammar that the places stand for.
    pub(super) exprs: Vec<(Role, ExprId)>,
    pub(super) scopes: SelectorMap<()>,
    builtin_keys: rustc_hash::FxHashSet<String>,
}

impl Space {
    pub fn new(names: Names, grammar: &Grammar) -> Result<Self, Error> {
        let mut mistakes = Vec::new();
        let mut resolve = |written: &String, purpose| {
            let place = grammar.place(written, purpose);
            place.map_err(|mistake| mistakes.push(mistake)).ok()
        };
        let mut places = SelectorMap::new();
        let mut exprs = Vec::new();
        for (role, list) in [
            (Role::Hoists, &names.hoists),
            (Role::Defines, &names.defines),
            (Role::Uses, &names.uses),
        ] {
            for place in list
                .iter()
                .filter_map(|written| resolve(written, Purpose::Name))
            {
                exprs.extend(place.exprs.iter().map(|&expr| (role, expr)));
                places.insert(place.selector, role);
            }
        }
        let mut scopes = SelectorMap::new();
        for place in names
            .scopes
            .iter()
            .filter_map(|written| resolve(written, Purpose::Scope))
        {
            scopes.insert(place.selector, ());
        }
        if let Some(error) = Error::from_diagnostics(&mistakes) {
            return Err(error);
        }
        let builtins = names.builtins.iter();
        Ok(Self {
            builtin_keys: builtins.map(|name| names.key(name).into_owned()).collect(),
            names,
            places,
            exprs,
            scopes,
        })
    }

    pub(super) fn is_builtin(&self, key: &str) -> bool {
        self.builtin_keys.contains(key)
    }

    /// Whether `name` is valid at some defining place. A place that is not a use of a rule accepts any name.
    pub fn can_define(&self, grammar: &Grammar, name: &str) -> bool {
        let defining = self.exprs.iter().filter(|(role, _)| *role != Role::Uses);
        let fits = |expr: ExprId| match *grammar.model.kind(expr) {
            Kind::Rule(rule) => grammar.at_rule(rule).matches(name).unwrap_or(false),
            _ => true,
        };
        !name.is_empty() && defining.map(|&(_, expr)| expr).any(fits)
    }

    /// All that a tree must show for the names to be found.
    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.places.selectors().chain(self.scopes.selectors())
    }
}
