//! A grammar's verdict on the input, and its tree.

use super::{GrammarFiles, Job, NO_INPUT, Run, tools};
use crate::grammar::{self, Grammar, Notation};
use crate::grammar::{Nodes, Recovery};
use crate::play::answer::{Answer, Highlights, Output, Row, Tree};
use crate::play::work::INPUT;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Source};

/// What the page calls a notation, and the extension under which a file is read as that again.
fn title_and_extension(notation: Notation) -> (&'static str, &'static str) {
    match notation {
        Notation::Ebnf => ("EBNF", "ebnf"),
        Notation::Abnf => ("ABNF", "abnf"),
        Notation::Rfc => ("RFC", "rfc.txt"),
        Notation::Iso => ("ISO EBNF", "isoebnf"),
        Notation::Wirth => ("Wirth’s EBNF", "ebnf"),
        Notation::Bnf => ("BNF", "bnf"),
        Notation::Gbnf => ("GBNF", "gbnf"),
        Notation::Antlr => ("ANTLR", "g4"),
    }
}

/// Fills in what the page's controls need, which they do even while the grammar has errors.
pub(super) fn describe(job: &Job<'_>, files: &GrammarFiles, open: usize, answer: &mut Answer) {
    for file in files.loaded.iter() {
        let names = file.syntax.rules.iter().map(|rule| &rule.name);
        answer.rules.extend(
            (names.filter(|name| !name.starts_with('@')))
                .map(|name| Row::new(name.as_str(), job.texts.locate(&file.source, name.span))),
        );
    }
    if job.work.is_grammar(open) {
        let notation = files.notation(job.texts.source(Some(open)));
        answer.extension = Some(title_and_extension(notation).1);
    }
    answer.guess = (!files.is_blank()).then(|| title_and_extension(files.loaded.main().notation).0);

    let grammar = files.compiled().ok();
    let selectors = grammar.iter().flat_map(|grammar| grammar.selectors());
    answer.selectors = selectors.map(|own| own.name().to_owned()).collect();
    // While the grammar has an error, that says enough.
    if grammar.is_some() || files.is_blank() {
        let record = grammar.zip(job.work.option("record"));
        let is_known = [
            ("start", files.options().start.is_some()),
            ("skip", files.options().skip.is_some()),
            (
                "record",
                record.is_some_and(|(grammar, name)| grammar.selector(name).is_ok()),
            ),
        ];
        let stale =
            (is_known.iter()).filter(|(option, is_known)| job.work.flag(option) && !is_known);
        answer.stale_options = stale.map(|(option, _)| *option).collect();
    }
}

/// The grammar, with its warnings reported.
pub(super) fn checked<'g>(files: &'g GrammarFiles, run: &mut Run) -> Result<&'g Grammar, Error> {
    let grammar = files.compiled().map_err(|error| {
        let all: Vec<_> = error.diagnostics().iter().map(with_import_advice).collect();
        Error::from_diagnostics(&all).unwrap_or(error)
    })?;
    // Who tries one rule alone knows that it leaves others unused.
    let tries_one_rule = files.options().start.is_some();
    let warnings = (grammar.warnings().iter())
        .filter(|found| !(tries_one_rule && found.code() == "grammar::unused_rule"));
    run.found.extend(warnings.cloned());
    Ok(grammar)
}

/// The page has no folders to look in.
fn with_import_advice(found: &Diagnostic) -> Diagnostic {
    if found.code() == "grammar::import" && found.message().starts_with("cannot read") {
        (found.clone())
            .with_help("drop that file on the page, or choose “Add file” and give it that name")
    } else {
        found.clone()
    }
}

/// The Grammar tab.
pub(super) fn run(job: &Job<'_>, grammar: &Grammar, run: &mut Run) -> Result<(), Error> {
    let Some(ParsedInput { tree, is_sound }) = read_input(job, grammar, run)? else {
        return Ok(());
    };
    if is_sound {
        run.say(format!("matches {}", quoted(grammar.start())));
        let ambiguities = grammar.ambiguities(job.input());
        (run.found).extend(ambiguities.unwrap_or_else(|limit| vec![unchecked(&limit, job)]));
    }
    run.answer.output = Some(Output::Tree {
        tree: Tree::of_input(&job.texts, &tree, 0),
        repaired: !is_sound,
    });
    tools::check(job, grammar, run);
    job.work
        .option("find")
        .map_or(Ok(()), |pattern| tools::find(job, grammar, pattern, run))
}

