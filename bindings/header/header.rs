//! Generates `hypso.h`.

use std::path::Path;
use std::{env, fs};

/// `UPDATE_DOCS=1` writes it.
#[test]
fn the_header_is_what_the_source_says() {
    // Cargo runs it in its package. A built-in path could be that of another checkout.
    let folder = Path::new(".");
    let header = folder.join("../c/include/hypso.h");
    let builder = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_root_or_default(folder))
        .with_src(folder.join("../c/src/lib.rs"));

    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&header, &generated).unwrap();
    }

    assert!(
        fs::read(header).unwrap() == generated,
        "run the tests with UPDATE_DOCS=1"
    );
}
