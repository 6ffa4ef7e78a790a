//! The part that an operator has, by its text and its neighbours.

use super::classes::Class;

const MEMBERS: [&str; 4] = [".", "::", "?.", "&."];
/// They start a node of their own even right after an operand, as the second `@` in `@A @B` does.
const SIGILS: [&str; 8] = ["@", "#", "$", "'", "\\", "`", "!", "~"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// It is not an operator.
    #[default]
    None,
    Prefix,
    Postfix,
    Infix,
    /// The second character of an infix operator that the grammar spells as two tokens, such as `'>' '>'`.
    Joined,
    /// It has no space on either side.
    Member,
    Colon,
}

/// An operator, and where it stands.
pub(super) struct Surroundings<'t> {
    pub text: &'t str,
    pub follows_operand: bool,
    pub previous: Class,
    pub following: Option<Class>,
    /// Whether it is a whole child of the node that has the gap before it. If not, it starts one.
    pub is_child: bool,
    pub is_last_child: bool,
    /// Whether a name could stand in its place. Then it starts an operand, and does not continue one.
    pub could_be_name: bool,
    /// Whether the grammar has it and the operator before it as one, as in `('-' '>')` and `Expr '>' '>' Expr`.
    pub is_spelt_out: bool,
    /// Whether a `?` stands before it in its node.
    pub follows_question: bool,
    /// Whether a type and a name stand before it in round brackets, as in `for (int x : xs)`.
    pub follows_declaration: bool,
    /// Whether its node goes on with a name and arguments, as in `file:close()`.
    pub precedes_method: bool,
    /// Whether a string follows it within `<` and `>`, as in XML.
    pub sets_attribute: bool,
    pub is_in_square_brackets: bool,
}

impl Surroundings<'_> {
    pub fn role(&self) -> Role {
        let continues =
            !self.could_be_name && (self.follows_operand || self.previous == Class::Keyword);
        let ends_here = self.is_child
            && (self.is_last_child
                || matches!(
                    self.following,
                    None | Some(Class::Comma | Class::Semicolon | Class::Closer(_))
                ));
        match self.text {
            _ if self.is_spelt_out && self.previous == Class::Operator => Role::Joined,
            ":" if self.follows_question || self.follows_declaration => Role::Infix,
            ":" if self.is_in_square_brackets || self.precedes_method => Role::Member,
            ":" if continues => Role::Colon,
            text if MEMBERS.contains(&text) && continues => {
                if ends_here {
                    Role::Postfix
                } else {
                    Role::Member
                }
            }
            "..." if self.follows_operand && self.is_child => Role::Postfix,
            "=" if self.sets_attribute => Role::Member,
            text if is_assignment(text)
                && !ends_here
                && (self.is_child || self.follows_operand) =>
            {
                Role::Infix
            }
            text if !self.is_child && (SIGILS.contains(&text) || self.could_be_name) => {
                Role::Prefix
            }
            _ if !self.follows_operand => Role::Prefix,
            _ if ends_here => Role::Postfix,
            _ => Role::Infix,
        }
    }
}

/// No line breaks at such an operator: what follows it breaks by itself.
pub(super) fn is_assignment(text: &str) -> bool {
    let compares = matches!(text, "==" | "===" | "!=" | "!==" | "~=" | "<=" | ">=");
    (text.ends_with('=') && !compares) || matches!(text, "->" | "=>" | "<-" | ":-")
}

pub(super) fn is_sigil(text: &str) -> bool {
    SIGILS.contains(&text)
}
