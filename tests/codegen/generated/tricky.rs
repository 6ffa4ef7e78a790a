// Generated from tricky.ebnf by `parsling grammar codegen`. Do not edit.

/// Parses a whole text.
///
/// # Errors
///
/// If it does not match, or is past a limit. The error is a miette diagnostic.
#[allow(dead_code)]
pub fn parse(text: &str) -> Result<ast::SelfNode<'_>, parsling::runtime::Error> {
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
) -> Result<ast::SelfNode<'_>, parsling::runtime::Error> {
    GRAMMAR.parse(text, limits, parser::self_)
}

/// The typed tree. Literals and white space are left out, unless they tell alternatives apart.
#[allow(dead_code, clippy::enum_variant_names, clippy::large_enum_variant, clippy::type_complexity)]
#[allow(clippy::upper_case_acronyms)]
pub mod ast {
    use parsling::runtime as rt;

    /// `self   ::= 'a' Give | 'b' Prefix | 'c' Mutual | 'd' Minus | 'e' List | 'f' Word | 'g' Vec | 'h' Twice | 'i' Loops | 'j' Many`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfA<'a> {
        /// `Give`
        pub give: Give<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'b' Prefix`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfB<'a> {
        /// `Prefix`
        pub prefix: Prefix<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'c' Mutual`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfC<'a> {
        /// `Mutual`
        pub mutual: Mutual<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'d' Minus`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfD<'a> {
        /// `Minus`
        pub minus: Minus<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'e' List`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfE<'a> {
        /// `List`
        pub list: List<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'f' Word`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfF<'a> {
        /// `Word`
        pub word: Word<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'g' Vec`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfG<'a> {
        /// `Vec`
        pub vec: Vec2<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'h' Twice`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfH {
        /// `Twice`
        pub twice: Twice,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'i' Loops`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfI<'a> {
        /// `Loops`
        pub loops: Loops<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'j' Many`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct SelfJ {
        /// `Many`
        pub many: Many,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Give   ::= type* type fn`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Prefix<'a> {
        /// `Short | Long`
        pub item: PrefixItem<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Short | Long`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct MutualOther<'a> {
        /// `Other`
        pub other: Box<Other<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Other  ::= Space Mutual '!' | Mutual '?'`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct OtherMutualBang<'a> {
        /// `Mutual`
        pub mutual: Box<Mutual<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Mutual '?'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct OtherMutualQuestion<'a> {
        /// `Mutual`
        pub mutual: Box<Mutual<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Minus  ::= Minus '-' Minus | type`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct MinusMinus<'a> {
        /// `Minus`
        pub minus: Box<Minus<'a>>,
        /// `Minus`
        pub minus_2: Box<Minus<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `List   ::= type (',' List?)?`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct List<'a> {
        /// `type (',' type)*`
        pub types: Vec<rt::Text<'a>>,
        /// `','?`
        pub comma: Option<rt::Span>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Word   ::= (type+ - ('if' | Mutual)) ';'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Word<'a> {
        /// `type+ - ('if' | Mutual)`
        pub types: Vec<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Vec    ::= Option{2,3} (input | Input) span? "'" '"' #xA`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Option2 {
        /// `Option?`
        pub option: Option<Box<Option2>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// As in ```` Input  ::= 'IN' '```' fn ````
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Input<'a> {
        /// `fn`
        pub fn_: rt::Text<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Twice  ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct TwiceParen {
        /// `Twice`
        pub twice: Box<Twice>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `'(' Twice ')' 'b'`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct TwiceParen2 {
        /// `Twice`
        pub twice: Box<Twice>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Loops  ::= (type? | fn)* (Loops | '.')`
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Loops<'a> {
        /// `(type? | fn)*`
        pub items: Vec<LoopsItem<'a>>,
        /// `Loops | '.'`
        pub item: LoopsItem2<'a>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `type? | fn`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct LoopsItemType<'a> {
        /// `type?`
        pub type_: Option<rt::Text<'a>>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }

    /// `Loops | '.'`
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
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
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct ManyLessEqual {
        /// `Many`
        pub many: Box<Many>,
        /// The bytes that it was read from.
        pub span: rt::Span,
    }
}

/// A nom combinator for each rule.
#[allow(dead_code, clippy::manual_is_ascii_check)]
pub mod parser {
    use parsling::runtime::{self as rt, Input, Parsed, Parser as _};

    use super::ast;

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
            (rt::literal("a"), give),
            |(_, give), span| ast::SelfA { give, span },
        );
        parser.parse(input)
    }

    /// `'b' Prefix`
    fn self_b<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfB<'a>> {
        let mut parser = rt::node(
            (rt::literal("b"), prefix),
            |(_, prefix), span| ast::SelfB { prefix, span },
        );
        parser.parse(input)
    }

    /// `'c' Mutual`
    fn self_c<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfC<'a>> {
        let mut parser = rt::node(
            (rt::literal("c"), mutual),
            |(_, mutual), span| ast::SelfC { mutual, span },
        );
        parser.parse(input)
    }

    /// `'d' Minus`
    fn self_d<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfD<'a>> {
        let mut parser = rt::node(
            (rt::literal("d"), minus),
            |(_, minus), span| ast::SelfD { minus, span },
        );
        parser.parse(input)
    }

    /// `'e' List`
    fn self_e<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfE<'a>> {
        let mut parser = rt::node(
            (rt::literal("e"), list),
            |(_, list), span| ast::SelfE { list, span },
        );
        parser.parse(input)
    }

    /// `'f' Word`
    fn self_f<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfF<'a>> {
        let mut parser = rt::node(
            (rt::literal("f"), word),
            |(_, word), span| ast::SelfF { word, span },
        );
        parser.parse(input)
    }

    /// `'g' Vec`
    fn self_g<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfG<'a>> {
        let mut parser = rt::node(
            (rt::literal("g"), vec),
            |(_, vec), span| ast::SelfG { vec, span },
        );
        parser.parse(input)
    }

    /// `'h' Twice`
    fn self_h<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfH> {
        let mut parser = rt::node(
            (rt::literal("h"), twice),
            |(_, twice), span| ast::SelfH { twice, span },
        );
        parser.parse(input)
    }

    /// `'i' Loops`
    fn self_i<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfI<'a>> {
        let mut parser = rt::node(
            (rt::literal("i"), loops),
            |(_, loops), span| ast::SelfI { loops, span },
        );
        parser.parse(input)
    }

    /// `'j' Many`
    fn self_j<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::SelfJ> {
        let mut parser = rt::node(
            (rt::literal("j"), many),
            |(_, many), span| ast::SelfJ { many, span },
        );
        parser.parse(input)
    }

    /// `Give   ::= type* type fn`
    pub fn give<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Give<'a>> {
        let mut parser = rt::node(
            (rt::guess(rt::repeat(0, None, type_)), type_, fn_),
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
            (prefix_item, rt::literal(".")),
            |(item, _), span| ast::Prefix { item, span },
        );
        parser.parse(input)
    }

    /// `Short | Long`
    fn prefix_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::PrefixItem<'a>> {
        let mut parser = rt::guess(
            rt::choice((
                rt::span(short).map(ast::PrefixItem::Short),
                long.map(ast::PrefixItem::Long),
            )),
        );
        parser.parse(input)
    }

    /// `Short  ::= 'x'`
    pub fn short<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::literal("x")).parse(input)
    }

    /// `Long   ::= 'x' type`
    pub fn long<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text((rt::literal("x"), type_)).parse(input)
    }

    /// `Mutual ::= Other '+' | type`
    pub fn mutual<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Mutual<'a>> {
        let mut parser = rt::left_recursive(
            rt::guess(
                rt::choice((
                    mutual_other.map(ast::Mutual::Other),
                    type_.map(ast::Mutual::Type),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `Other '+'`
    fn mutual_other<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::MutualOther<'a>> {
        let mut parser = rt::node(
            (other.map(Box::new), rt::literal("+")),
            |(other, _), span| ast::MutualOther { other, span },
        );
        parser.parse(input)
    }

    /// `Other  ::= Space Mutual '!' | Mutual '?'`
    pub fn other<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Other<'a>> {
        let mut parser = rt::left_recursive(
            rt::guess(
                rt::choice((
                    other_mutual_bang.map(ast::Other::MutualBang),
                    other_mutual_question.map(ast::Other::MutualQuestion),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `Space Mutual '!'`
    fn other_mutual_bang<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::OtherMutualBang<'a>> {
        let mut parser = rt::node(
            (space, mutual.map(Box::new), rt::literal("!")),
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
            (mutual.map(Box::new), rt::literal("?")),
            |(mutual, _), span| ast::OtherMutualQuestion {
                mutual,
                span,
            },
        );
        parser.parse(input)
    }

    /// `Minus  ::= Minus '-' Minus | type`
    pub fn minus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Minus<'a>> {
        let mut parser = rt::left_recursive(
            rt::guess(
                rt::choice((minus_minus.map(ast::Minus::Minus), type_.map(ast::Minus::Type))),
            ),
        );
        parser.parse(input)
    }

    /// `Minus '-' Minus`
    fn minus_minus<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::MinusMinus<'a>> {
        let mut parser = rt::node(
            (minus.map(Box::new), rt::literal("-"), minus.map(Box::new)),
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
            (
                rt::guess(rt::separated(type_, rt::literal(","))),
                rt::optional(rt::literal(",")),
            ),
            |(types, comma), span| ast::List { types, comma, span },
        );
        parser.parse(input)
    }

    /// `Word   ::= (type+ - ('if' | Mutual)) ';'`
    pub fn word<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Word<'a>> {
        let mut parser = rt::node(
            (rt::except(rt::repeat(1, None, type_), "Word_excluded"), rt::literal(";")),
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
                rt::literal("'"),
                rt::literal("\""),
                rt::literal("\n"),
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
        let mut parser = rt::guess(
            rt::choice((input_2.map(ast::VecItem::Input), input_3.map(ast::VecItem::Input2))),
        );
        parser.parse(input)
    }

    /// `Option ::= '[' Option? ']'`
    pub fn option<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Option2> {
        let mut parser = rt::nested(
            rt::node(
                (rt::literal("["), rt::optional(option.map(Box::new)), rt::literal("]")),
                |(_, option, _), span| ast::Option2 { option, span },
            ),
        );
        parser.parse(input)
    }

    /// `input  ::= %i'in' type`
    pub fn input_2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text((rt::literal_no_case("in"), type_)).parse(input)
    }

    /// As in ```` Input  ::= 'IN' '```' fn ````
    pub fn input_3<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Input<'a>> {
        let mut parser = rt::node(
            (rt::literal("IN"), rt::literal("```"), fn_),
            |(_, _, fn_), span| ast::Input { fn_, span },
        );
        parser.parse(input)
    }

    /// `span_nothing ::= #xD800`
    pub fn span_nothing<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::class(|_| false)).parse(input)
    }

