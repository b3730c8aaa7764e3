#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| fascia_fuzz::layout::check(input));
