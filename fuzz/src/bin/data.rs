#![no_main]

libfuzzer_sys::fuzz_target!(
    |text: &str| (0..3).for_each(|format| parsling::fuzzing::data(text, format))
);
