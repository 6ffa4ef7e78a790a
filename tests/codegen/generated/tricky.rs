// Generated from tricky.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text as `self`. Given a `parsling::Source`, errors name its file.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> Result<ast::SelfNode<'_>, parsling::runtime::Error> {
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
) -> Result<ast::SelfNode<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(0, text, limits, parser::self_)
}

/// [`parse`] for a text that may be broken: all its errors, and a tree all the same.
///
/// What is missing from the text is empty in the tree. Only past a limit is there no tree.
#[allow(dead_code)]
pub fn parse_recovering(
    text: &(impl parsling::runtime::Readable + ?Sized),
) -> parsling::runtime::Syntax<Option<ast::SelfNode<'_>>> {
    parse_recovering_with(text, parsling::runtime::Limits::default())
}

/// [`parse_recovering`], with other limits.
pub fn parse_recovering_with(
    text: &(impl parsling::runtime::Readable + ?Sized),
    limits: parsling::runtime::Limits,
) -> parsling::runtime::Syntax<Option<ast::SelfNode<'_>>> {
    GRAMMAR.parse_recovering(0, text, limits, parser::self_)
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
        Rule::new(0, parser::self_),
        Rule::new(1, parser::give),
        Rule::new(2, parser::prefix),
        Rule::new(3, parser::short),
        Rule::new(4, parser::long),
        Rule::new(5, parser::mutual),
        Rule::new(6, parser::other),
        Rule::new(7, parser::minus),
        Rule::new(8, parser::list),
        Rule::new(9, parser::word),
        Rule::new(10, parser::vec),
        Rule::new(11, parser::option),
        Rule::new(12, parser::input_2),
        Rule::new(13, parser::input_3),
        Rule::new(14, parser::span),
        Rule::new(15, parser::twice),
        Rule::new(16, parser::loops),
        Rule::new(17, parser::many),
        Rule::new(18, parser::type_),
        Rule::new(19, parser::fn_),
        Rule::new(20, parser::space),
    ];
    GRAMMAR.embed(production, rules)
}

