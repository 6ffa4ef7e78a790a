//! `parsling find`

mod listing;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use self::listing::Listing;
use super::console::{Console, Format, Outcome, Stop};
use super::diff::Screen;
use super::progress::Progress;
use super::selection::{Finder, Target, Wanted, with_languages};
use crate::grammar::find::{Pattern, Searchable, Template};
use crate::grammar::{Grammar, Language};
use crate::text::wording::counted;
use crate::{Diagnostic, Error, Source, files, parallel};

pub(super) const EXAMPLES: &str = "Examples:
  parsling find 'max($X, $$$)' src
  parsling find '$X = NULL' --rewrite '$X IS NULL' --write . --grammar SQLiteParser.g4 --ext sql
  parsling find --place Let.name --where 'text != lower(text)' --inside Fn

The exit status is 0 for a match, 1 for none, and 2 for an error.";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A piece of the language, in which $X is one node and $$$XS any number; with --place or --pattern, the first path
    #[arg(value_name = "PATTERN", required_unless_present_any = ["place", "pattern"], allow_hyphen_values = true)]
    first: Option<PathBuf>,
    /// Files, and folders to search [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Find the nodes at this place, such as Let.name
    #[arg(long)]
    place: Option<String>,
    /// With --place: only those that fit this pattern
    #[arg(long, allow_hyphen_values = true)]
    pattern: Option<String>,
    /// Only the matches for which this LTTL test holds; it has the holes, the node's labels and `text`
    #[arg(long = "where", value_name = "TEST")]
    tests: Vec<String>,
    /// Only the matches within a node at this place
    #[arg(long, value_name = "PLACE")]
    inside: Vec<String>,
    /// Only the matches within no node at this place
    #[arg(long, value_name = "PLACE")]
    outside: Vec<String>,
    /// Print a diff in which this text, with the pattern's holes and ${FORMULA}, replaces each match
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    rewrite: Option<String>,
    /// Also change the files
    #[arg(long, requires = "rewrite")]
    write: bool,
}

impl Arguments {
    fn starts_with_pattern(&self) -> bool {
        self.place.is_none() && self.pattern.is_none()
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        let first = self.first.iter().filter(|_| !self.starts_with_pattern());
        let paths: Vec<_> = first.chain(&self.paths).cloned().collect();
        if paths.is_empty() {
            vec![".".into()]
        } else {
            paths
        }
    }

    fn compile(&self, grammar: &Grammar) -> Result<Query, Error> {
        let first = self
            .first
            .as_ref()
            .filter(|_| self.starts_with_pattern())
            .map(|first| first.to_string_lossy());
        let place = |place: &str| Source::new("<place>", place);
        let mut pattern = match first.as_deref().or(self.pattern.as_deref()) {
            Some(example) => self.place.iter().try_fold(
                Pattern::new(grammar, Source::new("<pattern>", example))?,
                |pattern, own| pattern.with_place(place(own)),
            )?,
            None => Pattern::at(grammar, place(self.place.as_deref().unwrap_or_default()))?,
        };
        pattern = self
            .inside
            .iter()
            .try_fold(pattern, |pattern, own| pattern.inside(place(own)))?;
        pattern = self
            .outside
            .iter()
            .try_fold(pattern, |pattern, own| pattern.outside(place(own)))?;
        pattern = self.tests.iter().try_fold(pattern, |pattern, test| {
            pattern.with_test(Source::new("<test>", test))
        })?;
        let template = self
            .rewrite
            .as_ref()
            .map(|template| pattern.template(Source::new("<template>", template)));
        Ok(Query {
            template: template.transpose()?,
            pattern,
        })
    }
}

struct Query {
    pattern: Pattern,
    template: Option<Template>,
}

/// What was found in one file.
#[derive(Default)]
struct Findings {
    matches: usize,
    output: String,
    diagnostics: Vec<Diagnostic>,
}

/// Every error is exit status 2, since 1 says that nothing has matched.
pub(super) fn run(
    arguments: &Arguments,
    finder: Outcome<Finder>,
    console: &mut Console,
) -> Outcome {
    if let Err(stop) = finder.and_then(|finder| search(arguments, &finder, console)) {
        console.failed(stop);
    }
    Ok(())
}

