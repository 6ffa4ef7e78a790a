//! Rust names for rules and their parts.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;
use quote::format_ident;
use rustc_hash::FxHashMap;

use crate::grammar::model::{ExprId, Kind, Model};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait \
    true try type typeof unsafe unsized use virtual where while yield Self";

const SIGNS: &str = "!bang \"quote #hash $dollar %percent &ampersand 'apostrophe (paren )close_paren *star +plus ,comma \
    -minus .dot /slash :colon ;semicolon <less =equal >greater ?question @at [bracket \\backslash ]close_bracket ^caret \
    _underscore `backtick {brace |bar }close_brace ~tilde";

const DIGITS: [&str; 10] = [
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine",
];
const LONGEST_HINT: usize = 40;

/// Names that must differ from each other.
pub(super) struct Scope {
    is_camel: bool,
    /// Each taken name, with the highest numeric suffix that was used to make a unique name from it.
    taken: FxHashMap<String, usize>,
}

impl Scope {
    pub fn snake(reserved: &[&str]) -> Self {
        Self {
            is_camel: false,
            taken: reserved.iter().map(|&name| (name.to_owned(), 1)).collect(),
        }
    }

    pub fn camel(reserved: &[&str]) -> Self {
        Self {
            is_camel: true,
            ..Self::snake(reserved)
        }
    }

    fn styled(&self, hint: &str) -> String {
        self.styled_from(hint, |c| c.is_ascii_alphanumeric())
    }

    /// A label or the name of a variant keeps all the letters that Rust allows.
    fn styled_as_chosen(&self, name: &str) -> String {
        let styled = self.styled_from(name, char::is_alphanumeric);
        if syn::parse_str::<Ident>(&styled).is_ok() {
            styled
        } else {
            self.styled(name)
        }
    }

    fn styled_from(&self, hint: &str, is_kept: fn(char) -> bool) -> String {
        let words = hint.replace(|c| !is_kept(c), "_");
        let words = words.trim_matches('_');
        let words = if words.starts_with(char::is_alphabetic) {
            words.to_owned()
        } else {
            format!("rule_{words}")
        };
        let name = if self.is_camel {
            words.to_upper_camel_case()
        } else {
            words.to_snake_case()
        };
        match KEYWORDS.split(' ').any(|keyword| keyword == name) {
            true if self.is_camel => name + "Node",
            true => name + "_",
            false => name,
        }
    }

    pub fn is_free(&self, hint: &str) -> bool {
        !self.taken.contains_key(&self.styled(hint))
    }

    pub fn add(&mut self, hint: &str) -> Ident {
        self.numbered(self.styled(hint), &[])
    }

    /// Adds a name that the grammar's author chose.
    pub fn add_chosen(&mut self, name: &str) -> Ident {
        self.numbered(self.styled_as_chosen(name), &[])
    }

    /// Adds a generated name that does not collide with any of the `chosen` names, which may be added later.
    pub fn add_other_than<'a>(
        &mut self,
        hint: &str,
        chosen: impl Iterator<Item = &'a str>,
    ) -> Ident {
        let chosen: Vec<_> = chosen.map(|name| self.styled_as_chosen(name)).collect();
        self.numbered(self.styled(hint), &chosen)
    }

    fn numbered(&mut self, stem: String, avoided: &[String]) -> Ident {
        let (mut name, gap) = (stem.clone(), if self.is_camel { "" } else { "_" });
        let mut number = self.taken.get(&stem).copied().unwrap_or(1);
        while self.taken.contains_key(&name) || avoided.contains(&name) {
            number += 1;
            name = format!("{}{gap}{number}", stem.trim_end_matches('_'));
        }
        self.taken.entry(stem).and_modify(|last| *last = number);
        self.taken.insert(name.clone(), 1);
        format_ident!("{name}")
    }
}

/// Words for a literal: itself if it is a word, and else the names of its signs.
pub(super) fn spelled(text: &str) -> String {
    if text.contains(|c: char| c.is_ascii_alphabetic())
        && !text.starts_with(|c: char| c.is_ascii_digit())
    {
        return text.chars().take(LONGEST_HINT).collect();
    }
    let name = |c: char| match c {
        '0'..='9' => DIGITS[c as usize - '0' as usize].to_owned(),
        ' ' => "space".to_owned(),
        '\t' => "tab".to_owned(),
        '\n' => "line_feed".to_owned(),
        '\r' => "carriage_return".to_owned(),
        _ if c.is_ascii_alphabetic() => c.to_string(),
        _ => SIGNS
            .split(' ')
            .find_map(|sign| sign.strip_prefix(c))
            .map_or_else(|| format!("u{:x}", u32::from(c)), str::to_owned),
    };
    text.chars().take(4).map(name).collect::<Vec<_>>().join("_")
}

/// The words of the first `count` literals and rules in an expression, other than white space.
pub(super) fn leading_words(model: &Model, expr: ExprId, count: usize) -> String {
    let form =
        (model.rules[model.exprs[expr].rule].forms.iter()).find(|form| form.alternative == expr);
    let word = |part: ExprId| match model.kind(part) {
        _ if form.is_some_and(|form| [form.left, form.right].contains(&Some(part))) => None,
        Kind::Lookahead { negated: true, .. } => Some("not".to_owned()),
        _ if model.facts.blank[part] && part != expr => None,
        Kind::Literal(literal) => Some(spelled(&literal.text)),
        Kind::Rule(rule) => Some(model.rules[*rule].name.clone()),
        Kind::Class(_) => Some("character".to_owned()),
        _ => None,
    };
    let words: Vec<_> = model.within(expr).filter_map(word).take(count).collect();
    if words.is_empty() {
        "empty".to_owned()
    } else {
        words.join("_")
    }
}

pub(super) fn plural(noun: &str) -> String {
    match noun.to_ascii_lowercase().as_bytes() {
        [.., b's' | b'x' | b'z' | b'0'..=b'9'] | [.., b'c' | b's', b'h'] | [_] => {
            format!("{noun}_list")
        }
        [.., before, b'y'] if !b"aeou".contains(before) => {
            format!("{}ies", &noun[..noun.len() - 1]).to_snake_case()
        }
        _ => noun.to_snake_case() + "s",
    }
}
