//! What the editor says about the words of the language.

/// A word, how it is written, and what it does.
pub(super) type Word = (&'static str, &'static str, &'static str);

pub(super) const KEYWORDS: [Word; 7] = [
    (
        "if",
        "@if(condition)<then>else<otherwise>",
        "Applies a template if the condition holds. Only absent and false fail. Further tests stand within the brackets, as in <a else if(test) b else c>, and @if(value):template applies a template to the value if it holds.",
    ),
    (
        "map",
        "@map{list, _=\", \"}:template",
        "Applies a template to each item; named lists go side by side.",
    ),
    (
        "rest",
        "@rest{list, _=\", \"}:template",
        "Like @map, from the second item.",
    ),
    (
        "first",
        "@first{list}:template",
        "Like @map, for the first item only.",
    ),
    (
        "last",
        "@last{list}:template",
        "Like @map, for the last item only.",
    ),
    (
        "iter",
        "@iter{[first, last], _=\", \"}:template",
        "Counts from 1, or from the first bound, to the last.",
    ),
    (
        "each",
        "@each{table, _=\", \"}:template",
        "Applies a template to each field, as key and value.",
    ),
];

pub(super) const OPERATORS: [Word; 5] = [
    (
        "in",
        "a in list",
        "Holds if an item of the list equals a. The opposite is `a not in list`.",
    ),
    ("and", "a and b", "Holds if both do."),
    ("or", "a or b", "Holds if either does."),
    ("not", "not a", "Holds if its operand is absent or false."),
    (
        "length",
        "length{a}",
        "The same as #a: a table's count of items, or the value of a number.",
    ),
];

pub(super) const FILTER: [Word; 1] = [(
    "if",
    "@map{list} if(condition):template",
    "Leaves out the rounds in which the condition fails, with their separators.",
)];

pub(super) const INTO: [Word; 1] = [(
    "into",
    "@<{{text}} into path>",
    "Writes the text to a file within the output folder.",
)];

pub(super) const ROUND_NAMES: [Word; 4] = [
    ("i1", "i1", "In a loop, the position of the round, from 1."),
    ("i0", "i0", "In a loop, the position of the round, from 0."),
    ("key", "key", "In @each, the name of the field."),
    ("value", "value", "In @each, the value of the field."),
];

pub(super) const SEPARATORS: [Word; 2] = [
    (
        "_",
        "_=\", \"",
        "In a loop, what is written between the rounds.",
    ),
    (
        "_separator",
        "_separator=\", \"",
        "In a loop, what is written between the rounds.",
    ),
];
