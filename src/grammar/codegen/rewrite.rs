//! The grammar as the generated parser runs it, in EBNF: the same language, with recursion at either
//! end of a rule turned into a loop, and the right side of each difference a rule of its own.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::grammar::model::{CharSet, ExprId, Kind, Literal, Model, RuleId};
use crate::grammar::parser::ebnf::name_length;

/// The most alternatives that `runtime::choice` takes. More are put in groups.
pub(super) const WIDEST_CHOICE: usize = 16;

#[derive(Clone, Debug, PartialEq)]
enum Form<'m> {
    Literal(&'m Literal),
    Class(&'m CharSet),
    Rule(RuleId),
    Sequence(Vec<Form<'m>>),
    Choice(Vec<Form<'m>>),
    Repeat(Box<Form<'m>>, u32, Option<u32>),
    Difference(Box<[Form<'m>; 2]>),
    Never,
}

pub(super) struct Rewritten {
    pub ebnf: String,
    /// By rule of the original, its name here.
    pub names: Vec<String>,
}

struct Printer<'m> {
    model: &'m Model,
    names: Vec<String>,
    taken: FxHashSet<String>,
    /// The other rules, then the lexical ones.
    sections: [String; 2],
}

pub(super) fn rewrite(model: &Model, start: RuleId) -> Rewritten {
    let is_valid = |name: &str| name_length(name) == name.len();
    let taken = model.rules.iter().map(|rule| rule.name.clone()).collect();
    let mut printer = Printer { model, names: Vec::new(), taken, sections: Default::default() };
    for rule in &model.rules {
        let name =
            if is_valid(&rule.name) { rule.name.clone() } else { printer.fresh(&rule.name.replace(['-', '@'], "_")) };
        printer.names.push(name);
    }
    // Rules that are never reached still add their tokens.
    let reached = model.reached_from([start]);
    for rule in (0..model.rules.len()).filter(|&rule| reached[rule] || model.skip.is_some()) {
        let body = printer.choice(&looped(rule, form(model, model.body(rule))), rule);
        printer.define(&printer.names[rule].clone(), &body, !model.reads_tokens(rule));
    }
    let Printer { names, sections: [phrases, lexical], .. } = printer;
    let ebnf = match model.skip {
        Some(skip) => format!("{phrases}@terminals\n{lexical}@pass {}\n", names[skip]),
        None => lexical,
    };
    Rewritten { ebnf, names }
}

fn form(model: &Model, expr: ExprId) -> Form<'_> {
    let forms = |parts: &[ExprId]| parts.iter().map(|&part| form(model, part)).collect();
    match *model.kind(expr) {
        Kind::Literal(ref literal) => Form::Literal(literal),
        Kind::Class(ref set) => Form::Class(set),
        Kind::Rule(rule) => Form::Rule(rule),
        Kind::Sequence(ref parts) => sequence(forms(parts)),
        Kind::Choice(ref parts) => Form::Choice(forms(parts)),
        Kind::Repeat { item, min, max } => Form::Repeat(Box::new(form(model, item)), min, max),
        Kind::Difference(_)
            if let Some(set) =
                model.facts.set[expr].as_ref().filter(|_| !model.reads_tokens(model.exprs[expr].rule)) =>
        {
            Form::Class(set)
        }
        Kind::Difference(sides) => Form::Difference(Box::new(sides.map(|side| form(model, side)))),
        Kind::Unknown => Form::Never,
    }
}

fn items(form: Form<'_>) -> Vec<Form<'_>> {
    if let Form::Sequence(parts) = form { parts } else { vec![form] }
}

fn sequence(parts: Vec<Form<'_>>) -> Form<'_> {
    let mut parts: Vec<_> = parts.into_iter().flat_map(items).collect();
    if parts.len() == 1 { parts.remove(0) } else { Form::Sequence(parts) }
}

fn choice(alternatives: Vec<Vec<Form<'_>>>) -> Form<'_> {
    let mut forms: Vec<_> = alternatives.into_iter().map(sequence).collect();
    let is_optional = forms.len() > 1 && forms.pop_if(|last| *last == Form::Sequence(Vec::new())).is_some();
    let form = if forms.len() == 1 { forms.remove(0) } else { Form::Choice(forms) };
    if is_optional { Form::Repeat(Box::new(form), 0, Some(1)) } else { form }
}

fn any_number(form: Form<'_>) -> Form<'_> {
    Form::Repeat(Box::new(form), 0, None)
}

/// The body with its recursion as a loop, if that is all at one end.
fn looped(rule: RuleId, body: Form<'_>) -> Form<'_> {
    let own = Form::Rule(rule);
    let alternatives: Vec<_> = match &body {
        Form::Choice(alternatives) => {
            alternatives.iter().flat_map(|alternative| spelled_out(items(alternative.clone()), &own)).collect()
        }
        other => spelled_out(items(other.clone()), &own),
    };
    let left = alternatives.iter().filter(|parts| parts.first() == Some(&own)).count();
    let right = alternatives.iter().filter(|parts| parts.last() == Some(&own)).count();
    // With recursion at both ends the rule is ambiguous, and a loop would group the other way.
    if (left > 0) == (right > 0) || left + right == alternatives.len() {
        return body;
    }
    let (mut rounds, mut bases): (Vec<_>, Vec<_>) =
        alternatives.into_iter().partition(|parts| [parts.first(), parts.last()].contains(&Some(&own)));
    if left > 0 {
        rounds.iter_mut().for_each(|parts| _ = parts.remove(0));
        return sequence(vec![choice(bases), any_number(choice(rounds))]);
    }
    rounds.iter_mut().for_each(|parts| _ = parts.pop());
    // `(X s)* X r` is `X (s X)* r`, which reads no `X` twice.
    let shared = (0..rounds[0].len())
        .take_while(|&at| rounds.iter().chain(&bases).all(|parts| parts.get(at) == rounds[0].get(at)))
        .count();
    // Only a list becomes a loop. In `'if' A ('else' A)?` a loop would give the `else` to another `if`.
    let is_list = shared > 0 || bases.iter().all(Vec::is_empty);
    if !is_list || rounds.iter().chain(&bases).flatten().any(|part| mentions(part, rule)) {
        return body;
    }
    let item = rounds[0][..shared].to_vec();
    rounds.iter_mut().chain(&mut bases).for_each(|parts| _ = parts.drain(..shared));
    let round = sequence([vec![choice(rounds)], item.clone()].concat());
    sequence([item, vec![any_number(round), choice(bases)]].concat())
}

fn mentions(form: &Form<'_>, rule: RuleId) -> bool {
    match form {
        Form::Rule(used) => *used == rule,
        Form::Sequence(parts) | Form::Choice(parts) => parts.iter().any(|part| mentions(part, rule)),
        Form::Repeat(item, ..) => mentions(item, rule),
        Form::Difference(sides) => mentions(&sides[0], rule),
        Form::Literal(_) | Form::Class(_) | Form::Never => false,
    }
}

/// A sequence as alternatives in which a use of the rule at either end is in plain sight: `X (s A)?` is `X s A | X`.
fn spelled_out<'m>(parts: Vec<Form<'m>>, own: &Form<'m>) -> Vec<Vec<Form<'m>>> {
    let option = |form: Option<&Form<'m>>| match form {
        Some(Form::Repeat(item, 0, Some(1))) => Some(items((**item).clone())),
        _ => None,
    };
    if let Some(first) = option(parts.first()).filter(|first| first.first() == Some(own)) {
        return vec![[&first, &parts[1..]].concat(), parts[1..].to_vec()];
    }
    let endings = option(parts.last()).map(|last| spelled_out(last, own)).unwrap_or_default();
    if endings.iter().all(|ending| ending.last() != Some(own)) {
        return vec![parts];
    }
    endings.iter().chain([&Vec::new()]).map(|ending| [&parts[..parts.len() - 1], ending].concat()).collect()
}

impl Printer<'_> {
    fn fresh(&mut self, stem: &str) -> String {
        let mut names = (1..).map(|number| if number == 1 { stem.to_owned() } else { format!("{stem}{number}") });
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    fn define(&mut self, name: &str, body: &str, is_lexical: bool) {
        let _ = writeln!(self.sections[usize::from(is_lexical)], "{name} ::= {body}");
    }

    fn choice(&mut self, form: &Form<'_>, rule: RuleId) -> String {
        let Form::Choice(alternatives) = form else { return self.sequence(form, rule) };
        let mut printed: Vec<_> = alternatives.iter().map(|alternative| self.sequence(alternative, rule)).collect();
        while printed.len() > WIDEST_CHOICE {
            printed = printed.chunks(WIDEST_CHOICE).map(|group| format!("({})", group.join(" | "))).collect();
        }
        printed.join(" | ")
    }

    fn sequence(&mut self, form: &Form<'_>, rule: RuleId) -> String {
        match form {
            Form::Sequence(parts) if !parts.is_empty() => {
                parts.iter().map(|part| self.item(part, rule)).collect::<Vec<_>>().join(" ")
            }
            other => self.item(other, rule),
        }
    }

    fn item(&mut self, form: &Form<'_>, rule: RuleId) -> String {
        let has_tokens = self.model.reads_tokens(rule);
        match form {
            Form::Literal(literal) => match pieces(literal)[..] {
                [ref only] => only.clone(),
                ref several if has_tokens => self.helper(rule, "text", &several.join(" "), true),
                ref several => format!("({})", several.join(" ")),
            },
            Form::Class(set) if !set.is_empty() => class(set),
            Form::Class(_) | Form::Never => self.helper(rule, "nothing", "#xD800", true),
            Form::Rule(used) => self.names[*used].clone(),
            Form::Sequence(parts) if parts.is_empty() => "''".to_owned(),
            Form::Sequence(_) | Form::Choice(_) => format!("({})", self.choice(form, rule)),
            Form::Repeat(item, min, max) => {
                let is_suffixed = matches!(**item, Form::Repeat(..));
                let item = if is_suffixed { format!("({})", self.item(item, rule)) } else { self.item(item, rule) };
                match (min, max) {
                    (0, Some(1)) => item + "?",
                    (0, None) => item + "*",
                    (1, None) => item + "+",
                    (_, None) => format!("{item}{{{min},}}"),
                    (_, Some(max)) => format!("{item}{{{min},{max}}}"),
                }
            }
            Form::Difference(sides) => {
                let excluded = self.choice(&sides[1], rule);
                format!("({} - {})", self.item(&sides[0], rule), self.helper(rule, "excluded", &excluded, !has_tokens))
            }
        }
    }

    fn helper(&mut self, rule: RuleId, role: &str, body: &str, is_lexical: bool) -> String {
        let name = self.fresh(&format!("{}_{role}", self.names[rule]));
        self.define(&name, body, is_lexical);
        name
    }
}

/// A literal as strings and numbers. No string can hold both kinds of quote, or a line break.
fn pieces(literal: &Literal) -> Vec<String> {
    let is_plain = |c: char| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
    let flags = ["", "%i", "%w", "%iw"][usize::from(literal.folds) + 2 * usize::from(literal.words)];
    let (mut rest, mut pieces) = (literal.text.as_str(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |quote: char| rest.find(|c| c == quote || !is_plain(c)).unwrap_or(rest.len());
        let (length, quote) = (run('\''), '\'').max((run('"'), '"'));
        pieces.push(if length == 0 {
            format!("#x{:X}", u32::from(first))
        } else {
            format!("{flags}{quote}{}{quote}", &rest[..length])
        });
        rest = &rest[length.max(first.len_utf8())..];
    }
    pieces
}

fn class(set: &CharSet) -> String {
    let others = CharSet::any().without(set);
    let (sign, set) =
        if !others.is_empty() && others.bounds().len() < set.bounds().len() { ("^", &others) } else { ("", set) };
    let (mut text, mut after_number) = (format!("[{sign}"), false);
    let mut member = |text: &mut String, point: u32| {
        // A letter after a number would be read as one more of its digits.
        let plain =
            char::from_u32(point).filter(|c| c.is_ascii_alphanumeric() && (!after_number || text.ends_with('-')));
        after_number = plain.is_none();
        *text += &plain.map_or_else(|| format!("#x{point:X}"), String::from);
    };
    for range in set.ranges() {
        member(&mut text, *range.start());
        if range.end() > range.start() {
            text.push('-');
            member(&mut text, *range.end());
        }
    }
    text + "]"
}
