//! From an import to its file, and back.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::graph::Graph;
use super::index::Index;
use super::modules::Modules;
use crate::text::boundary::Boundary;
use crate::text::paths::normalized;

/// How many files one may see through imports that are passed on. Past that, nothing is undefined.
const MAX_SEEN_FILES: usize = 1000;

/// A file, a folder of modules, or both. It is neither if an import leads nowhere.
#[derive(Clone, Debug, Default)]
pub(in crate::grammar::editor::language) struct Module {
    pub(super) file: Option<Arc<Index>>,
    /// Its path without a suffix, if its name can go on, with the form of import that says how.
    pub(super) stem: Option<(Arc<Path>, u32)>,
}

/// The files whose names a file's whole imports bring.
#[derive(Default)]
pub(super) struct Sight {
    /// Each with the import that leads to it. Those that are imported directly come first.
    pub files: Vec<(Arc<Index>, u32)>,
    /// Whether any other name may be brought too.
    pub has_gap: bool,
}

impl Graph<'_> {
    pub(super) fn form(&self, number: u32) -> &Modules {
        &self.naming.modules[number as usize]
    }

    fn project_folder(&self) -> Option<&Path> {
        let project = self.language.peers.project.as_ref();
        project
            .map(|project| &*project.folder)
            .or_else(|| self.document.path()?.parent())
    }

    fn roots(&self, modules: &Modules, importer: &Index) -> Vec<PathBuf> {
        let own = importer.path.as_deref().and_then(Path::parent);
        match (&modules.roots[..], self.project_folder()) {
            ([], top) => own.into_iter().chain(top).map(Path::to_owned).collect(),
            (roots, top) => top
                .iter()
                .flat_map(|top| roots.iter().map(|root| normalized(&top.join(root))))
                .collect(),
        }
    }

    fn suffixes(&self, modules: &Modules) -> Vec<String> {
        let extension = self
            .document
            .path()
            .and_then(Path::extension)
            .filter(|_| modules.is_by_name);
        match modules.suffixes.is_empty() {
            true => vec![extension.map_or_else(String::new, |own| format!(".{}", own.display()))],
            false => modules.suffixes.clone(),
        }
    }

    fn load(&self, path: PathBuf) -> Option<Arc<Index>> {
        if Some(&*path) == self.document.path() {
            return Some(Arc::clone(&self.own));
        }
        let mut loaded = self.loaded.borrow_mut();
        let file = loaded.entry(path).or_insert_with_key(|path| {
            self.document.files().is_file(path).then_some(())?;
            let top = self.project_folder()?;
            let boundary = self.document.files().derived(top, || Boundary::around(top));
            boundary
                .escape(path)
                .is_none()
                .then(|| self.language.index_of_file(path, self.document))?
        });
        file.clone()
    }

    /// The module at a path without its suffix, if there is a file or a folder.
    pub(super) fn module_at(&self, stem: &Path, form: u32) -> Option<Module> {
        let modules = self.form(form);
        let file = self.suffixes(modules).iter().find_map(|suffix| {
            let mut path = stem.as_os_str().to_owned();
            path.push(suffix);
            self.load(path.into())
        });
        let is_there =
            file.is_some() || (modules.is_by_name && self.document.files().is_folder(stem));
        is_there.then(|| Module {
            file,
            stem: modules.is_by_name.then(|| (stem.into(), form)),
        })
    }

    /// The module that an import names, or only its first part does.
    pub(super) fn imported(&self, file: &Index, number: u32, is_first_part: bool) -> Module {
        let id = (file.address(), number, is_first_part);
        if let Some(known) = self.modules.borrow().get(&id) {
            return known.clone();
        }
        let import = &file.found.imports[number as usize];
        let parts = &import.parts[..if is_first_part { 1 } else { import.parts.len() }];
        let is_relative = parts
            .first()
            .is_some_and(|path| path.starts_with("./") || path.starts_with("../"));
        let bases = match import.leading.max(usize::from(is_relative)) {
            0 => self.roots(self.form(import.form), file),
            up => file
                .path
                .iter()
                .filter_map(|path| path.ancestors().nth(up))
                .map(Path::to_owned)
                .collect(),
        };
        let found = bases.iter().filter_map(|base| {
            self.module_at(&normalized(&base.join(parts.join("/"))), import.form)
        });
        let mut module = Module::default();
        // A file below a later root wins over a mere folder.
        for other in found {
            if other.file.is_some() {
                module = other;
                break;
            }
            module.stem = module.stem.or(other.stem);
        }
        self.modules.borrow_mut().insert(id, module.clone());
        module
    }

    /// The module that a file is, if it stands for its folder as `__init__.py` does.
    pub(super) fn as_folder(&self, file: &Index) -> Option<Module> {
        let path = file.path.as_deref()?;
        let is_named = |suffix: &String| {
            suffix
                .strip_prefix('/')
                .is_some_and(|name| path.ends_with(name))
        };
        let form = self
            .naming
            .modules
            .iter()
            .position(|modules| modules.is_by_name && modules.suffixes.iter().any(is_named))?;
        self.module_at(path.parent()?, form as u32)
    }

    /// What the whole imports of a file bring into it, or with `is_for_importers` only what it passes on.
    pub(super) fn sight(&self, file: &Index, is_for_importers: bool) -> Rc<Sight> {
        let id = (file.address(), is_for_importers);
        if let Some(known) = self.sights.borrow().get(&id) {
            return Rc::clone(known);
        }
        let mut sight = Sight::default();
        self.widen(&mut sight, file, None, is_for_importers);
        let mut next = 0;
        while let Some((seen, via)) = sight.files.get(next).cloned() {
            self.widen(&mut sight, &seen, Some(via), true);
            next += 1;
        }
        Rc::clone(self.sights.borrow_mut().entry(id).or_insert(Rc::new(sight)))
    }

    fn widen(&self, sight: &mut Sight, file: &Index, via: Option<u32>, is_public_only: bool) {
        sight.has_gap |=
            file.found.is_dynamic || (!self.naming.modules.is_empty() && file.has_broken_heading());
        for (number, _) in (0..)
            .zip(&file.found.imports)
            .filter(|(_, import)| import.is_whole && (import.is_public || !is_public_only))
        {
            match (sight.files.len() < MAX_SEEN_FILES)
                .then(|| self.imported(file, number, false).file)
                .flatten()
            {
                Some(new) if sight.files.iter().any(|(seen, _)| Arc::ptr_eq(seen, &new)) => {}
                Some(new) => sight.files.push((new, via.unwrap_or(number))),
                None => sight.has_gap = true,
            }
        }
    }

    /// What an import of that form in the document would have to say, to lead to `target`.
    pub(super) fn written_source(&self, form: u32, target: &Path) -> Option<String> {
        let modules = self.form(form);
        let roots = self.roots(modules, &self.own);
        let within = roots
            .iter()
            .filter_map(|root| target.strip_prefix(root).ok())
            .min_by_key(|within| within.as_os_str().len())?;
        let path = within
            .iter()
            .map(|part| part.to_str())
            .collect::<Option<Vec<_>>>()?
            .join("/");
        let stem = self
            .suffixes(modules)
            .iter()
            .filter_map(|suffix| path.strip_suffix(suffix))
            .min_by_key(|stem| stem.len())?;
        Some(
            match self.naming.separators.last().filter(|_| modules.is_by_name) {
                Some(separator) => stem.replace('/', separator),
                None => stem.to_owned(),
            },
        )
    }
}
