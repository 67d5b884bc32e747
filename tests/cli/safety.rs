//! Nothing of the user's is lost.

use crate::{Folder, HYPSO, RIVER_WORLD, assert_mentions, stderr_of, stdout_of, wait_for};

const EARLIER: &str = "earlier";

fn with_earlier_file(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, EARLIER);
    folder
}

#[test]
fn an_export_never_overwrites_what_it_reads() {
    let config = r#"(layers: [Add(height: 1, of: Image(path: "a_slope.png", size: 10))])"#;
    let folder = Folder::new();
    folder.export("-o a_slope.png --resolution 9");
    folder.write("world.ron", config);
    folder.write("b.r32.json", config);

    let image = folder.read("a_slope.png");
    let names = folder.names();

    for arguments in [
        "world.ron -o ./a_slope.png",
        "world.ron -o a.png --maps slope",
        "b.r32.json -o b.r32",
    ] {
        let message = folder.stderr(1, &format!("export {arguments} --resolution 9"));
        assert_mentions(&message, "made from that file");
    }

    assert_eq!(folder.read("a_slope.png"), image);
    assert_eq!(folder.text("b.r32.json"), config);
    assert_eq!(folder.names(), names);
}

#[test]
fn a_place_that_cannot_be_written_is_named() {
    let folder = Folder::new();
    let message = folder.stderr(1, "export world.ron -o missing/a.png");
    assert_mentions(&message, "no folder missing");

    std::fs::create_dir(folder.path("a.png.json")).unwrap();
    let message = folder.stderr(1, "export world.ron -o a.png --resolution 9");
    assert_mentions(&message, "a.png.json");

    assert_eq!(folder.names(), ["a.png.json", "world.ron"]);
}

#[test]
fn only_side_files_that_hypso_wrote_are_replaced() {
    let unreal = "-o a.r16 --engine unreal --resolution 64";
    let cases = [
        ("a.json", unreal),
        ("a.r16.json", unreal),
        ("a_x1_y0.tif.json", "-o a.tif --tiles 2x1 --resolution 9"),
        ("a_lakes.geojson", "-o a.tif --resolution 9 --vectors lakes"),
    ];

    for (name, arguments) in cases {
        let folder = Folder::with(&RIVER_WORLD.replace("8192", "500"));
        let theirs = r#"{"type": "FeatureCollection", "width": 3, "height": 4}"#;
        folder.write(name, theirs);

        let message = folder.stderr(1, &format!("export world.ron {arguments}"));
        assert_mentions(
            &message,
            &format!("{name}: it exists and hypso did not write it"),
        );
        assert_eq!(folder.text(name), theirs);
        assert_eq!(folder.names(), [name, "world.ron"]);

        std::fs::remove_file(folder.path(name)).unwrap();
        folder.export(arguments);
        assert_mentions(&folder.export(arguments), name);
    }
}

#[cfg(unix)]
#[test]
fn every_file_is_written_through_its_link_or_refused() {
    let folder = Folder::new();
    let link =
        |name: &str, target: &str| std::os::unix::fs::symlink(target, folder.path(name)).unwrap();
    std::fs::create_dir(folder.path("game")).unwrap();
    link("a.png", "game/hop.png");
    link("game/hop.png", "heights.png");
    link("a.png.json", "game/heights.json");

    // The links dangle the first time, and not the second.
    for side in [9, 17] {
        folder.export(&format!("-o a.png --resolution {side}"));

        assert!(folder.path("a.png").is_symlink() && folder.path("game/hop.png").is_symlink());
        assert_eq!(folder.gdal_info("game/heights.png")["size"][0], side);
        assert_eq!(folder.json("game/heights.json")["width"], side);
    }

    link("b.png", "missing/b.png");
    link("c.png", "c.png");
    link("d_slope.png", "./d.png");
    let names = folder.names();

    for (name, cause) in [
        ("b", "no folder missing"),
        ("c", "circle"),
        ("d", "same file"),
    ] {
        let arguments = format!("export world.ron -o {name}.png --resolution 9 --maps slope");
        assert_mentions(&folder.stderr(1, &arguments), cause);
    }
    assert_eq!(folder.names(), names);
}

/// A limit on the size of files fails a write just as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_earlier_file_whole() {
    for extension in ["png", "r16", "r32", "exr", "tif", "glb", "obj", "stl"] {
        let name = format!("a.{extension}");
        let folder = with_earlier_file(&name);

        let script = format!(
            "trap '' XFSZ; ulimit -f 64; exec {HYPSO} export world.ron --resolution 513 -o {name}"
        );
        let message = stderr_of(1, &mut folder.shell_command(&script));

        assert_mentions(&message, &format!("cannot write {name}: File too large"));
        assert_eq!(folder.text(&name), EARLIER);
        assert_eq!(folder.names(), [&name, "world.ron"]);
    }
}

/// Sends `signals` to an export over `a.exr` once it is writing, and returns its exit code.
#[cfg(unix)]
fn interrupt_export(folder: &Folder, signals: &[&str]) -> Option<i32> {
    let mut export = folder
        .command(HYPSO, "export world.ron --resolution 20000 -o a.exr")
        .spawn()
        .unwrap();

    let has_bytes = |name: &str| {
        folder
            .path(name)
            .metadata()
            .is_ok_and(|file| file.len() > 0)
    };
    wait_for("the export to start writing", || {
        folder
            .names()
            .iter()
            .any(|name| name.ends_with(".part") && has_bytes(name))
    });

    let kill = |signal: &&str| format!("kill -{signal} {}", export.id());
    let kills: Vec<_> = signals.iter().map(kill).collect();
    stdout_of(&mut folder.shell_command(&kills.join("; ")));
    export.wait().unwrap().code()
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_earlier_file_whole_and_nothing_else() {
    // Two that arrive together count as two only if they differ.
    for signals in [&["INT"][..], &["TERM"], &["INT", "TERM"]] {
        let folder = with_earlier_file("a.exr");

        assert_eq!(interrupt_export(&folder, signals), Some(1));
        assert_eq!(folder.text("a.exr"), EARLIER);
        assert_eq!(folder.names(), ["a.exr", "world.ron"]);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_in_a_step_that_takes_seconds_leaves_nothing() {
    let powers = "Power(exponent: 1.1, of: Power(exponent: 0.9, of: ".repeat(45);
    let closing = ")".repeat(90);
    let layer = |seed| format!("Add(height: 1, of: {powers}Noise(seed: {seed}){closing}),");
    let layers: String = (0..100).map(layer).collect();
    let folder = Folder::with(&format!("(layers: [{layers}])"));

    let arguments = "export world.ron -o a.r32 --resolution 129";
    let mut export = folder.command(HYPSO, arguments).spawn().unwrap();
    wait_for("the export to start", || folder.names().len() > 1);
    stdout_of(&mut folder.shell_command(&format!("kill -INT {}", export.id())));

    assert_eq!(export.wait().unwrap().code(), Some(1));
    assert_eq!(folder.names(), ["world.ron"]);
}

#[cfg(unix)]
#[test]
fn a_kill_leaves_the_earlier_file_whole() {
    let folder = with_earlier_file("a.exr");

    assert_eq!(interrupt_export(&folder, &["KILL"]), None);
    assert_eq!(folder.text("a.exr"), EARLIER);
    // It has no chance to remove its temporary file.
    assert_eq!(folder.names().len(), 3);
}
