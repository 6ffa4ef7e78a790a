//! Editor support for the language that a user's grammar describes.

use std::sync::{Arc, OnceLock};

use super::engine::{Cursor, Detail, Engine, Expectation, Repair, Session, Work};
use super::failure::{Mistake, find_open_rules, refused};
use super::loaded::{Level, too_large};
use super::model::{Kind, RuleId};
use super::{Grammar, Node, Tree};
use crate::ide::{self, Completion, Highlight, Hover, Symbol};
use crate::{Diagnostic, Error, Span, Spanned};

/// After this many repairs, the rest of the text is not looked at.
const MOST_REPAIRS: usize = 200;
const LONGEST_NAME: usize = 80;

/// The texts of a [`Grammar`] as an editor sees them: errors, completion, highlights and an outline.
///
/// After an error it resumes with the smallest edit that lets the text fit again, so all of these
/// go on working in a text that is half typed.
///
/// ```
/// use parsling::grammar::{self, Language, Options};
/// use parsling::ide::{Highlight, Language as _};
///
/// let grammar = "File ::= Entry*   Entry ::= NAME '=' NAME ';'   NAME ::= [a-z]+   @pass ' '";
/// let language = Language::new(grammar::compile(grammar, &Options::default())?)
///     .with_highlight("NAME", Highlight::Variable)?
///     .with_outline("Entry", Highlight::Property)?;
/// let text = "a b; c = d; e = f; g = ;";
/// assert_eq!(language.diagnostics(text).len(), 2);
/// assert_eq!(language.symbols(text).len(), 4);
/// # Ok::<(), parsling::Error>(())
/// ```
#[derive(Debug)]
pub struct Language {
    grammar: Grammar,
    /// By rule.
    highlights: Vec<Option<Highlight>>,
    outline: Vec<Option<Highlight>>,
    engine: OnceLock<Arc<Engine>>,
}

/// What it takes to make a sentence of a text.
#[derive(Default)]
struct Survey {
    repairs: Vec<Repair>,
    /// Each with the number of its first repair.
    mistakes: Vec<(usize, Mistake)>,
    /// Whether the repairs do make it a sentence.
    is_whole: bool,
}

impl Language {
    /// Errors, completion and folding. With tokens, literals and comments are highlighted too.
    pub fn new(grammar: Grammar) -> Self {
        let none = vec![None; grammar.model.rules.len()];
        Self { grammar, highlights: none.clone(), outline: none, engine: OnceLock::new() }
    }

    /// Colours the text of a rule. Of two such rules, the inner one wins.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn with_highlight(mut self, rule: &str, kind: Highlight) -> Result<Self, Error> {
        let rule = self.grammar.find(rule)?;
        self.highlights[rule] = Some(kind);
        Ok(Self { engine: OnceLock::new(), ..self })
    }

    /// Lists the matches of a rule in the outline. Each is named by the first lexical rule in it.
    ///
    /// # Errors
    ///
    /// If the grammar has no such rule.
    pub fn with_outline(mut self, rule: &str, kind: Highlight) -> Result<Self, Error> {
        let rule = self.grammar.find(rule)?;
        self.outline[rule] = Some(kind);
        Ok(Self { engine: OnceLock::new(), ..self })
    }

    /// Its trees show every rule that was named, even inside what would be a leaf.
    fn engine(&self) -> &Engine {
        self.engine.get_or_init(|| {
            let is_named = |rule: RuleId| self.highlights[rule].or(self.outline[rule]).is_some();
            Arc::new(Engine::new(
                &self.grammar.model,
                self.grammar.start,
                Detail::compact(&self.grammar.model, is_named),
            ))
        })
    }

    /// Reads up to `until`, repairing as it goes. What was found before a refusal stays in the survey.
    fn read(&self, session: &mut Session<'_>, until: usize, survey: &mut Survey) -> Work<Cursor> {
        let mut cursor = Cursor::at(0);
        loop {
            cursor = session.read(cursor, until.max(cursor.offset), None)?;
            let next = session.lexeme(cursor.offset)?;
            if next.end > until || (next.is_end() && session.accepts(cursor)?) {
                survey.is_whole = true;
                return Ok(cursor);
            }
            if survey.repairs.last().is_none_or(|repair| repair.settles) {
                survey.mistakes.push((survey.repairs.len(), self.grammar.mistake(session, cursor)?));
            }
            let repaired = if survey.repairs.len() < MOST_REPAIRS { session.repair(cursor)? } else { None };
            let Some((repair, next)) = repaired else {
                let ending = session.ending(cursor)?;
                survey.is_whole = ending.is_some();
                survey.repairs.extend(ending);
                return Ok(cursor);
            };
            survey.repairs.push(repair);
            cursor = next;
        }
    }

    /// The tree of the repaired text. What a repair added has no text.
    fn repaired<'t>(&self, text: &'t str) -> Option<Tree<'t>> {
        too_large(text).ok()?;
        let (mut session, mut survey) = (self.engine().session(text, self.grammar.limits), Survey::default());
        self.read(&mut session, text.len(), &mut survey).ok().filter(|_| survey.is_whole)?;
        let (trail, end, _) = session.replay(&survey.repairs).ok()?;
        Tree::derive(&mut session, text, end, trail).ok()
    }

    /// Literals and comments, by the lexer alone; and the tokens that have a colour, also where no tree has them.
    fn token_highlights(&self, text: &str) -> Work<Vec<Spanned<Highlight>>> {
        let (model, mut found) = (&self.grammar.model, Vec::new());
        let (mut session, mut offset) = (self.engine().session(text, self.grammar.limits), 0);
        loop {
            let lexeme = session.lexeme(offset)?;
            let skipped = text[offset..lexeme.start].trim_start();
            if !skipped.is_empty() {
                let start = lexeme.start - skipped.len();
                found.push(Spanned::new(Highlight::Comment, Span::new(start, start + skipped.trim_end().len())));
            }
            if lexeme.is_end() {
                return Ok(found);
            }
            let kinds = session.tokens(lexeme).iter().filter_map(|&token| model.tokens.get(token as usize));
            let kinds = kinds.filter_map(|&token| match model.kind(token) {
                Kind::Literal(literal) => Some((0, kind_of_literal(&literal.text))),
                Kind::Rule(rule) => Some((1, self.highlights[*rule]?)),
                _ => None,
            });
            found.extend(
                kinds
                    .min_by_key(|&(rank, _)| rank)
                    .map(|(_, kind)| Spanned::new(kind, Span::new(lexeme.start, lexeme.end))),
            );
            offset = lexeme.end;
        }
    }

    /// The coloured rules inside a token.
    fn inner_highlights(&self, token: Node<'_, '_>, paint: &mut impl FnMut(Span, Highlight)) {
        let Ok(tree) = self.grammar.at_rule(token.rule_id()).parse_full(token.text()) else { return };
        for node in tree.at_offset(token.span().start).root().descendants() {
            self.highlights[node.rule_id()].into_iter().for_each(|kind| paint(node.span(), kind));
        }
    }
}

