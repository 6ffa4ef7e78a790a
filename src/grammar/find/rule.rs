//! A lint rule: a pattern, with a message and perhaps a fix.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Match, Pattern, Searchable, Template};
use crate::grammar::structure::allowed_rules;
use crate::text::lines::LineIndex;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error, Fix, Severity, Source, Span};

/// A lint rule. Each match of its pattern is a warning with the code `rules::ID`.
///
/// A comment that holds `parsling: allow ID` turns it off for its own line or, if it stands alone, for the next.
/// Add it to a language with [`Language::with_rule`](crate::grammar::Language::with_rule).
///
/// ```
/// use parsling::grammar::{self, Language, find::{Pattern, Rule}};
/// use parsling::ide::Language as _;
///
/// let sums = grammar::compile("Sum ::= Sum '+' NAME | NAME  NAME ::= [a-z0-9]+  @pass ' '", &Default::default())?;
/// let rule = Rule::new("plus-zero", Pattern::new(&sums, "$X + 0")?, "this is just $X")?.with_fix("$X")?;
///
/// let warnings = Language::new(sums).with_rule(rule).diagnostics("a + 0");
/// assert_eq!((warnings[0].code(), warnings[0].message()), ("rules::plus-zero", "this is just a"));
/// assert_eq!(warnings[0].fixes()[0].text, "a");
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule {
    code: &'static str,
    pattern: Pattern,
    severity: Severity,
    message: Template,
    fix: Option<Template>,
    is_safe: bool,
}

/// A diagnostic's code lives for the whole run. A server loads its rules again after each edit of them, so each code is kept once.
fn code_of(id: &str) -> &'static str {
    static CODES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let code = format!("rules::{id}");
    let mut codes = CODES.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = codes
        .get(code.as_str())
        .copied()
        .unwrap_or_else(|| code.leak());
    codes.insert(kept);
    kept
}

fn is_id_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_')
}

impl Rule {
    /// Creates a rule. `message` may have the pattern's holes and formulas, as a [template](Pattern::template) may.
    ///
    /// # Errors
    ///
    /// If `id` has more than letters, digits, `-` and `_`, or `message` has a mistake.
    pub fn new(
        id: impl Into<Source>,
        pattern: Pattern,
        message: impl Into<Source>,
    ) -> Result<Self, Error> {
        Self::check_id(&id.into()).and_then(|code| {
            Ok(Self {
                code,
                severity: Severity::Warning,
                message: pattern.text_template(&message.into())?,
                fix: None,
                is_safe: false,
                pattern,
            })
        })
    }

    pub(crate) fn check_id(id: &Source) -> Result<&'static str, Error> {
        if id.text().is_empty() || !id.text().chars().all(is_id_part) {
            let error = Diagnostic::error(
                "config::invalid",
                "the id of a rule is made of letters, digits, `-` and `_`",
            );
            return Err(error
                .at(Span::new(0, id.text().len()), "here")
                .in_source(id)
                .into());
        }
        Ok(code_of(id.text()))
    }

    /// Makes its matches errors, or warnings as by default.
    #[must_use]
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Offers a [template](Pattern::template) in place of each match. It is offered only where the
    /// [rewrite](Pattern::rewrite) is possible.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::template`].
    pub fn with_fix(mut self, template: impl Into<Source>) -> Result<Self, Error> {
        self.fix = Some(self.pattern.template(template)?);
        Ok(self)
    }

    /// Sets whether the fix is [safe](Fix::safe), so that `check --fix` applies it. By default it is only offered.
    #[must_use]
    pub fn safe(self, is_safe: bool) -> Self {
        Self { is_safe, ..self }
    }

    /// The rule's pattern, which also [parses](Pattern::parse) a text for it.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The diagnostics of a text, without a source. If the search itself fails, that is the only one.
    pub fn check(&self, text: &Searchable<'_>) -> Vec<Diagnostic> {
        self.try_check(text).unwrap_or_else(|error| {
            let message = format!("the rule could not be checked: {}", error.first().message());
            vec![Diagnostic::warning(self.code, message).at(Span::at(0), "")]
        })
    }

    fn try_check(&self, text: &Searchable<'_>) -> Result<Vec<Diagnostic>, Error> {
        let mut matches = self.pattern.find(text)?;
        if matches.is_empty() {
            return Ok(Vec::new());
        }
        let lines = LineIndex::new(text.tokens.text);
        let allowed = self.allowed_lines(text, &lines);
        matches.retain(|found| {
            !allowed.contains(&lines.line_of(found.span().start))
                && (text.is_sound || !found.has_repair())
        });
        let mut fixes = FxHashMap::default();
        if let Some(template) = self.fix.as_ref().filter(|_| text.is_sound) {
            let edits = self
                .pattern
                .rewrite_matches(text, &matches, template)?
                .edits;
            fixes.extend(edits.into_iter().map(|edit| (edit.span, edit.node)));
        }
        let diagnostic = |found: &Match<'_, '_>| {
            let message = self.message.message(found)?;
            let diagnostic = match self.severity {
                Severity::Error => Diagnostic::error(self.code, message),
                Severity::Warning => Diagnostic::warning(self.code, message),
            };
            let fix = fixes
                .remove(&found.span())
                .filter(|new| new != found.text())
                .map(|new| self.fix_of(found.span(), new));
            Ok(diagnostic.at(found.span(), "").with_fixes(fix))
        };
        matches.iter().map(diagnostic).collect()
    }

    fn fix_of(&self, span: Span, text: String) -> Fix {
        let message = if text.is_empty() {
            "remove it".to_owned()
        } else {
            format!("write {}", quoted(text.trim()))
        };
        Fix {
            safe: self.is_safe,
            ..Fix::guess(message, span, text)
        }
    }

    fn allowed_lines(&self, text: &Searchable<'_>, lines: &LineIndex) -> FxHashSet<usize> {
        let tree = &text.tokens;
        let id = &self.code["rules::".len()..];
        let names_rule = |comment: &&Span| {
            let ids = allowed_rules(&tree.text[comment.range()]).flat_map(|list| list.split(','));
            ids.map(|own| own.trim_start().trim_start_matches("rules::"))
                .any(|own| own.split(|c| !is_id_part(c)).next() == Some(id))
        };
        let line = |comment: &Span| lines.line_of(tree.subject_of_comment(*comment));
        tree.comments.iter().filter(names_rule).map(line).collect()
    }
}
