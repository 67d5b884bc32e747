//! Files that are cut short, claim too much or are scrambled. `FUZZ_CASES` lengthens the last.

use crate::{Folder, TILED, assert_mentions, settings};

/// Makes a small file for every parser. Returns each file to damage, with the one to open.
fn write_examples(folder: &Folder) -> Vec<[&'static str; 2]> {
    let cases = [
        ("a.tif", "-co BIGTIFF=YES -a_srs EPSG:2229+6360 -a_scale 2"),
        ("b.tif", "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2"),
        (
            "c.tif",
            "-co COMPRESS=ZSTD -co PREDICTOR=3 -a_srs ESRI:102100",
        ),
        ("d.tif", &format!("-co COMPRESS=LERC {TILED}")),
        (
            "e.tif",
            "-co COMPRESS=PACKBITS -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES",
        ),
        ("f.asc", "-ot Int16"),
        ("g.bil", ""),
        ("h.bt", ""),
        (
            "i.ter",
            "-of Terragen -co MINUSERPIXELVALUE=100 -co MAXUSERPIXELVALUE=1100",
        ),
        ("j.png", "-ot UInt16 -a_scale 2 -co WORLDFILE=YES"),
        ("k.jpg", "-ot Byte -scale -a_scale 2"),
    ];

    let mut examples = Vec::new();
    for (name, options) in cases {
        folder.convert(&format!("-srcwin 0 0 20 9 {options}"), name);
        examples.push([name, name]);
    }
    examples.extend([
        ["g.hdr", "g.bil"],
        ["g.prj", "g.bil"],
        ["j.wld", "j.png"],
        ["j.png.aux.xml", "j.png"],
    ]);
    examples
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let folder = Folder::new();

    for [name, opened] in write_examples(&folder) {
        if name == opened {
            let whole = folder.bytes(name);
            for tenths in 0..10 {
                folder.write(name, &whole[..whole.len() * tenths / 10]);
                assert_mentions(&folder.refusal(name), name);
            }
        }
    }
}

#[test]
fn a_header_that_claims_too_much_is_refused() {
    let folder = Folder::new();
    let header = "ncols 16000\nnrows 16000\ncellsize 1\nbyteorder I\n";

    folder.write("a.asc", format!("{header}1 2 3"));
    assert_mentions(&folder.refusal("a.asc"), "claims more");

    folder.write("b.hdr", header);
    folder.write("b.flt", [0; 64]);
    assert_mentions(&folder.refusal("b.flt"), "claims more");

    folder.run("gdal_create -outsize 90000 90000 -co SPARSE_OK=YES -co TILED=YES c.tif");
    assert_mentions(&folder.refusal("c.tif"), "90000 x 90000");
}

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0 as usize % limit
    }

    fn scramble(&mut self, bytes: &mut [u8]) {
        const TELLING_BYTES: &[u8] = b"\0\x01\x7f\x80\xff09-e,[]\"<> ";

        for _ in 0..=self.below(4) {
            bytes[self.below(bytes.len())] = match self.below(2) {
                0 => TELLING_BYTES[self.below(TELLING_BYTES.len())],
                _ => self.below(256) as u8,
            };
        }
    }
}

#[test]
fn a_scrambled_file_gives_heights_or_a_refusal() {
    let cases = std::env::var("FUZZ_CASES").map_or(400, |cases| cases.parse().unwrap());
    let keys = settings(|keys| keys.max_samples = 1 << 16);
    let folder = Folder::new();
    let mut random = Random(0x9e37_79b9_7f4a_7c15);

    for [name, opened] in write_examples(&folder) {
        folder.read(opened);
        let whole = folder.bytes(name);

        for case in 0..cases {
            let mut bytes = whole.clone();
            random.scramble(&mut bytes);
            folder.write(name, bytes);

            if let Ok(read) = folder.try_read(opened, &keys) {
                assert_eq!(read.heights.len(), read.report.columns * read.report.rows);
                assert!(
                    read.heights.iter().all(|height| height.is_finite()),
                    "{name} {case}"
                );
                assert!(read.report.spacing.iter().all(|metres| metres.is_normal()));
            }
        }
        folder.write(name, whole);
    }
}
