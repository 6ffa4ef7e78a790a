//! Files that are picked in the browser, or dropped on the page. They have names, but no folders and no order.

use std::path::Path;

use serde::Serialize;

use super::languages::Job;
use super::opening::{self, Content, Given, Opened, file_name};
use super::work::{Named, Tab};
use crate::text::boundary::CONFIG_FILE;

/// Where the files go.
#[derive(Default, Serialize)]
pub(super) struct Sorted {
    /// Work of their own.
    opened: Vec<Opened>,
    /// Files that the grammar at hand imports and lacks, under the paths that it asks for; and its `parsling.toml`.
    imports: Vec<Named>,
    /// More inputs for the work at hand.
    inputs: Vec<Named>,
}

pub(super) fn sort(job: &Job<'_>, mut files: Vec<Named>) -> Result<Sorted, String> {
    let all = files.clone();
    let read_import = |path: &Path| {
        let file = all.iter().find(|file| file.name == file_name(path));
        file.map(|file| file.text.clone())
    };
    let mut sorted = Sorted::default();
    for path in job.grammar().iter().flat_map(|grammar| &grammar.missing) {
        let found = read_import(path).map(|text| opening::with_imports(path, text, &read_import));
        for Named { name, text, .. } in found.into_iter().flatten() {
            let path = path.with_file_name(name);
            let name = path.to_string_lossy();
            files.retain(|file| file.name != file_name(&path));
            if !has_name(&sorted.imports, &name) && !has_name(&job.work.sources, &name) {
                sorted.imports.push(Named::new(name, text));
            }
        }
    }

    let given = files.into_iter().map(|Named { name, text, .. }| Given {
        content: Content::of(Path::new(&name), text, &read_import),
        path: name.into(),
    });
    let mut given: Vec<Given> = given.collect();
    // A grammar that comes as the import of another is not a work of its own.
    while let Some(imported) = (0..given.len()).rfind(|&index| is_imported(&given, index)) {
        given.remove(imported);
    }
    let has_source = (given.iter()).any(|file| !matches!(file.content, Content::Input(_)));
    if has_source || job.work.language == Tab::XmlName {
        // Inputs last, so that none of them stands between two templates.
        given.sort_by_cached_key(|file| matches!(file.content, Content::Input(_)));
        sorted.opened = opening::arrange(given)?;
    } else {
        let is_input = |file: &Named| given.iter().any(|own| own.path == Path::new(&file.name));
        let lacks_config = job.work.language == Tab::Grammar && job.work.configuration().is_none();
        for file in all.iter().filter(|file| is_input(file)).cloned() {
            match lacks_config && file.name == CONFIG_FILE {
                true => sorted.imports.push(file),
                false => sorted.inputs.push(file),
            }
        }
    }
    Ok(sorted)
}

fn has_name(files: &[Named], name: &str) -> bool {
    files.iter().any(|file| file.name == name)
}

fn is_imported(given: &[Given], index: usize) -> bool {
    given.iter().any(|other| match &other.content {
        Content::Sources(Tab::Grammar, files) => {
            (files[1..].iter())
                .any(|import| Path::new(&file_name(Path::new(&import.name))) == given[index].path)
                && other.path != given[index].path
        }
        _ => false,
    })
}
