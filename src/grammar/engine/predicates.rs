//! The next token in an ANTLR grammar whose lexer has predicates. If the parser can take a token both with a
//! predicate and without it, it reads on a little each way, to see which holds up.

use std::cmp::Ordering;

use super::budget::Work;
use super::lexer::{Lexeme, is_within_word};
use super::session::{Cursor, Parts, Session, Text};

/// How many tokens are read on. It is bounded so that lexing stays linear.
const TRIAL_TOKENS: usize = 24;

impl Session<'_> {
    /// Whether a predicate has a say in any token of the text. If not, the lexer needs no help from the parser.
    pub(super) fn meets_predicate(&mut self) -> Work<bool> {
        let has_predicates = self.engine.model.has_predicates();
        match self.parts() {
            Parts {
                text: Text::Tokens(mut lexer),
                budget,
                ..
            } if has_predicates => lexer.meets_predicate(budget),
            _ => Ok(false),
        }
    }

    pub(super) fn lexeme_that_fits(&mut self, cursor: Cursor) -> Work<Lexeme> {
        let (lexeme, rival) = self.lexeme_and_rival(cursor)?;
        let Some(rival) = rival else {
            return Ok(lexeme);
        };
        Ok(
            match self.reach(cursor, lexeme)?.cmp(&self.reach(cursor, rival)?) {
                Ordering::Greater => lexeme,
                Ordering::Less => rival,
                Ordering::Equal => self.likelier(lexeme, rival),
            },
        )
    }

    /// The choice between two tokens that do equally well. A predicate mostly keeps a long token from swallowing
    /// short ones, as a regular expression would in `a / b / c`.
    fn likelier(&self, lexeme: Lexeme, rival: Lexeme) -> Lexeme {
        match rival.end < lexeme.end && !is_within_word(self.text, rival.end) {
            true => rival,
            false => lexeme,
        }
    }

    /// The offset of the first token that does not fit if `lexeme` comes next, or `usize::MAX` if none is near.
    fn reach(&mut self, mut cursor: Cursor, mut lexeme: Lexeme) -> Work<usize> {
        for _ in 0..TRIAL_TOKENS {
            if lexeme.is_end() && self.accepts(cursor)? {
                break;
            }
            let Some(next) = self.advance(cursor, lexeme)? else {
                return Ok(lexeme.start);
            };
            cursor = next;
            lexeme = match self.lexeme_and_rival(cursor)? {
                (lexeme, Some(rival)) if self.advance(cursor, rival)?.is_some() => {
                    self.likelier(lexeme, rival)
                }
                (lexeme, _) => lexeme,
            };
        }
        Ok(usize::MAX)
    }

    fn lexeme_and_rival(&mut self, cursor: Cursor) -> Work<(Lexeme, Option<Lexeme>)> {
        let program = &self.engine.parser;
        let Parts {
            text: Text::Tokens(mut lexer),
            parser,
            budget,
        } = self.parts()
        else {
            unreachable!("the engine reads tokens")
        };
        let frontier = parser.frontier(program, cursor.state, budget);
        lexer.offer(frontier, program, parser.nodes_of(frontier), budget);
        lexer.next_and_rival(cursor.position, frontier, budget)
    }
}
