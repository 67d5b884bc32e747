//! A version-1 config gives the same landscape in every release.
//!
//! The first line of each config in `tests/version1` is the hash of its heights. Never change one:
//! an algorithm that gives other heights needs a new name or a new `version`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use hypso_config::Config;
use hypso_config::schema::{FIELDS, Kind, LAYERS, Type};
use hypso_config::tree::{Data, Value};

use crate::{Folder, HYPSO, project_files, stdout_of};

fn configs() -> Vec<PathBuf> {
    project_files("tests/version1", "ron")
}

/// 64-bit FNV-1a.
fn hash(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;

    let mut hash = OFFSET_BASIS;
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    hash
}

#[test]
fn the_landscapes_have_not_changed() {
    let folder = Folder::new();
    // `tests/cross/run` names Arm's. The empty one is the machine's best.
    let levels = env::var("SIMD_LEVELS").unwrap_or(",scalar,sse,avx2".into());

    for config in configs() {
        let text = fs::read_to_string(&config).unwrap();
        let recorded = text.lines().next().unwrap();

        for simd in levels.split(',') {
            let mut export = folder.command(HYPSO, "export -o a.r32 --resolution 129");
            stdout_of(export.arg(&config).env("HYPSO_SIMD", simd));

            let found = format!("// {:016x}", hash(&folder.read("a.r32")));
            assert_eq!(found, recorded, "{} with {simd:?}", config.display());
        }
    }
}

/// Something of the schema that a config can use.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Feature {
    /// A layer and a field may share a name, so the help tells them apart.
    Kind {
        name: &'static str,
        help: &'static str,
    },
    Choice(&'static str),
}

impl Feature {
    fn kind(kind: &Kind) -> Self {
        Self::Kind {
            name: kind.name,
            help: kind.help(),
        }
    }
}

fn every_feature() -> BTreeSet<Feature> {
    let mut features = BTreeSet::new();

    for kind in FIELDS.iter().chain(LAYERS) {
        features.insert(Feature::kind(kind));
        for param in kind.params {
            if let Type::Choice(names) = param.ty {
                features.extend(names.iter().copied().map(Feature::Choice));
            }
        }
    }
    features
}

fn remove_used(value: &Value, features: &mut BTreeSet<Feature>) {
    match value.data {
        Data::Record(kind, _) => _ = features.remove(&Feature::kind(kind)),
        Data::Choice(name) => _ = features.remove(&Feature::Choice(name)),
        _ => {}
    }

    for child in value.children() {
        remove_used(child, features);
    }
}

#[test]
fn between_them_they_use_every_kind_and_every_choice() {
    let mut unused = every_feature();
    for path in configs() {
        let config = Config::read(path).unwrap();
        remove_used(config.tree(), &mut unused);
    }

    assert!(unused.is_empty(), "add a config that uses {unused:?}");
}
