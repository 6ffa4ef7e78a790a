//! The `[[language.rules]]` tables of `parsling.toml`.

use serde::Deserialize;
use toml::Spanned;

use super::loader::Loader;
use crate::grammar::find::{Pattern, Rule};
use crate::grammar::{Grammar, Purpose};
use crate::{Error, Severity};

type Condition = fn(Pattern, String) -> Result<Pattern, Error>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleTable {
    id: Spanned<String>,
    find: Option<Spanned<String>>,
    place: Option<Spanned<String>>,
    r#where: Option<Spanned<String>>,
    inside: Option<Spanned<String>>,
    outside: Option<Spanned<String>>,
    severity: Option<Severity>,
    message: Spanned<String>,
    fix: Option<Spanned<String>>,
    safe: Option<Spanned<bool>>,
}

impl Loader {
    pub(super) fn refuse_repeated_ids(&mut self, tables: &[RuleTable]) {
        let mut ids = std::collections::HashSet::new();
        for table in tables
            .iter()
            .filter(|table| !ids.insert(table.id.get_ref()))
        {
            self.refuse("an earlier rule has this id", table.id.span().into());
        }
    }

    /// Adds the grammar's rules that the table mentions to `mentions`. There is no result if a mistake has been reported.
    pub(super) fn rule(
        &mut self,
        table: &RuleTable,
        grammar: &Grammar,
        mentions: &mut Vec<crate::Spanned<String>>,
    ) -> Option<Rule> {
        for place in [&table.place, &table.inside, &table.outside]
            .into_iter()
            .flatten()
        {
            self.place(place, Purpose::Selection, grammar, mentions)?;
        }
        let mut pattern = match (&table.find, &table.place) {
            (Some(example), _) => self.compile(example, |text| Pattern::new(grammar, text))?,
            (None, Some(place)) => self.compile(place, |text| Pattern::at(grammar, text))?,
            (None, None) => {
                self.refuse(
                    "a rule needs `find`, `place` or both",
                    table.id.span().into(),
                );
                return None;
            }
        };
        let conditions: [(_, Condition); 4] = [
            (&table.place, Pattern::with_place),
            (&table.inside, Pattern::inside),
            (&table.outside, Pattern::outside),
            (&table.r#where, Pattern::with_test),
        ];
        for (written, add) in conditions {
            if let Some(written) = written {
                pattern = self.compile(written, |text| add(pattern, text))?;
            }
        }
        self.compile(&table.id, |id| Rule::check_id(&id.into()))?;
        let mut rule = self.compile(&table.message, |message| {
            Rule::new(table.id.get_ref(), pattern, message)
        })?;
        match (&table.fix, &table.safe) {
            (Some(fix), _) => rule = self.compile(fix, |text| rule.with_fix(text))?,
            (None, Some(safe)) => self.refuse(
                "`safe` is about a fix, and this rule has none",
                safe.span().into(),
            ),
            (None, None) => {}
        }
        Some(
            rule.with_severity(table.severity.unwrap_or(Severity::Warning))
                .safe(table.safe.as_ref().is_some_and(|safe| *safe.get_ref())),
        )
    }
}
