//! Every format gives the numbers that GDAL reads.

use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Image, WritableImage};
use hypso_elevation::{ByteOrder, Encoding, SampleType, Settings};

use crate::{COLUMNS, Folder, ROWS, TILED, grid, height, settings};
use crate::{assert_heights, assert_mentions, assert_size};

#[test]
fn geotiffs_of_every_type_layout_and_compression() {
    let cases = [
        "-ot Byte -scale -co COMPRESS=PACKBITS",
        "-ot UInt16 -co NBITS=11",
        "-ot UInt32 -co NBITS=24",
        "-ot UInt32 -co NBITS=24 -co ENDIANNESS=BIG",
        "-ot UInt32 -co COMPRESS=DEFLATE -co PREDICTOR=2",
        "-ot Int16 -co COMPRESS=LZW",
        "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -b 1 -b mask",
        "-ot Int32 -co BIGTIFF=YES -co ENDIANNESS=BIG",
        "-ot Int64 -a_scale 0.1 -a_offset 100",
        "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3 -b 1 -b mask",
        "-co NBITS=16",
        "-co COMPRESS=ZSTD -co PREDICTOR=3",
        "-co COMPRESS=DEFLATE -b 1 -b mask -co INTERLEAVE=BAND",
        "-co COMPRESS=LERC -b 1 -b mask",
        "-co COMPRESS=LERC_DEFLATE -co MAX_Z_ERROR=0.5",
        "-ot Int16 -co COMPRESS=LERC_ZSTD",
        "-a_srs EPSG:32632+5773 -a_scale 2 -a_offset 7",
        "-co PROFILE=BASELINE -a_scale 2",
    ];
    let folder = Folder::new();

    for options in cases {
        for layout in ["", TILED] {
            let case = format!("{options} {layout}");
            folder.convert(&case, "a.tif");

            let read = folder.try_read("a.tif", &Settings::default()).expect(&case);
            assert_heights(&read, &folder.gdal("a.tif"), 1e-4, &case);
            assert_size(&read, [1920.0, 1440.0], &case);
        }
    }
}

#[test]
fn other_grids() {
    // Each row has the file, GDAL's options, and how far it may round.
    let cases = [
        ("a.asc", "", 1e-4),
        ("b.bil", "-ot Int16", 0.5),
        ("c.bil", "-b 1 -b mask", 0.0),
        ("d.flt", "-of EHdr", 0.0),
        ("e.bt", "", 0.0),
        ("f.bt", "-ot Int16", 0.5),
        (
            "g.ter",
            "-of Terragen -co MINUSERPIXELVALUE=100 -co MAXUSERPIXELVALUE=1100",
            0.1,
        ),
        ("h.tif", "-of COG", 0.0),
    ];
    let folder = Folder::new();

    for (name, options, tolerance) in cases {
        folder.convert(options, name);
        let read = folder.read(name);
        assert_heights(&read, &grid(height), tolerance, name);
        assert_size(&read, [1920.0, 1440.0], name);
        assert_eq!(read.report.warnings, [""; 0]);
    }
}

#[test]
fn an_srtm_tile_lies_where_its_name_says() {
    let folder = Folder::new();
    let place = "-a_srs EPSG:4326 -a_ullr 8.99958333 47.00041667 10.00041667 45.99958333";
    folder.convert(
        &format!("-ot Int16 -outsize 1201 1201 {place}"),
        "N46E009.hgt",
    );

    let read = folder.read("N46E009.hgt");
    assert_heights(&read, &folder.gdal("N46E009.hgt"), 0.0, "SRTM");
    assert_size(&read, [76_763.0, 111_161.0], "SRTM");
    assert_eq!(read.report.georeference.unwrap().middle, [9.5, 46.5]);
}

