//! The [rewritten](super::rewrite) grammar as one file of EBNF, in which the right side of each difference is a rule.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rewrite::{Form, rewrite};
use crate::grammar::RuleLevels;
use crate::grammar::model::{CharSet, Level, Literal, Model, RuleId};
use crate::grammar::parser::ebnf::unkept_name;
use crate::syntax::matched_length;
use crate::text::wording::visible;

/// The most alternatives that `runtime::choice` takes. More are put in groups.
const WIDEST_CHOICE: usize = 16;

pub(super) struct Printed {
    pub ebnf: String,
    /// By rule of the original, its name here.
    pub names: Vec<String>,
    /// The rules that are rows of operators, with the levels of their alternatives.
    rows: Vec<(RuleId, Vec<Vec<Level>>)>,
}

impl Printed {
    pub fn levels(&self) -> Vec<RuleLevels<'_>> {
        let rows = self.rows.iter();
        rows.map(|(rule, levels)| RuleLevels {
            rule: &self.names[*rule],
            alternatives: levels.clone(),
        })
        .collect()
    }
}

struct Printer<'m> {
    model: &'m Model,
    names: Vec<String>,
    taken: FxHashSet<String>,
    /// By stem, how many numbered names are known to be taken.
    tried: FxHashMap<String, usize>,
    /// The text of the non-lexical rules, and that of the lexical ones.
    sections: [String; 2],
}

pub(super) fn print(model: &Model, starts: &[RuleId]) -> Printed {
    let mut printer = Printer {
        model,
        names: Vec::new(),
        taken: model.rules.iter().map(|rule| rule.name.clone()).collect(),
        tried: FxHashMap::default(),
        sections: Default::default(),
    };
    // Rules of two files may share a name.
    let mut seen = FxHashSet::default();
    for rule in &model.rules {
        let name = match valid_name(&rule.name) {
            same if same == rule.name && seen.insert(&rule.name) => same,
            other => printer.fresh(&other),
        };
        printer.names.push(name);
    }
    // With a skip rule, unreachable rules are printed too, since their tokens still affect lexing.
    let reached = model.reached_from(starts.iter().copied());
    let (mut rows, mut directives) = (Vec::new(), String::new());
    for rule in (0..model.rules.len()).filter(|&rule| reached[rule] || model.skip.is_some()) {
        directives += &printer.directives_about(rule);
        if model.is_layout(rule) {
            continue;
        }
        let (body, levels) = rewrite(model, rule);
        let widest = if levels.is_empty() {
            WIDEST_CHOICE
        } else {
            usize::MAX
        };
        let (name, body) = (
            printer.names[rule].clone(),
            printer.choice(&body, rule, widest),
        );
        printer.define(&name, &body, !model.reads_tokens(rule));
        rows.extend((!levels.is_empty()).then_some((rule, levels)));
    }
    let (names, [phrases, lexical]) = (printer.names, printer.sections);
    let mut ebnf = match model.skip {
        Some(skip) => format!("{phrases}@terminals\n{lexical}@pass {}\n", names[skip]),
        None => lexical,
    };
    if model.is_contextual && model.skip.is_some() {
        ebnf += "@contextual\n";
    }
    if let Some(tokens) = model.indentation.filter(|_| model.skip.is_some()) {
        let _ = writeln!(
            ebnf,
            "@indent {}",
            tokens.rules().map(|rule| &*names[rule]).join(" ")
        );
    }
    Printed {
        ebnf: ebnf + &directives,
        names,
        rows,
    }
}

/// The name, or one like it that our EBNF can hold.
fn valid_name(name: &str) -> String {
    if !name.is_empty() && matched_length(unkept_name, name) == name.len() {
        return name.to_owned();
    }
    let word = name.replace(|c: char| !c.is_alphanumeric(), "_");
    if word.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        word
    } else {
        format!("_{word}")
    }
}

