//! Feeds libFuzzer's bytes to the target that `FUZZ_TARGET` names.
#![no_main]

use std::env;
use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| env::var("FUZZ_TARGET").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    whilst::exercise(&TARGET, bytes);
});
