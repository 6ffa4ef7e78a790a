//! EBNF and ABNF files, as an editor sees them.

use rustc_hash::FxHashSet;

use super::ast::{self, Expression};
use super::model::{CORE_RULES, lower};
use super::parser::{abnf, ebnf};
use super::{Notation, Options};
use crate::ide::{self, Completion, Highlight, Hover, Node, Occurrence, Symbol};
use crate::text::wording::counted;
use crate::{Diagnostic, Source, Span, Spanned};

/// Editor support for grammar files.
#[derive(Clone, Debug)]
pub struct Ide {
    notation: Notation,
    options: Options,
}

impl Ide {
    /// For a grammar with the default options.
    pub fn new(notation: Notation) -> Self {
        Self { notation, options: Options::default().with_notation(notation) }
    }

    /// Checks the grammar as it will be used. The notation stays the one given to [`Ide::new`].
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { options: options.with_notation(self.notation), ..self }
    }

    fn ast(&self, text: &str) -> ast::Grammar {
        super::parse(text, self.notation).ast
    }

    fn core_rules(&self) -> impl Iterator<Item = (&str, &str)> {
        CORE_RULES.into_iter().filter(|_| self.notation == Notation::Abnf)
    }
}

impl ide::Language for Ide {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        let (_, mut found) = super::analyse(&Source::from(text), &self.options);
        found.sort_by_key(|diagnostic| diagnostic.span().start);
        found
    }

    fn tree(&self, text: &str) -> Node {
        let rule = |rule: &Spanned<ast::Rule>| {
            Node::new("Rule", rule.span, [Node::leaf("Name", rule.name.span), node(&rule.body)])
        };
        Node::new("Grammar", Span::new(0, text.len()), self.ast(text).rules.iter().map(rule))
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        let ast = self.ast(text);
        let mut items: Vec<_> =
            ast.terminals.map(|span| Spanned::new(Some(Highlight::Keyword), span)).into_iter().collect();
        for rule in &ast.rules {
            items.push(Spanned::new(
                Some(if rule.name.starts_with('@') { Highlight::Keyword } else { Highlight::Type }),
                rule.name.span,
            ));
            items.extend(rule.expressions().filter_map(|expression| {
                let kind = match expression.node {
                    Expression::Name(_) => Some(Highlight::Type),
                    Expression::Text(_) if text[expression.span.range()].contains(['"', '\'']) => {
                        Some(Highlight::String)
                    }
                    Expression::Text(_) => Some(Highlight::Number),
                    Expression::Class(_) => Some(Highlight::Pattern),
                    Expression::Prose(_) => Some(Highlight::Comment),
                    Expression::Invalid => None,
                    _ => return None,
                };
                Some(Spanned::new(kind, expression.span))
            }));
        }
        items.sort_by_key(|item| item.span);
        let (mut highlights, mut from) = (Vec::new(), 0);
        for item in items.into_iter().chain([Spanned::new(None, Span::at(text.len()))]) {
            highlights.extend(between_items(text, Span::new(from, item.span.start), self.notation));
            highlights.extend(item.node.map(|kind| Spanned::new(kind, item.span)));
            from = item.span.end;
        }
        highlights
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        let offset = text.floor_char_boundary(offset);
        let around = self.highlights(text).into_iter().find(|item| item.span.start < offset && offset <= item.span.end);
        let span = match around.map(|item| (item.node, item.span)) {
            Some((Highlight::Type, span)) => span,
            Some((Highlight::Comment | Highlight::String | Highlight::Pattern, _)) => return Vec::new(),
            _ => Span::at(offset),
        };
        let (ast, mut seen) = (self.ast(text), FxHashSet::default());
        let own = ast.rules.iter().filter(|rule| self.is_name(&rule.name) && rule.name.span != span);
        let names = own.map(|rule| (rule.name.as_str(), &text[rule.body.span.range()])).chain(self.core_rules());
        let offer = |(name, body): (&str, &str)| {
            let detail: String = body.split_whitespace().flat_map(|word| word.chars().chain([' '])).take(80).collect();
            Completion::new(name, span, Highlight::Type, detail.trim_end())
        };
        names.filter(|(name, _)| seen.insert(self.notation.key(name))).map(offer).collect()
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        let ast = self.ast(text);
        let Some(name) = self.occurrences(text).into_iter().find(|name| name.span.touches(offset)) else {
            let mut parts =
                ast.rules.iter().flat_map(|rule| rule.expressions()).filter(|part| part.span.touches(offset));
            return parts.find_map(|part| Some(Hover::new(part.span, "", in_words(part)?)));
        };
        let definitions: Vec<_> =
            (0..ast.rules.len()).filter(|&index| self.notation.key(&ast.rules[index].name) == name.name).collect();
        let Some(&first) = definitions.first() else {
            let (core, body) = self.core_rules().find(|(core, _)| self.notation.key(core) == name.name)?;
            return Some(Hover::new(name.span, format!("{core} = {body}"), "A core rule of ABNF."));
        };
        let code: Vec<_> = definitions
            .iter()
            .map(|&index| &text[with_last_comment(text, ast.rules[index].span, self.notation).range()])
            .collect();
        Some(Hover::new(name.span, code.join("\n"), remarks(text, &ast, first, self.notation).join("\n")))
    }

    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        let (ast, mut found) = (self.ast(text), Vec::new());
        let defined: FxHashSet<_> = ast.rules.iter().map(|rule| self.notation.key(&rule.name)).collect();
        let is_defined = |name: &str| defined.contains(&self.notation.key(name));
        for rule in &ast.rules {
            found.extend(
                self.is_name(&rule.name).then(|| Occurrence::new(self.notation.key(&rule.name), rule.name.span, true)),
            );
            for part in rule.expressions() {
                let (names, mut start) = match &part.node {
                    Expression::Name(name)
                        if self.notation == Notation::Ebnf && !is_defined(name) && name.split('-').all(is_defined) =>
                    {
                        (name.split('-').collect(), part.span.start)
                    }
                    Expression::Name(name) => (vec![name.as_str()], part.span.start),
                    Expression::Prose(name) if is_defined(name) => (vec![name.as_str()], part.span.start + 1),
                    _ => continue,
                };
                for name in names {
                    found.push(Occurrence::new(self.notation.key(name), Span::new(start, start + name.len()), false));
                    start += name.len() + 1;
                }
            }
        }
        found
    }

    fn is_name(&self, name: &str) -> bool {
        let length = if self.notation == Notation::Abnf { abnf::name_length(name) } else { ebnf::name_length(name) };
        length > 0 && length == name.len()
    }

    /// With tokens, a lexical rule has the kind [`Highlight::String`].
    fn symbols(&self, text: &str) -> Vec<Symbol> {
        let ast = self.ast(text);
        let model = lower(&Source::from(text), self.notation, &ast, &self.options, &mut Vec::new());
        let rules = model.iter().filter(|model| model.skip.is_some()).flat_map(|model| &model.rules);
        let lexical: FxHashSet<_> =
            rules.filter(|rule| rule.lexical).map(|rule| self.notation.key(&rule.name)).collect();
        let symbol = |rule: &Spanned<ast::Rule>| {
            let kind =
                if lexical.contains(&self.notation.key(&rule.name)) { Highlight::String } else { Highlight::Type };
            Symbol::new(rule.name.as_str(), kind, rule.span, rule.name.span)
        };
        ast.rules.iter().map(symbol).collect()
    }

    fn folds(&self, text: &str) -> Vec<Span> {
        self.ast(text).rules.iter().map(|rule| rule.span).collect()
    }
}

