//! A version-1 config gives the same landscape in every release.
//!
//! The first line of each config in `tests/version1` is the hash of its heights. Never change one: an algorithm that
//! gives other heights needs a new name or a new `version`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use hypso_config::Config;
use hypso_config::schema::{FIELDS, LAYERS, Type};
use hypso_config::tree::Data;

use crate::{Folder, HYPSO, succeeded};

fn configs() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version1")).unwrap();
    files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "ron"))
}

/// 64-bit FNV-1a.
fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

#[test]
fn the_landscapes_have_not_changed() {
    let folder = Folder::new();
    for config in configs() {
        for simd in ["", "scalar", "sse", "avx2"] {
            succeeded(
                folder
                    .command(HYPSO, "export -o a.r32 --resolution 129")
                    .arg(&config)
                    .env("HYPSO_SIMD", simd)
                    .output()
                    .unwrap(),
            );
            let text = fs::read_to_string(&config).unwrap();
            assert_eq!(
                format!("// {:016x}", hash(&folder.read("a.r32"))),
                text.lines().next().unwrap(),
                "{}",
                config.display()
            );
        }
    }
}

#[test]
fn between_them_they_use_every_kind_and_every_choice() {
    let mut unused = BTreeSet::new();
    for kind in FIELDS.iter().chain(LAYERS) {
        unused.insert((kind.name, kind.help()));
        for param in kind.params {
            if let Type::Choice(names) = param.ty {
                unused.extend(names.iter().map(|&name| (name, "")));
            }
        }
    }
    for config in configs().map(|path| Config::read(path).unwrap()) {
        let mut values = vec![config.tree()];
        while let Some(value) = values.pop() {
            match value.data {
                Data::Record(kind, _) => _ = unused.remove(&(kind.name, kind.help())),
                Data::Choice(name) => _ = unused.remove(&(name, "")),
                _ => {}
            }
            values.extend(value.children());
        }
    }
    assert!(unused.is_empty(), "add a config that uses {unused:?}");
}
