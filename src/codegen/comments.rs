//! The text of a grammar, quoted in the doc comments of generated code.

use crate::grammar::model::{Model, RuleId};
use crate::grammar::parser::comments::remarks;
use crate::text::wording::stand_in;

/// A longer part of a rule is not quoted in full above its field or variant.
const LONGEST_QUOTE: usize = 200;

/// Text of the grammar on one line, safe in a comment.
fn line(text: &str) -> String {
    text.trim_end()
        .chars()
        .map(|c| {
            if c.is_whitespace() {
                ' '
            } else {
                stand_in(c).unwrap_or(c)
            }
        })
        .collect()
}

fn fence(text: &str, least: usize) -> String {
    "`".repeat(
        text.split(|c| c != '`')
            .map(|run| run.len() + 1)
            .max()
            .unwrap_or(0)
            .max(least),
    )
}

/// A doc comment that is this text, as code.
pub(super) fn code(text: &str) -> Vec<String> {
    let cut = text.chars().nth(LONGEST_QUOTE).map(|_| '…');
    let text: String = line(
        &text
            .chars()
            .take(LONGEST_QUOTE)
            .chain(cut)
            .collect::<String>(),
    );
    let (fence, pad) = (fence(&text, 1), if text.contains('`') { " " } else { "" });
    // Three backticks at the start of a line could open a block.
    vec![format!(
        " {}{fence}{pad}{text}{pad}{fence}",
        if fence.len() > 2 { "As in " } else { "" }
    )]
}

/// The doc of a rule: what the comments about it say, and then the rule as it is written.
pub(super) fn rule(model: &Model, rule: RuleId) -> Vec<String> {
    let (rule, mut doc, mut written) = (&model.rules[rule], Vec::new(), Vec::new());
    for &span in &rule.definitions {
        written.push(&model.text()[span.range()]);
        let file = model.files.at(span);
        let (rules, start) = (&file.syntax.rules, file.own(span).start);
        if let Ok(index) = rules.binary_search_by_key(&start, |rule| rule.span.start) {
            let said = remarks(file.source.text(), &file.syntax, index, file.notation);
            doc.extend(said.iter().map(|remark| prose(remark)));
        }
    }
    if written.is_empty() {
        return code(&rule.name);
    }
    doc.extend((!doc.is_empty()).then(String::new));
    [doc, quoted_rule(&written.join("\n"))].concat()
}

/// Escapes a grammar's comment as a line of Markdown in which only code spans are markup, so that it cannot
/// add a link, an HTML tag or a doctest to the generated code.
fn prose(comment: &str) -> String {
    let comment = line(comment);
    let has_code = !comment.contains("``") && comment.matches('`').count().is_multiple_of(2);
    let (mut escaped, mut is_code) = (String::from(" "), false);
    let first_word = comment.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
    for (at, c) in comment.char_indices() {
        is_code ^= has_code && c == '`';
        let is_markup = match c {
            '`' => !has_code,
            '-' | '+' | '=' | '#' | '/' => at == 0,
            '.' | ')' => at == first_word && at > 0,
            _ => "\\[]<>*~|".contains(c),
        };
        escaped.extend((is_markup && !is_code).then_some('\\'));
        escaped.push(c);
    }
    escaped
}

fn quoted_rule(written: &str) -> Vec<String> {
    let lines: Vec<_> = written
        .split(['\n', '\r'])
        .map(line)
        .filter(|line| !line.is_empty())
        .collect();
    if let [only] = &lines[..]
        && only.len() <= LONGEST_QUOTE
    {
        return code(only);
    }
    let fence = fence(written, 3);
    [format!("{fence}text")]
        .into_iter()
        .chain(lines)
        .chain([fence])
        .map(|line| format!(" {line}"))
        .collect()
}
