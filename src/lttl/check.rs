//! From the syntax tree to the model: resolves names, and tells tests from texts.

use std::sync::Arc;

use memchr::memmem::Finder;

use super::arithmetic::Offers;
use super::ast::{
    self, Atom, Case, Comparand, Expression, Item, Operand, Operator, Sequence, Term,
};
use super::model::{Compare, Edit, Make, Needle, Step, Test, Text};
use super::{fixes, lint, spelled};
use crate::diagnostic::sort_by_start;
use crate::eval::with_stack;
use crate::host::names::{Resolver, Used, wrong_count};
use crate::host::{Host, Kind};
use crate::syntax::Syntax;
use crate::text::fold::folded;
use crate::text::nearest::nearest;
use crate::text::number;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Fix, Span, Spanned, lex};

pub(super) struct Checked<K> {
    pub text: Text,
    pub variables: Vec<Used<K>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What a whole formula is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Text,
    /// It gives `true` if it holds, and else the empty text.
    Test,
}

pub(super) fn check<K: Clone>(
    syntax: Syntax<Spanned<Sequence>>,
    written: &str,
    host: &Host<K>,
) -> Checked<K> {
    check_as(Goal::Text, syntax, written, host)
}

pub(super) fn check_as<K: Clone>(
    goal: Goal,
    syntax: Syntax<Spanned<Sequence>>,
    written: &str,
    host: &Host<K>,
) -> Checked<K> {
    let Syntax { ast, diagnostics } = syntax;
    let syntax_errors: Vec<usize> = diagnostics
        .iter()
        .filter(|found| found.is_error())
        .map(|found| found.span().start)
        .collect();
    let mut checker = Checker {
        names: Resolver::new(host),
        offers: Offers::new(written, host),
        diagnostics,
        syntax_errors,
        is_garbled: false,
        precedes_word: false,
        has_stray_test: false,
        regex_bytes: 0,
    };
    if ast.items.is_empty() && checker.syntax_errors.is_empty() {
        let error = Diagnostic::error("lttl::empty", "the formula is empty")
            .at(ast.span, "expected a variable or a text in quotes");
        checker.diagnostics.push(error.with_fix(Fix::guess(
            "for the empty text, write `\"\"`",
            ast.span,
            "\"\"",
        )));
    }
    let text = match &ast.items[..] {
        [only] if let (Goal::Test, Item::Expression(test)) = (goal, &only.node) => {
            let holds = Spanned::new(Make::Constant("true".into()), only.span);
            Spanned::new(
                Make::Choose(vec![(checker.test(test, only.span), holds)], None),
                only.span,
            )
        }
        _ => checker.sequence(&ast, ast.span).text,
    };
    if goal == Goal::Test
        && ast.items.len() > 1
        && !checker.diagnostics.iter().any(Diagnostic::is_error)
    {
        let error = Diagnostic::error("syntax::expected", "expected one test, found several texts");
        checker.diagnostics.push(
            error
                .at(ast.span, "not a test")
                .with_help("compare with `==`, and join tests with `&&` or `||`"),
        );
    }
    for found in &mut checker.diagnostics {
        let codes = [
            "lttl::mark_as_operator",
            "lttl::likely_slip",
            "lttl::foreign_syntax",
        ];
        if let Some(offer) = checker
            .offers
            .at(found.span())
            .filter(|_| codes.contains(&found.code()))
        {
            *found = offer.amend(found.clone());
        }
    }
    let has_unclosed = (checker.diagnostics.iter()).any(|found| found.code() == "syntax::unclosed");
    let is_misread = has_unclosed || checker.has_stray_test;
    fixes::review(&mut checker.diagnostics, written, is_misread);
    sort_by_start(&mut checker.diagnostics);
    // In `first-name`, the dash is covered by the error that the name needs brackets, so drop the
    // warning about it.
    checker.diagnostics.dedup_by(|next, error| {
        next.code() == "lttl::mark_as_operator"
            && next.span().end < error.span().end
            && error.code() == "lttl::unknown_variable"
    });
    Checked {
        text,
        variables: checker.names.used,
        diagnostics: checker.diagnostics,
    }
}

