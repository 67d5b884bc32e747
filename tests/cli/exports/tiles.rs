//! Tiles meet, and add up to the single export.

use image::imageops::crop_imm;
use image::{ImageBuffer, Rgba};

use crate::{Folder, HYPSO};

fn pixels(folder: &Folder, name: &str) -> ImageBuffer<Rgba<u16>, Vec<u16>> {
    image::open(folder.path(name)).unwrap().into_rgba16()
}

#[test]
fn stitched_tiles_equal_the_single_export_bit_for_bit() {
    let folder = Folder::new();
    let common = "--size 5000.7 --maps normal,color,slope,hillshade,splat";
    folder.export(&format!("-o whole.png --resolution 298x141 {common}"));
    folder.export(&format!(
        "-o a.png --resolution 100x71 --tiles 3x2 {common}"
    ));

    let parts = [
        "",
        "_normal",
        "_color",
        "_slope",
        "_hillshade",
        "_splat0",
        "_splat1",
    ];
    for part in parts {
        let whole = pixels(&folder, &format!("whole{part}.png"));
        for y in 0..2 {
            for x in 0..3 {
                let name = format!("a{part}_x{x}_y{y}.png");
                let expected = crop_imm(&whole, x * 99, y * 70, 100, 71).to_image();
                assert!(pixels(&folder, &name) == expected, "{name}");
            }
        }
    }

    let of_tile = folder.json("a_x2_y1.png.json");
    let of_whole = folder.json("whole.png.json");
    for key in ["min_height", "max_height", "spacing"] {
        assert_eq!(of_tile[key], of_whole[key]);
    }
}

#[test]
fn an_engine_whose_tiles_lie_side_by_side_gets_no_shared_edge() {
    let folder = Folder::new();
    folder.export("-o a --engine terrain3d --size 4080 --resolution 256 --tiles 1x2");
    let north = folder.openexr("a_x0_y0.exr");
    let south = folder.openexr("a_x0_y1.exr");

    assert!([north, south].concat() == folder.heights("--resolution 256x512 --size 4080"));
}

#[test]
fn gnu_parallel_makes_the_same_tiles_one_at_a_time_with_the_suggested_range() {
    let folder = Folder::new();
    let export = "export world.ron --tiles 2x2 --resolution 65";
    let refusal = folder.stderr(2, &format!("{export} -o a.r16 --tile 1,0"));
    let suggested = refusal.split_whitespace().last().unwrap();

    let export = format!("{export} --range {suggested}");
    let warnings = folder.stderr(0, &format!("{export} -o all.r16"));
    assert_eq!(warnings, "", "the suggested range must hold everything");

    let job = format!("{HYPSO} {export} -o a.r16 --tile {{1}},{{2}}");
    folder.run("parallel", &format!("--will-cite {job} ::: 0 1 ::: 0 1"));

    for tile in ["x0_y0", "x1_y0", "x0_y1", "x1_y1"] {
        for extension in ["r16", "r16.json"] {
            let alone = folder.read(&format!("a_{tile}.{extension}"));
            let together = folder.read(&format!("all_{tile}.{extension}"));
            assert_eq!(alone, together);
        }
    }
}
