//! The tokens of a text with its repairs applied.

use super::{History, Repair, Spelling};
use crate::Span;
use crate::grammar::engine::tokens::RepairedBytes;
use crate::grammar::engine::{Bytes, Cursor, Position, Session, Tokens, Work};
use crate::grammar::model::Model;

/// The surrogate that stands for prose, encoded as UTF-8 would if it allowed one.
const PROSE_BYTES: [u8; 3] = [0xED, 0xA0, 0x80];

impl Spelling {
    /// Its characters, each as the bytes that a grammar without tokens reads. A token is one symbol, and has none.
    fn characters(&self, model: &Model) -> Vec<Vec<u8>> {
        let encode = |c: char| match model.options.octets {
            true => vec![c as u8],
            false => c.to_string().into_bytes(),
        };
        match self {
            Self::Token(_) | Self::Prose { is_token: true } => Vec::new(),
            Self::Prose { is_token: false } => vec![PROSE_BYTES.to_vec()],
            Self::Text(text) => text.chars().map(encode).collect(),
        }
    }
}

/// A token or a character that a repair has put in.
pub(crate) struct Inserted {
    pub index: u32,
    pub token: Option<usize>,
}

impl Repair {
    /// What it puts in, and the index after that.
    pub fn inserted(&self, model: &Model) -> (Vec<Inserted>, u32) {
        let mut inserted = Vec::new();
        let mut index = self.index;
        for word in &self.words {
            let token = match *word {
                Spelling::Token(token) => Some(token),
                _ => None,
            };
            if token.is_some() || *word == (Spelling::Prose { is_token: true }) {
                inserted.push(Inserted { index, token });
                index += 1;
            }
            for bytes in word.characters(model) {
                inserted.push(Inserted { index, token: None });
                index += bytes.len() as u32;
            }
        }
        (inserted, index)
    }
}

impl Session<'_> {
    /// All that `history` has read and put in. Without tokens, this also sets the index of each repair.
    pub fn repaired_tokens(&self, history: History, repairs: &mut [Repair]) -> Tokens {
        if let Some(list) = history.tokens {
            return Tokens::List(list);
        }
        if repairs.is_empty() {
            return Tokens::Bytes(Bytes::unchanged(self.text.len()));
        }
        let mut repaired = RepairedBytes::default();
        let mut copied = 0;
        for repair in repairs {
            repaired.copy(self.bytes, Span::new(copied, repair.at.offset));
            repair.index = repaired.len() as u32;
            let characters = repair
                .words
                .iter()
                .flat_map(|word| word.characters(&self.engine.model));
            repaired.insert(characters.flatten());
            copied = repair.resume.offset;
        }
        repaired.copy(self.bytes, Span::new(copied, self.text.len()));
        Tokens::Bytes(repaired.into())
    }

    /// All that `history` has read and put in, and the tokens after it, if those can be found without the parser.
    pub fn tokens_to_end(&mut self, history: &History) -> Option<Tokens> {
        let list = history.tokens.clone()?;
        self.with_remaining_tokens(list, history.cursor.position)
            .map(Tokens::List)
    }

    /// The parser's cursor just before the offset `until`, given the tokens and the repairs of the whole text,
    /// and how many repairs it took to get there. Those for an error that comes later are left out, even if
    /// they start earlier.
    pub fn cursor_before(
        &mut self,
        tokens: &Tokens,
        repairs: &[Repair],
        until: usize,
    ) -> Work<Option<(Cursor, usize)>> {
        let is_earlier = |repair: &Repair| repair.error_end.is_some_and(|end| end <= until);
        let (earlier, later) = repairs.split_at(repairs.partition_point(is_earlier));
        let mut count = earlier
            .last()
            .map_or(0, |last| last.inserted(&self.engine.model).1 as usize);
        let mut position = earlier.last().map_or(Position::at(0), |last| last.resume);
        if let Tokens::List(list) = tokens {
            let unrepaired = later.first().map_or(list.len(), |next| next.index as usize);
            let further = unrepaired.min(list.count_until(until));
            if further > count {
                count = further;
                position = list.position_before(count);
            }
        }
        match self.cursor_after(tokens, count, position)? {
            Some(cursor) if cursor.offset() <= until => {
                Ok(Some((self.read(cursor, until)?, earlier.len())))
            }
            _ => Ok(None),
        }
    }
}
