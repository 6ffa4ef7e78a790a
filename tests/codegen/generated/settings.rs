// Generated from settings.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `File`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::File<'_>, parsling::runtime::Error> {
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
) -> Result<ast::File<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::file)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::File<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::File<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::file)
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
        Rule::new(0, parser::file),
        Rule::new(1, parser::section),
        Rule::new(2, parser::setting),
        Rule::new(3, parser::value),
        Rule::new(4, parser::list),
        Rule::new(5, parser::key),
        Rule::new(6, parser::name),
        Rule::new(7, parser::number),
        Rule::new(8, parser::string),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `File    ::= (Setting | Section)*`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct File<'a> {
        /// `(Setting | Section)*`
        pub items: Vec<FileItem<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Setting | Section`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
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

    /// Sections can nest.
    ///
    /// `Section ::= 'section' Key '{' File '}'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Section<'a> {
        /// `Key`
        pub key: Key<'a>,
        /// `File`
        pub file: File<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Setting ::= Key '=' Value ';'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Setting<'a> {
        /// `Key`
        pub key: Key<'a>,
        /// `Value`
        pub value: Value<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Value   ::= NUMBER | STRING | 'on' | 'off' | List`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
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
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct List<'a> {
        /// `(Value (',' Value)*)?`
        pub values: Vec<Value<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Key     ::= NAME - ('section' | 'on' | 'off')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Key<'a> {
        /// `NAME - ('section' | 'on' | 'off')`
        pub name: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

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

    /// Sections can nest.
    ///
    /// `Section ::= 'section' Key '{' File '}'`
    pub fn section<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Section<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (rt::fixed("'section'"), key, rt::fixed("'{'"), file, rt::fixed("'}'")),
                |(_, key, _, file, _), span| ast::Section { key, file, span },
            ),
        );
        parser.parse(input)
    }

    /// `Setting ::= Key '=' Value ';'`
    pub fn setting<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Setting<'a>> {
        let mut parser = rt::node(
            (key, rt::fixed("'='"), value, rt::fixed("';'")),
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
                rt::fixed("'on'").map(ast::Value::On),
                rt::fixed("'off'").map(ast::Value::Off),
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
                    rt::fixed("'['"),
                    rt::optional(rt::separated(value, rt::fixed("','")))
                        .map(Option::unwrap_or_default),
                    rt::fixed("']'"),
                ),
                |(_, values, _), span| ast::List { values, span },
            ),
        );
        parser.parse(input)
    }

    /// `Key     ::= NAME - ('section' | 'on' | 'off')`
    pub fn key<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Key<'a>> {
        rt::node(name, |name, span| ast::Key { name, span }).parse(input)
    }

    /// `NAME    ::= [a-z] [a-z0-9_]*`
    pub fn name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `NUMBER  ::= '-'? [0-9]+`
    pub fn number<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `STRING  ::= '"' [^"#xA]* '"'`
    pub fn string<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::File`].
        fn visit_file(&mut self, node: &'a ast::File<'a>) {
            walk_file(self, node);
        }
        /// Is called for each [`ast::FileItem`].
        fn visit_file_item(&mut self, node: &'a ast::FileItem<'a>) {
            walk_file_item(self, node);
        }
        /// Is called for each [`ast::Section`].
        fn visit_section(&mut self, node: &'a ast::Section<'a>) {
            walk_section(self, node);
        }
        /// Is called for each [`ast::Setting`].
        fn visit_setting(&mut self, node: &'a ast::Setting<'a>) {
            walk_setting(self, node);
        }
        /// Is called for each [`ast::Value`].
        fn visit_value(&mut self, node: &'a ast::Value<'a>) {
            walk_value(self, node);
        }
        /// Is called for each [`ast::List`].
        fn visit_list(&mut self, node: &'a ast::List<'a>) {
            walk_list(self, node);
        }
        /// Is called for each [`ast::Key`].
        fn visit_key(&mut self, node: &'a ast::Key<'a>) {
            walk_key(self, node);
        }
    }

    /// Visits the parts of an [`ast::File`].
    pub fn walk_file<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::File<'a>) {
        visitor.enter("File", node.span);
        for item in &node.items {
            visitor.visit_file_item(item);
        }
    }

    /// Visits the parts of an [`ast::FileItem`].
    pub fn walk_file_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::FileItem<'a>,
    ) {
        match node {
            ast::FileItem::Setting(node) => {
                visitor.visit_setting(node);
            }
            ast::FileItem::Section(node) => {
                visitor.visit_section(node);
            }
        }
    }

    /// Visits the parts of an [`ast::Section`].
    pub fn walk_section<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Section<'a>,
    ) {
        visitor.enter("Section", node.span);
        visitor.visit_key(&node.key);
        visitor.visit_file(&node.file);
    }

    /// Visits the parts of an [`ast::Setting`].
    pub fn walk_setting<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Setting<'a>,
    ) {
        visitor.enter("Setting", node.span);
        visitor.visit_key(&node.key);
        visitor.visit_value(&node.value);
    }

    /// Visits the parts of an [`ast::Value`].
    pub fn walk_value<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Value<'a>) {
        visitor.enter("Value", node.span());
        match node {
            ast::Value::Number(node) => {
                visitor.text(node);
            }
            ast::Value::String(node) => {
                visitor.text(node);
            }
            ast::Value::List(node) => {
                visitor.visit_list(node);
            }
            _ => {}
        }
    }

    /// Visits the parts of an [`ast::List`].
    pub fn walk_list<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::List<'a>) {
        visitor.enter("List", node.span);
        for item in &node.values {
            visitor.visit_value(item);
        }
    }

    /// Visits the parts of an [`ast::Key`].
    pub fn walk_key<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Key<'a>) {
        visitor.enter("Key", node.span);
        visitor.text(&node.name);
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0],
    324572255,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("settings.ebnf", r##"/* A small language of settings, made of tokens. */

File    ::= (Setting | Section)*

/* Sections can nest. */
Section ::= 'section' Key '{' File '}'
Setting ::= Key '=' Value ';'
Value   ::= NUMBER | STRING | 'on' | 'off' | List
List    ::= '[' (Value (',' Value)*)? ']'
Key     ::= NAME - ('section' | 'on' | 'off')

NAME    ::= [a-z] [a-z0-9_]*
NUMBER  ::= '-'? [0-9]+
STRING  ::= '"' [^"#xA]* '"'

@pass [#x20#x9#xA#xD] | '#' [^#xA]*
"##),
];