fn node(expression: &Spanned<Expression>) -> Node {
    let rule = match expression.node {
        Expression::Choice(_) => "Choice",
        Expression::Sequence(_) => "Sequence",
        Expression::Difference(..) => "Difference",
        Expression::Repeat(_) => "Repeat",
        Expression::Group(_) => "Group",
        Expression::Name(_) => "Name",
        Expression::Text(_) => "Text",
        Expression::Class(_) => "Class",
        Expression::Prose(_) => "Prose",
        Expression::Invalid => "Invalid",
    };
    let mut children = Vec::new();
    for part in expression.parts() {
        children.push(node(part));
    }
    Node::new(rule, expression.span, children)
}

fn in_words(expression: &Expression) -> Option<String> {
    let shown = |point: u32| match char::from_u32(point).filter(|c| c.is_alphanumeric() || c.is_ascii_graphic()) {
        Some(c) => format!("{c} (U+{point:04X})"),
        None => format!("U+{point:04X}"),
    };
    match expression {
        Expression::Text(text) => {
            let case = if text.ignores_case == Some(true) { ", in either letter case" } else { "" };
            Some(format!("The text {:?}{case}: {}.", text.value, counted(text.value.chars().count(), "character")))
        }
        Expression::Class(class) => {
            let ranges = class.ranges.iter().map(|range| match (*range.start(), *range.end()) {
                (first, last) if first == last => shown(first),
                (first, last) => format!("{} to {}", shown(first), shown(last)),
            });
            Some(format!(
                "{} {}.",
                if class.negated { "Any character but" } else { "One of" },
                ranges.collect::<Vec<_>>().join(", ")
            ))
        }
        _ => None,
    }
}

