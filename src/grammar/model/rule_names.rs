//! The name of a rule in words, for readers who do not know the grammar: `whereClause` is "a where clause".

use super::{Model, RuleId};
use crate::text::wording::quoted;

const ABBREVIATIONS: [(&str, &str); 23] = [
    ("arg", "argument"),
    ("args", "arguments"),
    ("attr", "attribute"),
    ("char", "character"),
    ("cond", "condition"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("expr", "expression"),
    ("func", "function"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("int", "integer"),
    ("lit", "literal"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("params", "parameters"),
    ("ref", "reference"),
    ("stat", "statement"),
    ("stmt", "statement"),
    ("str", "string"),
    ("val", "value"),
    ("var", "variable"),
];

impl Model {
    /// What a message calls a match of the rule, such as "an expression".
    pub fn rule_in_words(&self, rule: RuleId) -> String {
        let body = self.body(rule);
        let name = &self.rules[rule].name;
        match &self.rules[rule].description {
            Some(description) => description.clone(),
            None if self.facts.blank[body] && self.facts.set[body].is_some() => {
                "white space".to_owned()
            }
            None if self.facts.blank[body] && !name.to_lowercase().contains("line") => {
                "white space".to_owned()
            }
            // A keyword that is spelt letter by letter, so that it matches in either case.
            None if self
                .sample(body)
                .is_some_and(|sample| sample.len() > 1 && sample.eq_ignore_ascii_case(name)) =>
            {
                quoted(name)
            }
            None => in_words(name).map_or_else(|| name.clone(), |words| with_article(&words)),
        }
    }

    /// What a message calls it after "this".
    pub fn rule_as_noun(&self, rule: RuleId) -> String {
        let name = &self.rules[rule].name;
        match &self.rules[rule].description {
            _ if self.skip == Some(rule) => "comment".to_owned(),
            Some(words) => ["a ", "an ", "the "]
                .iter()
                .find_map(|article| words.strip_prefix(article))
                .unwrap_or(words)
                .to_owned(),
            None => in_words(name).unwrap_or_else(|| quoted(name)),
        }
    }
}

/// Returns `None` for a name such as `N` or `WS`, which makes no word.
fn in_words(name: &str) -> Option<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in name.chars() {
        if !c.is_alphabetic() || (c.is_uppercase() && previous.is_lowercase()) {
            words.push(String::new());
        }
        words
            .last_mut()?
            .extend(c.to_lowercase().filter(|c| c.is_alphabetic()));
        previous = c;
    }
    let spelt_out: Vec<&str> = (words
        .iter()
        .flat_map(|word| parted(word))
        .filter(|word| !word.is_empty()))
    .map(|word| {
        ABBREVIATIONS
            .iter()
            .find(|(short, _)| *short == word)
            .map_or(word, |(_, long)| long)
    })
    .collect();
    Some(spelt_out.join(" ")).filter(|words| words.chars().count() > 2)
}

/// Some grammars run their words together, as in `namelist`.
fn parted(word: &str) -> [&str; 2] {
    const LAST_WORDS: [&str; 7] = [
        "list",
        "operator",
        "expression",
        "statement",
        "name",
        "decl",
        "stat",
    ];
    let start = LAST_WORDS
        .iter()
        .find_map(|last| word.strip_suffix(last))
        .filter(|start| start.len() > 2);
    word.split_at(start.map_or(0, str::len)).into()
}

fn with_article(words: &str) -> String {
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| words.ends_with(ending));
    let starts_with = |starts: &[&str]| starts.iter().any(|start| words.starts_with(start));
    if ends_in(&["s"]) && !ends_in(&["ss", "us", "is", "as", " ns"]) {
        words.to_owned()
    } else if starts_with(&["a", "e", "i", "o", "u", "xml", "html", "hour"])
        && !starts_with(&["uni", "us", "ur", "unary", "one"])
    {
        format!("an {words}")
    } else {
        format!("a {words}")
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_name_in_any_style_becomes_words() {
        let names = [
            "whereClause",
            "select_stmt",
            "NUM",
            "Args",
            "unit-name",
            "VAR1",
            "WS",
        ];
        let words =
            names.map(|name| in_words(name).map_or_else(String::new, |words| with_article(&words)));
        assert_eq!(
            words,
            [
                "a where clause",
                "a select statement",
                "a number",
                "arguments",
                "a unit name",
                "a variable",
                ""
            ]
        );
    }
}
