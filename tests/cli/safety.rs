//! Nothing of the user's is lost.

use crate::{Folder, HYPSO, assert_mentions, stderr_of, stdout_of, wait_for};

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

/// Sends a signal to an export over `a.exr` once it is writing, and returns its exit code.
#[cfg(unix)]
fn interrupt_export(folder: &Folder, signal: &str) -> Option<i32> {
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

    let kill = format!("kill -{signal} {}", export.id());
    stdout_of(&mut folder.shell_command(&kill));
    export.wait().unwrap().code()
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_earlier_file_whole_and_nothing_else() {
    for signal in ["INT", "TERM"] {
        let folder = with_earlier_file("a.exr");

        assert_eq!(interrupt_export(&folder, signal), Some(1));
        assert_eq!(folder.text("a.exr"), EARLIER);
        assert_eq!(folder.names(), ["a.exr", "world.ron"]);
    }
}

#[cfg(unix)]
#[test]
fn a_kill_leaves_the_earlier_file_whole() {
    let folder = with_earlier_file("a.exr");

    assert_eq!(interrupt_export(&folder, "KILL"), None);
    assert_eq!(folder.text("a.exr"), EARLIER);
    // It has no chance to remove its temporary file.
    assert_eq!(folder.names().len(), 3);
}