pub(super) struct ParsedInput<'t> {
    pub tree: grammar::Tree<'t>,
    /// Whether the input needed no repair.
    pub is_sound: bool,
}

/// Parses and colours the whole input, and reports its errors. An empty input that does not match has no reading.
pub(super) fn read_input<'j>(
    job: &'j Job<'_>,
    grammar: &Grammar,
    run: &mut Run,
) -> Result<Option<ParsedInput<'j>>, Error> {
    let input = job.input();
    let nodes = if job.work.flag("full") {
        Nodes::EveryRule
    } else {
        Nodes::Usual
    };
    let grammar::Report { tree, errors, .. } =
        grammar.report(input.into(), nodes, Recovery::AllMistakes);
    let is_sound = errors.is_empty();
    let mut errors = errors.into_iter();
    match errors.next() {
        None => {}
        Some(limit) if limit.code() == "grammar::limit" => return Err(limit.into()),
        Some(_) if input.text().is_empty() => {
            run.say(NO_INPUT);
            return Ok(None);
        }
        Some(first) => {
            run.found.push(match line_end_advice(&first, job, grammar) {
                Some(advice) => first.with_help(advice),
                None => with_skip_advice(first, job, grammar),
            });
            run.found.extend(errors);
            run.say(format!("does not match {}", quoted(grammar.start())));
        }
    }
    let tree = tree.unwrap_or_else(|| grammar.unread(input.into()));
    let colours = job.analyse(INPUT, |analysis| {
        Highlights::new(&job.texts, INPUT, analysis)
    });
    run.answer.highlights.extend(colours);
    Ok(Some(ParsedInput { tree, is_sound }))
}

/// For an error at the end of a line, if the input gets further with the other line ends.
fn line_end_advice(error: &Diagnostic, job: &Job<'_>, grammar: &Grammar) -> Option<String> {
    let text = job.input().text();
    text.get(error.span().start..)?
        .starts_with(['\r', '\n'])
        .then_some(())?;
    let (switched, now, wanted) = match text.contains("\r\n") {
        true => (text.replace("\r\n", "\n"), "CRLF", "LF"),
        false => (text.replace('\n', "\r\n"), "LF", "CRLF"),
    };
    let line = |source: &Source, found: &Diagnostic| source.position(found.span().start).line;
    let switched = Source::from(switched);
    let gets_further = grammar
        .recognize(&switched)
        .err()
        .is_none_or(|later| line(&switched, later.first()) > line(job.input(), error));
    gets_further.then(|| {
        format!("the grammar wants {wanted} line ends; press “{now}” above the input to switch")
    })
}

fn with_skip_advice(error: Diagnostic, job: &Job<'_>, grammar: &Grammar) -> Diagnostic {
    let rest = job.input().text().get(error.span().start..);
    let is_at_space = rest.is_some_and(|rest| rest.starts_with(char::is_whitespace));
    // Help that only repeats the fix, such as "remove a tab", says less than this does.
    let has_advice = error
        .help()
        .is_some_and(|help| error.fixes().iter().all(|fix| fix.message != help));
    if !is_at_space || grammar.model.skip.is_some() || has_advice {
        return error;
    }
    let pass = match grammar.model.notation {
        Notation::Antlr => return error,
        Notation::Ebnf => "add `@pass [#x20#x9#xA#xD]` to the grammar, or ",
        _ => "",
    };
    error.with_help(format!(
        "nothing is skipped between tokens; for that, {pass}choose a rule under “Skip”"
    ))
}

/// The input has its tree, so a limit on the search for other readings is not an error.
fn unchecked(limit: &Error, job: &Job<'_>) -> Diagnostic {
    let message = format!(
        "the input was not checked for ambiguity: {}",
        limit.first().message()
    );
    Diagnostic::warning(limit.first().code(), message).in_source(job.input())
}
