// Generated from json.abnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `json`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::Json<'_>, parsling::runtime::Error> {
    parse_with(text, parsling::runtime::Limits::default())
}

/// [`parse`], with other limits.
///
/// # Errors
///
/// If the text does not match, or is past a limit.
pub fn parse_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> Result<ast::Json<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::json)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::Json<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::Json<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::json)
}

/// Runs a function of [`parser`] on your own located input, inside your own nom parser.
///
/// It reads the longest match, and spans keep your offsets.
#[allow(dead_code)]
pub fn embed<'a, T, X: Clone, E>(
    production: impl for<'s> Fn(
        parsling::runtime::Input<'a, 's>,
    ) -> parsling::runtime::Parsed<'a, 's, T> + 'static,
) -> impl Fn(
    parsling::runtime::nom::LocatedSpan<&'a str, X>,
) -> parsling::runtime::nom::IResult<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
        T,
        E,
    >
where
    E: parsling::runtime::nom::ParseError<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
    >,
    E: parsling::runtime::nom::FromExternalError<
        parsling::runtime::nom::LocatedSpan<&'a str, X>,
        parsling::runtime::Diagnostic,
    >,
{
    use parsling::runtime::Rule;
    let rules = [
        Rule::new(0, parser::json),
        Rule::new(1, parser::value),
        Rule::new(2, parser::object),
        Rule::new(3, parser::member),
        Rule::new(4, parser::array),
        Rule::new(5, parser::open_brace),
        Rule::new(6, parser::close_brace),
        Rule::new(7, parser::open_square),
        Rule::new(8, parser::close_square),
        Rule::new(9, parser::colon),
        Rule::new(10, parser::comma),
        Rule::new(11, parser::blank),
        Rule::new(12, parser::number),
        Rule::new(13, parser::string),
        Rule::new(14, parser::character),
        Rule::new(15, parser::plain),
        Rule::new(16, parser::escape),
        Rule::new(17, parser::sp),
        Rule::new(18, parser::htab),
        Rule::new(19, parser::lf),
        Rule::new(20, parser::cr),
        Rule::new(21, parser::digit),
        Rule::new(22, parser::dquote),
        Rule::new(23, parser::hexdig),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `json        = blank value blank`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Json<'a> {
        /// `value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `value       = object / array / string / number / %s"true" / %s"false" / %s"null"`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Value<'a> {
        /// `object`
        Object(Object<'a>),
        /// `array`
        Array(Array<'a>),
        /// `string`
        String(rt::Text<'a>),
        /// `number`
        Number(rt::Text<'a>),
        /// `%s"true"`
        True(rt::Span),
        /// `%s"false"`
        False(rt::Span),
        /// `%s"null"`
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
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Object<'a> {
        /// `[ member *( comma member ) ]`
        pub members: Vec<Member<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `member      = string colon value`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Member<'a> {
        /// `string`
        pub string: rt::Text<'a>,
        /// `value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `array       = open-square [ value *( comma value ) ] close-square`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Array<'a> {
        /// `[ value *( comma value ) ]`
        pub values: Vec<Value<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// `json        = blank value blank`
    pub fn json<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Json<'a>> {
        let mut parser = rt::node(
            (rt::fixed("blank"), value, rt::fixed("blank")),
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
                rt::fixed("%s\"true\"").map(ast::Value::True),
                rt::fixed("%s\"false\"").map(ast::Value::False),
                rt::fixed("%s\"null\"").map(ast::Value::Null),
            )),
        );
        parser.parse(input)
    }

    /// `object      = open-brace [ member *( comma member ) ] close-brace`
    pub fn object<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Object<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    rt::fixed("open-brace"),
                    rt::optional(rt::separated(member, rt::fixed("comma")))
                        .map(Option::unwrap_or_default),
                    rt::fixed("close-brace"),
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
                (string, rt::fixed("colon"), value),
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
                    rt::fixed("open-square"),
                    rt::optional(rt::separated(value, rt::fixed("comma")))
                        .map(Option::unwrap_or_default),
                    rt::fixed("close-square"),
                ),
                |(_, values, _), span| ast::Array { values, span },
            ),
        );
        parser.parse(input)
    }

    /// `open-brace   = blank "{" blank`
    pub fn open_brace<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \"{\" blank").parse(input)
    }

    /// `close-brace  = blank "}" blank`
    pub fn close_brace<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \"}\" blank").parse(input)
    }

    /// `open-square  = blank "[" blank`
    pub fn open_square<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \"[\" blank").parse(input)
    }

    /// `close-square = blank "]" blank`
    pub fn close_square<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \"]\" blank").parse(input)
    }

    /// `colon        = blank ":" blank`
    pub fn colon<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \":\" blank").parse(input)
    }

    /// `comma        = blank "," blank`
    pub fn comma<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Span> {
        rt::fixed("blank \",\" blank").parse(input)
    }

    /// `blank        = *( SP / HTAB / LF / CR )`
    pub fn blank<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `number      = [ "-" ] ( "0" / %x31-39 *DIGIT ) [ "." 1*DIGIT ] [ "e" [ "+" / "-" ] 1*DIGIT ]`
    pub fn number<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `string      = DQUOTE *character DQUOTE`
    pub fn string<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `character   = plain / escape`
    pub fn character<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// all but controls, `"` and `\`
    ///
    /// `plain       = %x20-21 / %x23-5B / %x5D-10FFFF`
    pub fn plain<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `escape      = "\" ( DQUOTE / "\" / "/" / %s"b" / %s"f" / %s"n" / %s"r" / %s"t" / %s"u" 4HEXDIG )`
    pub fn escape<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `SP`
    pub fn sp<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `HTAB`
    pub fn htab<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `LF`
    pub fn lf<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `CR`
    pub fn cr<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `DIGIT`
    pub fn digit<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `DQUOTE`
    pub fn dquote<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `HEXDIG`
    pub fn hexdig<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }
}