/// The comments, numbers and operators in a stretch that holds no name, string or class.
fn between_items(text: &str, gap: Span, notation: Notation) -> Vec<Spanned<Highlight>> {
    let (mut found, mut at) = (Vec::new(), gap.start);
    while let Some(rest) = text.get(at..gap.end).filter(|rest| !rest.is_empty()) {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let comment = match notation {
            Notation::Ebnf => ebnf::comment_length(rest),
            Notation::Abnf if rest.starts_with(';') => run(|c| !matches!(c, '\n' | '\r')),
            Notation::Abnf if at == 0 || text[..at].ends_with(['\n', '\r', '\x0C']) => abnf::page_break_length(rest),
            Notation::Abnf => 0,
        };
        let (kind, length) = match rest.chars().next() {
            _ if comment > 0 => (Some(Highlight::Comment), comment),
            Some('0'..='9') => (Some(Highlight::Number), run(char::is_alphanumeric)),
            Some(':' | '=') => (Some(Highlight::Operator), run(|c| matches!(c, ':' | '='))),
            Some('|' | '/' | '*' | '+' | '?' | '-') => (Some(Highlight::Operator), 1),
            other => (None, other.map_or(1, char::len_utf8)),
        };
        found.extend(kind.map(|kind| Spanned::new(kind, Span::new(at, at + length))));
        at += length;
    }
    found
}

/// A definition of several lines, with the comment that ends its last: that is about the line, not the rule.
pub(super) fn with_last_comment(text: &str, definition: Span, notation: Notation) -> Span {
    let rest = text[definition.end..].trim_start_matches([' ', '\t']);
    let length = match notation {
        _ if !text[definition.range()].contains(['\n', '\r']) => 0,
        Notation::Abnf if rest.starts_with(';') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
        Notation::Ebnf if rest.starts_with('/') => ebnf::comment_length(rest),
        _ => 0,
    };
    if length == 0 { definition } else { Span::new(definition.start, text.len() - rest.len() + length) }
}

/// What the comments about a rule say: those on the lines before it, and those after it up to a blank line.
pub(super) fn remarks(text: &str, ast: &ast::Grammar, index: usize, notation: Notation) -> Vec<String> {
    // Where the comments that trail a rule end: at the first that starts in no deeper a column than the next rule.
    let split = |before: Option<&Spanned<ast::Rule>>, after: Option<&Spanned<ast::Rule>>| {
        let gap = Span::new(before.map_or(0, |rule| rule.span.end), after.map_or(text.len(), |rule| rule.span.start));
        let indent = |at: usize| text[..at].chars().rev().take(200).take_while(|&c| c != '\n' && c != '\r').count();
        let mut comments = between_items(text, gap, notation);
        comments.retain(|item| item.node == Highlight::Comment);
        let trails = |span: Span| {
            let lead = &text[gap.start..span.start];
            before.is_some()
                && (!lead.contains(['\n', '\r']) || indent(span.start) > after.map_or(0, |_| indent(gap.end)))
        };
        let leading = comments.split_off(comments.iter().take_while(|item| trails(item.span)).count());
        (comments, leading)
    };
    let rule = &ast.rules[index];
    let (_, mut leading) = split(index.checked_sub(1).map(|before| &ast.rules[before]), Some(rule));
    let ends = leading.iter().skip(1).map(|item| item.span.start).chain([rule.span.start]);
    let is_apart: Vec<_> =
        leading.iter().zip(ends).map(|(item, next)| text[item.span.end..next].matches('\n').count() > 1).collect();
    leading.drain(..is_apart.iter().rposition(|&apart| apart).map_or(0, |last| last + 1));
    let (mut trailing, _) = split(Some(rule), ast.rules.get(index + 1));
    trailing.retain(|item| item.span.end > with_last_comment(text, rule.span, notation).end);
    let words = |item: &Spanned<Highlight>| {
        let comment = &text[item.span.range()];
        let inside = match notation {
            Notation::Abnf => comment.strip_prefix(';')?.trim_start_matches(';'),
            Notation::Ebnf if comment.starts_with('[') => comment,
            Notation::Ebnf => comment.trim_start_matches(['/', '*', '#']).trim_end_matches("*/"),
        };
        Some(inside.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty())
    };
    leading.iter().chain(&trailing).filter_map(words).collect()
}