/// The typed tree. Literals and white space are left out, unless they have a label or tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// What descent alone gets wrong, and names that Rust does not allow.
    ///
    /// `self   ::= 'a' Give | 'b' Prefix | 'c' Mutual | 'd' Minus | 'e' List | 'f' Word | 'g' Vec | 'h' Twice | 'i' Loops | 'j' Many`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum SelfNode<'a> {
        /// `'a' Give`
        A(SelfA<'a>),
        /// `'b' Prefix`
        B(SelfB<'a>),
        /// `'c' Mutual`
        C(SelfC<'a>),
        /// `'d' Minus`
        D(SelfD<'a>),
        /// `'e' List`
        E(SelfE<'a>),
        /// `'f' Word`
        F(SelfF<'a>),
        /// `'g' Vec`
        G(SelfG<'a>),
        /// `'h' Twice`
        H(SelfH),
        /// `'i' Loops`
        I(SelfI<'a>),
        /// `'j' Many`
        J(SelfJ),
    }

    impl SelfNode<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::A(node) => node.span,
                Self::B(node) => node.span,
                Self::C(node) => node.span,
                Self::D(node) => node.span,
                Self::E(node) => node.span,
                Self::F(node) => node.span,
                Self::G(node) => node.span,
                Self::H(node) => node.span,
                Self::I(node) => node.span,
                Self::J(node) => node.span,
            }
        }
    }

    /// `'a' Give`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfA<'a> {
        /// `Give`
        pub give: Give<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'b' Prefix`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfB<'a> {
        /// `Prefix`
        pub prefix: Prefix<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'c' Mutual`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfC<'a> {
        /// `Mutual`
        pub mutual: Mutual<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'d' Minus`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfD<'a> {
        /// `Minus`
        pub minus: Minus<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'e' List`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfE<'a> {
        /// `List`
        pub list: List<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'f' Word`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfF<'a> {
        /// `Word`
        pub word: Word<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'g' Vec`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfG<'a> {
        /// `Vec`
        pub vec: Vec2<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'h' Twice`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfH {
        /// `Twice`
        pub twice: Twice,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'i' Loops`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfI<'a> {
        /// `Loops`
        pub loops: Loops<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'j' Many`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct SelfJ {
        /// `Many`
        pub many: Many,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Give   ::= type* type fn`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Give<'a> {
        /// `type*`
        pub types: Vec<rt::Text<'a>>,
        /// `type`
        pub type_: rt::Text<'a>,
        /// `fn`
        pub fn_: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Prefix ::= (Short | Long) '.'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Prefix<'a> {
        /// `Short | Long`
        pub item: PrefixItem<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Short | Long`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum PrefixItem<'a> {
        /// `Short`
        Short(rt::Span),
        /// `Long`
        Long(rt::Text<'a>),
    }

    impl PrefixItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Short(span) => *span,
                Self::Long(node) => node.span,
            }
        }
    }

    /// `Mutual ::= Other '+' | type`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Mutual<'a> {
        /// `Other '+'`
        Other(MutualOther<'a>),
        /// `type`
        Type(rt::Text<'a>),
    }

    impl Mutual<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Other(node) => node.span,
                Self::Type(node) => node.span,
            }
        }
    }

    /// `Other '+'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct MutualOther<'a> {
        /// `Other`
        pub other: Box<Other<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Other  ::= Space Mutual '!' | Mutual '?'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Other<'a> {
        /// `Space Mutual '!'`
        MutualBang(OtherMutualBang<'a>),
        /// `Mutual '?'`
        MutualQuestion(OtherMutualQuestion<'a>),
    }

    impl Other<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::MutualBang(node) => node.span,
                Self::MutualQuestion(node) => node.span,
            }
        }
    }

    /// `Space Mutual '!'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct OtherMutualBang<'a> {
        /// `Mutual`
        pub mutual: Box<Mutual<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Mutual '?'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct OtherMutualQuestion<'a> {
        /// `Mutual`
        pub mutual: Box<Mutual<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Minus  ::= Minus '-' Minus | type`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Minus<'a> {
        /// `Minus '-' Minus`
        Minus(MinusMinus<'a>),
        /// `type`
        Type(rt::Text<'a>),
    }

    impl Minus<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Minus(node) => node.span,
                Self::Type(node) => node.span,
            }
        }
    }

    /// `Minus '-' Minus`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct MinusMinus<'a> {
        /// `Minus`
        pub minus: Box<Minus<'a>>,
        /// `Minus`
        pub minus_2: Box<Minus<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `List   ::= type (',' List?)?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct List<'a> {
        /// `type (',' type)*`
        pub types: Vec<rt::Text<'a>>,
        /// `','?`
        pub comma: Option<rt::Span>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Word   ::= (type+ - ('if' | Mutual)) ';'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Word<'a> {
        /// `type+ - ('if' | Mutual)`
        pub types: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Vec    ::= Option{2,3} (input | Input) span? "'" '"' #xA`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Vec2<'a> {
        /// `Option{2,3}`
        pub options: Vec<Option2>,
        /// `input | Input`
        pub item: VecItem<'a>,
        /// `span?`
        pub span_2: Option<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `input | Input`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum VecItem<'a> {
        /// `input`
        Input(rt::Text<'a>),
        /// `Input`
        Input2(Input<'a>),
    }

    impl VecItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Input(node) => node.span,
                Self::Input2(node) => node.span,
            }
        }
    }

    /// `Option ::= '[' Option? ']'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Option2 {
        /// `Option?`
        pub option: Option<Box<Option2>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// As in ```` Input  ::= 'IN' '```' fn ````
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Input<'a> {
        /// `fn`
        pub fn_: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Twice  ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Twice {
        /// `'(' Twice ')' 'a'`
        Paren(TwiceParen),
        /// `'(' Twice ')' 'b'`
        Paren2(TwiceParen2),
        /// `''`
        Empty(rt::Span),
    }

    impl Twice {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Paren(node) => node.span,
                Self::Paren2(node) => node.span,
                Self::Empty(span) => *span,
            }
        }
    }

    /// `'(' Twice ')' 'a'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct TwiceParen {
        /// `Twice`
        pub twice: Box<Twice>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'(' Twice ')' 'b'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct TwiceParen2 {
        /// `Twice`
        pub twice: Box<Twice>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Loops  ::= (type? | fn)* (Loops | '.')`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct Loops<'a> {
        /// `(type? | fn)*`
        pub items: Vec<LoopsItem<'a>>,
        /// `Loops | '.'`
        pub item: LoopsItem2<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `type? | fn`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum LoopsItem<'a> {
        /// `type?`
        Type(LoopsItemType<'a>),
        /// `fn`
        Fn(rt::Text<'a>),
    }

    impl LoopsItem<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Type(node) => node.span,
                Self::Fn(node) => node.span,
            }
        }
    }

    /// `type?`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct LoopsItemType<'a> {
        /// `type?`
        pub type_: Option<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Loops | '.'`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum LoopsItem2<'a> {
        /// `Loops`
        Loops(Box<Loops<'a>>),
        /// `'.'`
        Dot(rt::Span),
    }

    impl LoopsItem2<'_> {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::Loops(node) => node.span,
                Self::Dot(span) => *span,
            }
        }
    }

    /// `Many   ::= 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p' | 'A' | '<=' Many`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub enum Many {
        /// `'a'`
        A(rt::Span),
        /// `'b'`
        B(rt::Span),
        /// `'c'`
        C(rt::Span),
        /// `'d'`
        D(rt::Span),
        /// `'e'`
        E(rt::Span),
        /// `'f'`
        F(rt::Span),
        /// `'g'`
        G(rt::Span),
        /// `'h'`
        H(rt::Span),
        /// `'i'`
        I(rt::Span),
        /// `'j'`
        J(rt::Span),
        /// `'k'`
        K(rt::Span),
        /// `'l'`
        L(rt::Span),
        /// `'m'`
        M(rt::Span),
        /// `'n'`
        N(rt::Span),
        /// `'o'`
        O(rt::Span),
        /// `'p'`
        P(rt::Span),
        /// `'A'`
        A2(rt::Span),
        /// `'<=' Many`
        LessEqual(ManyLessEqual),
    }

    impl Many {
        /// The bytes that it was read from.
        pub fn span(&self) -> rt::Span {
            match self {
                Self::A(span) => *span,
                Self::B(span) => *span,
                Self::C(span) => *span,
                Self::D(span) => *span,
                Self::E(span) => *span,
                Self::F(span) => *span,
                Self::G(span) => *span,
                Self::H(span) => *span,
                Self::I(span) => *span,
                Self::J(span) => *span,
                Self::K(span) => *span,
                Self::L(span) => *span,
                Self::M(span) => *span,
                Self::N(span) => *span,
                Self::O(span) => *span,
                Self::P(span) => *span,
                Self::A2(span) => *span,
                Self::LessEqual(node) => node.span,
            }
        }
    }

    /// `'<=' Many`
    #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
    pub struct ManyLessEqual {
        /// `Many`
        pub many: Box<Many>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule, which builds its node from the events of the engine.
#[allow(dead_code, unused_imports)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _, nom};

    use super::ast;

    /// What descent alone gets wrong, and names that Rust does not allow.
    ///
    /// `self   ::= 'a' Give | 'b' Prefix | 'c' Mutual | 'd' Minus | 'e' List | 'f' Word | 'g' Vec | 'h' Twice | 'i' Loops | 'j' Many`
    pub fn self_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfNode<'a>> {
        let mut parser = rt::choice((
            self_a.map(ast::SelfNode::A),
            self_b.map(ast::SelfNode::B),
            self_c.map(ast::SelfNode::C),
            self_d.map(ast::SelfNode::D),
            self_e.map(ast::SelfNode::E),
            self_f.map(ast::SelfNode::F),
            self_g.map(ast::SelfNode::G),
            self_h.map(ast::SelfNode::H),
            self_i.map(ast::SelfNode::I),
            self_j.map(ast::SelfNode::J),
        ));
        parser.parse(input)
    }

    /// `'a' Give`
    fn self_a<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfA<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'a'"), give),
            |(_, give), span| ast::SelfA { give, span },
        );
        parser.parse(input)
    }

    /// `'b' Prefix`
    fn self_b<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfB<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'b'"), prefix),
            |(_, prefix), span| ast::SelfB { prefix, span },
        );
        parser.parse(input)
    }

    /// `'c' Mutual`
    fn self_c<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfC<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'c'"), mutual),
            |(_, mutual), span| ast::SelfC { mutual, span },
        );
        parser.parse(input)
    }

    /// `'d' Minus`
    fn self_d<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfD<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'d'"), minus),
            |(_, minus), span| ast::SelfD { minus, span },
        );
        parser.parse(input)
    }

    /// `'e' List`
    fn self_e<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfE<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'e'"), list),
            |(_, list), span| ast::SelfE { list, span },
        );
        parser.parse(input)
    }

    /// `'f' Word`
    fn self_f<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfF<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'f'"), word),
            |(_, word), span| ast::SelfF { word, span },
        );
        parser.parse(input)
    }

    /// `'g' Vec`
    fn self_g<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfG<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'g'"), vec),
            |(_, vec), span| ast::SelfG { vec, span },
        );
        parser.parse(input)
    }

    /// `'h' Twice`
    fn self_h<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfH> {
        let mut parser = rt::node(
            (rt::fixed("'h'"), twice),
            |(_, twice), span| ast::SelfH { twice, span },
        );
        parser.parse(input)
    }

    /// `'i' Loops`
    fn self_i<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfI<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'i'"), loops),
            |(_, loops), span| ast::SelfI { loops, span },
        );
        parser.parse(input)
    }

    /// `'j' Many`
    fn self_j<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfJ> {
        let mut parser = rt::node(
            (rt::fixed("'j'"), many),
            |(_, many), span| ast::SelfJ { many, span },
        );
        parser.parse(input)
    }

    /// `Give   ::= type* type fn`
    pub fn give<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Give<'a>> {
        let mut parser = rt::node(
            (rt::repeat(0, None, type_), type_, fn_),
            |(types, type_, fn_), span| ast::Give {
                types,
                type_,
                fn_,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Prefix ::= (Short | Long) '.'`
    pub fn prefix<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Prefix<'a>> {
        let mut parser = rt::node(
            (prefix_item, rt::fixed("'.'")),
            |(item, _), span| ast::Prefix { item, span },
        );
        parser.parse(input)
    }

    /// `Short | Long`
    fn prefix_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::PrefixItem<'a>> {
        let mut parser = rt::choice((
            rt::fixed("Short").map(ast::PrefixItem::Short),
            long.map(ast::PrefixItem::Long),
        ));
        parser.parse(input)
    }

    /// `Short  ::= 'x'`
    pub fn short<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `Long   ::= 'x' type`
    pub fn long<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `Mutual ::= Other '+' | type`
    pub fn mutual<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Mutual<'a>> {
        let mut parser = rt::nested(
            rt::choice((mutual_other.map(ast::Mutual::Other), type_.map(ast::Mutual::Type))),
        );
        parser.parse(input)
    }

    /// `Other '+'`
    fn mutual_other<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::MutualOther<'a>> {
        let mut parser = rt::node(
            (other.map(Box::new), rt::fixed("'+'")),
            |(other, _), span| ast::MutualOther { other, span },
        );
        parser.parse(input)
    }

    /// `Other  ::= Space Mutual '!' | Mutual '?'`
    pub fn other<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Other<'a>> {
        let mut parser = rt::nested(
            rt::choice((
                other_mutual_bang.map(ast::Other::MutualBang),
                other_mutual_question.map(ast::Other::MutualQuestion),
            )),
        );
        parser.parse(input)
    }

    /// `Space Mutual '!'`
    fn other_mutual_bang<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::OtherMutualBang<'a>> {
        let mut parser = rt::node(
            (rt::fixed("Space"), mutual.map(Box::new), rt::fixed("'!'")),
            |(_, mutual, _), span| ast::OtherMutualBang {
                mutual,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Mutual '?'`
    fn other_mutual_question<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::OtherMutualQuestion<'a>> {
        let mut parser = rt::node(
            (mutual.map(Box::new), rt::fixed("'?'")),
            |(mutual, _), span| ast::OtherMutualQuestion {
                mutual,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Minus  ::= Minus '-' Minus | type`
    pub fn minus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Minus<'a>> {
        let mut parser = rt::nested(
            rt::choice((minus_minus.map(ast::Minus::Minus), type_.map(ast::Minus::Type))),
        );
        parser.parse(input)
    }

    /// `Minus '-' Minus`
    fn minus_minus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::MinusMinus<'a>> {
        let mut parser = rt::node(
            (minus.map(Box::new), rt::fixed("'-'"), minus.map(Box::new)),
            |(minus, _, minus_2), span| ast::MinusMinus {
                minus,
                minus_2,
                span,
            },
        );
        parser.parse(input)
    }

    /// `List   ::= type (',' List?)?`
    pub fn list<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::List<'a>> {
        let mut parser = rt::node(
            (rt::separated(type_, rt::fixed("','")), rt::optional(rt::fixed("','"))),
            |(types, comma), span| ast::List { types, comma, span },
        );
        parser.parse(input)
    }

    /// `Word   ::= (type+ - ('if' | Mutual)) ';'`
    pub fn word<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Word<'a>> {
        let mut parser = rt::node(
            (rt::repeat(1, None, type_), rt::fixed("';'")),
            |(types, _), span| ast::Word { types, span },
        );
        parser.parse(input)
    }

    /// `Vec    ::= Option{2,3} (input | Input) span? "'" '"' #xA`
    pub fn vec<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Vec2<'a>> {
        let mut parser = rt::node(
            (
                rt::repeat(2, Some(3), option),
                vec_item,
                rt::optional(span),
                rt::fixed("\"'\""),
                rt::fixed("'\"'"),
                rt::fixed("#xA"),
            ),
            |(options, item, span_2, _, _, _), span| ast::Vec2 {
                options,
                item,
                span_2,
                span,
            },
        );
        parser.parse(input)
    }

    /// `input | Input`
    fn vec_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::VecItem<'a>> {
        let mut parser = rt::choice((
            input_2.map(ast::VecItem::Input),
            input_3.map(ast::VecItem::Input2),
        ));
        parser.parse(input)
    }

    /// `Option ::= '[' Option? ']'`
    pub fn option<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Option2> {
        let mut parser = rt::nested(
            rt::node(
                (rt::fixed("'['"), rt::optional(option.map(Box::new)), rt::fixed("']'")),
                |(_, option, _), span| ast::Option2 { option, span },
            ),
        );
        parser.parse(input)
    }

    /// `input  ::= %i'in' type`
    pub fn input_2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// As in ```` Input  ::= 'IN' '```' fn ````
    pub fn input_3<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Input<'a>> {
        let mut parser = rt::node(
            (rt::fixed("'IN'"), rt::fixed("'```'"), fn_),
            |(_, _, fn_), span| ast::Input { fn_, span },
        );
        parser.parse(input)
    }

    /// `span   ::= [^#x0-#xFF] | [http://example.org/elsewhere]`
    pub fn span<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `Twice  ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''`
    pub fn twice<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Twice> {
        let mut parser = rt::nested(
            rt::choice((
                twice_paren.map(ast::Twice::Paren),
                twice_paren2.map(ast::Twice::Paren2),
                rt::fixed("''").map(ast::Twice::Empty),
            )),
        );
        parser.parse(input)
    }

    /// `'(' Twice ')' 'a'`
    fn twice_paren<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::TwiceParen> {
        let mut parser = rt::node(
            (rt::fixed("'('"), twice.map(Box::new), rt::fixed("')'"), rt::fixed("'a'")),
            |(_, twice, _, _), span| ast::TwiceParen { twice, span },
        );
        parser.parse(input)
    }

    /// `'(' Twice ')' 'b'`
    fn twice_paren2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::TwiceParen2> {
        let mut parser = rt::node(
            (rt::fixed("'('"), twice.map(Box::new), rt::fixed("')'"), rt::fixed("'b'")),
            |(_, twice, _, _), span| ast::TwiceParen2 { twice, span },
        );
        parser.parse(input)
    }

    /// `Loops  ::= (type? | fn)* (Loops | '.')`
    pub fn loops<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Loops<'a>> {
        let mut parser = rt::nested(
            rt::node(
                (rt::repeat(0, None, loops_item), loops_item_2),
                |(items, item), span| ast::Loops { items, item, span },
            ),
        );
        parser.parse(input)
    }

    /// `type? | fn`
    fn loops_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::LoopsItem<'a>> {
        let mut parser = rt::choice((
            loops_item_type.map(ast::LoopsItem::Type),
            fn_.map(ast::LoopsItem::Fn),
        ));
        parser.parse(input)
    }

    /// `type?`
    fn loops_item_type<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::LoopsItemType<'a>> {
        let mut parser = rt::node(
            rt::optional(type_),
            |type_, span| ast::LoopsItemType { type_, span },
        );
        parser.parse(input)
    }

    /// `Loops | '.'`
    fn loops_item_2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::LoopsItem2<'a>> {
        let mut parser = rt::choice((
            loops.map(Box::new).map(ast::LoopsItem2::Loops),
            rt::fixed("'.'").map(ast::LoopsItem2::Dot),
        ));
        parser.parse(input)
    }

    /// `Many   ::= 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p' | 'A' | '<=' Many`
    pub fn many<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Many> {
        let mut parser = rt::nested(
            rt::choice(
                rt::Wide(
                    (
                        rt::fixed("'a'").map(ast::Many::A),
                        rt::fixed("'b'").map(ast::Many::B),
                        rt::fixed("'c'").map(ast::Many::C),
                        rt::fixed("'d'").map(ast::Many::D),
                        rt::fixed("'e'").map(ast::Many::E),
                        rt::fixed("'f'").map(ast::Many::F),
                        rt::fixed("'g'").map(ast::Many::G),
                        rt::fixed("'h'").map(ast::Many::H),
                        rt::fixed("'i'").map(ast::Many::I),
                        rt::fixed("'j'").map(ast::Many::J),
                        rt::fixed("'k'").map(ast::Many::K),
                        rt::fixed("'l'").map(ast::Many::L),
                        rt::fixed("'m'").map(ast::Many::M),
                        rt::fixed("'n'").map(ast::Many::N),
                        rt::fixed("'o'").map(ast::Many::O),
                        rt::fixed("'p'").map(ast::Many::P),
                    ),
                    (
                        rt::fixed("'A'").map(ast::Many::A2),
                        many_less_equal.map(ast::Many::LessEqual),
                    ),
                ),
            ),
        );
        parser.parse(input)
    }

    /// `'<=' Many`
    fn many_less_equal<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ManyLessEqual> {
        let mut parser = rt::node(
            (rt::fixed("'<='"), many.map(Box::new)),
            |(_, many), span| ast::ManyLessEqual { many, span },
        );
        parser.parse(input)
    }

    /// `type   ::= [a-z]`
    pub fn type_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `fn     ::= [0-9]+ ('.' [0-9]+)? | '0' [x0-9]`
    pub fn fn_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text.parse(input)
    }

    /// `Space  ::= ' '*`
    pub fn space<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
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
        /// Is called for each [`ast::SelfNode`].
        fn visit_self_node(&mut self, node: &'a ast::SelfNode<'a>) {
            walk_self_node(self, node);
        }
        /// Is called for each [`ast::SelfA`].
        fn visit_self_a(&mut self, node: &'a ast::SelfA<'a>) {
            walk_self_a(self, node);
        }
        /// Is called for each [`ast::SelfB`].
        fn visit_self_b(&mut self, node: &'a ast::SelfB<'a>) {
            walk_self_b(self, node);
        }
        /// Is called for each [`ast::SelfC`].
        fn visit_self_c(&mut self, node: &'a ast::SelfC<'a>) {
            walk_self_c(self, node);
        }
        /// Is called for each [`ast::SelfD`].
        fn visit_self_d(&mut self, node: &'a ast::SelfD<'a>) {
            walk_self_d(self, node);
        }
        /// Is called for each [`ast::SelfE`].
        fn visit_self_e(&mut self, node: &'a ast::SelfE<'a>) {
            walk_self_e(self, node);
        }
        /// Is called for each [`ast::SelfF`].
        fn visit_self_f(&mut self, node: &'a ast::SelfF<'a>) {
            walk_self_f(self, node);
        }
        /// Is called for each [`ast::SelfG`].
        fn visit_self_g(&mut self, node: &'a ast::SelfG<'a>) {
            walk_self_g(self, node);
        }
        /// Is called for each [`ast::SelfH`].
        fn visit_self_h(&mut self, node: &'a ast::SelfH) {
            walk_self_h(self, node);
        }
        /// Is called for each [`ast::SelfI`].
        fn visit_self_i(&mut self, node: &'a ast::SelfI<'a>) {
            walk_self_i(self, node);
        }
        /// Is called for each [`ast::SelfJ`].
        fn visit_self_j(&mut self, node: &'a ast::SelfJ) {
            walk_self_j(self, node);
        }
        /// Is called for each [`ast::Give`].
        fn visit_give(&mut self, node: &'a ast::Give<'a>) {
            walk_give(self, node);
        }
        /// Is called for each [`ast::Prefix`].
        fn visit_prefix(&mut self, node: &'a ast::Prefix<'a>) {
            walk_prefix(self, node);
        }
        /// Is called for each [`ast::PrefixItem`].
        fn visit_prefix_item(&mut self, node: &'a ast::PrefixItem<'a>) {
            walk_prefix_item(self, node);
        }
        /// Is called for each [`ast::Mutual`].
        fn visit_mutual(&mut self, node: &'a ast::Mutual<'a>) {
            walk_mutual(self, node);
        }
        /// Is called for each [`ast::MutualOther`].
        fn visit_mutual_other(&mut self, node: &'a ast::MutualOther<'a>) {
            walk_mutual_other(self, node);
        }
        /// Is called for each [`ast::Other`].
        fn visit_other(&mut self, node: &'a ast::Other<'a>) {
            walk_other(self, node);
        }
        /// Is called for each [`ast::OtherMutualBang`].
        fn visit_other_mutual_bang(&mut self, node: &'a ast::OtherMutualBang<'a>) {
            walk_other_mutual_bang(self, node);
        }
        /// Is called for each [`ast::OtherMutualQuestion`].
        fn visit_other_mutual_question(&mut self, node: &'a ast::OtherMutualQuestion<'a>) {
            walk_other_mutual_question(self, node);
        }
        /// Is called for each [`ast::Minus`].
        fn visit_minus(&mut self, node: &'a ast::Minus<'a>) {
            walk_minus(self, node);
        }
        /// Is called for each [`ast::MinusMinus`].
        fn visit_minus_minus(&mut self, node: &'a ast::MinusMinus<'a>) {
            walk_minus_minus(self, node);
        }
        /// Is called for each [`ast::List`].
        fn visit_list(&mut self, node: &'a ast::List<'a>) {
            walk_list(self, node);
        }
        /// Is called for each [`ast::Word`].
        fn visit_word(&mut self, node: &'a ast::Word<'a>) {
            walk_word(self, node);
        }
        /// Is called for each [`ast::Vec2`].
        fn visit_vec2(&mut self, node: &'a ast::Vec2<'a>) {
            walk_vec2(self, node);
        }
        /// Is called for each [`ast::VecItem`].
        fn visit_vec_item(&mut self, node: &'a ast::VecItem<'a>) {
            walk_vec_item(self, node);
        }
        /// Is called for each [`ast::Option2`].
        fn visit_option2(&mut self, node: &'a ast::Option2) {
            walk_option2(self, node);
        }
        /// Is called for each [`ast::Input`].
        fn visit_input(&mut self, node: &'a ast::Input<'a>) {
            walk_input(self, node);
        }
        /// Is called for each [`ast::Twice`].
        fn visit_twice(&mut self, node: &'a ast::Twice) {
            walk_twice(self, node);
        }
        /// Is called for each [`ast::TwiceParen`].
        fn visit_twice_paren(&mut self, node: &'a ast::TwiceParen) {
            walk_twice_paren(self, node);
        }
        /// Is called for each [`ast::TwiceParen2`].
        fn visit_twice_paren2(&mut self, node: &'a ast::TwiceParen2) {
            walk_twice_paren2(self, node);
        }
        /// Is called for each [`ast::Loops`].
        fn visit_loops(&mut self, node: &'a ast::Loops<'a>) {
            walk_loops(self, node);
        }
        /// Is called for each [`ast::LoopsItem`].
        fn visit_loops_item(&mut self, node: &'a ast::LoopsItem<'a>) {
            walk_loops_item(self, node);
        }
        /// Is called for each [`ast::LoopsItemType`].
        fn visit_loops_item_type(&mut self, node: &'a ast::LoopsItemType<'a>) {
            walk_loops_item_type(self, node);
        }
        /// Is called for each [`ast::LoopsItem2`].
        fn visit_loops_item2(&mut self, node: &'a ast::LoopsItem2<'a>) {
            walk_loops_item2(self, node);
        }
        /// Is called for each [`ast::Many`].
        fn visit_many(&mut self, node: &'a ast::Many) {
            walk_many(self, node);
        }
        /// Is called for each [`ast::ManyLessEqual`].
        fn visit_many_less_equal(&mut self, node: &'a ast::ManyLessEqual) {
            walk_many_less_equal(self, node);
        }
    }

    /// Visits the parts of an [`ast::SelfNode`].
    pub fn walk_self_node<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfNode<'a>,
    ) {
        visitor.enter("self", node.span());
        match node {
            ast::SelfNode::A(node) => {
                visitor.visit_self_a(node);
            }
            ast::SelfNode::B(node) => {
                visitor.visit_self_b(node);
            }
            ast::SelfNode::C(node) => {
                visitor.visit_self_c(node);
            }
            ast::SelfNode::D(node) => {
                visitor.visit_self_d(node);
            }
            ast::SelfNode::E(node) => {
                visitor.visit_self_e(node);
            }
            ast::SelfNode::F(node) => {
                visitor.visit_self_f(node);
            }
            ast::SelfNode::G(node) => {
                visitor.visit_self_g(node);
            }
            ast::SelfNode::H(node) => {
                visitor.visit_self_h(node);
            }
            ast::SelfNode::I(node) => {
                visitor.visit_self_i(node);
            }
            ast::SelfNode::J(node) => {
                visitor.visit_self_j(node);
            }
        }
    }

    /// Visits the parts of an [`ast::SelfA`].
    pub fn walk_self_a<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfA<'a>,
    ) {
        visitor.visit_give(&node.give);
    }

    /// Visits the parts of an [`ast::SelfB`].
    pub fn walk_self_b<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfB<'a>,
    ) {
        visitor.visit_prefix(&node.prefix);
    }

    /// Visits the parts of an [`ast::SelfC`].
    pub fn walk_self_c<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfC<'a>,
    ) {
        visitor.visit_mutual(&node.mutual);
    }

    /// Visits the parts of an [`ast::SelfD`].
    pub fn walk_self_d<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfD<'a>,
    ) {
        visitor.visit_minus(&node.minus);
    }

    /// Visits the parts of an [`ast::SelfE`].
    pub fn walk_self_e<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfE<'a>,
    ) {
        visitor.visit_list(&node.list);
    }

    /// Visits the parts of an [`ast::SelfF`].
    pub fn walk_self_f<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfF<'a>,
    ) {
        visitor.visit_word(&node.word);
    }

    /// Visits the parts of an [`ast::SelfG`].
    pub fn walk_self_g<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfG<'a>,
    ) {
        visitor.visit_vec2(&node.vec);
    }

    /// Visits the parts of an [`ast::SelfH`].
    pub fn walk_self_h<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::SelfH) {
        visitor.visit_twice(&node.twice);
    }

    /// Visits the parts of an [`ast::SelfI`].
    pub fn walk_self_i<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::SelfI<'a>,
    ) {
        visitor.visit_loops(&node.loops);
    }

    /// Visits the parts of an [`ast::SelfJ`].
    pub fn walk_self_j<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::SelfJ) {
        visitor.visit_many(&node.many);
    }

    /// Visits the parts of an [`ast::Give`].
    pub fn walk_give<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Give<'a>) {
        visitor.enter("Give", node.span);
        for item in &node.types {
            visitor.text(item);
        }
        visitor.text(&node.type_);
        visitor.text(&node.fn_);
    }

    /// Visits the parts of an [`ast::Prefix`].
    pub fn walk_prefix<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Prefix<'a>,
    ) {
        visitor.enter("Prefix", node.span);
        visitor.visit_prefix_item(&node.item);
    }

    /// Visits the parts of an [`ast::PrefixItem`].
    pub fn walk_prefix_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::PrefixItem<'a>,
    ) {
        if let ast::PrefixItem::Long(node) = node {
            visitor.text(node);
        }
    }

    /// Visits the parts of an [`ast::Mutual`].
    pub fn walk_mutual<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::Mutual<'a>,
    ) {
        visitor.enter("Mutual", node.span());
        match node {
            ast::Mutual::Other(node) => {
                visitor.visit_mutual_other(node);
            }
            ast::Mutual::Type(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::MutualOther`].
    pub fn walk_mutual_other<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::MutualOther<'a>,
    ) {
        visitor.visit_other(&node.other);
    }

    /// Visits the parts of an [`ast::Other`].
    pub fn walk_other<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Other<'a>) {
        visitor.enter("Other", node.span());
        match node {
            ast::Other::MutualBang(node) => {
                visitor.visit_other_mutual_bang(node);
            }
            ast::Other::MutualQuestion(node) => {
                visitor.visit_other_mutual_question(node);
            }
        }
    }

    /// Visits the parts of an [`ast::OtherMutualBang`].
    pub fn walk_other_mutual_bang<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::OtherMutualBang<'a>,
    ) {
        visitor.visit_mutual(&node.mutual);
    }

    /// Visits the parts of an [`ast::OtherMutualQuestion`].
    pub fn walk_other_mutual_question<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::OtherMutualQuestion<'a>,
    ) {
        visitor.visit_mutual(&node.mutual);
    }

    /// Visits the parts of an [`ast::Minus`].
    pub fn walk_minus<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Minus<'a>) {
        visitor.enter("Minus", node.span());
        match node {
            ast::Minus::Minus(node) => {
                visitor.visit_minus_minus(node);
            }
            ast::Minus::Type(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::MinusMinus`].
    pub fn walk_minus_minus<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::MinusMinus<'a>,
    ) {
        visitor.visit_minus(&node.minus);
        visitor.visit_minus(&node.minus_2);
    }

    /// Visits the parts of an [`ast::List`].
    pub fn walk_list<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::List<'a>) {
        visitor.enter("List", node.span);
        for item in &node.types {
            visitor.text(item);
        }
    }

    /// Visits the parts of an [`ast::Word`].
    pub fn walk_word<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Word<'a>) {
        visitor.enter("Word", node.span);
        for item in &node.types {
            visitor.text(item);
        }
    }

    /// Visits the parts of an [`ast::Vec2`].
    pub fn walk_vec2<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Vec2<'a>) {
        visitor.enter("Vec", node.span);
        for item in &node.options {
            visitor.visit_option2(item);
        }
        visitor.visit_vec_item(&node.item);
        if let Some(item) = &node.span_2 {
            visitor.text(item);
        }
    }

    /// Visits the parts of an [`ast::VecItem`].
    pub fn walk_vec_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::VecItem<'a>,
    ) {
        match node {
            ast::VecItem::Input(node) => {
                visitor.text(node);
            }
            ast::VecItem::Input2(node) => {
                visitor.visit_input(node);
            }
        }
    }

    /// Visits the parts of an [`ast::Option2`].
    pub fn walk_option2<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Option2) {
        visitor.enter("Option", node.span);
        if let Some(item) = &node.option {
            visitor.visit_option2(item);
        }
    }

    /// Visits the parts of an [`ast::Input`].
    pub fn walk_input<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Input<'a>) {
        visitor.enter("Input", node.span);
        visitor.text(&node.fn_);
    }

    /// Visits the parts of an [`ast::Twice`].
    pub fn walk_twice<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Twice) {
        visitor.enter("Twice", node.span());
        match node {
            ast::Twice::Paren(node) => {
                visitor.visit_twice_paren(node);
            }
            ast::Twice::Paren2(node) => {
                visitor.visit_twice_paren2(node);
            }
            _ => {}
        }
    }

    /// Visits the parts of an [`ast::TwiceParen`].
    pub fn walk_twice_paren<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::TwiceParen,
    ) {
        visitor.visit_twice(&node.twice);
    }

    /// Visits the parts of an [`ast::TwiceParen2`].
    pub fn walk_twice_paren2<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::TwiceParen2,
    ) {
        visitor.visit_twice(&node.twice);
    }

    /// Visits the parts of an [`ast::Loops`].
    pub fn walk_loops<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Loops<'a>) {
        visitor.enter("Loops", node.span);
        for item in &node.items {
            visitor.visit_loops_item(item);
        }
        visitor.visit_loops_item2(&node.item);
    }

    /// Visits the parts of an [`ast::LoopsItem`].
    pub fn walk_loops_item<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::LoopsItem<'a>,
    ) {
        match node {
            ast::LoopsItem::Type(node) => {
                visitor.visit_loops_item_type(node);
            }
            ast::LoopsItem::Fn(node) => {
                visitor.text(node);
            }
        }
    }

    /// Visits the parts of an [`ast::LoopsItemType`].
    pub fn walk_loops_item_type<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::LoopsItemType<'a>,
    ) {
        if let Some(item) = &node.type_ {
            visitor.text(item);
        }
    }

    /// Visits the parts of an [`ast::LoopsItem2`].
    pub fn walk_loops_item2<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::LoopsItem2<'a>,
    ) {
        if let ast::LoopsItem2::Loops(node) = node {
            visitor.visit_loops(node);
        }
    }

    /// Visits the parts of an [`ast::Many`].
    pub fn walk_many<'a, V: Visit<'a> + ?Sized>(visitor: &mut V, node: &'a ast::Many) {
        visitor.enter("Many", node.span());
        if let ast::Many::LessEqual(node) = node {
            visitor.visit_many_less_equal(node);
        }
    }

    /// Visits the parts of an [`ast::ManyLessEqual`].
    pub fn walk_many_less_equal<'a, V: Visit<'a> + ?Sized>(
        visitor: &mut V,
        node: &'a ast::ManyLessEqual,
    ) {
        visitor.visit_many(&node.many);
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::new(
    FILES,
    || {
        parsling::grammar::Options::default()
            .with_notation(parsling::grammar::Notation::Ebnf)
    },
    &[0],
    4210034162,
);

/// The files of the grammar, for the engine.
const FILES: &[(&str, &str)] = &[
    ("tricky.ebnf", r#"/* What descent alone gets wrong, and names that Rust does not allow. */
self   ::= 'a' Give | 'b' Prefix | 'c' Mutual | 'd' Minus | 'e' List | 'f' Word | 'g' Vec | 'h' Twice | 'i' Loops | 'j' Many
Give   ::= type* type fn
Prefix ::= (Short | Long) '.'
Short  ::= 'x'
Long   ::= 'x' type
Mutual ::= Other '+' | type
Other  ::= Space Mutual '!' | Mutual '?'
Minus  ::= Minus '-' Minus | type
List   ::= type (',' List?)?
Word   ::= (type+ - ('if' | Mutual)) ';'
Vec    ::= Option{2,3} (input | Input) span? "'" '"' #xA
Option ::= '[' Option? ']'
input  ::= %i'in' type
Input  ::= 'IN' '```' fn
span   ::= [^#x0-#xFF] | [http://example.org/elsewhere]
Twice  ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''
Loops  ::= (type? | fn)* (Loops | '.')
Many   ::= 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p' | 'A' | '<=' Many
type   ::= [a-z]
fn     ::= [0-9]+ ('.' [0-9]+)? | '0' [x0-9]
Space  ::= ' '*
"#),
];
