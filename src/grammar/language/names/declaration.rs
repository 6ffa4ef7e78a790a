//! What the author of a language says about one kind of name.

use std::borrow::Cow;

use super::places::{Construct, Place};
use crate::grammar::Grammar;
use crate::grammar::model::{ExprId, Kind, RuleId};
use crate::ide::Highlight;
use crate::{Diagnostic, Error, Source};

/// One name space of a [`Language`](crate::grammar::Language), as a `[[language.names]]` table of
/// `parsling.toml` declares it.
///
/// A place is written `RULE.LABEL` or `RULE.CHILD_RULE`. The name of an alternative, as in
/// `-> Name`, can stand for `RULE`, also as a scope.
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
    pub(in crate::grammar::language) kind: String,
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
    /// `kind` is what messages call such a name. Usual words such as `function`, `class` or
    /// `field` also choose its colour; any other has that of a variable.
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

    /// Adds places that define a name in the nearest scope, which may be the rule itself.
    pub fn defines(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.defines.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds places that define a name in the scope around their rule, visible in all of that scope.
    pub fn hoists(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.hoists.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds places that use a name.
    pub fn uses(mut self, places: impl IntoIterator<Item: Into<String>>) -> Self {
        self.uses.extend(places.into_iter().map(Into::into));
        self
    }

    /// Adds rules whose matches are scopes. The file is always one.
    pub fn scopes(mut self, rules: impl IntoIterator<Item: Into<String>>) -> Self {
        self.scopes.extend(rules.into_iter().map(Into::into));
        self
    }

    /// Adds names that need no definition. A definition hides them.
    pub fn builtins(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.builtins.extend(names.into_iter().map(Into::into));
        self
    }

    /// Whether a name is visible only from the end of its defining rule, and not in all of its scope.
    pub fn visible_after(mut self, is_visible_after: bool) -> Self {
        self.is_visible_after = is_visible_after;
        self
    }

    /// Whether the top-level names of each file are known in the language's
    /// [other files](crate::grammar::Language::with_files).
    pub fn shared(mut self, is_shared: bool) -> Self {
        self.is_shared = is_shared;
        self
    }

    /// Whether a definition without a use gets a warning.
    pub fn unused(mut self, warns: bool) -> Self {
        self.warns_unused = warns;
        self
    }

    /// Whether spellings that differ only in letter case are one name.
    pub fn ignore_case(mut self, ignores_case: bool) -> Self {
        self.ignores_case = ignores_case;
        self
    }

    /// Sets the colour, in place of the one that the kind has chosen.
    pub fn highlight(mut self, highlight: Highlight) -> Self {
        self.highlight = highlight;
        self
    }

    /// What all spellings of one name have in common.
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

/// What a place does with its name. Where two places meet in one node, the earlier role holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Hoists,
    Defines,
    Uses,
}

/// A name space whose places have been found in the grammar.
#[derive(Debug)]
pub(in crate::grammar::language) struct Space {
    pub names: Names,
    /// By the rule that they stand in.
    pub(super) places: Vec<Vec<(Role, Place)>>,
    pub(super) scopes: Vec<Construct>,
    builtin_keys: rustc_hash::FxHashSet<String>,
}

impl Space {
    pub fn new(names: Names, grammar: &Grammar) -> Result<Self, Error> {
        let mut mistakes = Vec::new();
        let mut refuse = |written: &str, mistake: Diagnostic| {
            mistakes.push(mistake.in_source(&Source::new("<names>", written)));
        };
        let mut places = vec![Vec::new(); grammar.model.rules.len()];
        for (role, list) in [
            (Role::Hoists, &names.hoists),
            (Role::Defines, &names.defines),
            (Role::Uses, &names.uses),
        ] {
            for written in list {
                match Place::find(grammar, written) {
                    Ok(found) => found
                        .into_iter()
                        .for_each(|place| places[place.owner.rule].push((role, place))),
                    Err(mistake) => refuse(written, mistake),
                }
            }
        }
        let mut scopes = Vec::new();
        for written in &names.scopes {
            match Construct::find(grammar, written) {
                Ok(found) => scopes.extend(found),
                Err(mistake) => refuse(written, mistake),
            }
        }
        if let Some(error) = Error::from_diagnostics(&mistakes) {
            return Err(error);
        }
        let builtins = names.builtins.iter();
        Ok(Self {
            builtin_keys: builtins.map(|name| names.key(name).into_owned()).collect(),
            names,
            places,
            scopes,
        })
    }

    pub(super) fn is_builtin(&self, key: &str) -> bool {
        self.builtin_keys.contains(key)
    }

    /// Whether a defining place could hold `name`. A place that is no rule may hold anything.
    pub fn can_define(&self, grammar: &Grammar, name: &str) -> bool {
        let places = self.places.iter().flatten();
        let defining = places.filter(|(role, _)| *role != Role::Uses);
        let fits = |&expr: &ExprId| match *grammar.model.kind(expr) {
            Kind::Rule(rule) => grammar.at_rule(rule).matches(name).unwrap_or(false),
            _ => true,
        };
        !name.is_empty() && defining.flat_map(|(_, place)| &place.exprs).any(fits)
    }

    /// Whether a tree must show the matches of the rule for the names to be found.
    pub fn needs(&self, rule: RuleId) -> bool {
        !self.places[rule].is_empty()
            || self.scopes.iter().any(|scope| scope.rule == rule)
            || (self.places.iter().flatten()).any(|(_, place)| place.child_rule() == Some(rule))
    }
}