    /// `span   ::= [^#x0-#xFF] | [http://example.org/elsewhere]`
    pub fn span<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::class(|c| !matches!(c, '\0'..='\u{FF}'))).parse(input)
    }

    /// `Twice  ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''`
    pub fn twice<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Twice> {
        let mut parser = rt::nested(
            rt::guess(
                rt::choice((
                    twice_paren.map(ast::Twice::Paren),
                    twice_paren2.map(ast::Twice::Paren2),
                    rt::empty.map(ast::Twice::Empty),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `'(' Twice ')' 'a'`
    fn twice_paren<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::TwiceParen> {
        let mut parser = rt::node(
            (rt::literal("("), twice.map(Box::new), rt::literal(")"), rt::literal("a")),
            |(_, twice, _, _), span| ast::TwiceParen { twice, span },
        );
        parser.parse(input)
    }

    /// `'(' Twice ')' 'b'`
    fn twice_paren2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::TwiceParen2> {
        let mut parser = rt::node(
            (rt::literal("("), twice.map(Box::new), rt::literal(")"), rt::literal("b")),
            |(_, twice, _, _), span| ast::TwiceParen2 { twice, span },
        );
        parser.parse(input)
    }

    /// `Loops  ::= (type? | fn)* (Loops | '.')`
    pub fn loops<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Loops<'a>> {
        let mut parser = rt::left_recursive(
            rt::node(
                (rt::guess(rt::repeat(0, None, loops_item)), loops_item_2),
                |(items, item), span| ast::Loops { items, item, span },
            ),
        );
        parser.parse(input)
    }

    /// `type? | fn`
    fn loops_item<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::LoopsItem<'a>> {
        let mut parser = rt::guess(
            rt::choice((
                loops_item_type.map(ast::LoopsItem::Type),
                fn_.map(ast::LoopsItem::Fn),
            )),
        );
        parser.parse(input)
    }

    /// `type?`
    fn loops_item_type<'a, 's>(
        input: Input<'a, 's>,
    ) -> Parsed<'a, 's, ast::LoopsItemType<'a>> {
        let mut parser = rt::node(
            rt::guess(rt::optional(type_)),
            |type_, span| ast::LoopsItemType { type_, span },
        );
        parser.parse(input)
    }

    /// `Loops | '.'`
    fn loops_item_2<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::LoopsItem2<'a>> {
        let mut parser = rt::guess(
            rt::choice((
                loops.map(Box::new).map(ast::LoopsItem2::Loops),
                rt::literal(".").map(ast::LoopsItem2::Dot),
            )),
        );
        parser.parse(input)
    }

    /// `Many   ::= 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p' | 'A' | '<=' Many`
    pub fn many<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::Many> {
        let mut parser = rt::nested(
            rt::choice((
                rt::choice((
                    rt::literal("a").map(ast::Many::A),
                    rt::literal("b").map(ast::Many::B),
                    rt::literal("c").map(ast::Many::C),
                    rt::literal("d").map(ast::Many::D),
                    rt::literal("e").map(ast::Many::E),
                    rt::literal("f").map(ast::Many::F),
                    rt::literal("g").map(ast::Many::G),
                    rt::literal("h").map(ast::Many::H),
                    rt::literal("i").map(ast::Many::I),
                    rt::literal("j").map(ast::Many::J),
                    rt::literal("k").map(ast::Many::K),
                    rt::literal("l").map(ast::Many::L),
                    rt::literal("m").map(ast::Many::M),
                    rt::literal("n").map(ast::Many::N),
                    rt::literal("o").map(ast::Many::O),
                    rt::literal("p").map(ast::Many::P),
                )),
                rt::choice((
                    rt::literal("A").map(ast::Many::A2),
                    many_less_equal.map(ast::Many::LessEqual),
                )),
            )),
        );
        parser.parse(input)
    }

    /// `'<=' Many`
    fn many_less_equal<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, ast::ManyLessEqual> {
        let mut parser = rt::node(
            (rt::literal("<="), many.map(Box::new)),
            |(_, many), span| ast::ManyLessEqual { many, span },
        );
        parser.parse(input)
    }

    /// `type   ::= [a-z]`
    pub fn type_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::class(|c| matches!(c, 'a'..='z'))).parse(input)
    }

    /// `fn     ::= [0-9]+ ('.' [0-9]+)? | '0' [x0-9]`
    pub fn fn_<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        let mut parser = rt::text(
            rt::guess(
                rt::choice((
                    (
                        rt::guess(rt::run(1, |c| matches!(c, '0'..='9'))),
                        rt::guess(
                            rt::optional((
                                rt::literal("."),
                                rt::guess(rt::run(1, |c| matches!(c, '0'..='9'))),
                            )),
                        ),
                    )
                        .map(drop),
                    (rt::literal("0"), rt::class(|c| matches!(c, '0'..='9' | 'x')))
                        .map(drop),
                )),
            ),
        );
        parser.parse(input)
    }

    /// `Space  ::= ' '*`
    pub fn space<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, rt::Text<'a>> {
        rt::text(rt::run(0, |c| matches!(c, ' '))).parse(input)
    }
}

