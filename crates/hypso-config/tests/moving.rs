//! A config that is given another file still reads the same files.

use std::fs;

use hypso_config::{Config, Source};

fn text(mask: &str, tiles: &str) -> String {
    format!(
        r#"(layers: [
            // "mask.png" is mine.
            Add(mask: Image(path: {mask}, size: 9), height: 1, of: Elevation(path: {tiles})),
        ], colors: (materials: [(name: "mask.png", color: "\x23abc", mask: 1)]))"#
    )
}

#[test]
fn relative_paths_are_rewritten_and_nothing_else() {
    let root = tempfile::tempdir().unwrap();
    for folder in ["old/dem", "new/deep"] {
        fs::create_dir_all(root.path().join(folder)).unwrap();
    }
    let original = text(r#""./mask.png""#, r#"["dem", "..\\new\\b.asc", "/c.asc"]"#);
    let source = Source::from_text("", &original).at(&root.path().join("old/a.ron"));
    let config = Config::parse(source).unwrap();

    let cases = [
        ("old/dem/../b.ron", original.clone()),
        (
            "new/deep/b.ron",
            text(
                r#""../../old/mask.png""#,
                r#"["../../old/dem", "../b.asc", "/c.asc"]"#,
            ),
        ),
        (
            "old/dem/b.ron",
            text(r#""../mask.png""#, r#"[".", "../../new/b.asc", "/c.asc"]"#),
        ),
    ];
    for (name, expected) in cases {
        let moved = config.moved_to(&root.path().join(name)).unwrap();
        assert_eq!(moved.source().text(), expected);
    }
}

#[cfg(unix)]
#[test]
fn the_way_starts_from_where_a_linked_folder_really_is() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("far/away")).unwrap();
    std::os::unix::fs::symlink("far/away", root.path().join("link")).unwrap();
    fs::write(root.path().join("mask.png"), "the mask").unwrap();

    let original = text(r#""mask.png""#, r#""mask.png""#);
    let source = Source::from_text("", &original).at(&root.path().join("a.ron"));
    let config = Config::parse(source).unwrap();
    let moved = config.moved_to(&root.path().join("link/b.ron")).unwrap();

    let contents: Vec<_> = moved.images().iter().flat_map(fs::read).collect();
    assert_eq!(contents, [b"the mask"; 2]);
}
