//! Generated parsers give the engine's trees and errors, on generated sentences and near misses.

use parsling::Span;
use parsling::grammar::{Node, NodeKind, Tree};
use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::common::words;
use crate::parsers::{Outline, PARSERS, load};

/// The rules whose recursion becomes a loop, so that a whole chain of them is one node.
const LOOPS: [&str; 2] = ["Script", "List"];

/// The rules that give only their span. White space gives nothing at all.
const WITHOUT_NODES: &str = "Short open-brace close-brace open-square close-square colon comma";

/// Asserts that both have the same rules and tokens, in the same order and with the same spans,
/// and that each label and variant of the engine's tree is at its place in the typed one.
fn assert_same_tree(typed: &Outline, tree: &Tree<'_>, context: &str) {
    let is_shown = |node: &Node<'_, '_>| {
        let is_round = LOOPS.contains(&node.rule())
            && node
                .parent()
                .is_some_and(|parent| parent.rule() == node.rule());
        node.kind() == NodeKind::Rule
            && !node.span().is_empty()
            && !is_round
            && !WITHOUT_NODES.split(' ').any(|rule| rule == node.rule())
    };
    let nodes: Vec<_> = tree.root().descendants().filter(is_shown).collect();
    let is_typed = |rule: &str| typed.nodes.iter().any(|&(own, _)| own == Some(rule));
    let (rules, texts): (Vec<_>, Vec<_>) = (typed.nodes.iter().copied())
        .filter(|(_, span)| !span.is_empty())
        .partition(|(rule, _)| rule.is_some());
    let expected: Vec<_> = (nodes.iter().filter(|node| is_typed(node.rule())))
        .map(|node| (Some(node.rule()), node.span()))
        .collect();
    assert_eq!(rules, expected, "{context}");
    // A typed tree also has texts for classes, of which the engine makes no nodes.
    let mut texts = texts.iter().map(|&(_, span)| span);
    let is_text = |node: &&Node<'_, '_>| !is_typed(node.rule()) && !node.text().trim().is_empty();
    for leaf in nodes.iter().filter(is_text) {
        let is_there = texts.any(|span| span == leaf.span());
        assert!(
            is_there,
            "{context}: no {} at {:?}",
            leaf.rule(),
            leaf.span()
        );
    }
    for node in tree
        .root()
        .descendants()
        .filter(|node| !node.span().is_empty())
    {
        for name in [node.label(), node.variant()].into_iter().flatten() {
            let is_there = holds(&typed.json, name, node.span());
            assert!(
                is_there,
                "{context}: no {name} at {:?} in {}",
                node.span(),
                typed.json
            );
        }
    }
}

/// Whether a field or a variant of that name, anywhere in the tree, has a node with that span.
fn holds(tree: &Value, name: &str, span: Span) -> bool {
    // Rust's keywords, and a label `span`, get an ending.
    let is_named = |key: &str| matches!(key.strip_prefix(name), Some("" | "_" | "_2"));
    match tree {
        Value::Array(items) => items.iter().any(|item| holds(item, name, span)),
        Value::Object(fields) => (fields.iter()).any(|(key, value)| {
            (is_named(key) && spans(value).contains(&span)) || holds(value, name, span)
        }),
        _ => false,
    }
}

/// The spans of a node, or of each in a list.
fn spans(value: &Value) -> Vec<Span> {
    match value {
        _ if let Ok(span) = serde_json::from_value(value.clone()) => vec![span],
        Value::Array(items) => items.iter().flat_map(spans).collect(),
        Value::Object(fields) if let Some(span) = fields.get("span") => spans(span),
        Value::Object(variant) => variant.values().flat_map(spans).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn sentences_get_the_tree_of_the_engine() {
    for parser in PARSERS {
        let grammar = load(parser.path);
        let random = grammar.sentences(1).with_max_size(40).take(150);
        for text in grammar.covering_sentences(1).chain(random) {
            let context = format!("{}: {text:?}", parser.name);
            let typed = (parser.parse)(&text).expect(&context);
            assert_same_tree(&typed, &grammar.parse(&text).unwrap(), &context);
        }
    }
}

#[test]
fn near_misses_get_the_errors_of_the_engine_and_a_tree() {
    for parser in PARSERS {
        let grammar = load(parser.path);
        for text in grammar.near_misses(1).with_max_size(24).take(50) {
            let context = format!("{}: {text:?}", parser.name);
            let first = grammar.recognize(&text).unwrap_err();
            let error = (parser.parse)(&text).expect_err(&context);
            assert_eq!(words(error.first()), words(first.first()), "{context}");

            let (typed, errors) = (parser.parse_recovering)(&text);
            let read = grammar.parse_recovering(&text);
            let [own, expected] =
                [&errors, &read.diagnostics].map(|all| Vec::from_iter(all.iter().map(words)));
            assert_eq!(own, expected, "{context}");
            let repaired = read.ast;
            let is_unread = repaired
                .root()
                .children()
                .map(Node::kind)
                .eq([NodeKind::Error]);
            assert!(typed.is_some() || is_unread, "{context}: {errors:?}");
            for (_, span) in typed.iter().flat_map(|typed| &typed.nodes) {
                assert!(text.get(span.range()).is_some(), "{context}: {span:?}");
            }
        }
    }
}
