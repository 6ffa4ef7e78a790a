//! Records that a grammar finds: each line, or each match of a rule in the whole input.

use std::sync::Arc;

use super::{Step, Stream};
use crate::files::MAX_INPUT_BYTES;
use crate::grammar::{Extractor, Grammar, Node, Selector};
use crate::{Diagnostic, Error, Span};

/// A grammar, and how it splits an input into records.
#[derive(Clone, Debug)]
pub(crate) struct Parsing {
    pub grammar: Grammar,
    /// Selects the nodes that are records. If it is `None`, each line is parsed on its own and is
    /// one record.
    pub record: Option<Selector>,
}

impl Parsing {
    /// The variables.
    pub fn names(&self) -> Vec<String> {
        let selectors = self.grammar.selectors();
        selectors.iter().map(|own| own.name().to_owned()).collect()
    }

    /// One entry for each variable: its selector if it is `wanted`, and otherwise `None`.
    fn fields(&self, wanted: &[&str]) -> Vec<Option<Selector>> {
        let host = self.grammar.host();
        let declared = wanted.iter().filter_map(|name| host.declared(name));
        let wanted: Vec<_> = declared.map(|variable| variable.key.name()).collect();
        let if_wanted = |own: Selector| wanted.contains(&own.name()).then_some(own);
        (self.grammar.selectors().into_iter().map(if_wanted)).collect()
    }
}

/// The first error of `error`. If it is about a limit, its help names the `--max-parse-…` flags,
/// since `--max-…` are the formula's or template's own limits here.
pub(crate) fn with_parse_flags(error: &Error) -> Diagnostic {
    let found = error.first().clone();
    match found.help().filter(|_| found.code() == "grammar::limit") {
        Some(help) => {
            let help = help.replace("`--max-", "`--max-parse-");
            found.with_help(help)
        }
        None => found,
    }
}

#[derive(Clone)]
pub(super) struct ParsedLines {
    extractor: Extractor,
    fields: Arc<[Option<Selector>]>,
    pub line: Span,
}

impl ParsedLines {
    pub fn new(parsing: &Parsing, wanted: &[&str]) -> Self {
        let fields = parsing.fields(wanted);
        Self {
            extractor: parsing.grammar.extractor(fields.iter().flatten()),
            fields: fields.into(),
            line: Span::default(),
        }
    }

    pub fn advance(&mut self, stream: &mut Stream, max_record: usize) -> Step {
        loop {
            self.line = match stream.take_line(max_record) {
                Ok(line) => line,
                Err(step) => return step,
            };
            let text = &stream.text()[self.line.range()];
            match self.extractor.parse(text) {
                Ok(_) => return Step::Record,
                Err(_) if text.trim().is_empty() => {}
                Err(error) => {
                    let line = stream.excerpt(self.line.start, self.line.end);
                    return Step::Broken(with_parse_flags(&error).in_source(&line));
                }
            }
        }
    }

    #[inline]
    pub fn field<'t>(&self, window: &'t str, field: usize) -> Option<&'t str> {
        let captures = self.extractor.latest(&window[self.line.range()]);
        captures.get(self.fields[field].as_ref()?)
    }
}

/// Records that are the matches of a rule. The whole input stays in the window, and is parsed once
/// it has ended.
#[derive(Clone)]
pub(super) struct Matches {
    grammar: Grammar,
    record: Selector,
    fields: Vec<Option<Selector>>,
    is_parsed: bool,
    /// The offsets of the records, in preorder.
    starts: Vec<usize>,
    /// For each field that is wanted, its place in each record.
    values: Vec<Vec<Option<Span>>>,
    /// How many records have been given.
    count: usize,
}

impl Matches {
    pub fn new(parsing: &Parsing, record: &Selector, wanted: &[&str]) -> Self {
        let fields = parsing.fields(wanted);
        Self {
            grammar: (parsing.grammar).showing(fields.iter().flatten().chain([record])),
            record: record.clone(),
            fields,
            is_parsed: false,
            starts: Vec::new(),
            values: Vec::new(),
            count: 0,
        }
    }

    pub fn advance(&mut self, stream: &mut Stream) -> Step {
        if !self.is_parsed {
            if !stream.has_ended() && stream.text().len() <= MAX_INPUT_BYTES {
                return Step::NeedsInput;
            }
            self.is_parsed = true;
            if let Err(error) = self.parse(stream) {
                return Step::Broken(error);
            }
        }
        if self.count == self.starts.len() {
            return Step::End;
        }
        self.count += 1;
        Step::Record
    }

    fn parse(&mut self, stream: &mut Stream) -> Result<(), Diagnostic> {
        let length = stream.text().len();
        if length > MAX_INPUT_BYTES {
            let help =
                "`--record` parses the input as a whole; without it, lines are read one by one";
            return Err(stream.too_large(MAX_INPUT_BYTES).with_help(help));
        }
        if let Some(error) = stream.undecodable(0, length) {
            return Err(error);
        }
        let tree = match self.grammar.parse(stream.text()) {
            Ok(tree) => tree,
            Err(error) => {
                return Err(with_parse_flags(&error).in_source(&stream.excerpt(0, length)));
            }
        };
        let records: Vec<_> = tree.root().select(&self.record).collect();
        self.starts = records.iter().map(|record| record.span().start).collect();
        let values = |field: &Selector| {
            // Records may nest, so walking each record's subtree could take quadratic time.
            let nodes: Vec<_> = tree.root().select(field).collect();
            let value = |&record| self.value_in(record, field, &nodes).map(Node::span);
            records.iter().map(value).collect()
        };
        self.values = (self.fields.iter())
            .map(|field| field.as_ref().map(values).unwrap_or_default())
            .collect();
        Ok(())
    }

    /// The node that is the value of `field` in `record`. `nodes` are all that `field` finds, in preorder.
    fn value_in<'a, 't>(
        &self,
        record: Node<'a, 't>,
        field: &Selector,
        nodes: &[Node<'a, 't>],
    ) -> Option<Node<'a, 't>> {
        if field.name() == self.record.last_name() {
            return Some(record);
        }
        record.own_labelled(field).or_else(|| {
            // A label on the record's own node names a field of its parent.
            let first = record.number() + usize::from(field.is_label());
            let node = *nodes.get(nodes.partition_point(|node| node.number() < first))?;
            (node.number() < record.number() + record.descendants().len()).then_some(node)
        })
    }

    /// The offset of the current record.
    pub fn start(&self) -> usize {
        self.starts[self.count - 1]
    }

    pub fn field<'t>(&self, window: &'t str, field: usize) -> Option<&'t str> {
        let span = (*self.values[field].get(self.count - 1)?)?;
        Some(&window[span.range()])
    }
}
