//! Images as masks and as elevation models.

use std::fs::{self, File};
use std::path::Path;

use hypso_config::{Config, Diagnostic};
use hypso_terrain::Terrain;
use image::{ImageBuffer, Luma, Rgb, Rgba};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::assert_near;

/// An image 6 pixels wide, with its pixels 10 m apart and the first at the origin.
fn load(folder: &Path, name: &str, keys: &str) -> Result<Terrain, Diagnostic> {
    let path = folder.join("world.ron");
    fs::write(
        &path,
        format!("(layers: [Add(height: 1, of: Image(path: {name:?}, center: (25, 15), size: 50, {keys}))])"),
    )
    .unwrap();
    Terrain::new(&Config::read(path)?)
}

/// A plane, which a cubic gives back exactly.
fn plane(x: u32, y: u32) -> u8 {
    (10 + 7 * x + 30 * y) as u8
}

fn samples<T>(sample: impl Fn(u8) -> T) -> Vec<T> {
    (0..24).map(|i| sample(plane(i % 6, i / 6))).collect()
}

#[test]
fn every_format_is_placed_north_up_and_interpolated() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("cartes à moi")).unwrap();
    let at = |name: &str| folder.path().join("cartes à moi").join(name);
    ImageBuffer::from_fn(6, 4, |x, y| Luma([plane(x, y)]))
        .save(at("8.png"))
        .unwrap();
    ImageBuffer::from_fn(6, 4, |x, y| Luma([u16::from(plane(x, y))]))
        .save(at("16.PNG"))
        .unwrap();
    ImageBuffer::from_fn(6, 4, |x, y| Rgba([255, 255, 255, plane(x, y)]))
        .save(at("alpha.png"))
        .unwrap();
    ImageBuffer::from_fn(6, 4, |x, y| Rgb([plane(x, y); 3]))
        .save(at("rgb.tif"))
        .unwrap();
    ImageBuffer::from_fn(6, 4, |x, y| Rgb([-f32::from(plane(x, y)); 3]))
        .save(at("rgb.exr"))
        .unwrap();
    let tiff = |name| TiffEncoder::new(File::create(at(name)).unwrap()).unwrap();
    tiff("signed.tif")
        .write_image::<colortype::GrayI16>(6, 4, &samples(|value| -i16::from(value)))
        .unwrap();
    tiff("float.tiff")
        .write_image::<colortype::Gray32Float>(6, 4, &samples(f32::from))
        .unwrap();
    fs::write(
        at("a.r16"),
        samples(|value| u16::from(value).to_le_bytes()).concat(),
    )
    .unwrap();
    fs::write(
        at("a.r32"),
        samples(|value| f32::from(value).to_le_bytes()).concat(),
    )
    .unwrap();

    let (byte, word) = (1.0 / 255.0, 1.0 / 65535.0);
    let files = [
        ("8.png", byte),
        ("16.PNG", word),
        ("alpha.png", byte),
        ("rgb.tif", byte),
        ("rgb.exr", -1.0),
        ("signed.tif", -1.0),
        ("float.tiff", 1.0),
        ("a.r16", word),
        ("a.r32", 1.0),
    ];
    for (name, unit) in files {
        let terrain = load(
            folder.path(),
            &format!("cartes à moi\\{name}"),
            "columns: 6",
        )
        .unwrap_or_else(|error| panic!("{error}"));
        for (x, z) in [(0.0, 0.0), (50.0, 0.0), (0.0, 30.0), (23.0, 14.0)] {
            assert_near(
                terrain.height(x, z),
                (10.0 + 0.7 * x + 3.0 * z) * unit,
                1e-4 * f64::abs(unit),
            );
        }
    }
    for (outside, expected) in [("Zero", 0.0), ("Edge", 45.0), ("Repeat", 17.0)] {
        let terrain = load(
            folder.path(),
            "cartes à moi/float.tiff",
            &format!("outside: {outside}"),
        )
        .unwrap();
        assert_near(terrain.height(70.0, 0.0), expected, 1e-4);
    }
}

#[test]
fn a_painted_edge_has_no_rim_and_no_moat() {
    let folder = tempfile::tempdir().unwrap();
    ImageBuffer::from_fn(6, 4, |x, _| Luma([if x < 3 { 0u8 } else { 255 }]))
        .save(folder.path().join("a.png"))
        .unwrap();
    let terrain = load(folder.path(), "a.png", "").unwrap();
    assert_eq!(
        [16.0, 25.0, 34.0].map(|x| terrain.height(x, 10.0)),
        [0.0, 0.5, 1.0]
    );
}

#[test]
fn gaps_are_filled_from_around_them() {
    let folder = tempfile::tempdir().unwrap();
    let with_gap = |mark: f32| samples(|value| if value == plane(2, 1) { mark } else { 500.0 });
    for (mark, keys) in [
        (f32::NAN, ""),
        (f32::MIN, ""),
        (-1.0, "no_data: -1"),
        (-9999.0, ""),
    ] {
        let mut encoder =
            TiffEncoder::new(File::create(folder.path().join("dem.tif")).unwrap()).unwrap();
        let mut image = encoder.new_image::<colortype::Gray32Float>(6, 4).unwrap();
        image.encoder().write_tag(Tag::GdalNodata, "-9999").unwrap();
        image.write_data(&with_gap(mark)).unwrap();
        assert_eq!(
            load(folder.path(), "dem.tif", keys)
                .unwrap()
                .height(20.0, 10.0),
            500.0
        );
    }
}

#[test]
fn bad_images_are_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let nan = f32::NAN.to_le_bytes().repeat(4);
    let files: [(&str, &[u8], &str); 5] = [
        ("a.r16", &[0; 12], "give `columns`"),
        ("a.r32", &nan, "only gaps"),
        ("a.txt", b"words", "not a PNG"),
        ("a.png", b"\x89PNG", "a.png"),
        ("a.exr", b"", "a.exr"),
    ];
    for (name, bytes, cause) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
        let error = load(folder.path(), name, "").err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
    File::create(folder.path().join("huge.r8"))
        .unwrap()
        .set_len(20_000 * 20_000)
        .unwrap();
    assert!(
        load(folder.path(), "huge.r8", "")
            .err()
            .unwrap()
            .to_string()
            .contains("16385 x 16385")
    );
}
