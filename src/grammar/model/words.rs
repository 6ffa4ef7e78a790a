//! How messages and fixes spell the parts of a grammar.

use super::{CharSet, ExprId, Kind, Model, NEVER, RuleId};
use crate::grammar::Notation;
use crate::text::wording::quoted;

/// A sample of a token is given up past this many steps.
const LONGEST_SAMPLE: usize = 200;

impl Model {
    /// The text of a token, if it is always the same.
    #[inline]
    pub fn spelling(&self, token: usize) -> Option<&str> {
        let expr = self.tokens[token];
        match self.kind(if let Kind::Rule(rule) = *self.kind(expr) {
            self.body(rule)
        } else {
            expr
        }) {
            Kind::Literal(literal) => Some(&literal.text),
            _ => None,
        }
    }

    /// A short text that an expression is likely to match.
    pub fn sample(&self, expr: ExprId) -> Option<String> {
        let mut pending = vec![expr];
        let mut text = String::new();
        let shortest = &self.facts.shortest;
        for _ in 0..LONGEST_SAMPLE {
            let Some(expr) = pending.pop() else {
                return Some(text).filter(|text| !text.is_empty());
            };
            match *self.kind(expr) {
                _ if shortest[expr] == NEVER => return None,
                Kind::Rule(rule) if self.is_layout(rule) => return None,
                Kind::Literal(ref literal) => text += &literal.text,
                _ if let Some(set) = &self.facts.set[expr] => text.push(typical(set)?),
                Kind::Rule(rule) => pending.push(self.body(rule)),
                Kind::Choice(ref parts) => {
                    pending.extend(parts.iter().min_by_key(|&&part| shortest[part]))
                }
                Kind::Repeat { item, min, .. } => {
                    pending.extend(std::iter::repeat_n(item, LONGEST_SAMPLE.min(min as usize)))
                }
                Kind::Difference([base, _]) => pending.push(base),
                Kind::Lookahead { .. } => {}
                ref other => pending.extend(other.parts().iter().rev()),
            }
        }
        None
    }

    /// What to do about a piece of prose, which may cite an RFC.
    pub fn how_to_supply(&self, prose: ExprId, rfc: Option<&str>) -> String {
        let expr = &self.exprs[prose];
        match (rfc, self.files.at(expr.span).notation) {
            (Some(number), _) => {
                format!("it is in RFC {number}: download that, and pass `--import rfc{number}.txt`")
            }
            (None, Notation::Ebnf | Notation::Abnf) => "write it out as rules".to_owned(),
            (None, _) => format!(
                "define {} in a file of your own: `parsling grammar check --skeleton` starts one",
                quoted(&self.rules[expr.rule].name)
            ),
        }
    }

    /// What messages call an expression for readers who do not know the grammar. A class may take several
    /// names, such as "a digit" and "`_`".
    pub fn describe_in_words(&self, expr: ExprId) -> Vec<String> {
        match (self.kind(expr), &self.facts.set[expr]) {
            (&Kind::Rule(rule), _) => vec![self.rule_in_words(rule)],
            (Kind::Literal(_), _) | (_, None) => vec![self.describe(expr)],
            (_, Some(set)) if self.options.octets && set.bounds().last() > Some(&0x80) => {
                vec![self.describe(expr)]
            }
            (_, Some(set)) => {
                describe_set(set).unwrap_or_else(|| vec![self.rule_in_words(self.exprs[expr].rule)])
            }
        }
    }

    /// Like [`Self::rule_in_words`], but a rule that is a small class is called by its characters. `DIGIT1` would
    /// else be "a digit", although it has no `0`.
    pub fn rule_in_all_words(&self, rule: RuleId) -> Vec<String> {
        const MAX_NAMES: usize = 3;
        let body = self.body(rule);
        let set = self.facts.set[body].as_ref().filter(|_| {
            self.rules[rule].description.is_none()
                && !self.facts.blank[body]
                && !self.options.octets
        });
        set.and_then(describe_set)
            .filter(|names| names.len() <= MAX_NAMES)
            .unwrap_or_else(|| vec![self.rule_in_words(rule)])
    }

    /// What messages call an expression: a literal in backticks, a name, or its text in the grammar.
    pub fn describe(&self, expr: ExprId) -> String {
        let owner = &self.rules[self.exprs[expr].rule];
        match self.kind(expr) {
            Kind::Literal(literal) if literal.text.is_ascii() || !self.options.octets => {
                describe_text(&literal.text)
            }
            Kind::Rule(rule) => self.describe_rule(*rule).to_owned(),
            _ if owner.is_core() || self.text_of(expr).len() > 40 => {
                self.describe_rule(self.exprs[expr].rule).to_owned()
            }
            _ => crate::text::wording::visible(self.text_of(expr)).into_owned(),
        }
    }
}

pub(crate) fn describe_text(text: &str) -> String {
    match text {
        "\n" => "LF".to_owned(),
        "\r\n" => "CRLF".to_owned(),
        "\r" => "CR".to_owned(),
        " " => "a space".to_owned(),
        "\t" => "a tab".to_owned(),
        _ => quoted(text),
    }
}

/// The character of a set that reads best.
pub(crate) fn readable(set: &CharSet) -> Option<char> {
    let liked = ('a'..='z')
        .chain('0'..='9')
        .chain('A'..='Z')
        .chain(' '..='~');
    liked
        .chain(['\n'])
        .find(|&c| set.contains(c.into()))
        .or_else(|| set.chars().next())
}

/// A character of the set to use as a placeholder. It prefers `x`, since `a` is a keyword in some languages.
pub(crate) fn typical(set: &CharSet) -> Option<char> {
    ['x', '1']
        .into_iter()
        .find(|&c| set.contains(c.into()))
        .or_else(|| readable(set))
}

/// Returns `None` if the set has too many ranges to list.
fn describe_set(set: &CharSet) -> Option<Vec<String>> {
    const KINDS: [(&str, &[(char, char)]); 7] = [
        ("a letter", &[('a', 'z'), ('A', 'Z')]),
        ("a small letter", &[('a', 'z')]),
        ("a capital letter", &[('A', 'Z')]),
        ("a hex digit", &[('0', '9'), ('a', 'f'), ('A', 'F')]),
        ("a hex digit", &[('0', '9'), ('a', 'f')]),
        ("a hex digit", &[('0', '9'), ('A', 'F')]),
        ("a digit", &[('0', '9')]),
    ];
    const MAX_LISTED: usize = 10;
    if set.len() > CharSet::any().len() / 2 {
        return Some(vec!["more text".to_owned()]);
    }
    let mut rest = set.clone();
    let mut names = Vec::new();
    for (name, ranges) in KINDS {
        let kind = CharSet::from_ranges(
            ranges
                .iter()
                .map(|&(first, last)| first.into()..=last.into()),
        );
        if kind.without(&rest).is_empty() {
            names.push(name.to_owned());
            rest = rest.without(&kind);
        }
    }
    let name = |point: u32| {
        char::from_u32(point)
            .map_or_else(String::new, |c| describe_text(c.encode_utf8(&mut [0; 4])))
    };
    for range in rest.ranges().take(MAX_LISTED) {
        match range.end() - range.start() {
            0..2 => names.extend(range.map(name)),
            _ => names.push(format!(
                "{} to {}",
                name(*range.start()),
                name(*range.end())
            )),
        }
    }
    rest.ranges().nth(MAX_LISTED).is_none().then_some(names)
}
