//! The three parts for small devices allocate nothing. The counter is a global allocator, so this
//! is a program of its own.

use parsling::brace::{Token, arguments, tokenize};
use parsling::lex::Interpreter;
use parsling::xml_name::{self, Edition};
use pretty_assertions::assert_eq;

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| drop(std::hint::black_box(vec![1]))), 1);
}

#[test]
fn the_pattern_interpreter() {
    let work = || {
        let pattern = Interpreter::new("~(#+[.#+])[ ]{a-z}+");
        assert!(
            pattern
                .match_at("about 2.5 kg", 0)
                .is_ok_and(|outcome| outcome.end() == Some(12))
        );
        assert!(
            pattern
                .match_at("nothing", 0)
                .is_ok_and(|outcome| outcome.end().is_none())
        );
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn the_brace_tokenizer() {
    let work = || {
        let mut buffer = [Token::default(); 16];
        assert!(
            tokenize("{outer,{inner,ab,c},1,2}z", &mut buffer).is_ok_and(|tokens| arguments(
                tokens
            )
            .count()
                == 3)
        );
        assert!(tokenize("{a,{b,", &mut buffer).is_err());
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn xml_names() {
    let work = || {
        assert!(xml_name::is_plain_name("größe", Edition::Fourth));
        assert!(xml_name::q_name(&[0x61_u16, 0x3A], Edition::Fifth).is_err());
    };
    assert_eq!(allocations(work), 0);
}
