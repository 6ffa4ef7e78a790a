//! The notations, and what sets their grammars apart once they are read.

/// The core rules of ABNF. None mentions another, so redefining one changes only that one.
pub(super) const CORE_RULES: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "%x0D.0A"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", "%x30-39 / %x41-46 / %x61-66"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*( [ %x0D.0A ] ( %x20 / %x09 ) )"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "%x20 / %x09"),
];

/// The notation that a grammar is written in. [`Notation::of`] detects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// The EBNF of W3C standards, `Name ::= a b | c`, with Parsling's extensions such as labels and `@` directives.
    Ebnf,
    /// The ABNF of RFC 5234 and RFC 7405: `name = a b / c`.
    Abnf,
    /// The whole text of an RFC, from which the ABNF rules are extracted.
    Rfc,
    /// The EBNF of ISO/IEC 14977: `name = a, b | c;`.
    Iso,
    /// The Wirth-style EBNF of language manuals, with `[ ]` for an option and `{ }` for a repetition.
    Wirth,
    /// BNF with angle brackets: `<name> ::= …`.
    Bnf,
    /// The GBNF of llama.cpp: `root ::= …`.
    Gbnf,
    /// An ANTLR 4 grammar: `grammar Name;`. The code in it is never run.
    Antlr,
}

impl Notation {
    pub(crate) const ALL: [Self; 8] = [
        Self::Ebnf,
        Self::Abnf,
        Self::Rfc,
        Self::Iso,
        Self::Wirth,
        Self::Bnf,
        Self::Gbnf,
        Self::Antlr,
    ];

    /// The lower-case name, such as `ebnf` or `antlr`, that selects the notation on the command line and in
    /// `@import`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ebnf => "ebnf",
            Self::Abnf => "abnf",
            Self::Rfc => "rfc",
            Self::Iso => "iso",
            Self::Wirth => "wirth",
            Self::Bnf => "bnf",
            Self::Gbnf => "gbnf",
            Self::Antlr => "antlr",
        }
    }

    /// The notation with this [name](Self::name), in any letter case, or `None` if there is none.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|notation| notation.name().eq_ignore_ascii_case(name))
    }

    /// Whether its rules are those of RFC 5234, alone or among prose.
    pub(crate) fn is_abnf(self) -> bool {
        matches!(self, Self::Abnf | Self::Rfc)
    }

    pub(crate) fn ignores_case_of_names(self) -> bool {
        self.is_abnf()
    }

    /// Whether it knows the core rules of RFC 5234, such as `DIGIT`.
    pub(crate) fn has_core_rules(self) -> bool {
        self.is_abnf()
    }

    /// Whether its grammars spell out their white space. A rule that is imported from one is then a token.
    pub(crate) fn is_about_characters(self) -> bool {
        self.is_abnf() || self == Self::Gbnf
    }

    /// Whether a backslash in a string starts an escape.
    pub(crate) fn has_escapes(self) -> bool {
        matches!(self, Self::Wirth | Self::Gbnf | Self::Antlr)
    }

    /// The name of the start rule, where that is not simply the first.
    pub(crate) fn start_rule(self) -> Option<&'static str> {
        (self == Self::Gbnf).then_some("root")
    }

    /// Normalises a rule name, so that all spellings of one name compare equal.
    pub(crate) fn key(self, name: &str) -> String {
        let name = name.replace(' ', "_");
        match self {
            _ if self.ignores_case_of_names() => name.to_ascii_lowercase(),
            // An EBNF file must be able to replace `<PL/I name>` and `<delete statement: searched>`.
            Self::Bnf => name
                .replace(":_", "_")
                .replace(['/', ':'], "_")
                .replace(['(', ')'], ""),
            _ => name,
        }
    }
}