fn search(arguments: &Arguments, finder: &Finder, console: &mut Console) -> Outcome {
    let paths = arguments.paths();
    if arguments.write && paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Stop::Usage(
            "`--write` needs a file to write to, not standard input".to_owned(),
        ));
    }
    let targets = finder.targets(&paths, Wanted::WithGrammar, "search", console);
    let targets = with_queries(arguments, with_languages(finder, targets, console), console)?;
    let progress = Progress::of_files(targets.len());
    let listing = Listing {
        format: console.format,
        screen: Screen::of(console),
    };
    let mut matches = 0;
    let mut files = 0;
    let work = |(target, query): &(Target, Arc<Query>)| {
        search_file(arguments, finder, target, query, listing)
    };
    parallel::in_order(&targets, work, |_, result| {
        progress.advance();
        match result {
            Ok(found) if found.output.is_empty() && found.diagnostics.is_empty() => {
                matches += found.matches
            }
            Ok(found) => progress.aside(|| {
                matches += found.matches;
                files += usize::from(!found.output.is_empty());
                console.check_written(io::stdout().write_all(found.output.as_bytes()));
                console.report_all(&found.diagnostics);
                console.fail(2 * u8::from(found.diagnostics.iter().any(Diagnostic::is_error)));
            }),
            Err(stop) => progress.aside(|| console.failed(stop)),
        }
    });
    drop(progress);
    console.fail(u8::from(matches == 0));
    if arguments.rewrite.is_some() && files > 0 && console.format == Format::Human {
        let files = counted(files, "file");
        console.note(&if arguments.write {
            format!("changed {files}")
        } else {
            format!("`--write` would change {files}")
        });
    }
    Ok(())
}

/// Compiles the query once for each language. It need fit only one of them, and the files of the others are left out.
fn with_queries(
    arguments: &Arguments,
    targets: Vec<(Target, Arc<Language>)>,
    console: &Console,
) -> Outcome<Vec<(Target, Arc<Query>)>> {
    let mut languages: Vec<Arc<Language>> = Vec::new();
    let mut queries = Vec::new();
    let mut found = Vec::new();
    let count = targets.len();
    for (target, language) in targets {
        let index = languages
            .iter()
            .position(|known| Arc::ptr_eq(known, &language))
            .unwrap_or_else(|| {
                queries.push(arguments.compile(language.grammar()).map(Arc::new));
                languages.push(language.clone());
                queries.len() - 1
            });
        found.extend(queries[index].clone().ok().map(|query| (target, query)));
    }
    match queries.into_iter().find_map(Result::err) {
        Some(error) if found.is_empty() => return Err(error.into()),
        Some(error) => console.note(&format!(
            "left out {} of another language: {error}",
            counted(count - found.len(), "file")
        )),
        None => {}
    }
    Ok(found)
}

fn search_file(
    arguments: &Arguments,
    finder: &Finder,
    target: &Target,
    query: &Query,
    listing: Listing,
) -> Outcome<Findings> {
    let source = finder.read(target)?;
    if !query.pattern.may_match(source.text()) {
        return Ok(Findings::default());
    }
    let text = query.pattern.parse(&source);
    let Some(template) = &query.template else {
        let matches = query.pattern.find(&text)?;
        return Ok(Findings {
            matches: matches.len(),
            output: listing.matches(&source, &matches),
            diagnostics: Vec::from_iter(about_errors(
                &text,
                Diagnostic::warning,
                "the file was searched as far as it could be repaired",
            )),
        });
    };
    if let Some(error) = about_errors(&text, Diagnostic::error, "the file is not rewritten") {
        return Err(error.into());
    }
    let rewrite = query.pattern.rewrite(&text, template)?;
    let has_changed = rewrite.text != source.text();
    if arguments.write && has_changed {
        finder.write(target, &rewrite.text)?;
    }
    Ok(Findings {
        matches: rewrite.edits.len() + rewrite.refusals.len(),
        output: if has_changed {
            listing.rewrite(&source, &rewrite)
        } else {
            String::new()
        },
        diagnostics: rewrite.refusals,
    })
}

/// One diagnostic for all syntax errors of a file, at the first.
fn about_errors(
    text: &Searchable<'_>,
    make: fn(&'static str, String) -> Diagnostic,
    consequence: &str,
) -> Option<Diagnostic> {
    let first = text.errors().first()?;
    let message = format!(
        "{consequence}, since it has a syntax error: {}",
        first.message()
    );
    Some(
        make("find::broken_file", message)
            .at(first.span(), "here")
            .in_source(first.source()?),
    )
}
