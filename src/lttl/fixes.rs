//! What only the whole formula tells about the fixes that its parts have proposed.

use super::parser::is_name_part;
use crate::Diagnostic;

/// Keeps each fix from running into a neighbouring name. If the formula `is_misread`, as when a
/// quote is missing, the text that a fix would change may be meant for the output, so none is safe.
pub(super) fn review(diagnostics: &mut [Diagnostic], written: &str, is_misread: bool) {
    for found in diagnostics {
        let mut fixes = found.fixes().to_vec();
        for fix in &mut fixes {
            fix.safe &= !is_misread;
            if found.code() != "lttl::foreign_syntax" {
                continue;
            }
            let before = written.get(..fix.span.start).unwrap_or_default();
            if before.ends_with(is_name_part) && fix.text.starts_with(is_name_part) {
                fix.text.insert(0, ' ');
            }
            let after = written.get(fix.span.end..).unwrap_or_default();
            if after.starts_with(|c| is_name_part(c) || c == '(')
                && fix.text.ends_with(is_name_part)
            {
                fix.text.push(' ');
            }
        }
        found.clear_fixes();
        *found = found.clone().with_fixes(fixes);
    }
}
