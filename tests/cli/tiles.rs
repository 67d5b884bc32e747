//! Tiles meet, and add up to the single export.

use crate::{Folder, HYPSO};

const MAPS: &str = "--maps normal,color,slope,hillshade,splat";

fn pixels(folder: &Folder, name: &str) -> image::ImageBuffer<image::Rgba<u16>, Vec<u16>> {
    image::open(folder.path(name)).unwrap().into_rgba16()
}

#[test]
fn stitched_tiles_equal_the_single_export_bit_for_bit() {
    let folder = Folder::new();
    folder.export(&format!(
        "-o whole.png --resolution 298x141 --size 5000.7 {MAPS}"
    ));
    folder.export(&format!(
        "-o a.png --resolution 100x71 --size 5000.7 --tiles 3x2 {MAPS}"
    ));
    for part in [
        "",
        "_normal",
        "_color",
        "_slope",
        "_hillshade",
        "_splat0",
        "_splat1",
    ] {
        let whole = pixels(&folder, &format!("whole{part}.png"));
        for (x, y) in (0..6).map(|tile| (tile % 3, tile / 3)) {
            let expected = image::imageops::crop_imm(&whole, x * 99, y * 70, 100, 71).to_image();
            assert!(
                pixels(&folder, &format!("a{part}_x{x}_y{y}.png")) == expected,
                "{part} {x},{y}"
            );
        }
    }
    for key in ["min_height", "max_height", "spacing"] {
        assert_eq!(
            folder.json("a_x2_y1.png.json")[key],
            folder.json("whole.png.json")[key]
        );
    }
}

#[test]
fn an_engine_whose_tiles_lie_side_by_side_gets_no_shared_edge() {
    let folder = Folder::new();
    folder.export("-o a --engine terrain3d --resolution 256 --tiles 1x2");
    assert!(
        [folder.openexr("a_x0_y0.exr"), folder.openexr("a_x0_y1.exr")].concat()
            == folder.heights("--resolution 256x512")
    );
}

#[test]
fn gnu_parallel_makes_the_same_tiles_one_at_a_time_with_the_suggested_range() {
    let folder = Folder::new();
    let refusal = folder.stderr(
        2,
        "export world.ron -o a.r16 --tiles 2x2 --resolution 65 --tile 1,0",
    );
    let common = format!(
        "--tiles 2x2 --resolution 65 --range {}",
        refusal.split_whitespace().last().unwrap()
    );
    assert_eq!(
        folder.stderr(0, &format!("export world.ron -o all.r16 {common}")),
        "",
        "the suggested range must hold everything"
    );
    folder.run(
        "parallel",
        &format!("--will-cite {HYPSO} export world.ron -o a.r16 {common} --tile {{1}},{{2}} ::: 0 1 ::: 0 1"),
    );
    for tile in ["x0_y0", "x1_y0", "x0_y1", "x1_y1"] {
        for extension in ["r16", "r16.json"] {
            assert_eq!(
                folder.read(&format!("a_{tile}.{extension}")),
                folder.read(&format!("all_{tile}.{extension}"))
            );
        }
    }
}
