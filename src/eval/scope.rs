//! Variables, kept by their resolved definition.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::with_stack;
use crate::Span;
use crate::grammar::Resolved;

/// The variables of one block or call, and of those around it. A clone shares them, as a closure needs.
///
/// A variable is named by the span of any of its occurrences, and is the one that the editor's go-to-definition finds
/// there. A name without a definition in the file, such as a built-in one, is sought by its spelling: among the
/// outermost scope's variables of its kind, and then the [named](Self::define_named) ones.
///
/// Scopes are counted references, so one that holds a closure over itself is never freed.
///
/// ```
/// use parsling::grammar::{self, Language, Names};
/// use parsling::{eval::Scope, ide::Document};
///
/// let lets = "File ::= Let* result:NAME  Let ::= name:NAME '=' value:INT  NAME ::= [a-z]+  INT ::= [0-9]+  @pass ' '";
/// let variables = Names::new("variable").defines(["Let.name"]).uses(["File.result"]);
/// let language = Language::new(grammar::compile(lets, &Default::default())?).with_names(variables)?;
///
/// let result = language.run(&Document::new("a = 1 b = 2 a"), |file| {
///     let scope = Scope::new(file);
///     let root = file.tree().root();
///     for definition in root.find_all("Let") {
///         let field = |label| definition.field(label).unwrap();
///         scope.define(field("name").span(), field("value").text().to_owned());
///     }
///     Ok(scope.get(root.field("result").unwrap().span()))
/// })?;
/// assert_eq!(result.as_deref(), Some("1"));
/// # Ok::<(), parsling::Error>(())
/// ```
pub struct Scope<V>(Rc<Level<V>>);

struct Level<V> {
    variables: RefCell<FxHashMap<Key, Slot<V>>>,
    outer: Option<Scope<V>>,
    names: Rc<Names>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The offset of the name that defines it.
    Definition(usize),
    /// The latest definition in the outermost scope, by the numbers of its kind and its spelling.
    Global(usize, usize),
    Named(usize),
}

#[derive(Clone, Copy)]
struct Occurrence {
    definition: Option<usize>,
    kind: usize,
    spelling: usize,
}

impl Occurrence {
    fn global(self) -> Key {
        Key::Global(self.kind, self.spelling)
    }
}

enum Slot<V> {
    Value(V),
    /// Leads from a global's spelling to its latest definition.
    Alias(Key),
}

#[derive(Default)]
struct Names {
    /// By their offset.
    occurrences: FxHashMap<usize, Occurrence>,
    spellings: RefCell<FxHashMap<Box<str>, usize>>,
}

impl Names {
    fn number(&self, name: &str) -> usize {
        let mut spellings = self.spellings.borrow_mut();
        spellings.get(name).copied().unwrap_or_else(|| {
            let next = spellings.len();
            spellings.insert(name.into(), next);
            next
        })
    }
}

impl<V: Clone> Scope<V> {
    /// The outermost scope of a file, without variables.
    pub fn new(file: &Resolved<'_>) -> Self {
        let mut names = Names::default();
        for name in file.names() {
            let in_file = name
                .definition
                .filter(|definition| definition.location.path.is_none());
            let occurrence = Occurrence {
                definition: in_file.map(|definition| definition.location.span.start),
                kind: names.number(name.kind),
                spelling: names.number(name.text),
            };
            names.occurrences.insert(name.span.start, occurrence);
        }
        Self::within(None, Rc::new(names))
    }

    fn within(outer: Option<Self>, names: Rc<Names>) -> Self {
        Self(Rc::new(Level {
            variables: RefCell::default(),
            outer,
            names,
        }))
    }

    /// A new scope within this one. Make one for each call, and for each run of a block whose variables a closure may keep.
    #[must_use]
    pub fn child(&self) -> Self {
        Self::within(Some(self.clone()), self.0.names.clone())
    }

    /// Creates in this scope the variable whose name stands at `name`.
    ///
    /// # Panics
    ///
    /// If the language's names have no place there, which is a mistake in the language and not in the program.
    #[track_caller]
    pub fn define(&self, name: Span, value: V) {
        let name = self.occurrence(name);
        let variable = name.definition.map_or(name.global(), Key::Definition);
        self.insert(variable, Slot::Value(value));
        if self.0.outer.is_none() && name.definition.is_some() {
            self.insert(name.global(), Slot::Alias(variable));
        }
    }

    /// The value of the variable whose name stands at `name`, or `None` if it has not been created.
    ///
    /// # Panics
    ///
    /// As for [`define`](Self::define).
    #[track_caller]
    pub fn get(&self, name: Span) -> Option<V> {
        self.with_value(self.key(name), |value| value.clone())
    }

    /// Assigns to the variable whose name stands at `name`. Returns its old value, or `None` if it has not been created.
    ///
    /// # Panics
    ///
    /// As for [`define`](Self::define).
    #[track_caller]
    pub fn set(&self, name: Span, value: V) -> Option<V> {
        self.with_value(self.key(name), |own| std::mem::replace(own, value))
    }

    /// Creates a variable that no text defines, such as a built-in function or `this`.
    pub fn define_named(&self, name: &str, value: V) {
        self.insert(Key::Named(self.0.names.number(name)), Slot::Value(value));
    }

    /// The value of the nearest such variable.
    pub fn get_named(&self, name: &str) -> Option<V> {
        self.with_value(Key::Named(self.0.names.number(name)), |value| value.clone())
    }

    #[track_caller]
    fn key(&self, name: Span) -> Key {
        let name = self.occurrence(name);
        match name.definition {
            Some(offset) => Key::Definition(offset),
            None if self.with_value(name.global(), |_| ()).is_some() => name.global(),
            None => Key::Named(name.spelling),
        }
    }

    #[track_caller]
    fn occurrence(&self, name: Span) -> Occurrence {
        let found = self.0.names.occurrences.get(&name.start);
        *found.expect(
            "this span is not a name: list its place in `defines` or `uses` of the language's names",
        )
    }

    fn insert(&self, key: Key, slot: Slot<V>) {
        // The old value is dropped only once the variables are free again.
        let _old = self.0.variables.borrow_mut().insert(key, slot);
    }

    fn with_value<T>(&self, mut key: Key, work: impl FnOnce(&mut V) -> T) -> Option<T> {
        let mut level = &self.0;
        loop {
            match level.variables.borrow_mut().get_mut(&key) {
                Some(Slot::Value(value)) => return Some(work(value)),
                Some(Slot::Alias(variable)) => key = *variable,
                None => level = &level.outer.as_ref()?.0,
            }
        }
    }
}

impl<V> Clone for Scope<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// A chain of closures is as deep as a program makes it.
impl<V> Drop for Level<V> {
    fn drop(&mut self) {
        with_stack(|| drop((self.variables.take(), self.outer.take())));
    }
}

impl<V> fmt::Debug for Scope<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}
