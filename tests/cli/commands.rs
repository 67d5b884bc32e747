//! Arguments, messages and exit codes.

use crate::{Folder, HYPSO, stderr_of, succeeded};

#[test]
fn every_preset_is_listed_checks_cleanly_and_can_be_copied() {
    let folder = Folder::new();
    let list = folder.hypso("presets");
    assert!(list.starts_with("alpine ") && list.lines().count() >= 9);
    for line in list.lines() {
        let (name, description) = line.split_once(' ').unwrap();
        assert!(description.trim().len() > 20);
        folder.hypso(&format!("new {name}.ron --from {name}"));
        assert_eq!(folder.stderr(0, &format!("check {name} {name}.ron")), "");
    }
}

#[test]
fn new_never_overwrites() {
    let folder = Folder::with("mine");
    assert!(folder.stderr(1, "new world.ron").contains("exists already"));
    assert!(
        folder
            .stderr(1, "new other.ron --from iland")
            .contains("did you mean `island`?")
    );
    assert_eq!(
        (folder.text("world.ron"), folder.names()),
        ("mine".into(), vec!["world.ron".into()])
    );
}

#[test]
fn sample_prints_every_digit_of_the_exported_heights() {
    let folder = Folder::new();
    let printed = folder.hypso("sample world.ron -510,-510 -490,-510 -510,-490 -490,-490");
    let heights: Vec<f32> = printed.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(
        heights,
        folder.heights("--center -500,-500 --size 20 --resolution 2")
    );
    let reseeded: f32 = folder
        .hypso("sample world.ron --seed 4 -510,-510")
        .trim()
        .parse()
        .unwrap();
    assert_eq!(
        reseeded,
        folder.heights("--center -500,-500 --size 20 --resolution 2 --seed 4")[0]
    );
}

#[test]
fn an_export_that_misses_the_eroded_square_says_so() {
    let folder = Folder::with(
        "(layers: [Add(height: 600, of: Noise()), Erode(size: 4000, resolution: 129)])",
    );
    let warning = |center| {
        folder.stderr(
            0,
            &format!("export world.ron -o a.r32 --resolution 9x3 --size 2000 --center {center}"),
        )
    };
    assert_eq!(warning("2900,-2200"), "");
    assert!(
        ["3100,0", "0,-2300"]
            .iter()
            .all(|center| warning(center).contains("outside the square"))
    );
}

#[test]
fn simd_levels_and_threads_change_no_byte_and_a_seed_does() {
    let folder = Folder::new();
    let file = |simd: &str, more: &str| {
        succeeded(
            folder
                .command(
                    HYPSO,
                    &format!("export world.ron -o a.png --resolution 700 {more}"),
                )
                .env("HYPSO_SIMD", simd)
                .output()
                .unwrap(),
        );
        folder.read("a.png")
    };
    let expected = file("", "");
    for (simd, threads) in [
        ("scalar", 1),
        ("sse", 2),
        ("AVX2", 3),
        ("avx512", 16),
        ("neon", 5),
    ] {
        assert!(
            file(simd, &format!("--threads {threads} --seed 3")) == expected,
            "{simd}"
        );
    }
    assert!(file("", "--seed 4") != expected);
    assert!(
        stderr_of(2, folder.command(HYPSO, "presets").env("HYPSO_SIMD", "mmx"))
            .contains("HYPSO_SIMD")
    );
}

#[test]
fn a_mistake_gets_the_same_message_from_every_command() {
    let folder = Folder::with("Terrain(\n  layers: [Add(hieght: 3)],\n)");
    let message = folder.stderr(1, "check world.ron");
    assert!(
        message.contains("world.ron:2:16") && message.contains("did you mean `height`?"),
        "{message}"
    );
    let screenshot = cfg!(feature = "viewer").then_some("view world.ron --screenshot a.png");
    for command in [
        "export world.ron -o a.png",
        "sample world.ron 0,0",
        "check minimal world.ron",
    ]
    .into_iter()
    .chain(screenshot)
    {
        assert_eq!(folder.stderr(1, command), message);
    }
    assert!(
        folder
            .stderr(1, "check alpin")
            .contains("did you mean `alpine`?")
    );
    assert!(
        folder
            .stderr(1, "check world")
            .contains("did you mean `world.ron`?")
    );
    assert!(
        folder
            .stderr(1, "check missing.ron")
            .contains("no such file")
    );
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_would_be_right() {
    let folder = Folder::new();
    let mistakes = [
        ("-o a.bmp", ".png, .r16"),
        ("-o a", "extension"),
        ("-o .", "not a file's name"),
        ("-o a.png --resolution 1", "from 2 to 65537"),
        ("-o a.png --resolution 1000000", "from 2 to 65537"),
        ("-o a.png --resolution 99999999999999999999", "whole number"),
        ("-o a.png --tiles 9000x9000", "--tile"),
        ("-o a.png --tiles 0x2", "from 1"),
        ("-o a.glb --resolution 9000", "4097"),
        ("-o a.png --size -5", "from 0.001"),
        ("-o a.png --size NaN", "finite"),
        ("-o a.png --center 1,5,2", "2 numbers"),
        ("-o a.png --range 5,5", "MIN below MAX"),
        ("-o a.png --tile 0,0", "needs --tiles"),
        ("-o a.r32 --tiles 2x2 --tile 2,0", "0,0 to 1,1"),
        ("-o a.png --maps normals", "did you mean `normal`?"),
        ("-o a.png --maps flow", "`Erode`"),
        ("-o a.png --engine unrael", "did you mean `unreal`?"),
        ("-o a.png --max-error 1", "for meshes"),
        ("-o a.exr --encoding terrarium", "for .png"),
        (
            "-o a.png --encoding terrain-rgb --range -20000,0",
            "holds -10000 to",
        ),
        ("-o a.png --size 4km", "no unit"),
        ("-o a.png --threads 0", "1..=1024"),
    ];
    for (arguments, cause) in mistakes {
        let message = folder.stderr(2, &format!("export world.ron {arguments}"));
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert!(folder.stderr(2, "sample world.ron 5").contains("2 numbers"));
    assert!(
        folder
            .stderr(2, "sample world.ron 0,0 --seed 4")
            .contains("options go before")
    );
    assert!(
        folder
            .stderr(2, "world.ron")
            .contains("`hypso view world.ron`")
    );
    assert_eq!(folder.names(), ["world.ron"]);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let folder = Folder::new();
    assert!(["", "view", "export"].iter().all(|command| {
        folder
            .hypso(&format!("{command} --help"))
            .contains("Examples:")
    }));
    assert!(["bash", "zsh", "fish", "powershell"].iter().all(|shell| {
        folder
            .hypso(&format!("completions {shell}"))
            .contains("max-error")
    }));
}
