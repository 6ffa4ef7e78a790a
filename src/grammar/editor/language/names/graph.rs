//! Looks names up along the edges between scopes and files. It reads a file only when a lookup comes to it.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, Key, Mention, Sense, TOP_LEVEL, Value};
use super::locate::{Module, Sight};
use super::naming::Naming;
use super::peers::Directory;
use crate::grammar::editor::language::Language;
use crate::ide::Document;

/// How many aliases, types and imports one lookup follows. What lies further is unknown.
const MAX_HOPS: usize = 64;

/// A mention in some file.
#[derive(Clone, Debug)]
pub(in crate::grammar::editor::language) struct Place {
    pub file: Arc<Index>,
    pub(super) number: u32,
}

#[derive(Clone, Debug)]
pub(in crate::grammar::editor::language) enum Meaning {
    /// With the first definition.
    Defined(Place),
    Module(Module),
    Package(Rc<[Key]>),
    Builtin,
    /// It may be right or wrong.
    Unknown,
    Undefined,
}

impl Index {
    pub(super) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl Place {
    pub(super) fn new(file: &Arc<Index>, number: u32) -> Self {
        Self {
            file: Arc::clone(file),
            number,
        }
    }

    pub(super) fn mention(&self) -> &Mention {
        self.file.mention(self.number)
    }

    /// The match of the rule that makes a definition.
    pub fn rule(&self) -> crate::Span {
        let mention = self.mention();
        mention.definition().map_or(mention.span, |own| own.rule)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
            && (Arc::ptr_eq(&self.file, &other.file) || self.file.path == other.file.path)
    }
}

impl Meaning {
    pub fn definition(&self) -> Option<&Place> {
        match self {
            Self::Defined(place) => Some(place),
            _ => None,
        }
    }

    /// Of several name spaces, the one counts for which this is least.
    fn doubt(&self) -> u8 {
        match self {
            Self::Defined(place) => u8::from(
                place
                    .mention()
                    .definition()
                    .is_some_and(|own| own.value == Value::Chosen),
            ),
            Self::Module(_) | Self::Package(_) => 0,
            Self::Builtin => 2,
            Self::Unknown => 3,
            Self::Undefined => 4,
        }
    }

    fn undefined_unless(may_exist: bool) -> Self {
        if may_exist {
            Self::Unknown
        } else {
            Self::Undefined
        }
    }
}

/// A name to look up.
#[derive(Clone, Copy)]
pub(super) struct Sought<'k> {
    pub space: u32,
    pub key: &'k Key,
    /// Only a qualifier can mean a package.
    pub is_qualifier: bool,
}

impl Mention {
    pub(super) fn sought(&self) -> Sought<'_> {
        Sought {
            space: self.space,
            key: &self.key,
            is_qualifier: self.is_qualifier,
        }
    }
}

