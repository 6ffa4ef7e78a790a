#![no_main]

use parsling::xml_name::{self, Edition};

libfuzzer_sys::fuzz_target!(|units: Vec<u16>| {
    let text = String::from_utf16_lossy(&units);
    for edition in [Edition::Fourth, Edition::Fifth] {
        parsling_fuzz::edit(&xml_name::Ide::new(edition), &text);
        let wide = xml_name::q_name(&units, edition);
        match xml_name::q_name(&text, edition) {
            Ok(_) => assert!(wide.is_ok() || text.contains('\u{FFFD}')),
            Err(error) => {
                assert!(
                    wide.is_err()
                        && xml_name::q_name(&error.diagnostic(&text).fixes()[0].text, edition)
                            .is_ok()
                )
            }
        }
    }
});
