//! The grammars of other tools, which are refused by name rather than misread.

use crate::{Diagnostic, Span};

/// A tool whose grammars we do not read.
#[derive(Clone, Copy)]
pub(in crate::grammar) enum Foreign {
    Pest,
    Lark,
    Yacc,
    Rex,
    TreeSitter,
}

impl Foreign {
    /// The tool that a text was written for, and the line that gives it away. The test is loose, so call it
    /// only for a text with syntax errors.
    pub fn of(extension: &str, text: &str) -> Option<(Self, Span)> {
        let mut start = 0;
        let by_line = text.split_inclusive('\n').find_map(|line| {
            let span = Span::new(start, start + line.trim_end().len());
            start += line.len();
            Some((Self::of_line(line.trim())?, span))
        });
        let by_extension = match extension {
            "pest" => Some(Self::Pest),
            "lark" => Some(Self::Lark),
            "y" | "yy" | "ypp" | "yacc" => Some(Self::Yacc),
            "rex" => Some(Self::Rex),
            _ => None,
        };
        // Yacc's rules may look like those of Lark, and only Yacc has this line.
        let by_mark = text
            .lines()
            .any(|line| line.trim_end() == "%%")
            .then_some(Self::Yacc);
        let tool = by_extension.or(by_mark).or(by_line.map(|(tool, _)| tool))?;
        Some((tool, by_line.map_or(Span::at(0), |(_, span)| span)))
    }

    fn of_line(line: &str) -> Option<Self> {
        let starts = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
        let after_name = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let body = after_name
            .trim_start()
            .strip_prefix('=')
            .map(str::trim_start);
        let is_pest = |body: &str| {
            let has_tilde = body
                .split(['"', '\''])
                .step_by(2)
                .any(|outside| outside.contains('~'));
            ["_{", "@{", "${", "!{"]
                .iter()
                .any(|mark| body.starts_with(mark))
                || (body.starts_with('{') && has_tilde)
        };
        if line == "%%" || starts(&["%token ", "%union", "%{"]) {
            Some(Self::Yacc)
        } else if starts(&["<?TOKENS?>", "<?ENCORE?>"]) {
            Some(Self::Rex)
        } else if starts(&["%import ", "%ignore ", "%declare ", "start:", "?start:"]) {
            Some(Self::Lark)
        } else if starts(&[
            "module.exports = grammar(",
            "export default grammar(",
            "\"type\": \"SYMBOL\"",
        ]) {
            Some(Self::TreeSitter)
        } else {
            body.is_some_and(is_pest).then_some(Self::Pest)
        }
    }

    pub fn refusal(self, span: Span) -> Diagnostic {
        let (tool, advice) = match self {
            Self::Pest => (
                "pest",
                "write `a ::= x y` for `a = { x ~ y }`, and `@pass` for `WHITESPACE`; pest takes the first alternative that fits and EBNF any, so say with `!x` what must not match",
            ),
            Self::Lark => (
                "Lark",
                "write `::=` for `:`, `(x)?` for `[x]`, `@pass` for `%ignore`, and rules for the regular expressions and for `%import`",
            ),
            Self::Yacc => (
                "Yacc or Bison",
                "write `::=` for `:`, drop the actions and each `;`, add a rule for each `%token`, and write `@left` and `@right` for `%left` and `%right`",
            ),
            Self::Rex => (
                "REx",
                "write `@terminals` for `<?TOKENS?>`, `@pass` for the rule that is marked `ws: definition`, and `@reserve` for the preferences with `<<` and `>>`",
            ),
            Self::TreeSitter => (
                "tree-sitter",
                "write `a b` for `seq(a, b)`, `a | b` for `choice(a, b)`, `a*` for `repeat(a)`, `@pass` for `extras`, and `@left` for `prec.left`",
            ),
        };
        let message = format!("this is a grammar for {tool}, which Parsling does not read");
        Diagnostic::error("grammar::foreign_notation", message)
            .at(span, "another tool's notation")
            .with_help(format!("to make it EBNF, {advice}"))
    }
}
