//! Takes the nodes of the rules with `@hide` out of the events. It comes after operators have been nested, so
//! that a rule with levels can be hidden too.

use super::program::Event;
use crate::grammar::model::{Model, Site, SiteId};

#[derive(Debug)]
pub(super) struct Hiding {
    /// By site.
    parts: Vec<Part>,
    /// A row for each label that is handed down, with the site that a node of each rule then has.
    heirs: Vec<SiteId>,
    rule_count: u32,
}

#[derive(Clone, Copy, Debug)]
enum Part {
    Shown,
    Hidden,
    /// It is hidden and has a label, whose row of heirs starts here.
    HandsDown(u32),
}

/// A node that has started and not ended.
struct Open {
    part: Part,
    /// Its own site and start, while it has a label and no child to give that to.
    childless: Option<(SiteId, u32)>,
}

impl Hiding {
    /// `is_hidden` is indexed by rule. Returns `None` if it is empty.
    pub fn new(model: &Model, is_hidden: &[bool]) -> Option<Self> {
        is_hidden.first()?;
        let rule_count = model.rules.len();
        let mut heirs = Vec::new();
        let mut rows = vec![None; model.exprs.len()];
        let mut row_of = |label: usize, heirs: &mut Vec<SiteId>| {
            *rows[label].get_or_insert_with(|| {
                heirs.extend((0..rule_count as u32).map(SiteId));
                heirs.len() - rule_count
            })
        };
        let mut parts = Vec::new();
        for id in (0..rule_count + model.sites.len()).map(|id| SiteId(id as u32)) {
            if let Site::Heir(label, rule) = model.site(id) {
                let row = row_of(label, &mut heirs);
                heirs[row + rule] = id;
            }
            parts.push(match model.site(id) {
                _ if !model.rule_at(id).is_some_and(|rule| is_hidden[rule]) => Part::Shown,
                Site::Field(label) | Site::Heir(label, _) => {
                    Part::HandsDown(row_of(label, &mut heirs) as u32)
                }
                Site::Rule(_) => Part::Hidden,
            });
        }
        Some(Self {
            parts,
            heirs,
            rule_count: rule_count as u32,
        })
    }

    /// Returns a function that takes all events, and reports those that are left.
    #[inline]
    pub fn filter(&self, mut report: impl FnMut(u32, Event)) -> impl FnMut(u32, Event) {
        let mut outer: Vec<Open> = Vec::new();
        let mut open = Open {
            part: Part::Shown,
            childless: None,
        };
        #[inline(always)]
        move |at, event| match event {
            Event::Open(mut site) => {
                open.childless = None;
                if let Part::HandsDown(row) = open.part
                    && site.0 < self.rule_count
                {
                    site = self.heirs[(row + site.0) as usize];
                }
                let part = self.parts[site.0 as usize];
                let childless = matches!(part, Part::HandsDown(_)).then_some((site, at));
                outer.push(std::mem::replace(&mut open, Open { part, childless }));
                if let Part::Shown = part {
                    report(at, Event::Open(site));
                }
            }
            Event::Close => {
                // As with `op:('+' | '-')`, a label on nothing but literals makes a node.
                if let Some((site, start)) = open.childless {
                    report(start, Event::Open(site));
                }
                if matches!(open.part, Part::Shown) || open.childless.is_some() {
                    report(at, event);
                }
                open = outer.pop().expect("a node closes after it has opened");
            }
            Event::Variant(_) if !matches!(open.part, Part::Shown) => {}
            _ => report(at, event),
        }
    }
}
