//! Which files git ignores.
//!
//! The walker of the `ignore` crate would read the patterns behind the back of [`Files`], so the editor
//! would miss a change. It would also follow a `.gitignore` that is a link, even to a pipe.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::ide::Files;
use crate::text::paths::Entry;

/// The patterns that hold in one folder.
#[derive(Clone, Default)]
pub(super) struct Ignored {
    /// A later one overrides an earlier one.
    layers: Vec<Rc<Gitignore>>,
    is_in_repository: bool,
}

impl Ignored {
    /// The patterns of the folders around `folder`.
    pub fn above(folder: &Path, files: &Files) -> Self {
        let above: Vec<&Path> = folder.ancestors().skip(1).collect();
        let enter = |outer: Self, folder| outer.entering(folder, files);
        above.into_iter().rev().fold(Self::default(), enter)
    }

    pub fn entering(mut self, folder: &Path, files: &Files) -> Self {
        let mut lists = Vec::new();
        if [".git", ".jj"]
            .iter()
            .any(|mark| files.exists(&folder.join(mark)))
        {
            let (global, _) = GitignoreBuilder::new(folder).build_global();
            self.layers = vec![Rc::new(global)];
            self.is_in_repository = true;
            lists.push(git_folder(folder, files).join("info/exclude"));
        }
        lists.extend(self.is_in_repository.then(|| folder.join(".gitignore")));
        lists.push(folder.join(".ignore"));

        let mut builder = GitignoreBuilder::new(folder);
        for text in lists.iter().filter_map(|list| read(list, files)) {
            for line in text.trim_start_matches('\u{FEFF}').lines() {
                // Like git, pass over a pattern that can match nothing.
                _ = builder.add_line(None, &with_plain_braces(line));
            }
        }
        let own = builder.build().ok().filter(|own| !own.is_empty());
        self.layers.extend(own.map(Rc::new));
        self
    }

    pub fn matches(&self, path: &Path, entry: Entry) -> bool {
        let layers = self.layers.iter().rev();
        let mut verdicts = layers.map(|layer| layer.matched(path, entry == Entry::Folder));
        let verdict = verdicts.find(|verdict| !verdict.is_none());
        verdict.is_some_and(|verdict| verdict.is_ignore())
    }
}

/// In a work tree or a submodule, `.git` is a file that says where that folder is.
fn git_folder(top: &Path, files: &Files) -> PathBuf {
    let mut folder = top.join(".git");
    if let Some(pointer) = read(&folder, files) {
        folder = top.join(pointer.trim_start_matches("gitdir:").trim());
    }
    if let Some(shared) = read(&folder.join("commondir"), files) {
        folder.push(shared.trim());
    }
    folder
}

/// Like git, it follows no link, and takes any bytes.
fn read(path: &Path, files: &Files) -> Option<String> {
    if let Some(open) = files.open_text(path) {
        return Some(open.text().to_owned());
    }
    fs::symlink_metadata(path)
        .ok()
        .filter(fs::Metadata::is_file)?;
    Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
}

/// To git, braces are ordinary characters, but the library would read them as alternatives.
fn with_plain_braces(pattern: &str) -> String {
    let unescaped = pattern.replace("\\{", "{").replace("\\}", "}");
    unescaped.replace('{', "\\{").replace('}', "\\}")
}
