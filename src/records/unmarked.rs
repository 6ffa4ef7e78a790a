//! Text that does not say whether it is UTF-8 or Windows-1252.
//!
//! No single byte may decide for the rest of the file: UTF-8 can hold a stray byte, and Windows-1252
//! can form a UTF-8 character by chance. So the evidence is counted, and weighed anew for each line.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::flaw::{Flaw, FlawKind};

/// Up to this many invalid sequences count as stray bytes in UTF-8, however few valid characters
/// there are.
const MOST_ACCIDENTS: usize = 2;
/// Once this many non-ASCII characters have been seen, valid UTF-8 is no longer counted, which
/// saves a pass over it.
const AMPLE_EVIDENCE: usize = 1000;
/// Windows-1252 text is assumed to form a valid UTF-8 character by chance less than once for this
/// many non-ASCII letters.
const LETTERS_PER_CHANCE: usize = 50;

#[derive(Default)]
pub(super) struct Unmarked {
    /// The number of valid non-ASCII UTF-8 characters so far.
    wide: usize,
    /// The number of invalid UTF-8 sequences so far.
    strays: usize,
}

impl Unmarked {
    /// Appends `bytes`, which do not end within a character, to `text`. Gives the first flaw in them.
    pub fn decode(&mut self, bytes: &[u8], text: &mut String) -> Option<Flaw> {
        if self.strays == 0
            && let Some(clean) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
        {
            if self.wide < AMPLE_EVIDENCE && !clean.is_ascii() {
                self.wide += wide_characters(&clean).count();
            }
            text.push_str(&clean);
            return None;
        }
        for chunk in bytes.utf8_chunks() {
            self.wide += wide_characters(chunk.valid()).count();
            self.strays += usize::from(!chunk.invalid().is_empty());
        }
        if self.wide == 0 {
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(bytes).0);
            return None;
        }
        let (mut first_stray, mut first_wide) = (None, None);
        for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            match self.decode_line(line, text) {
                Some(flaw) if flaw.kind == FlawKind::Utf8AfterWindows1252 => {
                    first_wide = first_wide.or(Some(flaw));
                }
                flaw => first_stray = first_stray.or(flaw),
            }
        }
        let may_be_chance = first_wide.is_none() && self.wide * LETTERS_PER_CHANCE < self.strays;
        first_stray.or(first_wide).filter(|_| !may_be_chance)
    }

    /// Appends a line, and says how its first character beyond ASCII, or its first stray byte, was read.
    fn decode_line(&self, line: &[u8], text: &mut String) -> Option<Flaw> {
        let is_mostly_legacy = self.strays > self.wide.max(MOST_ACCIDENTS);
        let first_beyond_ascii =
            text.len() + line.iter().take_while(|byte| byte.is_ascii()).count();
        let (at, kind) = match std::str::from_utf8(line) {
            Ok(clean) if !is_mostly_legacy || !may_be_chance(clean) => {
                text.push_str(clean);
                (first_beyond_ascii, FlawKind::Utf8AfterWindows1252)
            }
            Err(error) if !is_mostly_legacy => {
                let at = text.len() + error.valid_up_to();
                text.push_str(&String::from_utf8_lossy(line));
                (at, FlawKind::Replaced(UTF_8))
            }
            _ => {
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
                (first_beyond_ascii, FlawKind::Windows1252AmidUtf8)
            }
        };
        (!line.is_ascii()).then_some(Flaw { at, kind })
    }
}

fn wide_characters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !c.is_ascii())
}

/// Whether a line that is valid UTF-8 could be Windows-1252 nonetheless. That is plausible only if
/// it has a single, rare non-ASCII character, as the bytes of `É®` form. Two such characters, or a
/// Western letter or sign, hardly arise by chance.
fn may_be_chance(line: &str) -> bool {
    let mut wide = wide_characters(line);
    let is_rare = |c| !matches!(c, '\u{A0}'..='\u{17F}' | '\u{2000}'..='\u{20FF}');
    wide.next().is_some_and(is_rare) && wide.next().is_none()
}

/// How many bytes at the end of `bytes` could be the start of a UTF-8 character.
pub(super) fn cut_character(bytes: &[u8]) -> usize {
    let is_cut = |&length: &usize| {
        std::str::from_utf8(&bytes[bytes.len() - length..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (1..=bytes.len().min(3)).find(is_cut).unwrap_or(0)
}
