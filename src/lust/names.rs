//! The tree of template names, and how a name is sought in it.

use std::collections::BTreeMap;

/// The number of slots in each scope's hash table of children.
const GUESSES: usize = 64;

/// Compares two names for equality. Most are so short that two overlapping loads cover them, which
/// is faster than a call to `memcmp`.
#[inline(always)]
pub(super) fn same(left: &str, right: &str) -> bool {
    #[inline(always)]
    fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        (left.first_chunk::<N>() == right.first_chunk())
            & (left.last_chunk::<N>() == right.last_chunk())
    }
    let (left, right) = (left.as_bytes(), right.as_bytes());
    left.len() == right.len()
        && match left.len() {
            4..=8 => same_ends::<4>(left, right),
            2..=3 => same_ends::<2>(left, right),
            _ => left == right,
        }
}

/// The slot of `part` in [`Entry::guesses`]. The hash is cheap rather than good, since a collision
/// only costs a lookup in the map.
#[inline(always)]
fn guess_for(part: &str) -> usize {
    let byte = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    (byte(part.as_bytes().first()) * 7 + byte(part.as_bytes().last()) * 3 + part.len()) % GUESSES
}

/// A place in [`Names`]: a template, or only a prefix of some.
pub(super) type Scope = usize;

pub(super) const ROOT: Scope = 0;

#[derive(Clone, Debug)]
pub(super) struct Names(Vec<Entry>);

#[derive(Clone, Debug, Default)]
struct Entry {
    part: String,
    parent: Option<Scope>,
    children: BTreeMap<String, Scope>,
    /// A cache in front of `children`. Each slot holds the first child that [`guess_for`] maps to
    /// it, so an empty slot proves that there is no such child. It is not allocated until there is
    /// a child.
    guesses: Vec<Option<Scope>>,
    template: Option<usize>,
}

impl Names {
    /// Templates are numbered in the order of `names`. The root's name is empty.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut tree = Self(vec![Entry::default()]);
        for (template, name) in names.into_iter().enumerate() {
            let scope = tree.add(name);
            tree.0[scope].template = Some(template);
        }
        tree
    }

    /// The scope of the template `name`, which is made if it is new.
    pub fn add(&mut self, name: &str) -> Scope {
        name.split_terminator('.').fold(ROOT, |parent, part| {
            let new = self.0.len();
            let scope = *self.0[parent]
                .children
                .entry(part.to_owned())
                .or_insert(new);
            if scope == new {
                let guesses = &mut self.0[parent].guesses;
                guesses.resize(GUESSES, None);
                guesses[guess_for(part)].get_or_insert(new);
                self.0.push(Entry {
                    part: part.to_owned(),
                    parent: Some(parent),
                    ..Entry::default()
                });
            }
            scope
        })
    }

    /// `scope`, then each scope around it.
    pub fn outwards(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        std::iter::successors(Some(scope), |&scope| self.0[scope].parent)
    }

    /// Every place that `name` could mean in `scope`, the nearest first.
    pub fn places(&self, scope: Scope, name: &str) -> impl Iterator<Item = Scope> {
        self.outwards(scope).filter_map(move |mut place| {
            let mut rest = name;
            // Names are short, so a plain scan is faster than `split`.
            while let Some(dot) = rest.bytes().position(|byte| byte == b'.') {
                place = self.child(place, &rest[..dot])?;
                rest = &rest[dot + 1..];
            }
            self.child(place, rest)
        })
    }

    fn child(&self, place: Scope, part: &str) -> Option<Scope> {
        let entry = &self.0[place];
        match (*entry.guesses.get(guess_for(part))?)? {
            child if same(&self.0[child].part, part) => Some(child),
            _ => entry.children.get(part).copied(),
        }
    }

    /// The template that `name` means in `scope`.
    #[inline(always)]
    pub fn resolve(&self, scope: Scope, name: &str) -> Option<usize> {
        // A fast path for names with a single part, which most have. No part contains a dot, so a
        // dotted name never matches here and goes on to `search`.
        let (mut place, guess) = (Some(scope), guess_for(name));
        while let Some(entry) = place.map(|place| &self.0[place]) {
            if let Some(&Some(child)) = entry.guesses.get(guess) {
                match &self.0[child] {
                    Entry {
                        part,
                        template: Some(template),
                        ..
                    } if same(part, name) => return Some(*template),
                    _ => break,
                }
            }
            place = entry.parent;
        }
        self.search(scope, name)
    }

    #[inline(never)]
    fn search(&self, scope: Scope, name: &str) -> Option<usize> {
        self.places(scope, name)
            .find_map(|place| self.template(place))
    }

    pub fn template(&self, place: Scope) -> Option<usize> {
        self.0[place].template
    }

    pub fn children(&self, place: Scope) -> impl Iterator<Item = (&str, Scope)> {
        self.0[place]
            .children
            .iter()
            .map(|(part, &child)| (part.as_str(), child))
    }

    pub fn full_name(&self, place: Scope) -> String {
        let mut parts: Vec<_> = self
            .outwards(place)
            .filter(|&scope| scope != ROOT)
            .map(|scope| &*self.0[scope].part)
            .collect();
        parts.reverse();
        parts.join(".")
    }

    /// Every way to write a template's name in `scope`, the nearest first.
    pub fn visible(&self, scope: Scope) -> Vec<String> {
        let mut found = Vec::new();
        for start in self.outwards(scope) {
            let mut pending = vec![(String::new(), start)];
            while let Some((prefix, place)) = pending.pop() {
                for (part, child) in self.children(place) {
                    found.extend(self.template(child).map(|_| format!("{prefix}{part}")));
                    pending.push((format!("{prefix}{part}."), child));
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::{Names, ROOT, guess_for, same};

    #[test]
    fn names_differ_wherever_a_byte_does() {
        for length in 1..20 {
            let name = "a".repeat(length);
            assert!(same(&name, &name.clone()) && !same(&name, &name[1..]));
            for at in 0..length {
                assert!(!same(
                    &name,
                    &format!("{}b{}", &name[..at], &name[at + 1..])
                ));
            }
        }
    }

    #[test]
    fn a_wrong_guess_hides_no_nearer_template() {
        assert_eq!(guess_for("cat"), guess_for("cut"));
        let mut names = Names::new(["cut", "cat", "in.cat", "in.cut", "in.cot.x", "cot"]);
        let inner = names.add("in");
        let found =
            |scope| ["cat", "cut", "cot", "cot.x", "cit"].map(|name| names.resolve(scope, name));
        assert_eq!(found(inner), [Some(2), Some(3), Some(5), Some(4), None]);
        assert_eq!(found(ROOT), [Some(1), Some(0), Some(5), None, None]);
    }
}
