// Generated from json.abnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<ast::Json<'_>, parsling::runtime::Error> {
    parse_with(text, parsling::runtime::Limits::default())
}

/// [`parse`], with other limits.
///
/// # Errors
///
/// As for [`parse`].
pub fn parse_with(
    text: &str,
    limits: parsling::runtime::Limits,
) -> Result<ast::Json<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(text, limits, parser::json)
}

/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `json        = blank value blank`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Json<'a> {
        /// `value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `value       = object / array / string / number / %s"true" / %s"false" / %s"null"`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Value<'a> {
        /// `object`
        Object(Object<'a>),
        /// `array`
        Array(Array<'a>),
        /// `string`
        String(rt::Text<'a>),
        /// `number`
        Number(rt::Text<'a>),
        /// `'true'`
        True(rt::Span),
        /// `'false'`
        False(rt::Span),
        /// `'null'`
        Null(rt::Span),
    }

    impl Value<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Object(node) => node.span,
                Self::Array(node) => node.span,
                Self::String(node) => node.span,
                Self::Number(node) => node.span,
                Self::True(span) => *span,
                Self::False(span) => *span,
                Self::Null(span) => *span,
            }
        }
    }

    /// `object      = open-brace [ member *( comma member ) ] close-brace`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Object<'a> {
        /// `(member (comma member)*)?`
        pub members: Vec<Member<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `member      = string colon value`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Member<'a> {
        /// `string`
        pub string: rt::Text<'a>,
        /// `value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `array       = open-square [ value *( comma value ) ] close-square`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Array<'a> {
        /// `(value (comma value)*)?`
        pub values: Vec<Value<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _};

    use super::ast;

    /// `json        = blank value blank`
    pub fn json<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Json<'a>> {
        let mut parser = rt::node(
            (blank, value, blank),
            |(_, value, _), span| ast::Json { value, span },
        );
        parser.parse(input)
    }

    /// `value       = object / array / string / number / %s"true" / %s"false" / %s"null"`
    pub fn value<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Value<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                object.map(ast::Value::Object),
                array.map(ast::Value::Array),
                string.map(ast::Value::String),
                number.map(ast::Value::Number),
                rt::literal("true").map(ast::Value::True),
                rt::literal("false").map(ast::Value::False),
                rt::literal("null").map(ast::Value::Null),
            )),
        );
        parser.parse(input)
    }

    /// `object      = open-brace [ member *( comma member ) ] close-brace`
    pub fn object<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Object<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    open_brace,
                    rt::optional(rt::separated(member, comma))
                        .map(Option::unwrap_or_default),
                    close_brace,
                ),
                |(_, members, _), span| ast::Object { members, span },
            ),
        );
        parser.parse(input)
    }

    /// `member      = string colon value`
    pub fn member<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Member<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (string, colon, value),
                |(string, _, value), span| ast::Member { string, value, span },
            ),
        );
        parser.parse(input)
    }

    /// `array       = open-square [ value *( comma value ) ] close-square`
    pub fn array<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Array<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    open_square,
                    rt::optional(rt::separated(value, comma)).map(Option::unwrap_or_default),
                    close_square,
                ),
                |(_, values, _), span| ast::Array { values, span },
            ),
        );
        parser.parse(input)
    }

    /// `open-brace   = blank "{" blank`
    pub fn open_brace<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal("{"), blank)).parse(input)
    }

    /// `close-brace  = blank "}" blank`
    pub fn close_brace<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal("}"), blank)).parse(input)
    }

    /// `open-square  = blank "[" blank`
    pub fn open_square<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal("["), blank)).parse(input)
    }

    /// `close-square = blank "]" blank`
    pub fn close_square<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal("]"), blank)).parse(input)
    }

    /// `colon        = blank ":" blank`
    pub fn colon<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal(":"), blank)).parse(input)
    }

    /// `comma        = blank "," blank`
    pub fn comma<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::span((blank, rt::literal(","), blank)).parse(input)
    }

    /// `blank        = *( SP / HTAB / LF / CR )`
    pub fn blank<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(rt::run(0, |c| matches!(c, '\t'..='\n' | '\r' | ' ')));
        parser.parse(input)
    }

    /// `number      = [ "-" ] ( "0" / %x31-39 *DIGIT ) [ "." 1*DIGIT ] [ "e" [ "+" / "-" ] 1*DIGIT ]`
    pub fn number<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text((
            rt::optional(rt::literal("-")),
            rt::choice((
                rt::literal("0").map(drop),
                (
                    rt::class(|c| matches!(c, '1'..='9')),
                    rt::run(0, |c| matches!(c, '0'..='9')),
                )
                    .map(drop),
            )),
            rt::optional((rt::literal("."), rt::run(1, |c| matches!(c, '0'..='9')))),
            rt::optional((
                rt::literal_no_case("e"),
                rt::optional(rt::class(|c| matches!(c, '+' | '-'))),
                rt::run(1, |c| matches!(c, '0'..='9')),
            )),
        ));
        parser.parse(input)
    }

    /// `string      = DQUOTE *character DQUOTE`
    pub fn string<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text((
            dquote,
            rt::skip(
                0,
                None,
                rt::choice((
                    rt::run(1, |c| !matches!(c, '\0'..='\u{1f}' | '"' | '\\')),
                    character.map(drop),
                )),
            ),
            dquote,
        ));
        parser.parse(input)
    }

    /// `character   = plain / escape`
    pub fn character<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(rt::choice((plain.map(drop), escape.map(drop))));
        parser.parse(input)
    }

    /// `plain       = %x20-21 / %x23-5B / %x5D-10FFFF`
    pub fn plain<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::class(|c| !matches!(c, '\0'..='\u{1f}' | '"' | '\\')),
        );
        parser.parse(input)
    }

    /// `escape      = "\" ( DQUOTE / "\" / "/" / %s"b" / %s"f" / %s"n" / %s"r" / %s"t" / %s"u" 4HEXDIG )`
    pub fn escape<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text((
            rt::literal("\\"),
            rt::choice((
                dquote.map(drop),
                rt::literal("\\").map(drop),
                rt::literal("/").map(drop),
                rt::literal("b").map(drop),
                rt::literal("f").map(drop),
                rt::literal("n").map(drop),
                rt::literal("r").map(drop),
                rt::literal("t").map(drop),
                (rt::literal("u"), rt::skip(4, Some(4), hexdig)).map(drop),
            )),
        ));
        parser.parse(input)
    }

    /// `SP ::= ' '`
    pub fn sp<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal(" ")).parse(input)
    }

    /// `HTAB ::= #x9`
    pub fn htab<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal("\t")).parse(input)
    }

    /// `LF ::= #xA`
    pub fn lf<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal("\n")).parse(input)
    }

    /// `CR ::= #xD`
    pub fn cr<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal("\r")).parse(input)
    }

    /// `DIGIT ::= [0-9]`
    pub fn digit<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::class(|c| matches!(c, '0'..='9'))).parse(input)
    }

    /// `DQUOTE ::= '"'`
    pub fn dquote<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal("\"")).parse(input)
    }

    /// `HEXDIG ::= [0-9] | [A-F] | [a-f]`
    pub fn hexdig<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::class(|c| matches!(c, '0'..='9' | 'A'..='F' | 'a'..='f')),
        );
        parser.parse(input)
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::of_characters(
    "json",
    &[
        "blank",
        "number",
        "string",
        "character",
        "plain",
        "escape",
        "SP",
        "HTAB",
        "LF",
        "CR",
        "DIGIT",
        "DQUOTE",
        "HEXDIG",
    ],
    EBNF,
);

/// The grammar as the combinators have it, for the engine.
const EBNF: &str = r#"
json ::= blank value blank
value ::= object | array | string | number | 'true' | 'false' | 'null'
object ::= open-brace (member (comma member)*)? close-brace
member ::= string colon value
array ::= open-square (value (comma value)*)? close-square
open-brace ::= blank '{' blank
close-brace ::= blank '}' blank
open-square ::= blank '[' blank
close-square ::= blank ']' blank
colon ::= blank ':' blank
comma ::= blank ',' blank
blank ::= (SP | HTAB | LF | CR)*
number ::= '-'? ('0' | [1-9] DIGIT*) ('.' DIGIT+)? (%i'e' ('+' | '-')? DIGIT+)?
string ::= DQUOTE character* DQUOTE
character ::= plain | escape
plain ::= [#x20-#x21] | [#x23-#x5B] | [^#x0-#x5C]
escape ::= '\' (DQUOTE | '\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' HEXDIG{4,4})
SP ::= ' '
HTAB ::= #x9
LF ::= #xA
CR ::= #xD
DIGIT ::= [0-9]
DQUOTE ::= '"'
HEXDIG ::= [0-9] | [A-F] | [a-f]
"#;
