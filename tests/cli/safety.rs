//! Nothing of the user's is lost.

use crate::{Folder, HYPSO, stderr_of, wait_for};

fn with_earlier_file(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, "earlier");
    folder
}

#[test]
fn an_export_never_overwrites_what_it_reads() {
    let folder = Folder::new();
    folder.export("-o a_slope.png --resolution 9");
    let config = "(layers: [Add(height: 1, of: Image(path: \"a_slope.png\", size: 10))])";
    folder.write("world.ron", config);
    folder.write("b.r32.json", config);
    let (image, names) = (folder.read("a_slope.png"), folder.names());
    for arguments in [
        "world.ron -o ./a_slope.png",
        "world.ron -o a.png --maps slope",
        "b.r32.json -o b.r32",
    ] {
        assert!(
            folder
                .stderr(1, &format!("export {arguments} --resolution 9"))
                .contains("made from that file")
        );
    }
    assert_eq!(
        (
            folder.read("a_slope.png"),
            folder.text("b.r32.json"),
            folder.names()
        ),
        (image, config.into(), names)
    );
}

#[test]
fn a_place_that_cannot_be_written_is_named() {
    let folder = Folder::new();
    assert!(
        folder
            .stderr(1, "export world.ron -o missing/a.png")
            .contains("no folder missing")
    );
    std::fs::create_dir(folder.path("a.png.json")).unwrap();
    assert!(
        folder
            .stderr(1, "export world.ron -o a.png --resolution 9")
            .contains("a.png.json")
    );
    assert_eq!(folder.names(), ["a.png.json", "world.ron"]);
}

/// A limit on the size of files fails a write just as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_earlier_file_whole() {
    for name in [
        "a.png", "a.r16", "a.r32", "a.exr", "a.tif", "a.glb", "a.obj", "a.stl",
    ] {
        let folder = with_earlier_file(name);
        let script = format!(
            "trap '' XFSZ; ulimit -f 64; exec {HYPSO} export world.ron --resolution 513 -o {name}"
        );
        let message = stderr_of(1, folder.command("sh", "-c").arg(script));
        assert!(
            message.contains(&format!("cannot write {name}: File too large")),
            "{message}"
        );
        assert_eq!(
            (folder.text(name), folder.names().len()),
            ("earlier".into(), 2)
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_or_a_kill_leaves_the_earlier_file_whole() {
    for (signal, code, files) in [("INT", Some(1), 2), ("TERM", Some(1), 2), ("KILL", None, 3)] {
        let folder = with_earlier_file("a.exr");
        let mut export = folder
            .command(HYPSO, "export world.ron --resolution 20000 -o a.exr")
            .spawn()
            .unwrap();
        let is_growing = |name: &String| {
            name.ends_with(".part")
                && folder
                    .path(name)
                    .metadata()
                    .is_ok_and(|file| file.len() > 0)
        };
        wait_for("the export to start writing", || {
            folder.names().iter().any(is_growing)
        });
        crate::succeeded(
            folder
                .command("sh", "-c")
                .arg(format!("kill -{signal} {}", export.id()))
                .output()
                .unwrap(),
        );
        assert_eq!(export.wait().unwrap().code(), code);
        assert_eq!(
            (folder.text("a.exr"), folder.names().len()),
            ("earlier".into(), files)
        );
    }
}
