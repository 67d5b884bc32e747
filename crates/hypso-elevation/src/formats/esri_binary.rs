//! Esri's binary grids (`.bil`, `.bip`, `.bsq`, `.flt`), whose layout is in a `.hdr` file.

use std::path::Path;

use super::binary::Layout;
use super::esri_header::EsriHeader;
use crate::beside::Companion;
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile};
use crate::samples::{ByteOrder, NumberKind, SampleType};
use crate::text;

pub(super) fn open(path: &Path, implied: Option<SampleType>) -> Result<OpenFile> {
    let Some(header_path) = Companion::Header.of(path) else {
        refuse!(
            "its header, {}, is missing",
            path.with_extension("hdr").display()
        );
    };
    let keys = read_keys(&header_path).map_err(|error| error.in_file(&header_path))?;

    let sample_type = sample_type(&keys, implied)?;
    let mut header = keys.to_header("Esri binary grid", sample_type)?;
    header.bands = keys.count("nbands")?.unwrap_or(1) as usize;

    let order = match keys.word("byteorder") {
        Some("i" | "lsbfirst" | "intel") => ByteOrder::Little,
        Some("m" | "msbfirst" | "motorola") => ByteOrder::Big,
        Some(other) => refuse!("its header's `byteorder` is `{other}`, and not `I` or `M`"),
        None if sample_type.bytes() == 1 => ByteOrder::Little,
        None => refuse!("its header has no `byteorder`; add `byteorder I` or `byteorder M`"),
    };
    layout(&keys, &header, order)?.open(path, header)
}

/// Whether a file of any name is the grid that the header beside it describes, as GTOPO30's `.dem`
/// files are. Files in other formats often share a stem with a grid.
pub(super) fn has_own_header(path: &Path) -> bool {
    let Some(header_path) = Companion::Header.of(path) else {
        return false;
    };

    let is_grid = |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_uppercase()];
        (spellings.iter()).any(|spelling| header_path.with_extension(spelling).is_file())
    };
    if ["bil", "bip", "bsq", "flt"].into_iter().any(is_grid) {
        return false;
    }

    let stated = read_keys(&header_path).and_then(|keys| stated_length(&keys));
    stated.is_ok_and(|stated| path.metadata().is_ok_and(|file| file.len() == stated))
}

/// The bytes of the whole file.
fn stated_length(keys: &EsriHeader) -> Result<u64> {
    let count = |key: &str, default: u64| keys.count(key).map(|count| count.unwrap_or(default));
    let bands = count("nbands", 1)?;

    let packed_row = count("ncols", 0)? * sample_type(keys, None)?.bytes() as u64;
    let band_row = count("bandrowbytes", packed_row)?;
    let whole_row = count("totalrowbytes", band_row.saturating_mul(bands))?;
    let gaps = count("bandgapbytes", 0)? * bands.saturating_sub(1);

    let samples = whole_row.saturating_mul(count("nrows", 0)?);
    Ok(samples.saturating_add(gaps + count("skipbytes", 0)?))
}

fn read_keys(path: &Path) -> Result<EsriHeader> {
    let text = text::read(path)?;
    if text.starts_with("ENVI") {
        refuse!("it is ENVI's header and not Esri's; convert the grid with `gdal_translate`");
    }

    let mut keys = EsriHeader::default();
    for line in text.split(['\n', '\r']) {
        let mut words = line.split_whitespace();
        if let Some((key, value)) = words.next().zip(words.next()) {
            keys.insert(key, value);
        }
    }
    Ok(keys)
}

fn sample_type(keys: &EsriHeader, implied: Option<SampleType>) -> Result<SampleType> {
    let bits = keys.count("nbits")?.map(|bits| bits as usize);
    let bits = bits.or(implied.map(SampleType::bits)).unwrap_or(8);

    let kind = match (keys.word("pixeltype"), implied) {
        (Some(name), _) if name.starts_with("float") => NumberKind::Float,
        (Some(name), _) if name.starts_with("signed") => NumberKind::Signed,
        (Some(_), _) => NumberKind::Unsigned,
        (None, Some(implied)) => implied.kind(),
        // Older models leave the type out, and hold negative marks but nothing 32 km high.
        (None, None) if bits > 8 => NumberKind::Signed,
        (None, None) => NumberKind::Unsigned,
    };
    match SampleType::new(kind, bits) {
        Some(sample_type) => Ok(sample_type),
        None => {
            refuse!("its samples of {bits} bits cannot be read; convert it with `gdal_translate`")
        }
    }
}

fn layout(keys: &EsriHeader, header: &Header, order: ByteOrder) -> Result<Layout> {
    let packed = Layout::packed(header, keys.count("skipbytes")?.unwrap_or(0), order);
    let band_row = keys.count("bandrowbytes")?.unwrap_or(packed.row_stride);
    let whole_row = keys.count("totalrowbytes")?;
    let whole_row = whole_row.unwrap_or(band_row.saturating_mul(header.bands as u64));

    Ok(match keys.word("layout").unwrap_or("bil") {
        "bil" => Layout {
            row_stride: whole_row,
            band_stride: band_row,
            ..packed
        },
        "bip" => Layout {
            row_stride: whole_row,
            band_stride: header.sample_type.bytes() as u64,
            column_stride: header.bands.max(1),
            ..packed
        },
        "bsq" => {
            let band = packed.row_stride.saturating_mul(header.rows as u64);
            let gap = keys.count("bandgapbytes")?.unwrap_or(0);
            Layout {
                band_stride: band.saturating_add(gap),
                ..packed
            }
        }
        other => refuse!("its header's `layout` is `{other}`, and not BIL, BIP or BSQ"),
    })
}