/// The tables are keyed by the addresses of indexes, all of which live as long as this does.
pub(in crate::grammar::editor::language) struct Graph<'a> {
    pub(super) language: &'a Language,
    pub(super) naming: &'a Naming,
    pub(super) document: &'a Document,
    pub(super) own: Arc<Index>,
    pub(super) loaded: RefCell<FxHashMap<PathBuf, Option<Arc<Index>>>>,
    pub(super) modules: RefCell<FxHashMap<(usize, u32, bool), Module>>,
    pub(super) sights: RefCell<FxHashMap<(usize, bool), Rc<Sight>>>,
    /// The whole imports of the document through which a name was found.
    pub(super) used_imports: RefCell<FxHashSet<u32>>,
    directory: OnceCell<Arc<Directory>>,
    meanings: RefCell<FxHashMap<(usize, u32), Meaning>>,
    hops: Cell<usize>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(language: &'a Language, document: &'a Document, own: Arc<Index>) -> Self {
        Self {
            language,
            naming: &language.naming,
            document,
            own,
            loaded: RefCell::default(),
            modules: RefCell::default(),
            sights: RefCell::default(),
            used_imports: RefCell::default(),
            directory: OnceCell::new(),
            meanings: RefCell::default(),
            hops: Cell::new(0),
        }
    }

    pub(super) fn directory(&self) -> &Directory {
        self.directory
            .get_or_init(|| self.language.directory(self.document))
    }

    pub(super) fn is_own(&self, file: &Index) -> bool {
        std::ptr::eq(file, &*self.own) || (file.path.is_some() && file.path == self.own.path)
    }

    /// What the name that starts at `offset` means, and the number of its mention in the name space that knows it best.
    pub(super) fn name_at(&self, file: &Arc<Index>, offset: usize) -> Option<(u32, Meaning)> {
        let meanings = file
            .found
            .starting_at(offset)
            .map(|number| (number, self.meaning(file, number)));
        meanings.min_by_key(|(number, meaning)| {
            (
                file.mention(*number).definition().is_none(),
                meaning.doubt(),
            )
        })
    }

    fn meaning_at(&self, file: &Arc<Index>, offset: u32) -> Meaning {
        self.name_at(file, offset as usize)
            .map_or(Meaning::Unknown, |(_, meaning)| meaning)
    }

    pub(super) fn meaning(&self, file: &Arc<Index>, number: u32) -> Meaning {
        let mention = file.mention(number);
        let is_chosen = |target: u32| {
            file.mention(target)
                .definition()
                .is_some_and(|own| own.value == Value::Chosen)
        };
        match mention.target {
            Some(target) if !is_chosen(target) => {
                return Meaning::Defined(Place::new(file, target));
            }
            // A mistake in the import is reported there alone.
            Some(target) if target != number => {
                return match self.meaning(file, target) {
                    Meaning::Undefined => Meaning::Unknown,
                    meaning => meaning,
                };
            }
            _ => {}
        }
        let id = (file.address(), number);
        if let Some(known) = self.meanings.borrow().get(&id) {
            return known.clone();
        }
        // A circle finds this, and ends.
        self.meanings.borrow_mut().insert(id, Meaning::Unknown);
        let meaning = self.hop(|| self.look_up(file, number));
        self.meanings.borrow_mut().insert(id, meaning.clone());
        meaning
    }

    fn hop(&self, look: impl FnOnce() -> Meaning) -> Meaning {
        let hops = self.hops.replace(self.hops.get() + 1);
        let meaning = if hops < MAX_HOPS {
            look()
        } else {
            Meaning::Unknown
        };
        self.hops.set(hops);
        meaning
    }

    fn look_up(&self, file: &Arc<Index>, number: u32) -> Meaning {
        let mention = file.mention(number);
        let sought = mention.sought();
        let chosen = |import| self.in_module(&self.imported(file, import, false), sought);
        match mention.sense {
            Sense::Use => self.free(file, sought),
            Sense::FromRoot => self.member(file, &Meaning::Package([].into()), sought),
            Sense::MemberOf(start) => {
                match self.member(file, &self.meaning_at(file, start), sought) {
                    Meaning::Undefined => {
                        Meaning::undefined_unless(file.found.maybe_used.contains(sought.key))
                    }
                    meaning => meaning,
                }
            }
            Sense::ChosenBy(import) => chosen(import),
            Sense::Definition(definition) => {
                match definition.import.map_or(Meaning::Unknown, chosen) {
                    Meaning::Unknown => Meaning::Defined(Place::new(file, number)),
                    meaning => meaning,
                }
            }
            Sense::Unknown => Meaning::Unknown,
        }
    }

    /// A name that no scope of its file has. It is sought in the file's package, and then in those around that.
    pub(super) fn free(&self, file: &Arc<Index>, sought: Sought<'_>) -> Meaning {
        let package = &file.found.package;
        let space = &self.naming.spaces[sought.space as usize];
        let mut packages = (0..=package.len()).rev().map(|length| &package[..length]);
        if let Some(found) = packages.find_map(|package| self.in_package(file, package, sought)) {
            return found;
        }
        if space.is_builtin(sought.key) {
            return Meaning::Builtin;
        }
        let inner = self
            .as_folder(file)
            .and_then(|folder| self.inner_module(&folder, sought.key));
        inner.unwrap_or_else(|| {
            Meaning::undefined_unless(space.names.is_open || self.may_miss(file, sought))
        })
    }

    /// Whether a file may see a top-level name that cannot be found.
    fn may_miss(&self, file: &Index, sought: Sought<'_>) -> bool {
        let sight = self.sight(file, false);
        let is_shared = self.naming.names(sought.space).is_shared;
        let shared = is_shared
            .then(|| &self.directory().broken)
            .into_iter()
            .flatten()
            .filter(|other| other.path != file.path);
        sight.has_gap
            || file.may_hide(sought.key)
            || (sight.files.iter().map(|(seen, _)| seen).chain(shared))
                .any(|other| other.may_hide(sought.key))
    }

    /// A name in a package, among the other files that `file` sees.
    fn in_package(&self, file: &Index, package: &[Key], sought: Sought<'_>) -> Option<Meaning> {
        let Sought { space, key, .. } = sought;
        let top_level = |other: &Arc<Index>| {
            let number = other
                .member(TOP_LEVEL, space, key)
                .filter(|_| other.found.package == package && other.path != file.path)?;
            Some(self.offered(other, number))
        };
        let sight = self.sight(file, false);
        if let Some((meaning, via)) = sight
            .files
            .iter()
            .find_map(|(seen, via)| Some((top_level(seen)?, *via)))
        {
            if self.is_own(file) {
                self.used_imports.borrow_mut().insert(via);
            }
            return Some(meaning);
        }
        let is_shared = self.naming.names(space).is_shared;
        if is_shared
            && let Some(meaning) = self
                .with_own(self.directory().defining(key))
                .find_map(top_level)
        {
            return Some(meaning);
        }
        sought.is_qualifier.then_some(())?;
        let inner: Vec<Key> = package.iter().chain([key]).cloned().collect();
        let mut seen = sight.files.iter().map(|(seen, _)| &**seen).chain([file]);
        (seen.any(|other| other.found.package.starts_with(&inner))
            || (is_shared && self.directory().packages.contains(&inner)))
        .then(|| Meaning::Package(inner.into()))
    }

    /// The document, and then those of `files` that are others. Its stored version may be outdated.
    pub(super) fn with_own<'f>(
        &'f self,
        files: impl Iterator<Item = &'f Arc<Index>>,
    ) -> impl Iterator<Item = &'f Arc<Index>> {
        [&self.own]
            .into_iter()
            .chain(files.filter(|other| !self.is_own(other)))
    }

    /// What a definition means to another file, which is not to blame for a mistake in this one.
    fn offered(&self, file: &Arc<Index>, number: u32) -> Meaning {
        match self.meaning(file, number) {
            Meaning::Undefined => Meaning::Unknown,
            meaning => meaning,
        }
    }

    fn inner_module(&self, module: &Module, name: &str) -> Option<Meaning> {
        let (stem, form) = module
            .stem
            .as_ref()
            .filter(|_| !name.contains(['/', '\\', '.']))?;
        self.module_at(&stem.join(name), *form).map(Meaning::Module)
    }

    fn in_module(&self, module: &Module, sought: Sought<'_>) -> Meaning {
        let inner = || self.inner_module(module, sought.key);
        let Some(file) = &module.file else {
            return inner().unwrap_or(Meaning::Unknown);
        };
        let sight = self.sight(file, true);
        let files = || {
            [file]
                .into_iter()
                .chain(sight.files.iter().map(|(seen, _)| seen))
        };
        match files().find_map(|other| {
            Some(self.offered(other, other.member(TOP_LEVEL, sought.space, sought.key)?))
        }) {
            // `from . import a` in the folder's own file finds itself first.
            Some(Meaning::Unknown) => inner().unwrap_or(Meaning::Unknown),
            Some(meaning) => meaning,
            None => inner().unwrap_or_else(|| {
                let space = &self.naming.spaces[sought.space as usize];
                Meaning::undefined_unless(
                    sight.has_gap
                        || space.names.is_open
                        || space.is_builtin(sought.key)
                        || files().any(|other| other.may_hide(sought.key)),
                )
            }),
        }
    }

    /// What has the members of `owner`: a module, a package, or a definition with a body.
    pub(super) fn holder(&self, owner: &Meaning) -> Meaning {
        let Meaning::Defined(place) = owner else {
            return owner.clone();
        };
        match place
            .mention()
            .definition()
            .map(|own| (own.value, own.import))
        {
            Some((Value::Body { .. }, _)) => owner.clone(),
            Some((Value::Typed(start) | Value::Alias(start), _)) => {
                self.hop(|| self.holder(&self.meaning_at(&place.file, start)))
            }
            Some((Value::Module { is_first_part }, Some(import))) => {
                Meaning::Module(self.imported(&place.file, import, is_first_part))
            }
            _ => Meaning::Unknown,
        }
    }

    /// A member of `owner`, as `file` sees it.
    pub(super) fn member(&self, file: &Arc<Index>, owner: &Meaning, sought: Sought<'_>) -> Meaning {
        match self.holder(owner) {
            Meaning::Module(module) => self.in_module(&module, sought),
            Meaning::Package(package) => (file.member(TOP_LEVEL, sought.space, sought.key))
                .filter(|_| *file.found.package == *package)
                .map(|number| self.offered(file, number))
                .or_else(|| self.in_package(file, &package, sought))
                .unwrap_or_else(|| Meaning::undefined_unless(self.may_miss(file, sought))),
            Meaning::Defined(place)
                if let Some(Value::Body { body, is_open }) =
                    place.mention().definition().map(|own| own.value) =>
            {
                match place.file.member(body, sought.space, sought.key) {
                    Some(number) => self.offered(&place.file, number),
                    None => Meaning::undefined_unless(is_open || place.file.may_hide(sought.key)),
                }
            }
            _ => Meaning::Unknown,
        }
    }
}
