//! Takes the nodes of the rules with `@hide` out of the events. It comes after operators have been nested, so
//! that a rule with levels can be hidden too.

use super::program::Event;
use crate::grammar::model::{ExprId, Model, Site, SiteId};

/// A node that has started and not ended.
enum Open {
    Shown,
    Hidden {
        /// The labelled use that its children get their label from.
        label: Option<ExprId>,
        /// Its own site and start, while it has a label and no child to give that to.
        childless: Option<(SiteId, u32)>,
    },
}

/// Returns a function that takes all events, and reports those that are left. `is_hidden` is indexed by rule.
pub(super) fn without_hidden<'a>(
    model: &'a Model,
    is_hidden: &'a [bool],
    mut report: impl FnMut(u32, Event) + 'a,
) -> impl FnMut(u32, Event) + 'a {
    let mut open: Vec<Open> = Vec::new();
    move |at, event| match event {
        Event::Open(mut site) => {
            if let Some(Open::Hidden { label, childless }) = open.last_mut() {
                *childless = None;
                if let (Some(label), Site::Rule(rule)) = (*label, model.site(site)) {
                    site = model.site_id(Site::Heir(label, rule));
                }
            }
            if !model.rule_at(site).is_some_and(|rule| is_hidden[rule]) {
                open.push(Open::Shown);
                return report(at, Event::Open(site));
            }
            let label = match model.site(site) {
                Site::Field(label) | Site::Heir(label, _) => Some(label),
                Site::Rule(_) => None,
            };
            open.push(Open::Hidden {
                label,
                childless: label.map(|_| (site, at)),
            });
        }
        Event::Close => match open.pop() {
            Some(Open::Hidden {
                childless: None, ..
            }) => {}
            // As with `op:('+' | '-')`, a label on nothing but literals makes a node.
            Some(Open::Hidden {
                childless: Some((site, start)),
                ..
            }) => {
                report(start, Event::Open(site));
                report(at, event);
            }
            _ => report(at, event),
        },
        Event::Variant(_) if matches!(open.last(), Some(Open::Hidden { .. })) => {}
        _ => report(at, event),
    }
}