static GRAMMAR: parsling::runtime::Grammar = parsling::runtime::Grammar::of_characters(
    "self",
    &[
        "Short",
        "Long",
        "Word_excluded",
        "input",
        "span_nothing",
        "span",
        "type",
        "fn",
        "Space",
    ],
    EBNF,
);

/// The grammar as the combinators have it, for the engine.
const EBNF: &str = r#"
self ::= 'a' Give | 'b' Prefix | 'c' Mutual | 'd' Minus | 'e' List | 'f' Word | 'g' Vec | 'h' Twice | 'i' Loops | 'j' Many
Give ::= type* type fn
Prefix ::= (Short | Long) '.'
Short ::= 'x'
Long ::= 'x' type
Mutual ::= Other '+' | type
Other ::= Space Mutual '!' | Mutual '?'
Minus ::= Minus '-' Minus | type
List ::= type (',' type)* ','?
Word_excluded ::= 'if' | Mutual
Word ::= (type+ - Word_excluded) ';'
Vec ::= Option{2,3} (input | Input) span? "'" '"' #xA
Option ::= '[' Option? ']'
input ::= %i'in' type
Input ::= 'IN' '```' fn
span_nothing ::= #xD800
span ::= [^#x0-#xFF] | span_nothing
Twice ::= '(' Twice ')' 'a' | '(' Twice ')' 'b' | ''
Loops ::= (type? | fn)* (Loops | '.')
Many ::= ('a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p') | ('A' | '<=' Many)
type ::= [a-z]
fn ::= [0-9]+ ('.' [0-9]+)? | '0' [0-9x]
Space ::= ' '*
"#;
