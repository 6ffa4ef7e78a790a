//! What renaming a template does to its folder.

use std::path::{Path, PathBuf};

use super::Folder;
use crate::Source;
use crate::ide::{Language, Occurrence};

/// `text` with `new` in place of each of `uses`, which are in order.
pub(crate) fn renamed_text(text: &str, uses: &[Occurrence], new: &str) -> String {
    let (mut renamed, mut copied) = (String::new(), 0);
    for found in uses {
        renamed.extend([&text[copied..found.span.start], new]);
        copied = found.span.end;
    }
    renamed + &text[copied..]
}

impl Folder {
    /// The files of the template `name` and of those below it, its own first.
    pub fn files_under(&self, name: &str) -> Vec<&Path> {
        let is_under = |own: &str| own.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let mut files: Vec<_> = self.templates.iter().filter(|(_, (own, _))| is_under(own)).collect();
        files.sort_by_key(|(_, (own, _))| own.len());
        files.into_iter().map(|(path, _)| path.as_path()).collect()
    }

    /// Where the file at `path` goes when the last part of `name`, which it lies under, becomes `part`.
    pub fn moved(&self, path: &Path, name: &str, part: &str) -> PathBuf {
        // A name has a dot for each separator of its path, so the two have the same offsets.
        let mut within = path.strip_prefix(&self.root).unwrap_or(path).to_string_lossy().into_owned();
        within.replace_range(name.rfind('.').map_or(0, |dot| dot + 1)..name.len(), part);
        self.root.join(within)
    }

    /// Whether every name in the folder would still mean the same template or function.
    pub fn keeps_its_meaning(&self, old: &str, part: &str) -> bool {
        let renamed = |name: &str| match name.strip_prefix(old).filter(|rest| rest.is_empty() || rest.starts_with('.'))
        {
            Some(rest) => format!("{}{part}{rest}", &old[..old.rfind('.').map_or(0, |dot| dot + 1)]),
            None => name.to_owned(),
        };
        let (mut meant, mut templates) = (Vec::new(), self.templates.clone());
        for (path, (name, source)) in &mut templates {
            let mut uses = self.ide(path).occurrences(source.text());
            meant.push(uses.iter().map(|found| renamed(&found.name)).collect::<Vec<_>>());
            uses.retain(|found| found.name == old);
            (*name, *source) = (renamed(name), Source::from(renamed_text(source.text(), &uses, part)));
        }
        let after = Self { root: self.root.clone(), templates };
        let means =
            |path, source: &Source| after.ide(path).occurrences(source.text()).into_iter().map(|found| found.name);
        after.templates.iter().zip(meant).all(|((path, (_, source)), meant)| means(path, source).eq(meant))
    }
}
