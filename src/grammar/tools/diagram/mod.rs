//! Railroad diagrams, as one SVG or as a page.

mod track;

use std::fmt::Write;

use track::{Drawing, Tracks};

use crate::grammar::Grammar;
use crate::grammar::model::RuleId;
use crate::grammar::parser::comments;
use crate::text::wording::stand_in;

const DIAGRAM_STYLE: &str = include_str!("diagram.css");
const PAGE_STYLE: &str = include_str!("page.css");
const HEADING_HEIGHT: i64 = 34;

impl Grammar {
    /// Draws a railroad diagram of each rule, one below the other, and returns them as one SVG image. Its
    /// colours follow the viewer's light or dark theme.
    pub fn diagram_svg(&self) -> String {
        self.svg_of(&self.drawn_rules())
    }

    /// Returns a self-contained HTML page that shows each rule with its railroad diagram, comments and source
    /// text, and links to the rules that it uses and that use it.
    pub fn diagram_html(&self) -> String {
        self.html_of(&self.drawn_rules())
    }

    pub(crate) fn drawn_rules(&self) -> Vec<RuleId> {
        (0..self.model.rules.len())
            .filter(|&rule| !self.model.rules[rule].is_core())
            .collect()
    }

    pub(crate) fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.model.find(name)
    }

    fn title(&self) -> String {
        escaped(
            self.model
                .files
                .main()
                .source
                .name()
                .rsplit(['/', '\\'])
                .next()
                .unwrap_or_default(),
        )
    }

    pub(crate) fn svg_of(&self, rules: &[RuleId]) -> String {
        let (tracks, mut body) = (Tracks::new(&self.model, rules), String::new());
        let (mut width, mut height) = (0, 0);
        for &rule in rules {
            let (name, drawing) = (
                &self.model.rules[rule].name,
                tracks.draw(rule, height + HEADING_HEIGHT),
            );
            let _ = writeln!(
                body,
                r#"<g id="{0}"><text class="heading" x="10" y="{1}">{0}</text>"#,
                escaped(name),
                height + HEADING_HEIGHT - 6
            );
            let _ = writeln!(body, "{}</g>", drawing.svg);
            width = width
                .max(drawing.width)
                .max(20 + 10 * name.chars().count() as i64);
            height += HEADING_HEIGHT + drawing.height;
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"grammar\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{}</title>\n<style>\n{DIAGRAM_STYLE}</style>\n<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n{body}</svg>\n",
            self.title()
        )
    }

    pub(crate) fn html_of(&self, rules: &[RuleId]) -> String {
        let (model, tracks) = (&self.model, Tracks::new(&self.model, rules));
        let mut users = vec![Vec::new(); model.rules.len()];
        rules
            .iter()
            .for_each(|&rule| model.mentions(rule).for_each(|used| users[used].push(rule)));
        let link = |&rule: &RuleId| {
            format!(
                r##"<a href="#{0}">{0}</a>"##,
                escaped(&model.rules[rule].name)
            )
        };
        let mut page = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
             <title>{0}</title>\n<style>\n{DIAGRAM_STYLE}{PAGE_STYLE}</style>\n<nav aria-label=\"Rules\">\n{1}\n</nav>\n<main>\n<h1>{0}</h1>\n",
            self.title(),
            rules.iter().map(link).collect::<Vec<_>>().join("\n")
        );
        for &id in rules {
            let (rule, Drawing { svg, .. }) = (&model.rules[id], tracks.draw(id, 0));
            let role = [
                (id == self.start, "start"),
                (Some(id) == model.skip, "skipped"),
                (rule.lexical, "lexical"),
            ]
            .into_iter()
            .find(|role| role.0);
            let role = role
                .map(|(_, role)| format!(" <small>{role}</small>"))
                .unwrap_or_default();
            let _ = writeln!(
                page,
                "<section id=\"{}\">\n<h2>{}{role}</h2>",
                escaped(&rule.name),
                link(&id)
            );
            let definitions = rule.definitions.iter().map(|&span| {
                let file = model.files.at(span);
                (file, file.source.text(), file.own(span))
            });
            let remarks: Vec<_> = definitions
                .clone()
                .flat_map(|(file, text, span)| {
                    let index = file.syntax.rules.partition_point(|known| known.span < span);
                    comments::remarks(text, &file.syntax, index, file.notation)
                })
                .map(|remark| escaped(&remark))
                .collect();
            if !remarks.is_empty() {
                let _ = writeln!(page, "<p>{}</p>", remarks.join("<br>\n"));
            }
            let written: Vec<_> = definitions
                .flat_map(|(file, text, span)| {
                    text[comments::with_last_comment(text, span, file.notation).range()].lines()
                })
                .map(escaped)
                .collect();
            let _ = writeln!(
                page,
                "<figure>{svg}</figure>\n<pre>{}</pre>",
                written.join("\n")
            );
            users[id].dedup();
            if !users[id].is_empty() {
                let _ = writeln!(
                    page,
                    "<p class=\"users\">Used by {}</p>",
                    users[id].iter().map(link).collect::<Vec<_>>().join(", ")
                );
            }
            page += "</section>\n";
        }
        page + "</main>\n</html>\n"
    }
}

/// Replaces a character that XML cannot hold, or that would reorder the line, with a visible symbol.
fn shown(c: char) -> char {
    match c {
        '\t' => c,
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => stand_in(c).unwrap_or(c),
    }
}

fn escaped(text: &str) -> String {
    let text: String = text.chars().map(shown).collect();
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