impl Printer<'_> {
    fn fresh(&mut self, stem: &str) -> String {
        let tried = self.tried.entry(stem.to_owned()).or_default();
        loop {
            *tried += 1;
            let name = match *tried {
                1 => stem.to_owned(),
                number => format!("{stem}{number}"),
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    fn define(&mut self, name: &str, body: &str, is_lexical: bool) {
        let _ = writeln!(self.sections[usize::from(is_lexical)], "{name} ::= {body}");
    }

    fn directives_about(&self, id: RuleId) -> String {
        let (rule, name, mut lines) = (&self.model.rules[id], &self.names[id], String::new());
        if rule.is_reserved && rule.lexical && self.model.skip.is_some() {
            let _ = writeln!(lines, "@reserve {name}");
        }
        // If a token had to be renamed, error messages should still use its original name.
        let is_renamed = *name != rule.name && rule.lexical && self.model.skip != Some(id);
        if let Some(words) = rule
            .description
            .as_ref()
            .or(is_renamed.then_some(&rule.name))
        {
            let quote = if words.contains('\'') { "\"" } else { "'" };
            let words = visible(words).replace(quote, "'");
            let _ = writeln!(lines, "@describe {name} {quote}{words}{quote}");
        }
        lines
    }

    fn choice(&mut self, form: &Form<'_>, rule: RuleId, widest: usize) -> String {
        let Form::Choice(alternatives) = form else {
            return self.sequence(form, rule);
        };
        let mut printed: Vec<_> = alternatives
            .iter()
            .map(|alternative| self.sequence(alternative, rule))
            .collect();
        while printed.len() > widest {
            printed = printed
                .chunks(widest)
                .map(|group| format!("({})", group.join(" | ")))
                .collect();
        }
        printed.join(" | ")
    }

    fn sequence(&mut self, form: &Form<'_>, rule: RuleId) -> String {
        match form {
            Form::Sequence(parts) if !parts.is_empty() => parts
                .iter()
                .map(|part| self.item(part, rule))
                .collect::<Vec<_>>()
                .join(" "),
            Form::Variant(name, item) => {
                let item = match **item {
                    Form::Variant(..) => self.item(item, rule),
                    _ => self.sequence(item, rule),
                };
                format!("{item} -> {}", valid_name(name))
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
            Form::Sequence(_) | Form::Choice(_) | Form::Variant(..) => {
                format!("({})", self.choice(form, rule, WIDEST_CHOICE))
            }
            Form::Property(written) => (*written).to_owned(),
            Form::Label(name, item) => format!("{}:{}", valid_name(name), self.primary(item, rule)),
            Form::Text(item) => {
                let body = self.choice(item, rule, WIDEST_CHOICE);
                self.helper(rule, "text", &body, true)
            }
            Form::Lookahead { item, negated } => format!(
                "{}{}",
                if *negated { '!' } else { '&' },
                self.primary(item, rule)
            ),
            Form::Repeat(item, min, max) => {
                let item = match **item {
                    Form::Label(..) => self.item(item, rule),
                    _ => self.primary(item, rule),
                };
                match (min, max) {
                    (0, Some(1)) => item + "?",
                    (0, None) => item + "*",
                    (1, None) => item + "+",
                    (_, None) => format!("{item}{{{min},}}"),
                    (_, Some(max)) => format!("{item}{{{min},{max}}}"),
                }
            }
            Form::Difference(sides) => {
                let excluded = self.choice(&sides[1], rule, WIDEST_CHOICE);
                format!(
                    "({} - {})",
                    self.item(&sides[0], rule),
                    self.helper(rule, "excluded", &excluded, !has_tokens)
                )
            }
        }
    }

    /// An item without a prefix or a suffix.
    fn primary(&mut self, form: &Form<'_>, rule: RuleId) -> String {
        match form {
            Form::Repeat(..) | Form::Label(..) | Form::Lookahead { .. } => {
                format!("({})", self.item(form, rule))
            }
            _ => self.item(form, rule),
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
    let flags =
        ["", "%i", "%w", "%iw"][usize::from(literal.folds) + 2 * usize::from(literal.words)];
    let (mut rest, mut pieces) = (literal.text.as_str(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |quote: char| {
            rest.find(|c| c == quote || !is_plain(c))
                .unwrap_or(rest.len())
        };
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
    let (sign, set) = if !others.is_empty() && others.bounds().len() < set.bounds().len() {
        ("^", &others)
    } else {
        ("", set)
    };
    let (mut text, mut after_number) = (format!("[{sign}"), false);
    let mut member = |text: &mut String, point: u32| {
        // A letter after a number would be read as one more of its digits.
        let plain = char::from_u32(point)
            .filter(|c| c.is_ascii_alphanumeric() && (!after_number || text.ends_with('-')));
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
