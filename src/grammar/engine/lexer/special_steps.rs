//! The lexer's steps that depend on more than a symbol: on the very character, or on those that a look-ahead has read.

use rustc_hash::FxHashMap;

use crate::grammar::engine::alphabet::Symbols;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::{Characters, Reader};
use crate::grammar::engine::ids::SymbolId;

/// A step that has read more bytes than this is unlikely to come again.
const LONGEST_KEY: usize = 16;

/// A text that notes how far it has been read.
pub(super) struct Watched<'a> {
    pub characters: Characters<'a>,
    /// The offset of the furthest character that was looked at.
    pub furthest: usize,
}

impl Reader for Watched<'_> {
    type Place = usize;

    fn symbols(&self) -> &Symbols {
        self.characters.symbols()
    }

    fn read(&mut self, offset: usize, budget: &mut Budget) -> Work<(SymbolId, usize)> {
        self.furthest = self.furthest.max(offset);
        self.characters.read(offset, budget)
    }
}

/// A trie for each state, over the characters that its steps have looked at. `None` is the end of the text.
#[derive(Debug)]
pub(super) struct SpecialSteps<Step>(FxHashMap<(Branch, Option<char>), Link<Step>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Branch {
    Root(u32),
    Inner(u32),
}

#[derive(Clone, Copy, Debug)]
enum Link<Step> {
    Known(Step),
    ReadOn(Branch),
}

impl<Step> Default for SpecialSteps<Step> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<Step: Copy> SpecialSteps<Step> {
    pub fn get(&self, state: u32, text: &str) -> Option<Step> {
        let mut characters = text.chars();
        let mut branch = Branch::Root(state);
        loop {
            match *self.0.get(&(branch, characters.next()))? {
                Link::Known(step) => return Some(step),
                Link::ReadOn(inner) => branch = inner,
            }
        }
    }

    /// `last` is the offset in `text` of the last character that the step has looked at.
    pub fn insert(&mut self, state: u32, text: &str, last: usize, step: Step) {
        if last > LONGEST_KEY {
            return;
        }
        let mut branch = Branch::Root(state);
        for character in text[..last].chars() {
            let new = Link::ReadOn(Branch::Inner(self.0.len() as u32));
            match *self.0.entry((branch, Some(character))).or_insert(new) {
                Link::ReadOn(inner) => branch = inner,
                Link::Known(_) => return,
            }
        }
        self.0
            .insert((branch, text[last..].chars().next()), Link::Known(step));
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<(Branch, char, Link<Step>)>()
    }
}
