//! A language's colours as a TextMate grammar.
//!
//! TextMate reads one line at a time, and takes the first pattern that fits, not the longest. So a token that may
//! span lines becomes a region with a beginning and an end, and the patterns are put in order.

mod regex;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use self::regex::{BOUNDARY, Writer, escaped};
use super::{Language, kind_of_literal};
use crate::grammar::model::{ExprId, Kind, Model, RuleId, Site};
use crate::grammar::structure::Structure;
use crate::ide::Highlight;
use crate::{Diagnostic, Error};

/// A token is taken apart into at most this many ways to write it, through this many rules.
const MAX_ROWS: usize = 64;
const MAX_DEPTH: usize = 12;

/// One way to write a token: its parts, in order.
type Row = Vec<ExprId>;

struct Exporter<'a> {
    model: &'a Model,
    structure: &'a Structure,
    name: &'a str,
    /// By expression: whether it has a repetition that may span lines.
    is_long: Vec<bool>,
    /// The colour of each token that has one, by its number.
    colours: FxHashMap<usize, Highlight>,
    /// Coloured rules of several tokens, such as a qualified name.
    phrases: Vec<(RuleId, Highlight)>,
}

impl Language {
    /// Its colours as a TextMate grammar in JSON, with the scope `source.NAME`, for editors and sites without a server.
    ///
    /// It has the comments, the literals, and the [highlighted](Self::with_highlight) tokens and rules. Names that
    /// must be resolved, labels, lexer modes and the code within strings are beyond it.
    ///
    /// # Errors
    ///
    /// If the grammar has no tokens.
    pub fn to_textmate(&self, name: &str) -> Result<String, Error> {
        let model = &*self.grammar.model;
        let Some(skip) = model.skip else {
            let error = Diagnostic::error(
                "format::no_skip_rule",
                "the grammar has no skip rule, and so no tokens to colour",
            );
            return Err(error
                .with_help(
                    "name the rule for white space and comments with `@pass`, or with `--skip`",
                )
                .into());
        };
        let mut exporter = Exporter {
            model,
            structure: self.grammar.structure(),
            name,
            is_long: long_parts(model),
            colours: FxHashMap::default(),
            phrases: Vec::new(),
        };
        let colour_of = |rule: RuleId| self.highlights.of_site(model.site_id(Site::Rule(rule)));
        for rule in (0..model.rules.len()).filter(|&rule| model.reads_tokens(rule)) {
            colour_of(rule).into_iter().for_each(|colour| {
                exporter.colour_alternatives(model.body(rule), colour, MAX_DEPTH)
            });
        }
        for (token, &expr) in model.tokens.iter().enumerate() {
            if let Kind::Rule(rule) = *model.kind(expr) {
                exporter
                    .colours
                    .extend(colour_of(rule).map(|colour| (token, colour)));
            }
        }
        let grammar = json!({"name": name, "scopeName": format!("source.{name}"), "patterns": exporter.patterns(skip)});
        Ok(format!("{grammar:#}\n"))
    }
}

fn long_parts(model: &Model) -> Vec<bool> {
    let holds = |is_one: &dyn Fn(ExprId) -> Option<bool>| {
        model.solve(false, |expr, known| match *model.kind(expr) {
            _ if let Some(answer) = is_one(expr) => answer,
            Kind::Rule(rule) => known[model.body(rule)],
            Kind::Lookahead { .. } => false,
            Kind::Difference([base, _]) => known[base],
            ref other => other.parts().iter().any(|&part| known[part]),
        })
    };
    let breaks_line = holds(&|expr| match model.kind(expr) {
        Kind::Literal(literal) => Some(literal.text.contains('\n')),
        _ => model.facts.set[expr]
            .as_ref()
            .map(|set| set.contains('\n'.into())),
    });
    holds(&|expr| {
        matches!(model.kind(expr), Kind::Repeat { max: None, .. })
            .then(|| breaks_line[expr] && !model.facts.blank[expr])
    })
}

fn scope_of(colour: Highlight) -> &'static str {
    match colour {
        Highlight::Keyword => "keyword.control",
        Highlight::Operator => "keyword.operator",
        Highlight::String => "string.quoted",
        Highlight::Pattern => "string.regexp",
        Highlight::Number => "constant.numeric",
        Highlight::Comment => "comment",
        Highlight::Property => "variable.other.property",
        Highlight::Function => "entity.name.function",
        Highlight::Type => "entity.name.type",
        _ => "variable.other",
    }
}

