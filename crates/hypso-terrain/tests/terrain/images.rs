//! Images as masks and as elevation models.

use std::fs::{self, File};
use std::path::Path;

use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::{Blueprint, Options, Terrain};
use image::{DynamicImage, ImageBuffer, Luma, Rgb, Rgba};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::{Gray32Float, GrayI16};
use tiff::tags::Tag;

use crate::{assert_near, config};

const COLUMNS: u32 = 6;
const ROWS: u32 = 4;

/// The image with its pixels 10 m apart and the first at the origin.
fn load(folder: &Path, name: &str, keys: &str) -> Result<Terrain, Diagnostic> {
    let image = format!("Image(path: {name:?}, center: (25, 15), size: 50, {keys})");
    let path = folder.join("world.ron");
    fs::write(&path, format!("(layers: [Add(height: 1, of: {image})])")).unwrap();
    Terrain::new(&Config::read(path)?)
}

/// A plane, which a cubic gives back exactly.
fn plane(x: u32, y: u32) -> u8 {
    (10 + 7 * x + 30 * y) as u8
}

/// The plane row by row, with each value turned into a sample.
fn samples<T>(sample: impl Fn(u8) -> T) -> Vec<T> {
    (0..COLUMNS * ROWS)
        .map(|i| sample(plane(i % COLUMNS, i / COLUMNS)))
        .collect()
}

/// The plane, with each value turned into a pixel.
fn picture<P: image::Pixel>(pixel: impl Fn(u8) -> P) -> ImageBuffer<P, Vec<P::Subpixel>> {
    ImageBuffer::from_fn(COLUMNS, ROWS, |x, y| pixel(plane(x, y)))
}

fn tiff_encoder(path: &Path) -> TiffEncoder<File> {
    TiffEncoder::new(File::create(path).unwrap()).unwrap()
}

fn write_the_plane_in_every_format(folder: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let at = |name: &str| folder.join(name);

    picture(|value| Luma([value])).save(at("8.png"))?;
    picture(|value| Luma([u16::from(value)])).save(at("16.PNG"))?;
    picture(|value| Rgba([255, 255, 255, value])).save(at("alpha.png"))?;
    picture(|value| Rgb([value; 3])).save(at("rgb.tif"))?;
    picture(|value| Rgb([-f32::from(value); 3])).save(at("rgb.exr"))?;

    let negated = samples(|value| -i16::from(value));
    tiff_encoder(&at("signed.tif")).write_image::<GrayI16>(COLUMNS, ROWS, &negated)?;
    let floats = samples(f32::from);
    tiff_encoder(&at("float.tiff")).write_image::<Gray32Float>(COLUMNS, ROWS, &floats)?;

    let raw_words = samples(|value| u16::from(value).to_le_bytes());
    fs::write(at("a.r16"), raw_words.concat())?;
    let raw_floats = samples(|value| f32::from(value).to_le_bytes());
    fs::write(at("a.r32"), raw_floats.concat())?;
    Ok(())
}

