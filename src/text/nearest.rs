//! "Did you mean …?"

/// Longer names are not typed by hand, and comparing them costs the square of their length.
const LONGEST: usize = 100;

/// The candidate that `typed` is most likely a typo for, ignoring case. A candidate that contains
/// `typed` also counts, but ranks after any within the edit distance.
pub(crate) fn nearest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if typed.len() > LONGEST {
        return None;
    }
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    let allowed = (length / 3).max(1);
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let other_length = candidate.chars().count();
        let edits = (length.abs_diff(other_length) <= allowed)
            .then(|| strsim::osa_distance(&typed, &candidate));
        match edits {
            // A name in which every character differs, such as `x` for `b`, is not a typo.
            Some(edits) if edits <= allowed && edits < length.max(other_length) => Some(edits),
            _ if length >= 3 && candidate.contains(&typed) => Some(allowed + other_length - length),
            _ => None,
        }
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;
    use pretty_assertions::assert_eq;

    #[test]
    fn suggests_slips_and_parts_but_not_strangers() {
        let names = ["alpha", "b", "Event Time"];
        let found = ["alpah", "ALPHA", "time", "x", "omega"].map(|typed| nearest(typed, names));
        assert_eq!(
            found,
            [Some("alpha"), Some("alpha"), Some("Event Time"), None, None]
        );
    }
}
