//! What a grammar means, by the definition and without any cleverness. The fuzz target `oracle` uses it too.

use std::collections::{HashMap, HashSet};
use std::fmt;

#[derive(Clone, Debug)]
pub enum Expr {
    Text(&'static str),
    Class(&'static str),
    Rule(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
    Difference(Box<Expr>, Box<Expr>),
    /// What is looked for, and whether it must be there.
    Lookahead(Box<Expr>, bool),
}

/// Rule 0 is the start. The right side of a difference uses only rules from `EXCLUDED` on, which
/// use only each other and have differences only of plain text.
#[derive(Clone)]
pub struct Rules(pub Vec<Expr>);

pub const EXCLUDED: usize = 3;
pub const RULES: usize = 5;

/// Every text of up to four letters out of three, and some longer ones.
pub fn texts() -> Vec<String> {
    let mut texts = vec![String::new()];
    for index in 0..40 {
        texts.extend(['a', 'b', 'c'].map(|letter| format!("{}{letter}", texts[index])));
    }
    texts.extend(["aaaaa", "ababab", "aabbb", "babba"].map(str::to_owned));
    texts
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Expr], by| {
            parts
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(by)
        };
        match self {
            Self::Text(text) => write!(f, "'{text}'"),
            Self::Class(letters) => write!(f, "[{letters}]"),
            Self::Rule(rule) => write!(f, "r{rule}"),
            Self::Sequence(parts) => write!(f, "({})", joined(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", joined(parts, " | ")),
            Self::Repeat(item, min, max) => {
                write!(
                    f,
                    "({item}){{{min},{}}}",
                    max.map_or(String::new(), |max| max.to_string())
                )
            }
            Self::Difference(base, excluded) => write!(f, "({base} - {excluded})"),
            Self::Lookahead(item, wanted) => {
                write!(f, "({}{item})", if *wanted { '&' } else { '!' })
            }
        }
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(rule, body)| writeln!(f, "r{rule} ::= {body}"))
    }
}

/// Its choices from left to right, then its nodes: rule, start and end. The least is the preferred one.
type Reading = (Vec<usize>, Vec<(usize, usize, usize)>);

pub struct Reference<'a> {
    rules: &'a [Expr],
    text: &'a str,
    /// Rule, start and end.
    matches: HashSet<(usize, usize, usize)>,
    best: HashMap<(usize, usize, usize, u32), Option<Reading>>,
}

impl<'a> Reference<'a> {
    pub fn new(rules: &'a Rules, text: &'a str) -> Self {
        let mut reference = Self {
            rules: &rules.0,
            text,
            matches: HashSet::new(),
            best: HashMap::new(),
        };
        for stratum in [EXCLUDED..RULES, 0..EXCLUDED] {
            for start in (0..=text.len()).rev() {
                let mut known = None;
                while known.replace(reference.matches.len()) != Some(reference.matches.len()) {
                    for rule in stratum.clone() {
                        let ends = reference.ends(&rules.0[rule], 1 << start);
                        reference
                            .matches
                            .extend(positions(ends).map(|end| (rule, start, end)));
                    }
                }
            }
        }
        reference
    }

    pub fn matches(&self, end: usize) -> bool {
        self.matches.contains(&(0, 0, end))
    }