/// Walks the tree, in the order of the text.
#[allow(dead_code, unused_variables)]
#[allow(clippy::collapsible_if, clippy::collapsible_match, clippy::manual_flatten)]
pub mod visit {
    use parsling::runtime as rt;

    use super::ast;

    /// Override the methods for the nodes that you want. To go on below one, call its `walk_` function.
    pub trait Visit<'a> {
        /// Is called when the walk of a rule's node starts.
        fn enter(&mut self, rule: &'static str, span: rt::Span) {}
        /// Is called for each token or other piece of text.
        fn text(&mut self, text: &'a rt::Text<'a>) {}
        /// Is called for each [`ast::Json`].
        fn visit_json(&mut self, node: &'a ast::Json<'a>) {
            walk_json(self, node);
        }
        /// Is called for each [`ast::Value`].
        fn visit_value(&mut self, node: &'a ast::Value<'a>) {
            walk_value(self, node);
        }
        /// Is called for each [`ast::Object`].
        fn visit_object(&mut self, node: &'a ast::Object<'a>) {
            walk_object(self, node);
        }
        /// Is called for each [`ast::Member`].
        fn visit_member(&mut self, node: &'a ast::Member<'a>) {
            walk_member(self, node);
        }
        /// Is called for each [`ast::Array`].
        fn visit_array(&mut self, node: &'a ast::Array<'a>) {
            walk_array(self, node);
        }
    }

    /// Visits the parts of an [`ast::Json`].
    pub fn walk_json<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Json<'a>) {
        visitor.enter("json", node.span);
        visitor.visit_value(&node.value);
    }

    /// Visits the parts of an [`ast::Value`].
    pub fn walk_value<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Value<'a>) {
        visitor.enter("value", node.span());
        match node {
            ast::Value::Object(node) => {
                visitor.visit_object(node);
            }
            ast::Value::Array(node) => {
                visitor.visit_array(node);
            }
            ast::Value::String(node) => {
                visitor.text(node);
            }
            ast::Value::Number(node) => {
                visitor.text(node);
            }
            _ => {}
        }
    }

    /// Visits the parts of an [`ast::Object`].
    pub fn walk_object<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Object<'a>,
    ) {
        visitor.enter("object", node.span);
        for item in &node.members {
            visitor.visit_member(item);
        }
    }

    /// Visits the parts of an [`ast::Member`].
    pub fn walk_member<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Member<'a>,
    ) {
        visitor.enter("member", node.span);
        visitor.text(&node.string);
        visitor.visit_value(&node.value);
    }

    /// Visits the parts of an [`ast::Array`].
    pub fn walk_array<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Array<'a>) {
        visitor.enter("array", node.span);
        for item in &node.values {
            visitor.visit_value(item);
        }
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Abnf)
    },
    &[0],
    188023468,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("json.abnf", r#"; JSON. As in RFC 8259, white space belongs to the punctuation on both of its
; sides, so that `[ ]` has two readings.

json        = blank value blank
value       = object / array / string / number / %s"true" / %s"false" / %s"null"

object      = open-brace [ member *( comma member ) ] close-brace
member      = string colon value
array       = open-square [ value *( comma value ) ] close-square

open-brace   = blank "{" blank
close-brace  = blank "}" blank
open-square  = blank "[" blank
close-square = blank "]" blank
colon        = blank ":" blank
comma        = blank "," blank
blank        = *( SP / HTAB / LF / CR )

number      = [ "-" ] ( "0" / %x31-39 *DIGIT ) [ "." 1*DIGIT ] [ "e" [ "+" / "-" ] 1*DIGIT ]
string      = DQUOTE *character DQUOTE
character   = plain / escape
plain       = %x20-21 / %x23-5B / %x5D-10FFFF   ; all but controls, `"` and `\`
escape      = "\" ( DQUOTE / "\" / "/" / %s"b" / %s"f" / %s"n" / %s"r" / %s"t" / %s"u" 4HEXDIG )
"#),
];
