//! The tokens that `@indent` makes of a pattern's lines.
//!
//! The lexer cannot tell, since a pattern has holes and may start anywhere.

use crate::grammar::structure::LayoutToken;

/// Each token with the offset of the text that follows it. `skip` gives the end of the skipped text that starts at an offset.
pub(super) fn layout_tokens(
    text: &str,
    mut skip: impl FnMut(usize) -> Option<usize>,
) -> Vec<(usize, LayoutToken)> {
    let mut tokens = Vec::new();
    let mut blocks = Vec::new();
    let mut open_brackets = 0_usize;
    let mut line_start = Some(0);
    let mut offset = 0;
    while let Some(c) = text[offset..].chars().next() {
        let start = offset;
        offset += c.len_utf8();
        if c.is_whitespace() {
            line_start = (c == '\n' && open_brackets == 0)
                .then_some(offset)
                .or(line_start);
            continue;
        }
        if let Some(end) = skip(start) {
            offset = end;
            continue;
        }
        if let Some(line_start) = line_start.take() {
            let changes = change_of_line(&mut blocks, start - line_start);
            tokens.extend(changes.into_iter().map(|token| (start, token)));
        }
        match c {
            '(' | '[' | '{' => open_brackets += 1,
            ')' | ']' | '}' => open_brackets = open_brackets.saturating_sub(1),
            '"' | '\'' => offset += length_of_string(&text[offset..], c).unwrap_or(0),
            _ => {}
        }
    }
    tokens
}

/// `blocks` has the indentation of each open block.
fn change_of_line(blocks: &mut Vec<usize>, indentation: usize) -> Vec<LayoutToken> {
    let Some(&current) = blocks.last() else {
        blocks.push(indentation);
        return Vec::new();
    };
    let mut tokens = vec![LayoutToken::Newline];
    if indentation > current {
        blocks.push(indentation);
        tokens.push(LayoutToken::Indent);
    }
    while blocks.len() > 1 && blocks.pop_if(|block| indentation < *block).is_some() {
        tokens.push(LayoutToken::Dedent);
    }
    tokens
}

/// Up to and with the closing quote.
fn length_of_string(rest: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let is_end = |c: char| {
        let is_end = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    };
    Some(rest.find(is_end)? + 1)
}