#[test]
fn every_format_is_placed_north_up_and_interpolated() {
    let folder = tempfile::tempdir().unwrap();
    let maps = folder.path().join("cartes à moi");
    fs::create_dir(&maps).unwrap();
    write_the_plane_in_every_format(&maps).unwrap();

    // What one step of the plane reads as in each file.
    let byte: f64 = 1.0 / 255.0;
    let word = 1.0 / 65535.0;
    let units = [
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
    for (name, unit) in units {
        let windows_path = format!("cartes à moi\\{name}");
        let terrain = load(folder.path(), &windows_path, "columns: 6")
            .unwrap_or_else(|error| panic!("{error}"));

        for (x, z) in [(0.0, 0.0), (50.0, 0.0), (0.0, 30.0), (23.0, 14.0)] {
            let expected = (10.0 + 0.7 * x + 3.0 * z) * unit;
            assert_near(terrain.height(x, z), expected, 1e-4 * unit.abs());
        }
    }

    for (outside, expected) in [("Zero", 0.0), ("Edge", 45.0), ("Repeat", 17.0)] {
        let keys = format!("outside: {outside}");
        let terrain = load(folder.path(), "cartes à moi/float.tiff", &keys).unwrap();
        assert_near(terrain.height(70.0, 0.0), expected, 1e-4);
    }
}

#[test]
fn a_painted_edge_has_no_rim_and_no_moat() {
    let folder = tempfile::tempdir().unwrap();
    let halves = ImageBuffer::from_fn(COLUMNS, ROWS, |x, _| Luma([if x < 3 { 0u8 } else { 255 }]));
    halves.save(folder.path().join("a.png")).unwrap();

    let terrain = load(folder.path(), "a.png", "").unwrap();
    let across_the_edge = [16.0, 25.0, 34.0].map(|x| terrain.height(x, 10.0));
    assert_eq!(across_the_edge, [0.0, 0.5, 1.0]);
}

/// Level ground at 500 m, with `mark` at (20, 10). The file says that -9999 marks a gap.
fn write_with_gap(path: &Path, mark: f32) {
    let values = samples(|value| if value == plane(2, 1) { mark } else { 500.0 });

    let mut encoder = tiff_encoder(path);
    let mut image = encoder.new_image::<Gray32Float>(COLUMNS, ROWS).unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-9999").unwrap();
    image.write_data(&values).unwrap();
}

#[test]
fn gaps_are_filled_from_around_them() {
    let folder = tempfile::tempdir().unwrap();
    let marks = [
        (f32::NAN, ""),
        (f32::MIN, ""),
        (-1.0, "no_data: -1"),
        (-9999.0, ""),
    ];
    for (mark, keys) in marks {
        write_with_gap(&folder.path().join("dem.tif"), mark);

        let terrain = load(folder.path(), "dem.tif", keys).unwrap();
        assert_eq!(terrain.height(20.0, 10.0), 500.0);
    }
}

#[test]
fn bad_images_are_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let assert_refused = |name: &str, cause: &str| {
        let error = load(folder.path(), name, "").err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    };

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
        assert_refused(name, cause);
    }

    let huge = File::create(folder.path().join("huge.r8")).unwrap();
    huge.set_len(20_000 * 20_000).unwrap();
    assert_refused("huge.r8", "16385 x 16385");
}

#[test]
fn an_image_that_is_cut_short_is_named_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let grain = |x: u32, y: u32| (x * 37 % 251 * (y + 3)) as u8;
    let grey = DynamicImage::from(ImageBuffer::from_fn(48, 48, |x, y| Luma([grain(x, y)])));

    let pictures = [
        ("a.png", grey.clone()),
        ("a.jpg", grey.clone()),
        ("a.tif", grey.clone()),
        ("b.tif", grey.to_rgb8().into()),
        ("a.gif", grey.to_rgb8().into()),
        ("a.exr", grey.to_rgb32f().into()),
    ];
    for (name, picture) in pictures {
        let path = folder.path().join(name);
        picture.save(&path).unwrap();
        let whole = fs::read(&path).unwrap();

        let told = |length: usize| {
            fs::write(&path, &whole[..length]).unwrap();
            let text = format!("(layers: [Multiply(by: Image(path: {path:?}, size: 50))])");

            match Blueprint::new(&config(&text), &Options::default()) {
                Ok(blueprint) => blueprint
                    .warnings()
                    .iter()
                    .map(Diagnostic::to_string)
                    .collect(),
                Err(error) => error.to_string(),
            }
        };
        assert_eq!(told(whole.len()), "");

        for length in [0, 3, 20, whole.len() / 2, whole.len() - 30] {
            let message = told(length);
            assert!(
                message.contains(name) && message.contains("cut short"),
                "{length}: {message}"
            );
        }
    }
}

#[test]
fn a_reader_can_supply_images_and_elevation_files() {
    let header = "nrows 2\nncols 2\nnbits 8\nxdim 100\nydim 100\nulxmap 500000\nulymap 4000000";
    let read = move |path: &Path| match path.to_str().unwrap().replace('\\', "/").as_str() {
        "maps/mask.r8" => Ok(vec![51; 4]),
        "maps/dem.bil" => Ok(vec![10, 20, 30, 40]),
        "maps/dem.hdr" => Ok(header.into()),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    };
    let terrain = |field: &str| {
        let text = format!("(layers: [Add(height: 1, of: {field})])");
        let source = Source::from_text("", &text).at(Path::new("maps/world.ron"));
        Terrain::new(&Config::parse_with(source, read)?)
    };

    let mask = terrain(r#"Image(path: "mask.r8", size: 10)"#).unwrap();
    assert_near(mask.height(0.0, 0.0), 0.2, 1e-6);

    let dem = terrain(r#"Elevation(path: "dem.bil", smooth: false)"#).unwrap();
    assert_near(dem.height(50.0, -50.0), 20.0, 1e-4);

    let error = terrain(r#"Elevation(path: "gone.tif")"#).err().unwrap();
    assert!(
        error.message().contains("gone.tif: there is no such file"),
        "{error}"
    );
}