fn kind_of_literal(text: &str) -> Highlight {
    if text.contains(char::is_alphabetic) { Highlight::Keyword } else { Highlight::Operator }
}

fn trimmed(node: Node<'_, '_>) -> Span {
    let text = node.text().trim_start();
    let start = node.span().end - text.len();
    Span::new(start, start + text.trim_end().len())
}

impl ide::Language for Language {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        if let Err(error) = too_large(text) {
            return vec![error];
        }
        let (engine, mut survey) = (self.grammar.engine(Level::Compact), Survey::default());
        let mut session = engine.session(text, self.grammar.limits);
        let refusal = self
            .read(&mut session, text.len(), &mut survey)
            .err()
            .map(|refusal| refused(refusal, self.grammar.limits, session.reached()));
        if survey.is_whole && !survey.mistakes.is_empty() {
            // The errors stand without these labels.
            let _ = find_open_rules(&mut session, &survey.repairs, &mut survey.mistakes);
        }
        let mut found: Vec<_> = survey
            .mistakes
            .into_iter()
            .map(|(_, mistake)| self.grammar.diagnose(text, mistake))
            .chain(refusal)
            .collect();
        found.sort_by_key(|diagnostic| diagnostic.span().start);
        found.dedup_by_key(|diagnostic| diagnostic.span().start);
        found
    }

    fn tree(&self, text: &str) -> ide::Node {
        let mut open: Vec<ide::Node> = Vec::new();
        let close = |open: &mut Vec<ide::Node>, depth: usize| {
            while open.len() > depth.max(1) {
                let (child, parent) = (open.pop(), open.len() - 1);
                open[parent].children.extend(child.filter(|child| !child.span.is_empty()));
            }
        };
        for (depth, node) in self.repaired(text).iter().flat_map(Tree::walk) {
            close(&mut open, depth);
            open.push(ide::Node::leaf(node.rule().to_owned(), node.span()));
        }
        close(&mut open, 1);
        open.pop().unwrap_or_else(|| ide::Node::leaf(self.grammar.start().to_owned(), Span::new(0, text.len())))
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        let (model, has_tokens) = (&self.grammar.model, self.grammar.model.reads_tokens(self.grammar.start));
        let mut colours: Vec<Option<Highlight>> = vec![None; text.len()];
        if has_tokens && too_large(text).is_ok() {
            for found in self.token_highlights(text).unwrap_or_default() {
                colours[found.span.range()].fill(Some(found.node));
            }
        }
        // Each byte is painted once, by the innermost rule, however deep they nest.
        let (mut open, mut painted) = (Vec::<Spanned<Highlight>>::new(), 0);
        let mut enter = |span: Span, kind: Option<Highlight>| {
            while let Some(&outer) = open.last() {
                let end = outer.span.end.min(span.start).max(painted);
                colours[painted..end].fill(Some(outer.node));
                painted = end;
                if open.pop_if(|outer| outer.span.end <= span.start).is_none() {
                    break;
                }
            }
            painted = painted.max(span.start);
            open.extend(kind.map(|kind| Spanned::new(kind, span)));
        };
        let tree = self.highlights.iter().any(Option::is_some).then(|| self.repaired(text)).flatten();
        for node in tree.iter().flat_map(|tree| tree.root().descendants()) {
            enter(node.span(), self.highlights[node.rule_id()]);
            if has_tokens && model.rules[node.rule_id()].lexical && self.engine().shows_inside(node.rule_id()) {
                self.inner_highlights(node, &mut |span, kind| enter(span, Some(kind)));
            }
        }
        enter(Span::at(text.len()), None);
        let (mut found, mut start) = (Vec::new(), 0);
        for run in colours.chunk_by(PartialEq::eq) {
            found.extend(run[0].map(|kind| Spanned::new(kind, Span::new(start, start + run.len()))));
            start += run.len();
        }
        found
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        let (model, offset) = (&self.grammar.model, text.floor_char_boundary(offset));
        let word = text[..offset].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        // A keyword may begin with a sign, as `@prefix` does.
        let sign = text[..word].strip_suffix(|c: char| c.is_ascii_punctuation()).map(str::len);
        let (engine, mut found) = (self.grammar.engine(Level::Compact), Vec::<Completion>::new());
        let mut starts: Vec<_> = [offset, word].into_iter().chain(sign).filter(|_| too_large(text).is_ok()).collect();
        starts.dedup();
        for start in starts.into_iter().rev() {
            if start == offset && word < offset && !found.is_empty() {
                break;
            }
            let mut session = engine.session(text, self.grammar.limits);
            let Ok(cursor) = self.read(&mut session, start, &mut Survey::default()) else { continue };
            // Inside a token or a comment, nothing new can start.
            let Some(gap) = text.get(cursor.offset..start) else { continue };
            let probe = format!("{gap}\0");
            if !engine.session(&probe, self.grammar.limits).lexeme(0).is_ok_and(|next| next.start == gap.len()) {
                continue;
            }
            for expected in session.expected(cursor, self.grammar.wording()) {
                let Expectation::Expr(expr) = expected else { continue };
                let (Kind::Literal(literal), typed) = (model.kind(expr), &text[start..offset]) else { continue };
                let continues = literal.text.len() > typed.len()
                    && literal.text.as_bytes()[..typed.len()].eq_ignore_ascii_case(typed.as_bytes());
                let would_join = start == offset && word < offset && literal.text.starts_with(char::is_alphanumeric);
                if continues
                    && !would_join
                    && !literal.text.trim().is_empty()
                    && found.iter().all(|known| known.text != literal.text)
                {
                    let rule = &model.rules[model.exprs[expr].rule].name;
                    found.push(Completion::new(
                        &literal.text,
                        Span::new(start, offset),
                        kind_of_literal(&literal.text),
                        rule,
                    ));
                }
            }
        }
        found
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        let (model, tree) = (&self.grammar.model, self.repaired(text)?);
        let holds = |node: &Node<'_, '_>| node.span().range().contains(&offset);
        let path: Vec<_> =
            std::iter::successors(Some(tree.root()).filter(holds), |node| node.children().find(holds)).collect();
        let node = path.last()?;
        let definitions: Vec<_> =
            model.rules[node.rule_id()].definitions.iter().map(|span| &model.source.text()[span.range()]).collect();
        let rules: Vec<_> = path.iter().rev().take(6).map(|node| node.rule()).collect();
        Some(Hover::new(node.span(), definitions.join("\n"), rules.join(" in ")))
    }

    fn symbols(&self, text: &str) -> Vec<Symbol> {
        let tree = self.outline.iter().any(Option::is_some).then(|| self.repaired(text)).flatten();
        let symbol = |node: Node<'_, '_>| {
            let (kind, span) = (self.outline[node.rule_id()]?, Some(trimmed(node)).filter(|span| !span.is_empty())?);
            let is_name = |part: &Node<'_, '_>| {
                self.grammar.model.facts.leaf[part.rule_id()] && part.text().contains(char::is_alphanumeric)
            };
            let name_span = node.descendants().take(32).find(is_name).map_or(span, trimmed);
            let name: String =
                text[name_span.range()].chars().take_while(|&c| c != '\n' && c != '\r').take(LONGEST_NAME).collect();
            Some(Symbol::new(name, kind, span, name_span))
        };
        tree.iter().flat_map(|tree| tree.root().descendants()).filter_map(symbol).collect()
    }

    fn folds(&self, text: &str) -> Vec<Span> {
        let (tree, lines) = (self.repaired(text), crate::text::lines::LineIndex::new(text));
        let mut folds: Vec<Span> =
            tree.iter().flat_map(|tree| tree.root().descendants().skip(1)).map(trimmed).collect();
        folds.retain(|span| lines.line_of(span.start) < lines.line_of(span.end));
        folds.dedup();
        folds
    }
}
