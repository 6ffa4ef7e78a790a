//! Gives each name the definition that the scopes of its own text give it. One sweep does that, however deep they nest.

use rustc_hash::FxHashMap;

use super::declaration::{Repeated, Role};
use super::index::{Found, Key, Mention, Sense, Value};
use super::naming::Naming;

/// The names that a scope has declared `global` or `outer`.
pub(super) type Redirects = FxHashMap<(u32, Key), Role>;

/// The definitions of one name in one scope.
#[derive(Clone, Copy)]
struct Entry<'a> {
    scope: u32,
    /// In the order in which they become visible.
    definitions: &'a [u32],
    /// The first in the text.
    first: u32,
    /// What the name means just outside of the scope.
    outer: Option<u32>,
}

pub(super) fn bind(naming: &Naming, found: &mut Found, redirects: &Redirects) {
    for mention in found.mentions.iter_mut().filter(|_| !redirects.is_empty()) {
        match (
            redirects.get(&(mention.scope, Key::clone(&mention.key))),
            mention.sense,
        ) {
            (Some(Role::Global), _) => mention.scope = mention.space,
            (Some(_), Sense::Definition(_)) => mention.sense = Sense::Use,
            _ => {}
        }
    }
    let targets = targets(naming, found);
    for (mention, target) in found.mentions.iter_mut().zip(targets) {
        mention.target = target;
    }
    merge_values(found);
    for (number, mention) in (0..).zip(&found.mentions) {
        let key = || Key::clone(&mention.key);
        let import = mention
            .definition()
            .and_then(|own| own.import)
            .map(|import| &found.imports[import as usize]);
        if mention.target.is_none() || import.is_some() {
            found.referred.insert(key());
        }
        if let Some(body) = found.scopes[mention.scope as usize].body
            && mention.target == Some(number)
            && import.is_none_or(|import| import.is_public)
        {
            found.members.insert((body, mention.space, key()), number);
        }
    }
}

fn targets(naming: &Naming, found: &Found) -> Vec<Option<u32>> {
    let mention = |number: u32| &found.mentions[number as usize];
    let visible_from = |number: u32| {
        mention(number)
            .definition()
            .map_or(0, |own| own.visible_from)
    };
    let mut definitions = vec![Vec::new(); found.scopes.len()];
    let mut uses = vec![Vec::new(); found.scopes.len()];
    let mut children = vec![Vec::new(); found.scopes.len()];
    for (number, own) in (0..).zip(&found.mentions) {
        match own.sense {
            Sense::Definition(_) => definitions[own.scope as usize].push(number),
            Sense::Use => uses[own.scope as usize].push(number),
            _ => {}
        }
    }
    for (number, scope) in (0..)
        .zip(&found.scopes)
        .filter(|(number, scope)| scope.parent != *number)
    {
        children[scope.parent as usize].push(number);
    }
    for of_scope in &mut definitions {
        of_scope.sort_by_cached_key(|&number| {
            (
                Key::as_ptr(&mention(number).key).addr(),
                visible_from(number),
            )
        });
    }

    let is_new = |number: u32| naming.names(mention(number).space).repeated == Repeated::New;
    let meaning = |entry: &Entry<'_>, from: u32, offset: usize| {
        let is_bypassed =
            entry.scope != from && found.scopes[entry.scope as usize].role == Role::Class;
        let visible = entry
            .definitions
            .partition_point(|&number| visible_from(number) as usize <= offset);
        match entry.definitions[..visible].last().filter(|_| !is_bypassed) {
            Some(&latest) => Some(if is_new(latest) { latest } else { entry.first }),
            None => entry.outer,
        }
    };
    let mut targets = vec![None; found.mentions.len()];
    let mut entries: FxHashMap<&str, Vec<Entry<'_>>> = FxHashMap::default();
    let mut pending: Vec<(u32, bool)> =
        naming.space_numbers().map(|scope| (scope, false)).collect();
    while let Some((scope, is_leaving)) = pending.pop() {
        for same in definitions[scope as usize]
            .chunk_by(|&one, &other| mention(one).key == mention(other).key)
        {
            let stack = entries.entry(&mention(same[0]).key).or_default();
            if is_leaving {
                stack.pop();
                continue;
            }
            let first = same.iter().copied().min().unwrap_or_default();
            let outer = stack
                .last()
                .and_then(|entry| meaning(entry, scope, found.scopes[scope as usize].span.start));
            stack.push(Entry {
                scope,
                definitions: same,
                first,
                outer,
            });
            for &number in same {
                targets[number as usize] = Some(if is_new(number) { number } else { first });
            }
        }
        if !is_leaving {
            for &number in &uses[scope as usize] {
                let entry = entries
                    .get(&*mention(number).key)
                    .and_then(|stack| stack.last());
                targets[number as usize] =
                    entry.and_then(|entry| meaning(entry, scope, mention(number).span.start));
            }
            pending.push((scope, true));
            pending.extend(children[scope as usize].iter().map(|&child| (child, false)));
        }
    }
    targets
}

/// A name that is given several values has no known members, unless it was declared with a type.
fn merge_values(found: &mut Found) {
    for number in 0..found.mentions.len() {
        let Mention {
            sense: Sense::Definition(later),
            target: Some(first),
            ..
        } = found.mentions[number]
        else {
            continue;
        };
        if let Sense::Definition(first) = &mut found.mentions[first as usize].sense
            && first.rule != later.rule
        {
            first.value = match (first.value, later.value) {
                (Value::Chosen | Value::Doubtful, _) | (_, Value::Chosen) => Value::Doubtful,
                (kept @ Value::Typed(_), _)
                | (
                    kept @ Value::Module {
                        is_first_part: true,
                    },
                    Value::Module {
                        is_first_part: true,
                    },
                ) => kept,
                _ => Value::Unknown,
            };
            first.is_borrowed |= later.is_borrowed;
        }
    }
}
