//! Runs hypso beside its peers, taking turns, and prints Markdown tables. `benches/run` builds and
//! starts it.

mod erosion;
mod export;
mod fastnoise;
mod gullies;
mod noise;
mod ours;
mod presets;
mod rivers;
mod roads;
mod shaping;
mod timing;

use std::path::PathBuf;

use timing::Programs;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [native, hypso, release, parts @ ..] = arguments.as_slice() else {
        panic!("usage: compare NATIVE HYPSO FIRST_RELEASE [PART...]")
    };

    let programs = Programs {
        native: std::path::absolute(native).unwrap(),
        hypso: std::path::absolute(hypso).unwrap(),
        scratch: scratch_folder(),
    };
    std::fs::create_dir(&programs.scratch).unwrap();

    println!("hypso runs {:?}", ours::level());
    let wanted = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    if wanted("noise") {
        noise::report(&programs);
    }
    if wanted("presets") {
        presets::report(&programs, &std::path::absolute(release).unwrap());
    }
    if wanted("gullies") {
        gullies::report(&programs);
    }
    if wanted("export") {
        export::report(&programs);
    }
    if wanted("erosion") {
        erosion::report(&programs);
    }
    if wanted("rivers") {
        rivers::report(&programs);
    }
    if wanted("roads") {
        roads::report(&programs);
    }
    if wanted("shaping") {
        shaping::report(&programs);
    }

    std::fs::remove_dir_all(&programs.scratch).unwrap();
}

fn scratch_folder() -> PathBuf {
    let ram_disk = PathBuf::from("/dev/shm");
    let disk = if ram_disk.is_dir() {
        ram_disk
    } else {
        std::env::temp_dir()
    };
    disk.join(format!("hypso-bench-{}", std::process::id()))
}
