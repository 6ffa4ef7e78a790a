//! The tree of template names, and how a name is sought in it.

use std::collections::BTreeMap;

/// Up to this many names, testing each is faster than a search.
const MOST_SCANNED: usize = 16;

/// Names are short, so comparing them in place is faster than a call to `memcmp`.
#[inline]
pub(super) fn same(left: &str, right: &str) -> bool {
    left.len() == right.len() && left.bytes().zip(right.bytes()).all(|(left, right)| left == right)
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
    /// Those that are scanned.
    first_children: Vec<Scope>,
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
            let scope = *self.0[parent].children.entry(part.to_owned()).or_insert(new);
            if scope == new {
                if self.0[parent].children.len() <= MOST_SCANNED {
                    self.0[parent].first_children.push(new);
                }
                self.0.push(Entry { part: part.to_owned(), parent: Some(parent), ..Entry::default() });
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

    #[inline(always)]
    fn child(&self, place: Scope, part: &str) -> Option<Scope> {
        let Entry { children, first_children, .. } = &self.0[place];
        if children.len() > MOST_SCANNED {
            return children.get(part).copied();
        }
        first_children.iter().copied().find(|&child| same(&self.0[child].part, part))
    }

    /// The template that `name` means in `scope`.
    pub fn resolve(&self, scope: Scope, name: &str) -> Option<usize> {
        // Most names have one part. No part holds a dot, so this cannot find a wrong one.
        let whole = self.outwards(scope).find_map(|scope| self.template(self.child(scope, name)?));
        whole.or_else(|| self.places(scope, name).find_map(|place| self.template(place)))
    }

    pub fn template(&self, place: Scope) -> Option<usize> {
        self.0[place].template
    }

    pub fn children(&self, place: Scope) -> impl Iterator<Item = (&str, Scope)> {
        self.0[place].children.iter().map(|(part, &child)| (part.as_str(), child))
    }

    pub fn full_name(&self, place: Scope) -> String {
        let mut parts: Vec<_> =
            self.outwards(place).filter(|&scope| scope != ROOT).map(|scope| &*self.0[scope].part).collect();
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