    /// Where `expr` can end from any of `starts`. Both are sets of positions, as bits.
    fn ends(&self, expr: &Expr, starts: u32) -> u32 {
        let each =
            |ends: &dyn Fn(usize) -> u32| positions(starts).fold(0, |all, start| all | ends(start));
        match expr {
            Expr::Text(text) => each(&|start| {
                u32::from(self.text[start..].starts_with(text)) << (start + text.len())
            }),
            Expr::Class(letters) => each(&|start| {
                u32::from(self.text[start..].starts_with(|c| letters.contains(c))) << (start + 1)
            }),
            Expr::Rule(rule) => each(&|start| {
                (start..=self.text.len())
                    .filter(|&end| self.matches.contains(&(*rule, start, end)))
                    .map(|end| 1 << end)
                    .sum()
            }),
            Expr::Sequence(parts) => parts
                .iter()
                .fold(starts, |starts, part| self.ends(part, starts)),
            Expr::Choice(parts) => parts
                .iter()
                .fold(0, |all, part| all | self.ends(part, starts)),
            Expr::Repeat(item, min, max) => {
                let mut all = (0..*min).fold(starts, |starts, _| self.ends(item, starts));
                for _ in *min..max.unwrap_or(usize::MAX) {
                    let more = all | self.ends(item, all);
                    if std::mem::replace(&mut all, more) == more {
                        break;
                    }
                }
                all
            }
            Expr::Lookahead(item, wanted) => {
                each(&|start| u32::from((self.ends(item, 1 << start) != 0) == *wanted) << start)
            }
            Expr::Difference(base, excluded) => {
                each(&|start| self.ends(base, 1 << start) & !self.ends(excluded, 1 << start))
            }
        }
    }

    /// The nodes of the preferred reading of the whole text, parents first.
    pub fn tree(&mut self) -> Option<Vec<(usize, usize, usize)>> {
        Some(self.reading(&Expr::Rule(0), 0, self.text.len(), 0)?.1)
    }

    /// `above` has a bit for each enclosing rule over this very text.
    fn reading(&mut self, expr: &Expr, start: usize, end: usize, above: u32) -> Option<Reading> {
        if self.ends(expr, 1 << start) >> end & 1 == 0 {
            return None;
        }
        let chosen =
            |choice: usize, (choices, nodes): Reading| ([vec![choice], choices].concat(), nodes);
        match expr {
            Expr::Text(_) | Expr::Class(_) | Expr::Lookahead(..) => Some(Reading::default()),
            &Expr::Rule(rule) if above >> rule & 1 == 1 => None,
            &Expr::Rule(rule) => {
                if !self.best.contains_key(&(rule, start, end, above)) {
                    let inner = self.reading(&self.rules[rule], start, end, above | 1 << rule);
                    let reading = inner.map(|(choices, nodes)| {
                        (choices, [vec![(rule, start, end)], nodes].concat())
                    });
                    self.best.insert((rule, start, end, above), reading);
                }
                self.best[&(rule, start, end, above)].clone()
            }
            Expr::Sequence(parts) => match parts.split_first() {
                None => Some(Reading::default()),
                Some((first, rest)) => self.split(
                    first,
                    &Expr::Sequence(rest.to_vec()),
                    [start, start, end],
                    above,
                ),
            },
            Expr::Choice(parts) => (0..).zip(parts).find_map(|(index, part)| {
                Some(chosen(index, self.reading(part, start, end, above)?))
            }),
            Expr::Repeat(_, _, Some(0)) => Some(Reading::default()),
            Expr::Repeat(_, 0, _) if start == end => Some(chosen(1, Reading::default())),
            Expr::Repeat(item, min, max) => {
                let rest =
                    Expr::Repeat(item.clone(), min.saturating_sub(1), max.map(|max| max - 1));
                let reading = self.split(
                    item,
                    &rest,
                    [start, start + usize::from(*min == 0), end],
                    above,
                )?;
                Some(if *min == 0 {
                    chosen(0, reading)
                } else {
                    reading
                })
            }
            Expr::Difference(base, _) => self.reading(base, start, end, above),
        }
    }

    fn split(
        &mut self,
        first: &Expr,
        rest: &Expr,
        [start, earliest, end]: [usize; 3],
        above: u32,
    ) -> Option<Reading> {
        let at = |middle: usize| {
            if self.ends(rest, 1 << middle) >> end & 1 == 0 {
                return None;
            }
            let left = self.reading(first, start, middle, if middle == end { above } else { 0 })?;
            let right = self.reading(rest, middle, end, if middle == start { above } else { 0 })?;
            Some(([left.0, right.0].concat(), [left.1, right.1].concat()))
        };
        (earliest..=end).filter_map(at).min()
    }
}

fn positions(set: u32) -> impl Iterator<Item = usize> {
    (0..32 - set.leading_zeros() as usize).filter(move |position| set >> position & 1 == 1)
}
