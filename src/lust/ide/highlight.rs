use crate::ide::{Highlight, Node};
use crate::lust::parser::is_word;
use crate::text::lines::without_final_break;
use crate::{Span, Spanned};

/// Colours the leaves by their rule, and what stands between them as keywords and operators.
pub(super) fn highlight(
    node: &Node,
    parent: &str,
    text: &str,
    found: &mut Vec<Spanned<Highlight>>,
) {
    let role = match &*node.rule {
        "Text" => return,
        "Comment" => Highlight::Comment,
        "Literal" => Highlight::String,
        "Bound" => Highlight::Number,
        "Name" | "Integer" if parent == "Path" && !text[..node.span.start].ends_with('.') => {
            Highlight::Variable
        }
        "Name" if parent == "Call" => Highlight::Function,
        "Name" | "Integer" => Highlight::Property,
        "Path" if node.children.is_empty() => Highlight::Variable,
        "Part" if node.children.is_empty() => Highlight::Function,
        "Error" => {
            let keyword = text[node.span.range()][1..]
                .bytes()
                .take_while(u8::is_ascii_lowercase)
                .count();
            found.push(Spanned::new(
                Highlight::Keyword,
                Span::new(node.span.start, node.span.start + 1 + keyword),
            ));
            return node
                .children
                .iter()
                .for_each(|child| highlight(child, "Error", text, found));
        }
        rule => {
            let mut start = node.span.start;
            for child in &node.children {
                punctuation(Span::new(start, child.span.start), text, found);
                highlight(child, rule, text, found);
                start = child.span.end;
            }
            return if rule != "Template" {
                punctuation(Span::new(start, node.span.end), text, found)
            };
        }
    };
    let length = without_final_break(&text[node.span.range()]).len();
    found.push(Spanned::new(
        role,
        Span::new(node.span.start, node.span.start + length),
    ));
}

fn punctuation(gap: Span, text: &str, found: &mut Vec<Spanned<Highlight>>) {
    let bytes = &text.as_bytes()[gap.range()];
    let role = |at: usize| match bytes[at] {
        byte if byte.is_ascii_whitespace() => None,
        b'@' if bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase) => Some(Highlight::Keyword),
        byte => Some(if is_word(byte.into()) {
            Highlight::Keyword
        } else {
            Highlight::Operator
        }),
    };
    for (at, role) in (0..bytes.len()).filter_map(|at| Some((gap.start + at, role(at)?))) {
        match found.last_mut() {
            Some(last) if at > gap.start && last.span.end == at && last.node == role => {
                last.span.end += 1
            }
            _ => found.push(Spanned::new(role, Span::new(at, at + 1))),
        }
    }
}