#[test]
fn text_is_read_however_it_was_saved() {
    let plain = "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 2.5\n1.5 2\n3 4\n";
    let utf16 = plain.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        format!("\u{feff}{}\x1a", plain.replace('\n', "\r\n")).into_bytes(),
        plain
            .replace('.', ",")
            .replace(' ', "\t")
            .to_uppercase()
            .into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        utf16,
    ];
    let folder = Folder::new();

    for form in forms {
        folder.write("a.asc", form);
        let read = folder.read("a.asc");
        assert_eq!(read.heights, [1.5, 2.0, 3.0, 4.0]);
        assert_eq!(read.report.spacing, [2.5, 2.5]);
    }
}

#[test]
fn colours_need_their_encoding() {
    let folder = Folder::new();
    let encodings = [
        (Encoding::TerrainRgb, 10_000.0, 10.0),
        (Encoding::Terrarium, 32_768.0, 256.0),
    ];

    for (encoding, depth_of_black, steps_in_metre) in encodings {
        let pixel = |x: u32, y: u32| {
            let metres = f64::from(height(x as usize, y as usize));
            let steps = ((metres + depth_of_black) * steps_in_metre).round() as u32;
            let [_, red, green, blue] = steps.to_be_bytes();
            image::Rgb([red, green, blue])
        };
        let picture = image::RgbImage::from_fn(COLUMNS as u32, ROWS as u32, pixel);
        picture.save(folder.path("a.png")).unwrap();
        assert_mentions(&folder.refusal("a.png"), "`encoding`");

        let keys = settings(|keys| {
            keys.encoding = Some(encoding);
            keys.width = Some(1920.0);
        });
        let read = folder.try_read("a.png", &keys).unwrap();
        assert_heights(
            &read,
            &grid(height),
            0.51 / steps_in_metre as f32,
            "colours",
        );
    }
}

#[test]
fn an_exr_gives_its_height_channel_or_lists_them() {
    let folder = Folder::new();
    let write = |names: [&str; 2]| {
        let flow = AnyChannel::new(names[0], FlatSamples::F32(grid(|_, _| 0.5)));
        let ground = AnyChannel::new(names[1], FlatSamples::F32(grid(height)));
        let channels = AnyChannels::sort(vec![flow, ground].into());
        let image = Image::from_channels((COLUMNS, ROWS), channels);
        image.write().to_file(folder.path("a.exr")).unwrap();
    };
    let mut keys = settings(|keys| keys.width = Some(1920.0));

    write(["flow.Y", "height.Y"]);
    assert_eq!(
        folder.try_read("a.exr", &keys).unwrap().heights,
        grid(height)
    );
    assert_mentions(&folder.refusal("a.exr"), "`size`");

    write(["flow", "ground"]);
    assert_mentions(&folder.refusal("a.exr"), "\"flow\", \"ground\"");
    keys.channel = Some("ground".to_owned());
    assert_eq!(
        folder.try_read("a.exr", &keys).unwrap().heights,
        grid(height)
    );
}

#[test]
fn a_raw_file_says_what_was_assumed() {
    let folder = Folder::new();
    let whole = grid(|column, row| height(column, row).round());
    let bytes: Vec<u8> = whole
        .iter()
        .flat_map(|&metres| (metres as u16).to_be_bytes())
        .collect();
    folder.write("a.raw", bytes);
    assert_mentions(&folder.refusal("a.raw"), "`columns`");

    let mut keys = settings(|keys| {
        keys.columns = Some(COLUMNS);
        keys.width = Some(1920.0);
        keys.range = Some([0.0, 65535.0]);
    });
    let warnings = folder.try_read("a.raw", &keys).unwrap().report.warnings;
    assert_mentions(&warnings[0], "65 x 49 16-bit unsigned");
    assert_mentions(&warnings[1], "`byte_order: Big`");

    keys.samples = Some(SampleType::U16);
    keys.byte_order = Some(ByteOrder::Big);
    let read = folder.try_read("a.raw", &keys).unwrap();
    assert_eq!(read.heights, whole);
    assert_eq!(read.report.warnings, [""; 0]);
}
