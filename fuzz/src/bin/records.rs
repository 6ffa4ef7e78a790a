#![no_main]

use parsling::fuzzing::records;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [chunk, bytes @ ..] = bytes else { return };
    let chunk = usize::from(chunk % 16) + 1;
    // Whether the lines before a fence introduce it is a guess in any format.
    let is_fence = |marks: &[u8]| marks == b"```" || marks == b"~~~";
    let has_late_fence = bytes.windows(3).position(is_fence) > Some(0);
    for format in 0..5 {
        records(bytes, format, chunk, 24);
        let (trickled, whole) = (
            records(bytes, format, chunk, 1 << 20),
            records(bytes, format, 1 << 20, 1 << 20),
        );
        // With nothing to guess, how the bytes arrive must not matter. Only a whole chunk shows that a file is not text.
        assert!(
            format == 0 || has_late_fence || whole.is_empty() || trickled == whole,
            "format {format}: {trickled:?} and {whole:?}"
        );
    }
});
