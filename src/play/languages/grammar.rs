//! Grammars: the tree of the input, and what can be said of the grammar alone.

use serde::Serialize;

use super::{Job, Run};
use crate::grammar::{self, Grammar, Ide, Limits, Notation, Options};
use crate::ide::{Language, Symbol};
use crate::play::answer::{Highlights, MOST_ROWS, Output, Problems, Row, Tree};
use crate::play::work::{INPUT, listed};
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

fn notation(job: &Job<'_>) -> Notation {
    let chosen = job.work.option("notation").and_then(Notation::named);
    chosen.unwrap_or_else(|| *job.notation.get_or_init(|| Notation::of(job.source())))
}

pub(super) fn ide(job: &Job<'_>) -> Ide {
    Ide::new(notation(job))
}

fn rules(job: &Job<'_>) -> Vec<Symbol> {
    let mut rules = ide(job).symbols(job.source().text());
    rules.retain(|rule| !rule.name.starts_with('@'));
    rules
}

pub(super) fn compile(job: &Job<'_>) -> Result<Grammar, Error> {
    // The page offers these from a list, so one that the grammar no longer has is not chosen.
    let chosen = |option| {
        job.work
            .option(option)
            .filter(|name| rules(job).iter().any(|rule| rule.name == *name))
    };
    let options = Options {
        imports: Vec::new(),
        octets: false,
        notation: Some(notation(job)),
        start: chosen("start").map(str::to_owned),
        skip: chosen("skip").map(str::to_owned),
        tokens: job
            .work
            .option("token")
            .into_iter()
            .flat_map(listed)
            .map(str::to_owned)
            .collect(),
        ignore_case: job.work.flag("ignore-case"),
    };
    let limits = Limits {
        max_steps: job.limits.max_steps,
        max_memory: job.limits.max_memory,
    };
    Ok(grammar::compile(job.source(), &options)?.with_limits(limits))
}

pub(super) fn run(job: &Job<'_>, run: &mut Run) -> Result<(), Error> {
    let row = |rule: Symbol| Row {
        text: rule.name,
        note: String::new(),
        place: Some(job.texts.place(Some(0), rule.name_span)),
    };
    run.answer.rules = rules(job).into_iter().map(row).collect();
    run.answer.guess = Some(match notation(job) {
        Notation::Ebnf => "EBNF",
        Notation::Abnf => "ABNF",
        Notation::Rfc => "RFC",
        Notation::Iso => "ISO EBNF",
        Notation::Wirth => "Wirth's EBNF",
        Notation::Bnf => "BNF",
        Notation::Gbnf => "GBNF",
        Notation::Antlr => "ANTLR",
    });
    let (grammar, input) = (compile(job)?, job.input());
    // Who tries one rule alone knows that it leaves others unused.
    let tries_one_rule = job.work.option("start") == Some(grammar.start());
    let warnings = grammar
        .warnings()
        .iter()
        .filter(|found| !(tries_one_rule && found.code() == "grammar::unused_rule"));
    run.found.extend(warnings.cloned());

    let language = grammar::Language::new(grammar.clone());
    match if job.work.flag("full") {
        grammar.parse_full(input)
    } else {
        grammar.parse(input)
    } {
        Ok(tree) => {
            let tree = Tree::new(
                &job.texts,
                INPUT,
                tree.walk()
                    .map(|(depth, node)| (depth, node.rule(), node.span())),
            );
            run.answer.output = Some(Output::Tree {
                tree,
                repaired: false,
            });
            run.answer.verdict = Some(format!("matches {}", quoted(grammar.start())));
            run.found.extend(
                grammar
                    .ambiguities(input)
                    .unwrap_or_else(|limit| vec![unchecked(&limit, job)]),
            );
        }
        Err(error) if error.first().code() == "grammar::limit" => return Err(error),
        Err(error) => {
            // The editor's view goes on after a mistake, and has fixes.
            let all = language.diagnostics(input.text());
            let all = if all.is_empty() {
                error.diagnostics().to_vec()
            } else {
                all
            };
            let first = run.found.len();
            run.found
                .extend(all.into_iter().map(|found| found.in_source(input)));
            run.found[first] = with_skip_advice(run.found[first].clone(), job);
            let repaired = language.tree(input.text());
            let tree =
                (!repaired.children.is_empty()).then(|| Tree::of(&job.texts, INPUT, &repaired));
            run.answer.output = tree.map(|tree| Output::Tree {
                tree,
                repaired: true,
            });
            run.answer.verdict = Some(format!("does not match {}", quoted(grammar.start())));
        }
    }
    run.answer
        .highlights
        .push(Highlights::new(&job.texts, INPUT, &language));
    Ok(())
}

fn with_skip_advice(error: Diagnostic, job: &Job<'_>) -> Diagnostic {
    let is_at_space = job.input().text()[error.span().start..].starts_with(char::is_whitespace);
    let skips = job.work.flag("skip")
        || ide(job)
            .symbols(job.source().text())
            .iter()
            .any(|rule| rule.name == "@pass");
    // Help that only repeats the fix, such as "remove a tab", says less than this does.
    let has_advice = error
        .help()
        .is_some_and(|help| error.fixes().iter().all(|fix| fix.message != help));
    if !is_at_space || skips || has_advice {
        return error;
    }
    let pass = if notation(job) == Notation::Ebnf {
        "add `@pass [#x20#x9#xA#xD]` to the grammar, or "
    } else {
        ""
    };
    error.with_help(format!(
        "nothing is skipped between tokens; for that, {pass}choose a rule under “Skip”"
    ))
}

/// The input has its tree, so a limit on the search for other readings is no error.
fn unchecked(limit: &Error, job: &Job<'_>) -> Diagnostic {
    let message = format!(
        "the input was not checked for ambiguity: {}",
        limit.first().message()
    );
    Diagnostic::warning(limit.first().code(), message).in_source(job.input())
}

#[derive(Serialize)]
pub(in crate::play) struct Study {
    /// SVG, unless it would pass the limit on output.
    diagram: Option<String>,
    conflicts: Problems,
    sets: Vec<Sets>,
}

const MOST_NAMES_IN_A_SET: usize = 200;

#[derive(Serialize)]
struct Sets {
    rule: String,
    nullable: bool,
    first: Vec<String>,
    follow: Vec<String>,
}

/// Nothing, for a grammar with errors.
pub(in crate::play) fn study(job: &Job<'_>) -> Option<Study> {
    let grammar = compile(job).ok()?;
    let sets = grammar
        .each_lookahead(MOST_NAMES_IN_A_SET)
        .take(MOST_ROWS)
        .map(|sets| Sets {
            rule: sets.rule,
            nullable: sets.nullable,
            first: sets.first,
            follow: sets.follow,
        });
    Some(Study {
        diagram: Some(grammar.diagram_svg()).filter(|svg| svg.len() <= job.limits.max_output),
        conflicts: Problems::new(&job.texts, &grammar.conflicts()),
        sets: sets.collect(),
    })
}

/// Of a few, the one nearest to a length that is worth a look: many are a single token.
pub(in crate::play) fn sentence(job: &Job<'_>, seed: u64) -> Option<String> {
    let grammar = compile(job).ok()?;
    let sentences = grammar
        .sentences(seed)
        .take(3)
        .filter(|sentence| sentence.len() <= job.limits.max_output);
    sentences.min_by_key(|sentence| sentence.len().abs_diff(80))
}
