// Generated from settings.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<ast::File<'_>, parsling::runtime::Error> {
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
) -> Result<ast::File<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(text, limits, parser::file)
}

/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `File    ::= (Setting | Section)*`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct File<'a> {
        /// `(Setting | Section)*`
        pub items: Vec<FileItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Setting | Section`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum FileItem<'a> {
        /// `Setting`
        Setting(Setting<'a>),
        /// `Section`
        Section(Section<'a>),
    }

    impl FileItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Setting(node) => node.span,
                Self::Section(node) => node.span,
            }
        }
    }

    /// `Section ::= 'section' Key '{' File '}'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Section<'a> {
        /// `Key`
        pub key: Key<'a>,
        /// `File`
        pub file: File<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Setting ::= Key '=' Value ';'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Setting<'a> {
        /// `Key`
        pub key: Key<'a>,
        /// `Value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Value   ::= NUMBER | STRING | 'on' | 'off' | List`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Value<'a> {
        /// `NUMBER`
        Number(rt::Text<'a>),
        /// `STRING`
        String(rt::Text<'a>),
        /// `'on'`
        On(rt::Span),
        /// `'off'`
        Off(rt::Span),
        /// `List`
        List(List<'a>),
    }

    impl Value<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Number(node) => node.span,
                Self::String(node) => node.span,
                Self::On(span) => *span,
                Self::Off(span) => *span,
                Self::List(node) => node.span,
            }
        }
    }

    /// `List    ::= '[' (Value (',' Value)*)? ']'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct List<'a> {
        /// `(Value (',' Value)*)?`
        pub values: Vec<Value<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Key     ::= NAME - ('section' | 'on' | 'off')`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Key<'a> {
        /// `NAME - ('section' | 'on' | 'off')`
        pub name: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _};

    use super::ast;

    /// `File    ::= (Setting | Section)*`
    pub fn file<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::File<'a>> {
        let mut parser = rt::nested(
            rt::node(rt::repeat(0, None, file_item), |items, span| ast::File { items, span }),
        );
        parser.parse(input)
    }

    /// `Setting | Section`
    fn file_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::FileItem<'a>> {
        let mut parser = rt::choice((
            setting.map(ast::FileItem::Setting),
            section.map(ast::FileItem::Section),
        ));
        parser.parse(input)
    }

    /// `Section ::= 'section' Key '{' File '}'`
    pub fn section<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Section<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    rt::keyword("'section'"),
                    key,
                    rt::keyword("'{'"),
                    file,
                    rt::keyword("'}'"),
                ),
                |(_, key, _, file, _), span| ast::Section { key, file, span },
            ),
        );
        parser.parse(input)
    }

    /// `Setting ::= Key '=' Value ';'`
    pub fn setting<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Setting<'a>> {
        let mut parser = rt::node(
            (key, rt::keyword("'='"), value, rt::keyword("';'")),
            |(key, _, value, _), span| ast::Setting { key, value, span },
        );
        parser.parse(input)
    }

    /// `Value   ::= NUMBER | STRING | 'on' | 'off' | List`
    pub fn value<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Value<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                number.map(ast::Value::Number),
                string.map(ast::Value::String),
                rt::keyword("'on'").map(ast::Value::On),
                rt::keyword("'off'").map(ast::Value::Off),
                list.map(ast::Value::List),
            )),
        );
        parser.parse(input)
    }

    /// `List    ::= '[' (Value (',' Value)*)? ']'`
    pub fn list<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::List<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (
                    rt::keyword("'['"),
                    rt::optional(rt::separated(value, rt::keyword("','")))
                        .map(Option::unwrap_or_default),
                    rt::keyword("']'"),
                ),
                |(_, values, _), span| ast::List { values, span },
            ),
        );
        parser.parse(input)
    }

    /// `Key     ::= NAME - ('section' | 'on' | 'off')`
    pub fn key<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Key<'a>> {
        let mut parser = rt::node(
            rt::except(name, "Key_excluded"),
            |name, span| ast::Key { name, span },
        );
        parser.parse(input)
    }

    /// `NAME    ::= [a-z] [a-z0-9_]*`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::token("NAME").parse(input)
    }

    /// `NUMBER  ::= '-'? [0-9]+`
    pub fn number<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::token("NUMBER").parse(input)
    }

    /// `STRING  ::= '"' [^"#xA]* '"'`
    pub fn string<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::token("STRING").parse(input)
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::of_tokens(
    "File",
    EBNF,
);

/// The grammar as the combinators have it, for the engine.
const EBNF: &str = r#"
File ::= (Setting | Section)*
Section ::= 'section' Key '{' File '}'
Setting ::= Key '=' Value ';'
Value ::= NUMBER | STRING | 'on' | 'off' | List
List ::= '[' (Value (',' Value)*)? ']'
Key_excluded ::= 'section' | 'on' | 'off'
Key ::= (NAME - Key_excluded)
@terminals
NAME ::= [a-z] [0-9#x5F#x61-z]*
NUMBER ::= '-'? [0-9]+
STRING ::= '"' [^#xA#x22]* '"'
_pass ::= [#x9-#xA#xD#x20] | '#' [^#xA]*
@pass _pass
"#;
