//! Between byte offsets and the UTF-16 code units that editors and browsers count.

/// The non-ASCII characters of a text. Between them, each byte is one code unit.
pub(crate) struct Utf16Index(Vec<Wide>);

struct Wide {
    /// The offset at which the character starts.
    offset: usize,
    /// The units before it.
    units: usize,
    character: char,
}

impl Utf16Index {
    pub fn new(text: &str) -> Self {
        let (mut wide, mut saved) = (Vec::new(), 0);
        if !text.is_ascii() {
            for (offset, character) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                let units = offset - saved;
                wide.push(Wide {
                    offset,
                    units,
                    character,
                });
                saved += character.len_utf8() - character.len_utf16();
            }
        }
        Self(wide)
    }

    /// The units before the character that holds `offset`.
    pub fn units(&self, offset: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|wide| wide.offset <= offset)];
        before.last().map_or(offset, |wide| {
            let past = (offset - wide.offset).checked_sub(wide.character.len_utf8());
            wide.units + past.map_or(0, |past| wide.character.len_utf16() + past)
        })
    }

    /// The byte offset of the character that contains the code unit `units`. Past the end of the
    /// text, each unit counts as one byte.
    pub fn offset(&self, units: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|wide| wide.units <= units)];
        before.last().map_or(units, |wide| {
            let past = (units - wide.units).checked_sub(wide.character.len_utf16());
            wide.offset + past.map_or(0, |past| wide.character.len_utf8() + past)
        })
    }
}
