//! The tests run with overflow checks, and the program without.

use std::hint::black_box;
use std::panic::catch_unwind;

#[test]
fn overflow_panics_under_tests_run_and_wraps_in_a_plain_release_build() {
    let under_tests_run = std::env::var_os("EXPECT_OVERFLOW_CHECKS").is_some();
    let expected = under_tests_run || cfg!(debug_assertions);

    let panics = catch_unwind(|| black_box(u8::MAX) + 1).is_err();
    assert_eq!(
        panics, expected,
        "in release, tests/run turns on overflow checks and nothing else does"
    );
}