struct Checker<'h, K> {
    names: Resolver<'h, K>,
    offers: Offers<'h, K>,
    diagnostics: Vec<Diagnostic>,
    /// The offsets of the syntax errors, ascending.
    syntax_errors: Vec<usize>,
    /// Whether there is a syntax error in or just after the current item. A test there may have
    /// lost its `?` to that error, so `lttl::test_as_text` is not reported.
    is_garbled: bool,
    /// Whether a word such as `and` follows the current item.
    precedes_word: bool,
    /// Whether there is a test that nothing depends on, so that its signs may be meant as text.
    has_stray_test: bool,
    regex_bytes: usize,
}

/// A text, with what a comparison needs to know about it.
struct Typed {
    text: Text,
    case: Case,
    kind: Kind,
}

impl Typed {
    fn plain(make: Make, span: Span) -> Self {
        Self {
            text: Spanned::new(make, span),
            case: Case::Sensitive,
            kind: Kind::Untyped,
        }
    }

    fn broken(span: Span) -> Self {
        Self::plain(Make::Join(Vec::new()), span)
    }

    fn folds(&self) -> bool {
        self.case == Case::Insensitive
    }

    fn into_needle(self, source_folds: bool) -> Needle {
        let folds = source_folds || self.folds();
        let Make::Constant(text) = &self.text.node else {
            return Needle::Computed {
                text: self.text,
                folds,
            };
        };
        let text = if folds {
            folded(text)
        } else {
            text.to_string()
        };
        Needle::Constant {
            finder: Arc::new(Finder::new(&text).into_owned()),
            folds,
        }
    }
}

