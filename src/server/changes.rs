//! Applying the client's changes to a text.

use gen_lsp_types::{Position, Range};
use serde_json::Value;

use super::client::Client;
use super::positions::Positions;
use crate::Source;

/// A change copies only the pieces around it, so thousands of changes to a long text stay cheap.
const PIECE_BYTES: usize = 1024;

/// One entry of `contentChanges`.
pub(super) struct Change {
    /// Without a range, the change replaces the whole text.
    range: Option<Range>,
    text: String,
}

impl Change {
    /// The protocol's own type would take a change with a malformed range for the whole new text.
    pub fn read(mut change: Value) -> serde_json::Result<Self> {
        let mut field = |name| change.get_mut(name).map(Value::take).unwrap_or_default();
        Ok(Self {
            range: serde_json::from_value(field("range"))?,
            text: serde_json::from_value(field("text"))?,
        })
    }
}

/// Each change counts its positions in the text that the one before it has left.
pub(super) fn applied(text: &str, changes: Vec<Change>, client: Client) -> String {
    let mut pieces = split(text, client);
    for change in changes {
        match change.range {
            Some(range) => replace(&mut pieces, range, &change.text, client),
            None => pieces = split(&change.text, client),
        }
    }
    pieces.iter().map(|piece| piece.text.as_str()).collect()
}

struct Piece {
    text: String,
    /// The position of its end, counted from its own start.
    length: Position,
}

/// Gives at least one piece, and never cuts between CR and LF.
fn split(mut text: &str, client: Client) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while !text.is_empty() || pieces.is_empty() {
        let mut end = text.floor_char_boundary(PIECE_BYTES);
        end += usize::from(text[end..].starts_with('\n'));
        pieces.push(Piece {
            text: text[..end].to_owned(),
            length: Positions::new(&Source::from(&text[..end]), client).position(end),
        });
        text = &text[end..];
    }
    pieces
}

fn replace(pieces: &mut Vec<Piece>, range: Range, text: &str, client: Client) {
    let order = |position: Position| (position.line, position.character);
    let low = std::cmp::min_by_key(range.start, range.end, |&own| order(own));
    let high = std::cmp::max_by_key(range.start, range.end, |&own| order(own));

    // The pieces that the range touches, with one more on each side, since the change may bring a
    // CR and an LF together at a cut.
    let mut touched = 0..0;
    let mut origin = Position::default();
    let mut previous_start = Position::default();
    let mut start = Position::default();
    for (index, piece) in pieces.iter().enumerate() {
        touched.end = index + 1;
        if order(start) > order(high) {
            break;
        }
        if order(start) < order(low) {
            touched.start = index.saturating_sub(1);
            origin = previous_start;
        }
        previous_start = start;
        start = advanced(start, piece.length);
    }

    let mut joined: String = (pieces[touched.clone()].iter())
        .map(|piece| piece.text.as_str())
        .collect();
    let within = Range::new(relative(low, origin), relative(high, origin));
    let span = Positions::new(&Source::from(&joined), client).span(within);
    joined.replace_range(span.range(), text);
    pieces.splice(touched, split(&joined, client));
}

fn advanced(start: Position, length: Position) -> Position {
    match length.line {
        0 => Position::new(start.line, start.character + length.character),
        lines => Position::new(start.line + lines, length.character),
    }
}

/// `position` as counted from `origin`, which does not lie after it.
fn relative(position: Position, origin: Position) -> Position {
    match position.line - origin.line {
        0 => Position::new(0, position.character - origin.character),
        lines => Position::new(lines, position.character),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Short, or long enough for several pieces.
    fn text() -> impl Strategy<Value = String> {
        let repeats = prop_oneof![Just(1), 0..1500usize];
        ("[a😀é\r\n]{0,4}", repeats).prop_map(|(part, count)| part.repeat(count))
    }

    fn position() -> impl Strategy<Value = Position> {
        // Pieces of the shortest repeats end at these lines and columns.
        let number = || prop_oneof![0..3u32, 511..515u32, 1023..1027u32, 0..3000u32];
        (number(), number()).prop_map(|(line, column)| Position::new(line, column))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(400)
        })]

        #[test]
        fn pieces_give_what_changing_the_whole_text_gives(
            text in text(),
            edits in prop::collection::vec((position(), prop::option::of(position()), text()), 0..8),
            counts_bytes: bool,
        ) {
            let client = Client { counts_bytes, ..Client::default() };
            let mut expected = text.clone();
            let mut changes = Vec::new();
            for (start, end, text) in edits {
                let range = Range::new(start, end.unwrap_or(start));
                let span = Positions::new(&Source::from(&expected), client).span(range);
                expected.replace_range(span.range(), &text);
                changes.push(Change { range: Some(range), text });
            }
            prop_assert!(applied(&text, changes, client) == expected);
        }
    }
}
