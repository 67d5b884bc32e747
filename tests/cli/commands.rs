//! Arguments, messages and exit codes.

use crate::{Folder, HYPSO, assert_mentions, stderr_of, stdout_of};

#[test]
fn every_preset_is_listed_checks_cleanly_and_can_be_copied() {
    let folder = Folder::new();
    let list = folder.hypso("presets");
    assert!(list.starts_with("alpine "));
    assert!(list.lines().count() >= 9);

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

    let message = folder.stderr(1, "new world.ron");
    assert_mentions(&message, "exists already");

    let message = folder.stderr(1, "new other.ron --from iland");
    assert_mentions(&message, "did you mean `island`?");

    assert_eq!(folder.text("world.ron"), "mine");
    assert_eq!(folder.names(), ["world.ron"]);
}

#[test]
fn sample_prints_every_digit_of_the_exported_heights() {
    let folder = Folder::new();
    let square = "--center -500,-500 --size 20 --resolution 2";
    let corners = "-510,-510 -490,-510 -510,-490 -490,-490";

    for seed in ["", "--seed 4"] {
        let printed = folder.hypso(&format!("sample world.ron {seed} {corners}"));
        let sampled: Vec<f32> = printed.lines().map(|line| line.parse().unwrap()).collect();

        assert_eq!(sampled, folder.heights(&format!("{square} {seed}")));
    }
}

#[test]
fn an_export_that_misses_the_eroded_square_says_so() {
    let config = "(layers: [Add(height: 600, of: Noise()), Erode(size: 4000, resolution: 129)])";
    let folder = Folder::with(config);
    let warning_at = |center: &str| {
        let export = "export world.ron -o a.r32 --resolution 9x3 --size 2000";
        folder.stderr(0, &format!("{export} --center {center}"))
    };

    assert_eq!(warning_at("2900,-2200"), "");
    assert_mentions(&warning_at("3100,0"), "outside the square");
    assert_mentions(&warning_at("0,-2300"), "outside the square");
}

#[test]
fn simd_levels_and_threads_change_no_byte_and_a_seed_does() {
    let folder = Folder::new();
    let exported = |simd: &str, flags: &str| {
        let arguments = format!("export world.ron -o a.png --resolution 700 {flags}");
        stdout_of(folder.command(HYPSO, &arguments).env("HYPSO_SIMD", simd));
        folder.read("a.png")
    };
    let expected = exported("", "");

    for (simd, threads) in [
        ("scalar", 1),
        ("sse", 2),
        ("AVX2", 3),
        ("avx512", 16),
        ("neon", 5),
    ] {
        // 3 is the config's own seed.
        let flags = format!("--threads {threads} --seed 3");
        assert!(exported(simd, &flags) == expected, "{simd}");
    }
    assert!(exported("", "--seed 4") != expected);
}

#[test]
fn an_unknown_simd_level_is_wrong_usage() {
    let folder = Folder::new();
    let message = stderr_of(2, folder.command(HYPSO, "presets").env("HYPSO_SIMD", "mmx"));
    assert_mentions(&message, "HYPSO_SIMD");
}

#[test]
fn a_mistake_gets_the_same_message_from_every_command() {
    let folder = Folder::with("Terrain(\n  layers: [Add(hieght: 3)],\n)");
    let message = folder.stderr(1, "check world.ron");
    assert_mentions(&message, "world.ron:2:16");
    assert_mentions(&message, "did you mean `height`?");

    let mut commands = vec![
        "export world.ron -o a.png",
        "sample world.ron 0,0",
        "check minimal world.ron",
    ];
    if cfg!(feature = "viewer") {
        commands.push("view world.ron --screenshot a.png");
    }
    for command in commands {
        assert_eq!(folder.stderr(1, command), message);
    }
}

#[test]
fn a_config_that_is_not_there_gets_a_guess() {
    let folder = Folder::new();
    let message = |config: &str| folder.stderr(1, &format!("check {config}"));

    assert_mentions(&message("alpin"), "did you mean `alpine`?");
    assert_mentions(&message("world"), "did you mean `world.ron`?");
    assert_mentions(&message("missing.ron"), "no such file");
}

#[test]
fn wrong_usage_exits_with_2_and_says_what_would_be_right() {
    let export_mistakes = [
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
    let other_mistakes = [
        ("sample world.ron 5", "2 numbers"),
        ("sample world.ron 0,0 --seed 4", "options go before"),
        ("world.ron", "`hypso view world.ron`"),
    ];

    let folder = Folder::new();
    for (flags, cause) in export_mistakes {
        let message = folder.stderr(2, &format!("export world.ron {flags}"));
        assert_mentions(&message, cause);
    }
    for (arguments, cause) in other_mistakes {
        assert_mentions(&folder.stderr(2, arguments), cause);
    }
    assert_eq!(folder.names(), ["world.ron"]);
}

#[test]
fn help_has_examples() {
    let folder = Folder::new();
    for command in ["", "view", "export"] {
        assert_mentions(&folder.hypso(&format!("{command} --help")), "Examples:");
    }
}

#[test]
fn completions_know_the_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_mentions(&folder.hypso(&format!("completions {shell}")), "max-error");
    }
}
