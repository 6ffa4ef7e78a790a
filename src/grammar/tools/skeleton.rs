//! The start of a file that supplies what a published grammar leaves open.

use rustc_hash::FxHashSet;

use crate::grammar::load::check_files;
use crate::grammar::load::imports::Reader;
use crate::grammar::model::{GapKind, Model};
use crate::grammar::{Notation, Options};
use crate::text::wording::visible;
use crate::{Diagnostic, Error, Source};

/// An EBNF file that extends the grammar, and has a line for each name that the start rule still needs.
///
/// Those lines are comments, since a rule without a body would match the empty text and hide the gap.
pub(crate) fn skeleton(
    source: &Source,
    options: &Options,
    read: Reader<'_>,
) -> Result<String, Error> {
    let checked = check_files(source, options, read);
    let Some(model) = checked.model else {
        let own = checked.own.into_iter().map(|found| found.in_source(source));
        let found: Vec<Diagnostic> = own.chain(checked.elsewhere).collect();
        return Err(
            Error::from_diagnostics(&found).expect("a grammar without a model has an error")
        );
    };
    let main = model.files.main();
    let file = in_quotes(&main.path.file_name().unwrap_or_default().to_string_lossy());
    let mut lines = vec![
        format!(
            "// What {file} leaves open. Save this beside it, with a name that ends in `.ebnf`."
        ),
        format!("@extend {file} {}", main.notation.name()),
        format!(
            "@start {}",
            spelling(&model, &model.rules[model.start].name)
        ),
    ];
    let imports = options.imports.iter().map(|path| {
        let folder = main.path.parent().unwrap_or(&main.path);
        let path = match path.strip_prefix(folder) {
            Ok(within) => within.to_owned(),
            Err(_) => std::path::absolute(path).unwrap_or_else(|_| path.clone()),
        };
        format!("@import {}", in_quotes(&path.to_string_lossy()))
    });
    lines.extend(imports);
    if model.skip.is_none() && !model.notation.is_about_characters() {
        lines.push("\n// If white space may stand between the items of a rule:".to_owned());
        lines.push("// @pass [#x20#x9#xA#xD]".to_owned());
    }
    lines.extend(open_names(&model));
    Ok(lines.join("\n") + "\n")
}

fn open_names(model: &Model) -> Vec<String> {
    let (needed, mut seen, mut lines) = (model.needed_rules(), FxHashSet::default(), Vec::new());
    let mut words = Vec::new();
    for gap in &model.gaps {
        let rule = model.exprs[gap.expr].rule;
        let owner = spelling(model, &model.rules[rule].name);
        let (remark, line) = match &gap.kind {
            _ if !needed[rule] => continue,
            GapKind::Prose(Some(rfc)) => (
                format!("{owner} is in RFC {rfc}."),
                format!("@import 'rfc{rfc}.txt'"),
            ),
            GapKind::Prose(None) => (
                format!("In prose: {}", model.text_of(gap.expr)),
                format!("{owner} ::="),
            ),
            GapKind::Undefined(name) => (
                format!("Used by {owner}."),
                format!("{} ::=", spelling(model, name)),
            ),
        };
        if !seen.insert(line.clone()) {
            continue;
        }
        let remark = remark.split_whitespace().collect::<Vec<_>>().join(" ");
        lines.push(format!("\n// {}\n// {}", visible(&remark), visible(&line)));
        if let GapKind::Undefined(name) = &gap.kind
            && name.chars().all(|c| c.is_ascii_lowercase())
        {
            words.push(name.as_str());
        }
    }
    if !words.is_empty() && !model.notation.is_about_characters() {
        lines.push("\n// For those of the names above that are keywords:".to_owned());
        lines.push(format!("// @keywords {}", words.join(" ")));
    }
    lines
}

/// A name as our EBNF can write it.
fn spelling(model: &Model, name: &str) -> String {
    match model.notation {
        Notation::Bnf => Notation::Bnf.key(name),
        _ => name.to_owned(),
    }
}

fn in_quotes(path: &str) -> String {
    let quote = if path.contains('\'') { '"' } else { '\'' };
    format!("{quote}{}{quote}", visible(path))
}
