//! Random grammars with tokens, brackets, operators and comments.

use proptest::prelude::*;

const RULES: usize = 3;
const COMMON: &str = "
    Group ::= '(' r0 ')'
    Sum   ::= Sum '+' Sum | Sum '*' Sum | '-' Sum | '--' NAME | Group | NAME
    NAME  ::= [x-z]+
    @pass [#x20#xA] | '//' [^#xA]* | '/*' .*? '*/'
    @left '+'
    @left '*'
";

pub fn language() -> impl Strategy<Value = String> {
    let tokens = [
        "'if'", "'end'", "';'", "','", "'.'", "'='", "':'", "'-'", "NAME", "NAME", "Sum", "Group",
    ];
    let leaf = prop_oneof![3 => prop::sample::select(tokens.to_vec()).prop_map(str::to_owned), 1 => (0..RULES).prop_map(|rule| format!("r{rule}"))];
    let expr = leaf.prop_recursive(3, 10, 3, |inner| {
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join(" "))),
            2 => prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join(" | "))),
            2 => (inner.clone(), prop::sample::select(&["*", "+", "?"][..])).prop_map(|(item, mark)| format!("({item}){mark}")),
            1 => inner.clone().prop_map(|item| format!("('{{' ({item} ';')* '}}')")),
            1 => inner.clone().prop_map(|item| format!("('[' {item} (',' {item})* ']')")),
            1 => inner.prop_map(|item| format!("(part:({item} NAME))")),
        ]
    });
    prop::collection::vec(expr, RULES).prop_map(|bodies| {
        let rules = bodies
            .iter()
            .enumerate()
            .map(|(rule, body)| format!("r{rule} ::= {body} | NAME\n"));
        rules.chain([COMMON.to_owned()]).collect()
    })
}
