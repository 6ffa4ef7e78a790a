//! `@error`: the mistakes that a grammar foresees.

use super::scopes::{MAIN, Scopes};
use crate::Diagnostic;
use crate::grammar::ast::{self, Directive};
use crate::grammar::model::places::{Meaning, Place, Purpose};
use crate::grammar::model::{ExprId, File, ForeignSpelling, Model, WrongForm};

pub(super) fn settle(model: &mut Model, scopes: &Scopes<'_>, found: &mut Vec<Diagnostic>) {
    let is_ignore_case = |directive: &Directive| *directive == Directive::IgnoreCase;
    let ignores_case = model.options.ignore_case
        || scopes[MAIN]
            .directives()
            .any(|(_, directive)| is_ignore_case(directive));
    for (scope, (file, directive)) in (scopes.iter().enumerate())
        .flat_map(|(id, scope)| scope.directives().map(move |own| (id, own)))
    {
        match &directive.node {
            Directive::ForeignSpelling(foreign) if foreign.text.trim().is_empty() => {
                let error = Diagnostic::error("grammar::directive", "the wrong spelling is blank");
                found.push(error.at(
                    file.joined(foreign.text.span),
                    "write the text that users get wrong",
                ));
            }
            Directive::ForeignSpelling(foreign) => model.foreign_spellings.push(ForeignSpelling {
                text: foreign.text.node.clone(),
                ignores_case,
                message: foreign.message.node.clone(),
                replacement: foreign.replacement.as_ref().map(|text| text.node.clone()),
            }),
            Directive::WrongForm(form) => match wrong_form(model, file, form) {
                Ok(form) => model.wrong_forms.push(form),
                // Of an imported file, the model has only the rules that are used.
                Err(error) => found.extend((scope == MAIN).then_some(error)),
            },
            _ => {}
        }
    }
    // Of `=` and `=>`, the longer one says more.
    model
        .foreign_spellings
        .sort_by_cached_key(|foreign| std::cmp::Reverse(foreign.text.len()));
}

fn wrong_form(model: &Model, file: &File, form: &ast::WrongForm) -> Result<WrongForm, Diagnostic> {
    let span = file.joined(form.place.span);

    let Place {
        selector,
        mut exprs,
        ..
    } = Place::resolve(model, model.start, &form.place, Purpose::WrongForm)
        .map_err(|error| error.shifted(span.start))?;
    let last = selector.last();
    let is_certain = match &*selector.steps {
        [_] => true,
        // The children of a rule that are written in that rule stand nowhere else.
        [parent, child] => {
            let is_own = |&expr: &ExprId| model.rules[model.exprs[expr].rule].name == parent.name;
            parent.meaning == Meaning::Rule
                && child.meaning != Meaning::Variant
                && exprs.iter().all(is_own)
        }
        _ => false,
    };
    if last.meaning == Meaning::Variant {
        let is_named = |&expr: &ExprId| {
            model.exprs[expr]
                .variant
                .as_ref()
                .is_some_and(|name| name.node == last.name)
        };
        exprs = (0..model.exprs.len()).filter(is_named).collect();
    }
    Ok(WrongForm {
        selector,
        message: form.message.node.clone(),
        exprs,
        is_certain,
    })
}
