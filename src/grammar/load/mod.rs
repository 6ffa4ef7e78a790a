//! From the files of a grammar to its model, with all that is wrong or doubtful in it.

pub(super) mod check;
mod detect;
mod foreign;
pub(super) mod imports;
pub(super) mod lint;
mod read;

pub(super) use read::parse_once;

use std::sync::Arc;

use self::imports::Reader;
use super::model::{Files, Model};
use super::{Notation, Options};
use crate::diagnostic::sort_by_start;
use crate::{Diagnostic, Source, Span, syntax};

/// Checks a grammar. Returns its model, if one could be built, and all diagnostics, those of the main file
/// first. Only the diagnostics about other files have a source attached.
pub(super) fn analyse(
    source: &Source,
    options: &Options,
    read: Reader<'_>,
) -> (Option<Model>, Vec<Diagnostic>) {
    let notation = options.notation.unwrap_or_else(|| Notation::of(source));
    let options = options.clone().with_notation(notation);
    let mut checked = check_files(source, &options, read);
    syntax::vet_checked_fixes(
        source.text(),
        &mut checked.own,
        |text| parse_once(text, notation).diagnostics,
        |text| check_files(&Source::new(source.name(), text), &options, read).own,
    );
    (checked.model, [checked.own, checked.elsewhere].concat())
}

pub(super) struct Checked {
    pub model: Option<Model>,
    /// The diagnostics about the main file, and those about the others, each in order.
    pub own: Vec<Diagnostic>,
    pub elsewhere: Vec<Diagnostic>,
}

pub(super) fn check_files(source: &Source, options: &Options, read: Reader<'_>) -> Checked {
    let mut found = Vec::new();
    let files = Arc::new(imports::load(source, options, read, &mut found));
    if found.iter().any(Diagnostic::is_error) {
        check::check_names(&files, options, &mut found);
        return by_file(&files, None, found);
    }
    let model = check::lower(&files, options, &mut found);
    if let Some(model) = &model {
        let mut doubts = Vec::new();
        examine(model, found.iter().any(Diagnostic::is_error), &mut doubts);
        // Drop warnings about imported files. Those are most often standards, which the user cannot change.
        found.extend(
            doubts
                .into_iter()
                .filter(|doubt| doubt.is_error() || files.is_in_main(doubt.span())),
        );
    }
    by_file(&files, model, found)
}

fn by_file(files: &Files, model: Option<Model>, mut found: Vec<Diagnostic>) -> Checked {
    sort_by_start(&mut found);
    // The body of a rule with parameters is checked once for each use.
    found.dedup_by(|later, earlier| {
        later.span() == earlier.span() && later.message() == earlier.message()
    });
    let elsewhere = found.split_off(found.partition_point(|found| files.is_in_main(found.span())));
    let place = |found: Diagnostic| match found
        .labels()
        .iter()
        .all(|label| files.is_in_main(label.span))
        && found
            .fixes()
            .iter()
            .all(|fix| files.is_in_main(Span::at(fix.span.end)))
    {
        true => found,
        false => files.place(found),
    };
    Checked {
        model,
        own: found.into_iter().map(place).collect(),
        elsewhere: elsewhere.into_iter().map(place).collect(),
    }
}

/// Adds what is wrong or doubtful in a grammar whose names are resolved.
fn examine(model: &Model, has_errors: bool, found: &mut Vec<Diagnostic>) {
    let too_large = check::too_large(model).or_else(|| check::too_many_names(model));
    lint::unused(model, has_errors, found);
    found.extend(check::endless_rules(model));
    lint::structure(model, too_large.is_none(), found);
    found.extend(too_large);
    lint::slips(model, found);
}
