//! What the author of a language says about one kind of name.

use crate::grammar::model::places::Purpose;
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
    pub(super) places: Vec<(Role, String)>,
    pub(super) builtins: Vec<String>,
    pub(super) is_visible_after: bool,
    pub(super) is_shared: bool,
    pub(super) warns_unused: bool,
    pub(super) ignores_case: bool,
    pub(super) repeated: Repeated,
    pub(super) is_open: bool,
    pub(super) dynamic: Vec<String>,
    pub(super) quotes: Vec<(String, String)>,
}

/// What a second definition of a name in one scope is. See [`Names::repeated`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeated {
    /// A mistake.
    #[default]
    Error,
    /// The same thing again, as an assignment is in Python.
    Same,
    /// A new thing that hides the first from there on, as `let` makes in Rust.
    New,
}

/// What a place is to a name space. If several make a name of one node, the first here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Outside,
    Global,
    Outer,
    Lifts,
    Recursive,
    Hoists,
    Parameter,
    Defines,
    MaybeUses,
    Uses,
    Type,
    Class,
    Members,
    Block,
    Scope,
}

impl Role {
    pub fn is_name(self) -> bool {
        (Self::Global..=Self::Uses).contains(&self)
    }

    pub fn defines(self) -> bool {
        self.is_name() && self <= Self::Defines && self != Self::Outer
    }

    pub fn is_scope(self) -> bool {
        self >= Self::Class
    }

    pub fn purpose(self) -> Purpose {
        match self {
            _ if self.is_name() => Purpose::Name,
            _ if self.is_scope() => Purpose::Scope,
            _ => Purpose::Display,
        }
    }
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
            places: Vec::new(),
            builtins: Vec::new(),
            is_visible_after: false,
            is_shared: false,
            warns_unused: false,
            ignores_case: false,
            repeated: Repeated::Error,
            is_open: false,
            dynamic: Vec::new(),
            quotes: Vec::new(),
        }
    }

    pub(crate) fn with_places(
        mut self,
        role: Role,
        places: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        self.places
            .extend(places.into_iter().map(|place| (role, place.into())));
        self
    }

    /// Adds places that define a name in the innermost scope. If the place's own rule is a scope, the name is
    /// local to it, as a function's parameter is.
    pub fn defines(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Defines, places)
    }

    /// Adds places that define a name in the scope that encloses their rule, as a function's own name is
    /// defined outside the function. The name is visible in all of that scope, even with
    /// [`visible_after`](Self::visible_after).
    pub fn hoists(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Hoists, places)
    }

    /// Adds places that use a name.
    pub fn uses(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Uses, places)
    }

    /// Adds places whose nodes are scopes. The file is always one.
    pub fn scopes(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Scope, places)
    }

    /// Adds scopes whose names are the members of what their rule defines, as fields are of a struct. They are
    /// reached after a [separator](crate::grammar::Language::with_separators).
    pub fn members(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Members, places)
    }

    /// Like [`members`](Self::members), for scopes that may have more members than they show, and whose names
    /// the scopes within them do not see. Classes in Python and JavaScript are such.
    pub fn classes(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Class, places)
    }

    /// Adds places that give the type of the names which their rule defines. Those names then have its members.
    pub fn types(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Type, places)
    }

    /// Adds places that belong to the scope around the nearest one, as a parameter's default value does.
    pub fn outside(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Outside, places)
    }

    /// Like [`defines`](Self::defines), but with [`visible_after`](Self::visible_after) the name is visible within
    /// its own rule too.
    pub fn recursive(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Recursive, places)
    }

    /// Adds scopes that the names of [`lifts`](Self::lifts) pass through.
    pub fn blocks(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Block, places)
    }

    /// Adds places that define a name in the nearest scope that is none of the [`blocks`](Self::blocks), as `var`
    /// does in JavaScript.
    pub fn lifts(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Lifts, places)
    }

    /// Adds places that define a name at the top of the file, and make it mean that one throughout their scope.
    pub fn global(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Global, places)
    }

    /// Adds places that use a name of an outer scope, and make it mean that one throughout their own.
    pub fn outer(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Outer, places)
    }

    /// Adds places whose names cannot be looked up, such as `size` in `f(size=1)`. They get no error, and a top-level
    /// name, a member or a [parameter](Self::parameters) that is spelt like one is not renamed.
    pub fn maybe_uses(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::MaybeUses, places)
    }

    /// Like [`defines`](Self::defines), for local names that one of the [`maybe_uses`](Self::maybe_uses) may mean.
    pub fn parameters(self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.with_places(Role::Parameter, places)
    }

    /// Sets what a second definition of a name in one scope is. By default it is an error.
    pub fn repeated(mut self, repeated: Repeated) -> Self {
        self.repeated = repeated;
        self
    }

    /// Sets whether a name may be used without any definition, as a global is in Lua. It is off by default.
    pub fn open(mut self, is_open: bool) -> Self {
        self.is_open = is_open;
        self
    }

    /// Adds names such as `eval`. A file in which one stands may have more top-level names than it shows.
    pub fn dynamic(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.dynamic.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds quotes that may stand around a name and are not part of it. `close` may be empty. Between them, a
    /// backslash is dropped, and `close` twice stands for itself.
    pub fn quotes(mut self, open: impl Into<String>, close: impl Into<String>) -> Self {
        self.quotes.push((open.into(), close.into()));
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
    /// files](crate::grammar::Language::with_files) without an import. It is off by default.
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
        self.highlight = highlight.colour();
        self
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