impl Exporter<'_> {
    fn scope(&self, colour: Highlight) -> String {
        format!("{}.{}", scope_of(colour), self.name)
    }

    /// Gives the colour to each token that the expression can be on its own.
    fn colour_alternatives(&mut self, expr: ExprId, colour: Highlight, depth: usize) {
        let model = self.model;
        let own = &model.exprs[expr];
        match own.kind {
            _ if let Some(token) = own.token => drop(self.colours.insert(token, colour)),
            _ if depth == 0 => {}
            Kind::Rule(rule) => self.colour_alternatives(model.body(rule), colour, depth - 1),
            Kind::Choice(_) | Kind::Repeat { .. } => own
                .kind
                .parts()
                .iter()
                .for_each(|&part| self.colour_alternatives(part, colour, depth)),
            Kind::Sequence(_) if expr == model.body(own.rule) && colour != Highlight::String => {
                self.phrases.push((own.rule, colour))
            }
            _ => {}
        }
    }

    /// Comments and coloured tokens come first, the longest beginning first. Words come before the names that they
    /// are spelt like, and those are matched without a colour, so that nothing is found within them.
    fn patterns(&self, skip: RuleId) -> Vec<Value> {
        let model = self.model;
        let mut rows: Vec<_> = self
            .rows(model.body(skip), MAX_DEPTH)
            .into_iter()
            .map(|row| (row, Highlight::Comment))
            .collect();
        rows.retain(|(row, _)| !row.iter().all(|&part| model.facts.blank[part]));
        let mut spellings: Vec<(Highlight, &str, bool)> = Vec::new();
        for (token, &expr) in model.tokens.iter().enumerate() {
            let colour = self.colours.get(&token).copied();
            match (
                self.structure.spellings.of_expr(model, expr),
                model.kind(expr),
            ) {
                (Some(text), kind) if !text.trim().is_empty() => {
                    // A token of ANTLR's lexer is often a keyword or an operator, and has a rule all the same.
                    let usual = (matches!(kind, Kind::Literal(_)) || model.lexer.is_some())
                        .then(|| kind_of_literal(text));
                    let folds = self
                        .structure
                        .spellings
                        .folded()
                        .any(|own| own.eq_ignore_ascii_case(text));
                    spellings.extend(colour.or(usual).map(|colour| (colour, text, folds)));
                }
                (None, &Kind::Rule(rule)) if let Some(colour) = colour => rows.extend(
                    self.rows(model.body(rule), MAX_DEPTH)
                        .into_iter()
                        .map(|row| (row, colour)),
                ),
                _ => {}
            }
        }
        rows.sort_by_cached_key(|(row, _)| {
            Reverse(self.split(row).0.iter().fold(0_u64, |sum, &part| {
                sum.saturating_add(model.facts.shortest[part])
            }))
        });
        spellings.sort_by_cached_key(|&(colour, text, _)| (colour as u8, Reverse(text.len())));
        let is_word = |text: &str| text.starts_with(char::is_alphanumeric);
        let (words, marks): (Vec<_>, Vec<_>) = spellings
            .into_iter()
            .partition(|&(_, text, _)| is_word(text));
        let is_name = |row: &Row| {
            row.first()
                .is_some_and(|&first| model.may_start_with(first, 'x'))
                && self.split(row).1.is_none()
        };
        let (names, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(row, _)| is_name(row));
        let of_rows = |rows: Vec<(Row, Highlight)>| {
            rows.into_iter()
                .filter_map(|(row, colour)| self.token(&row, colour))
        };
        of_rows(others)
            .chain(self.fixed(&words))
            .chain(
                self.phrases
                    .iter()
                    .filter_map(|&(rule, colour)| self.phrase(rule, colour)),
            )
            .chain(of_rows(names))
            .chain(self.fixed(&marks))
            .chain([json!({"match": r"\w+"})])
            .collect()
    }

    fn fixed(&self, spellings: &[(Highlight, &str, bool)]) -> Vec<Value> {
        let pattern = |alike: &[(Highlight, &str, bool)]| {
            let texts: Vec<_> = alike
                .iter()
                .map(|&(_, text, folds)| {
                    if folds {
                        format!("(?i:{})", escaped(text))
                    } else {
                        escaped(text)
                    }
                })
                .collect();
            json!({"name": self.scope(alike[0].0), "match": format!("(?:{}){BOUNDARY}", texts.join("|"))})
        };
        spellings
            .chunk_by(|one, other| one.0 == other.0)
            .map(pattern)
            .collect()
    }

    /// The ways to write an expression, taken apart as far as each repetition that may span lines.
    fn rows(&self, expr: ExprId, depth: usize) -> Vec<Row> {
        let model = self.model;
        let rows = match *model.kind(expr) {
            _ if depth == 0
                || model.exprs[expr].capture.is_some()
                || model.facts.set[expr].is_some() =>
            {
                Vec::new()
            }
            Kind::Rule(rule) => self.rows(model.body(rule), depth - 1),
            Kind::Difference([base, _]) if self.is_long[base] => self.rows(base, depth),
            Kind::Repeat { item, min: 1, .. } if model.skip == Some(model.exprs[expr].rule) => {
                self.rows(item, depth)
            }
            Kind::Choice(ref parts) => parts
                .iter()
                .flat_map(|&part| self.rows(part, depth - 1))
                .collect(),
            Kind::Sequence(ref parts) => {
                parts
                    .iter()
                    .fold(vec![Vec::new()], |starts: Vec<Row>, &part| {
                        let ends = if self.is_long[part] {
                            self.rows(part, depth - 1)
                        } else {
                            vec![vec![part]]
                        };
                        starts
                            .iter()
                            .flat_map(|start| {
                                ends.iter().map(move |end| [&start[..], end].concat())
                            })
                            .take(MAX_ROWS + 1)
                            .collect()
                    })
            }
            _ => Vec::new(),
        };
        if rows.is_empty() || rows.len() > MAX_ROWS {
            vec![vec![expr]]
        } else {
            rows
        }
    }

    /// The beginning of a region, with its repetition and its end; or the whole row, if it is not a region.
    fn split<'r>(&self, row: &'r [ExprId]) -> (&'r [ExprId], Option<(ExprId, &'r [ExprId])>) {
        let is_required =
            |parts: &[ExprId]| parts.iter().any(|&part| !self.model.facts.nullable[part]);
        let long = row.iter().position(|&part| {
            self.is_long[part]
                && self.model.exprs[part].capture.is_none()
                && matches!(self.model.kind(part), Kind::Repeat { .. })
        });
        match long.filter(|&index| is_required(&row[..index]) && is_required(&row[index + 1..])) {
            Some(index) => (&row[..index], Some((row[index], &row[index + 1..]))),
            None => (row, None),
        }
    }

    fn token(&self, row: &[ExprId], colour: Highlight) -> Option<Value> {
        let model = self.model;
        let mut writer = Writer::new(model);
        let (start, region) = self.split(row);
        let start = writer.regex(start)?;
        let Some((repetition, end)) = region else {
            let boundary = if colour == Highlight::Comment {
                ""
            } else {
                BOUNDARY
            };
            return Some(
                json!({"name": self.scope(colour), "match": format!("{start}{boundary}")}),
            );
        };
        let end = writer.regex(end)?;
        // The item is matched, so that an escaped quote does not end the region.
        let item = Writer::new(model).regex(model.kind(repetition).parts());
        let mut inner = Vec::from_iter(item.map(|item| json!({"match": item})));
        let nests = model
            .within(repetition)
            .filter_map(|part| model.used_rule(part))
            .any(|rule| model.facts.recursion.cyclic[rule]);
        for _ in 0..if nests { MAX_DEPTH } else { 0 } {
            inner = vec![json!({"begin": start, "end": end, "patterns": inner})];
        }
        Some(json!({"name": self.scope(colour), "begin": start, "end": end, "patterns": inner}))
    }

    /// A rule of several tokens is told from plain names by the two parts that follow it, at any of its uses.
    fn phrase(&self, rule: RuleId, colour: Highlight) -> Option<Value> {
        let model = self.model;
        let mut followers: Vec<_> = self
            .after_uses(&[], rule, MAX_DEPTH / 4)
            .iter()
            .filter_map(|parts| Writer::new(model).regex(parts))
            .collect();
        followers.sort_unstable();
        followers.dedup();
        let own = Writer::new(model)
            .regex(&[model.body(rule)])
            .filter(|_| !followers.is_empty())?;
        Some(
            json!({"name": self.scope(colour), "match": format!(r"(?=\S){own}(?={})", followers.join("|"))}),
        )
    }

    /// The ways in which `row` goes on after a use of `rule`.
    fn after_uses(&self, row: &[ExprId], rule: RuleId, depth: usize) -> Vec<Row> {
        let model = self.model;
        let uses = (0..model.exprs.len()).filter(|&expr| {
            depth > 0 && matches!(*model.kind(expr), Kind::Rule(used) if used == rule)
        });
        uses.flat_map(|expr| self.continued(row.to_vec(), expr, depth - 1))
            .take(MAX_ROWS)
            .collect()
    }

    /// Adds what follows `expr` to `row`, until that has two required parts.
    fn continued(&self, mut row: Row, mut expr: ExprId, depth: usize) -> Vec<Row> {
        let model = self.model;
        while let Some(parent) = self.structure.positions.parent(expr) {
            if let Kind::Sequence(parts) = model.kind(parent) {
                for &part in parts.iter().skip_while(|&&part| part != expr).skip(1) {
                    row.push(part);
                    if row
                        .iter()
                        .filter(|&&own| !model.facts.nullable[own])
                        .count()
                        == 2
                    {
                        return vec![row];
                    }
                }
            }
            expr = parent;
        }
        self.after_uses(&row, model.exprs[expr].rule, depth)
    }
}
