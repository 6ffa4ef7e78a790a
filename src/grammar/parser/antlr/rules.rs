//! ANTLR's rules, with their alternatives and commands.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, peek, value, verify};
use nom::multi::{many0, many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::code::{action, arguments, braces, named_action};
use super::elements::{Side, element_options, sequence};
use super::lexer_code::{Constants, LexerCode};
use super::words::{argument, keyword, layout, name, token};
use super::{is_token_name, options};
use crate::grammar::ast::{Command, Directive, Expression, Grammar, LexerRule, Named, Rule};
use crate::grammar::parser::values::Part;
use crate::syntax::{
    Input, Parsed, Production, between, matched_length, required, separated, spaced,
};
use crate::{Span, Spanned};

pub(super) struct Definition {
    span: Span,
    pub name: Spanned<String>,
    colon: Span,
    is_fragment: bool,
    ignores_case: Option<bool>,
    is_plain: bool,
    alternatives: Vec<Alternative>,
}

struct Alternative {
    body: Part,
    is_right_associative: bool,
    variant: Option<Spanned<String>>,
    commands: Vec<Command>,
    code: LexerCode,
}

/// `definition : modifier* NAME prequel* ':' alternative ('|' alternative)* ';' handler*`
pub(super) fn definition(input: Input<'_>) -> Parsed<'_, Definition> {
    // These three were modifiers in older grammars, and may be the names of rules in newer ones.
    let visibility = terminated(
        alt((keyword("public"), keyword("private"), keyword("protected"))),
        (not(prequel_word), peek(spaced(layout, name))),
    );
    let is_fragment = alt((value(true, keyword("fragment")), value(false, visibility)));
    let (rest, (modifiers, name, prequels, colon)) = (
        many0(is_fragment),
        spaced(layout, name),
        many0(prequel),
        token(":").required(),
    )
        .parse(input)?;
    let side = if is_token_name(&name) {
        Side::Lexer
    } else {
        Side::Parser
    };
    let (rest, (mut alternatives, ..)) = (
        separated_list1(token("|"), alternative(side)),
        token(";").or_missing(),
        many0_count(handler),
    )
        .parse(rest)?;
    if side == Side::Lexer {
        for alternative in &mut alternatives {
            alternative.code = LexerCode::take_from(&mut alternative.body, input);
        }
    }
    let is_plain = prequels.is_empty() && is_plain(input, colon, &alternatives[0]);
    let (is_fragment, ignores_case) = (
        modifiers.contains(&true),
        prequels.into_iter().flatten().next(),
    );
    Ok((
        rest,
        Definition {
            span: between(input, rest),
            name,
            colon,
            is_fragment,
            ignores_case,
            is_plain,
            alternatives,
        },
    ))
}

/// Whether the body has only one action after it, or only two commands of which one takes an argument.
/// ANTLR knows just those shapes when it looks for the rule of a string.
fn is_plain(input: Input<'_>, colon: Span, alternative: &Alternative) -> bool {
    let from = |offset: usize| &input[offset - input.location_offset()..];
    let Alternative { body, commands, .. } = alternative;
    let has_argument =
        |command: &&Command| !matches!(command, Command::Skip | Command::More | Command::PopMode);
    colon.end + matched_length(layout, from(colon.end)) == body.span.start
        && matched_length(plain_ending, from(body.span.end)) > 0
        && commands.len() <= 2
        && commands.iter().filter(has_argument).count() <= 1
}

fn plain_ending(input: Input<'_>) -> Parsed<'_, ()> {
    let code = (spaced(layout, braces), opt(token("?")));
    alt((value((), token("->")), value((), (opt(code), token(";"))))).parse(input)
}

fn prequel_word(input: Input<'_>) -> Parsed<'_, Span> {
    alt(["options", "returns", "locals", "throws"].map(keyword)).parse(input)
}

/// `prequel : optionsSpec | namedAction | ('returns' | 'locals')? ARGUMENTS | 'throws' NAME (',' NAME)*`
///
/// It gives the value of `caseInsensitive`, if it sets that.
fn prequel(input: Input<'_>) -> Parsed<'_, Option<bool>> {
    let case = options.map(|settings| {
        settings
            .iter()
            .find(|setting| setting.name.node == "caseInsensitive")
            .map(|setting| setting.value.node == "true")
    });
    let variables = (opt(alt((keyword("returns"), keyword("locals")))), arguments);
    let throws = (
        keyword("throws"),
        separated("a name", spaced(layout, name), token(",")),
    );
    alt((
        case,
        value(None, named_action),
        value(None, variables),
        value(None, throws),
    ))
    .parse(input)
}

/// `handler : ('catch' ARGUMENTS | 'finally') ACTION`
fn handler(input: Input<'_>) -> Parsed<'_, ()> {
    preceded(
        alt((preceded(keyword("catch"), arguments), keyword("finally"))),
        spaced(layout, action),
    )
    .parse(input)
}

/// `alternative : elementOptions? sequence ('#' NAME | '->' command (',' command)*)?`
fn alternative<'a>(side: Side) -> impl Production<'a, Alternative> {
    let variant = preceded(
        token("#"),
        required("a name for the alternative", spaced(layout, name)),
    );
    let commands = preceded(
        token("->"),
        required(
            "a lexer command, such as `skip`",
            separated("a lexer command", command, token(",")),
        ),
    );
    (
        opt(element_options),
        sequence(side),
        opt(variant),
        opt(commands),
    )
        .map(|(is_right, body, variant, commands)| Alternative {
            body,
            is_right_associative: is_right == Some(true),
            variant,
            commands: commands.unwrap_or_default(),
            code: LexerCode::default(),
        })
}

/// `command : 'skip' | 'more' | 'popMode' | ('type' | 'channel' | 'mode' | 'pushMode') '(' (NAME | [0-9]+) ')'`
fn command(input: Input<'_>) -> Parsed<'_, Command> {
    // ANTLR takes a command with a capital too.
    let word = |word: &'static str| {
        verify(spaced(layout, name), move |name: &Spanned<String>| {
            name.eq_ignore_ascii_case(word)
        })
    };
    let call = |name| {
        delimited(
            (word(name), token("(").required()),
            required("a name", spaced(layout, argument)),
            token(")").or_missing(),
        )
    };
    alt((
        value(Command::Skip, word("skip")),
        value(Command::More, word("more")),
        value(Command::PopMode, word("popMode")),
        call("type").map(Command::Type),
        call("channel").map(Command::Channel),
        call("mode").map(Command::Mode),
        call("pushMode").map(Command::PushMode),
    ))
    .parse(input)
}

impl Definition {
    /// The properties of a lexer rule: once, or for each alternative if their actions call commands.
    fn lexer_rules(&self, mode: &str, constants: &Constants, input: Input<'_>) -> Vec<LexerRule> {
        let alternatives = || self.alternatives.iter();
        let ignored: Vec<_> = alternatives()
            .flat_map(|alternative| alternative.code.ignored(constants))
            .collect();
        ignored.iter().for_each(|code| code.ignore(input));
        let is_split = self.alternatives.len() > 1
            && alternatives().any(|alternative| !alternative.code.commands(constants).is_empty());
        let rule = |(index, alternative): (usize, &Alternative)| {
            let mut commands = alternative.code.commands(constants);
            commands.extend(alternatives().flat_map(|any| any.commands.clone()));
            LexerRule {
                name: self.name.clone(),
                is_fragment: self.is_fragment,
                mode: mode.to_owned(),
                ignores_case: self.ignores_case,
                commands,
                alternative: is_split.then_some(index),
                guarded: alternatives()
                    .flat_map(|any| any.code.guarded(&any.body))
                    .collect(),
                ignored_code: ignored.first().map(|code| code.opener()),
                is_plain: self.is_plain,
            }
        };
        let count = if is_split { usize::MAX } else { 1 };
        alternatives().enumerate().take(count).map(rule).collect()
    }

    pub fn add_to(
        self,
        grammar: &mut Grammar,
        mode: &str,
        constants: &Constants,
        input: Input<'_>,
    ) {
        let directives = if is_token_name(&self.name) {
            let rules = self.lexer_rules(mode, constants, input);
            rules.into_iter().map(Directive::LexerRule).collect()
        } else {
            let Self {
                name, alternatives, ..
            } = &self;
            let right =
                (0..alternatives.len()).filter(|&place| alternatives[place].is_right_associative);
            let is_left_recursive = alternatives
                .iter()
                .any(|alternative| starts_with_rule(&alternative.body, name));
            Vec::from_iter(
                is_left_recursive.then(|| Directive::Ranked(name.clone(), right.collect())),
            )
        };
        let Self {
            span,
            name,
            colon,
            alternatives,
            ..
        } = self;
        grammar.directives.extend(
            directives
                .into_iter()
                .map(|directive| Spanned::new(directive, name.span)),
        );

        let with_variant = |Alternative { body, variant, .. }| match variant {
            Some(name) => {
                let span = body.span.to(name.span);
                Spanned::new(
                    Expression::Variant(Box::new(Named { name, item: body })),
                    span,
                )
            }
            None => body,
        };
        let mut parts: Vec<Part> = alternatives.into_iter().map(with_variant).collect();
        let body = match &parts[..] {
            [first, .., last] => {
                let span = first.span.to(last.span);
                Spanned::new(Expression::Choice(parts), span)
            }
            _ => parts.remove(0),
        };
        grammar.rules.push(Spanned::new(
            Rule {
                name,
                operator: colon,
                parameters: Vec::new(),
                extends: false,
                body,
            },
            span,
        ));
    }
}

fn starts_with_rule(alternative: &Expression, rule: &str) -> bool {
    let first = match alternative {
        Expression::Sequence(parts) => parts.first().map(|first| &first.node),
        _ => None,
    };
    let unlabelled = first.map(|first| {
        if let Expression::Labelled(named) = first {
            &named.item.node
        } else {
            first
        }
    });
    matches!(unlabelled, Some(Expression::Name(name)) if name == rule)
}