impl<K: Clone> Checker<'_, K> {
    fn sequence(&mut self, sequence: &Sequence, span: Span) -> Typed {
        let words = lint::foreign_words(sequence, self.names.host);
        self.offers.note_sums(&sequence.items);
        let outer = self.is_garbled;
        let mut parts = Vec::with_capacity(sequence.items.len());
        for (index, item) in sequence.items.iter().enumerate() {
            let next = sequence.items.get(index + 1).map(|next| next.span);
            let first_error = self.syntax_errors.get(
                self.syntax_errors
                    .partition_point(|&offset| offset < item.span.start),
            );
            self.precedes_word = next.is_some_and(|next| words.contains(next));
            self.is_garbled = first_error.is_some_and(|&offset| {
                offset
                    < next
                        .map_or(span.end + 1, |next| next.start)
                        .max(item.span.end)
            }) || self.precedes_word;
            parts.push(match &item.node {
                _ if words.contains(item.span) => Typed::broken(item.span),
                Item::Break(text) => Typed::plain(Make::Constant((*text).into()), item.span),
                Item::Expression(expression) => with_stack(|| self.text(expression, item.span)),
            });
        }
        self.diagnostics.extend(words.into_diagnostics());
        self.is_garbled = outer;
        match <[Typed; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Typed::plain(
                Make::Join(parts.into_iter().map(|part| part.text).collect()),
                span,
            ),
        }
    }

    fn text(&mut self, expression: &Expression, span: Span) -> Typed {
        match expression {
            Expression::Operand(operand) => self.operand(operand, span),
            Expression::Conditional(conditional) => {
                let branch = |(test, result): &(Spanned<_>, Spanned<_>)| {
                    (
                        self.test(&test.node, test.span),
                        self.text(&result.node, result.span).text,
                    )
                };
                let branches = conditional.branches.iter().map(branch).collect();
                let otherwise = conditional
                    .otherwise
                    .as_ref()
                    .map(|result| Box::new(self.text(result, result.span).text));
                Typed::plain(Make::Choose(branches, otherwise), span)
            }
            Expression::Missing => Typed::broken(span),
            Expression::Or(_)
            | Expression::And(_)
            | Expression::Not(_)
            | Expression::Comparison(_) => {
                self.has_stray_test |= !self.precedes_word;
                self.test(expression, span);
                if !self.is_garbled {
                    let error =
                        Diagnostic::error("lttl::test_as_text", "a test cannot stand for a text")
                            .at(span, "nothing depends on this test");
                    let fix = Fix::guess(
                        "say what it gives, as in `test ? \"yes\" : \"no\"`",
                        Span::at(span.end),
                        " ? \"yes\" : \"no\"",
                    );
                    self.diagnostics.push(error.with_fix(fix));
                }
                Typed::broken(span)
            }
        }
    }

    fn test(&mut self, expression: &Expression, span: Span) -> Test {
        let mut each = |tests: &[Spanned<Expression>]| {
            tests
                .iter()
                .map(|test| self.test(test, test.span))
                .collect()
        };
        match expression {
            Expression::Or(parts) => {
                let tests: Vec<Test> = each(parts);
                if let Some(Test::Holds(constant)) = tests.iter().find(|test| {
                    matches!(
                        test,
                        Test::Holds(Spanned {
                            node: Make::Constant(_),
                            ..
                        })
                    )
                }) {
                    let warning = Diagnostic::warning(
                        "lttl::likely_slip",
                        "this constant is a test of its own",
                    )
                    .at(constant.span, "the same for every record");
                    self.diagnostics.push(
                        warning
                            .with_help("repeat the comparison, as in `a == \"x\" || a == \"y\"`"),
                    );
                }
                Test::Any(tests)
            }
            Expression::And(tests) => Test::All(each(tests)),
            Expression::Not(test) => Test::Not(Box::new(self.test(test, test.span))),
            Expression::Comparison(comparison) => self.comparison(comparison),
            _ => match sole_grouped(expression) {
                Some((inner, span)) => self.test(inner, span),
                None => Test::Holds(self.text(expression, span).text),
            },
        }
    }

    fn comparison(&mut self, comparison: &ast::Comparison) -> Test {
        let ast::Comparison {
            left,
            operator,
            right,
        } = comparison;
        let left = self.operand(left, left.span);
        let contains = |text, needle| {
            let test = Test::Contains(text, Spanned::new(needle, right.span));
            if operator.node == Operator::Contains {
                test
            } else {
                Test::Not(Box::new(test))
            }
        };
        let right = match &right.node {
            Comparand::Pattern(pattern) => {
                return contains(left.text, self.pattern(pattern, right.span));
            }
            Comparand::Operand(operand) => self.operand(operand, right.span),
            Comparand::Decimal(number) => Typed {
                kind: Kind::Number,
                ..Typed::plain(Make::Constant(number.as_str().into()), right.span)
            },
            Comparand::Missing => Typed::broken(right.span),
        };
        if matches!(operator.node, Operator::Contains | Operator::NotContains) {
            let needle = right.into_needle(left.folds());
            return contains(left.text, needle);
        }
        let folds = left.folds() || right.folds();
        let kind = match (left.kind, right.kind) {
            (own @ Kind::Compared(_), _) | (_, own @ Kind::Compared(_)) => own,
            (Kind::Enumeration(members), _) | (_, Kind::Enumeration(members)) => {
                [&left.text, &right.text]
                    .into_iter()
                    .for_each(|side| self.require_member(side, &members, folds));
                Kind::Enumeration(if folds {
                    members.iter().map(|member| folded(member)).collect()
                } else {
                    members
                })
            }
            (Kind::Number, _) | (_, Kind::Number) => Kind::Number,
            (Kind::Untyped, Kind::Untyped)
                if !matches!(operator.node, Operator::Equal | Operator::NotEqual) =>
            {
                Kind::Untyped
            }
            // Codes such as `01234` and `1234` differ, though they are the same number.
            _ => Kind::Text,
        };
        Test::Compare(Box::new(Compare {
            left: left.text,
            operator: operator.node,
            right: right.text,
            kind,
            folds,
        }))
    }

    fn require_member(&mut self, side: &Text, members: &[String], folds: bool) {
        let Make::Constant(text) = &side.node else {
            return;
        };
        if members.iter().any(|member| {
            if folds {
                folded(member) == folded(text)
            } else {
                **member == **text
            }
        }) {
            return;
        }
        let error = Diagnostic::error(
            "lttl::unknown_member",
            format!("{} is not a member of the enumeration", quoted(text)),
        )
        .at(
            side.span,
            format!(
                "expected {}",
                listed(members.iter().map(|member| quoted(member)), "or")
            ),
        );
        self.diagnostics
            .push(match nearest(text, members.iter().map(String::as_str)) {
                Some(near) => {
                    error.with_fix(Fix::did_you_mean(side.span, &super::constant_for(near)))
                }
                None => error,
            });
    }

    fn operand(&mut self, operand: &Operand, span: Span) -> Typed {
        let source = self.term(&operand.term);
        if operand.edits.is_empty() {
            return source;
        }
        self.offers.note_product(operand, span);
        let edits = operand
            .edits
            .iter()
            .enumerate()
            .map(|(index, edit)| {
                let is_of_number = index == 0 && matches!(source.kind, Kind::Number);
                Spanned::new(self.edit(edit, source.folds(), is_of_number), edit.span)
            })
            .collect();
        Typed {
            case: source.case,
            ..Typed::plain(Make::Edit(Box::new(source.text), edits), span)
        }
    }

    fn edit(&mut self, edit: &Spanned<ast::Edit>, source_folds: bool, is_of_number: bool) -> Edit {
        let mut steps = |steps: &[Spanned<ast::Step>]| {
            let step = |step: &Spanned<ast::Step>| match &step.node {
                ast::Step::Move(count) => Step::Move(*count),
                ast::Step::Search(needle) => Step::Search(self.sought(needle, step.span)),
            };
            steps.iter().map(step).collect()
        };
        match &edit.node {
            ast::Edit::Extract(extract) => Edit::Extract {
                begin: steps(&extract.begin),
                end: steps(&extract.end),
            },
            ast::Edit::Replace(replace) => {
                self.diagnostics.extend(lint::group_reference(replace));
                let find = match &replace.find.node {
                    ast::Needle::Term(term) => {
                        let find = self.term(term);
                        if looks_like_product(is_of_number, &find, replace) {
                            self.diagnostics.push(lint::product(edit.span));
                        }
                        find.into_needle(source_folds)
                    }
                    ast::Needle::Pattern(pattern) => self.pattern(pattern, replace.find.span),
                };
                Edit::Replace {
                    find,
                    replacement: replace
                        .replacement
                        .as_ref()
                        .map(|term| self.term(term).text),
                    as_product: self.offers.at(edit.span).cloned().map(Box::new),
                }
            }
        }
    }

    fn sought(&mut self, needle: &ast::Needle, span: Span) -> Needle {
        match needle {
            ast::Needle::Term(term) => self.term(term).into_needle(false),
            ast::Needle::Pattern(pattern) => self.pattern(pattern, span),
        }
    }

    fn pattern(&mut self, pattern: &ast::Pattern, span: Span) -> Needle {
        let error = match pattern {
            ast::Pattern::Linear(pattern) => {
                return Needle::Linear(Arc::new(lex::check::lower(pattern)));
            }
            #[cfg(feature = "regex")]
            ast::Pattern::Regex(regex) => match super::regex::compile(regex, &mut self.regex_bytes)
            {
                Ok(regex) => return Needle::Regex(Arc::new(regex)),
                Err(error) => error,
            },
            #[cfg(not(feature = "regex"))]
            ast::Pattern::Regex(regex) => super::regex::unavailable(regex),
        };
        self.diagnostics.push(error);
        Typed::broken(span).into_needle(false)
    }

    fn term(&mut self, term: &Term) -> Typed {
        let span = term.atom.span;
        let typed = match &term.atom.node {
            Atom::Constant(constant) => Typed {
                case: constant.case,
                kind: Kind::Text,
                ..Typed::plain(Make::Constant(constant.text.as_str().into()), span)
            },
            Atom::Variable(name) if !name.is_empty() => self.variable(name, span),
            Atom::Decimal(number) => Typed::plain(Make::Constant(number.as_str().into()), span),
            Atom::Call(call) => self.call(call, span),
            Atom::Group(sequence) => self.sequence(sequence, span),
            Atom::Variable(_) | Atom::Missing => Typed::broken(span),
        };
        Typed {
            case: term.mark.map_or(typed.case, |mark| mark.node),
            ..typed
        }
    }

    fn variable(&mut self, name: &str, span: Span) -> Typed {
        if let Some(slot) = self.names.slot(name, span) {
            return Typed {
                kind: self.names.used[slot].variable.kind.clone(),
                ..Typed::plain(Make::Variable(slot), span)
            };
        }
        let error = Diagnostic::error(
            "lttl::unknown_variable",
            format!("unknown variable {}", quoted(name)),
        )
        .at(span, "no such variable");
        let error = match (
            self.names.host.callee(name),
            self.names.nearest_variable(name),
        ) {
            (Some(function), _) => error.with_help(format!(
                "to call the function, write `{}(…)`, with no space before the bracket",
                function.name()
            )),
            (None, _) if let Some(help) = lint::explain_variable(name) => error.with_help(help),
            (None, Some(near)) => error.with_fix(Fix::did_you_mean(span, &spelled(near))),
            (None, None) => error.with_help(format!(
                "{}; text for the output goes in quotes",
                self.names.known_variables(spelled)
            )),
        };
        self.diagnostics.push(error);
        Typed::broken(span)
    }

    fn call(&mut self, call: &ast::Call, span: Span) -> Typed {
        let (name, known) = (&call.name, self.diagnostics.len());
        let mut arguments: Vec<Text> = call
            .arguments
            .iter()
            .map(|argument| self.sequence(argument, argument.span).text)
            .collect();
        let Some(callee) = self.names.host.callee(name) else {
            // The unknown function may be another language's `if(test, a, b)`, so drop the errors
            // about tests among its arguments.
            self.diagnostics
                .extract_if(known.., |found| found.code() == "lttl::test_as_text")
                .for_each(drop);
            let error = self
                .names
                .unknown_function("lttl::unknown_function", name, name.span);
            self.diagnostics
                .push(lint::explain_function(error, name, self.names.host));
            return Typed::broken(span);
        };
        let arity = callee.arity();
        if matches!(&call.arguments[..], [only] if only.items.is_empty()) && arity.contains(&0) {
            arguments.clear();
        }
        if !arity.contains(&arguments.len()) {
            let error = wrong_count(
                "lttl::argument_count",
                name,
                name.span,
                &arity,
                arguments.len(),
            );
            self.diagnostics
                .push(match call.arguments.get(*arity.end()) {
                    Some(extra) => error.with_label(extra.span, "one too many"),
                    None => error,
                });
            return Typed::broken(span);
        }
        let kind = if callee.is_numeric() {
            Kind::Number
        } else {
            Kind::Untyped
        };
        Typed {
            kind,
            ..Typed::plain(Make::Call(Box::new(callee), arguments), span)
        }
    }
}

/// Whether a replacement looks like the multiplication `price * count`. One with a constant
/// replacement text is surely meant as a replacement.
fn looks_like_product(is_of_number: bool, find: &Typed, replace: &ast::Replace) -> bool {
    let replacement = replace.replacement.as_ref().map(|term| &term.atom.node);
    match (&find.text.node, replacement) {
        (_, Some(Atom::Constant(_))) | (Make::Constant(_), Some(_)) => false,
        (Make::Constant(text), None) => is_of_number && number::decimal(text).is_some(),
        (_, None) => is_of_number || matches!(find.kind, Kind::Number),
        (_, Some(_)) => is_of_number && matches!(find.kind, Kind::Number),
    }
}

/// The one expression in a group that has no mark and no edit.
fn sole_grouped(expression: &Expression) -> Option<(&Expression, Span)> {
    let Expression::Operand(operand) = expression else {
        return None;
    };
    let Atom::Group(group) = &operand.term.atom.node else {
        return None;
    };
    match &group.items[..] {
        [
            Spanned {
                node: Item::Expression(inner),
                span,
            },
        ] if operand.edits.is_empty() && operand.term.mark.is_none() => Some((inner, *span)),
        _ => None,
    }
}
