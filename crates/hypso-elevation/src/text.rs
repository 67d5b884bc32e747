//! Text as editors save it, and numbers as people write them.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Result, refuse};

/// In bytes: far more than any header takes, even with histograms in it.
const LONGEST_HEADER: u64 = 16 << 20;

/// The bytes of a text file as UTF-8, with no byte-order mark.
pub(crate) fn open(path: &Path) -> Result<Box<dyn BufRead>> {
    let mut file = BufReader::new(File::open(path)?);
    let start = file.fill_buf()?;

    let (encoding, mark_length) = match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            refuse!("it is in UTF-32; save it as UTF-8")
        }
        // These formats start with ASCII, so a zero byte shows UTF-16 even with no mark.
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => Encoding::for_bom(start).unwrap_or((UTF_8, 0)),
    };
    file.consume(mark_length);
    if encoding == UTF_8 {
        return Ok(Box::new(file));
    }

    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let (text, _) = encoding.decode_without_bom_handling(&bytes);
    Ok(Box::new(Cursor::new(text.into_owned())))
}

/// The whole of a small text file.
pub(crate) fn read(path: &Path) -> Result<String> {
    if path.metadata()?.len() > LONGEST_HEADER {
        refuse!("it is too long for a header");
    }

    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.trim_end_matches(is_blank).to_owned())
}

/// White space, or what old programs pad and end their files with.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\x1a')
}

/// A number with a decimal point or, as GIS programs write it in much of the world, a comma.
pub(crate) fn number(word: &str) -> Option<f64> {
    let word = word.trim();
    let with_point = || word.replacen(',', ".", 1).parse().ok();
    word.parse().ok().or_else(with_point)
}

/// The contents of the first XML element of this name whose opening tag holds all of `attributes`.
pub(crate) fn element<'a>(xml: &'a str, name: &str, attributes: &[&str]) -> Option<&'a str> {
    let opening = format!("<{name}");
    let closing = format!("</{name}>");

    xml.split(&opening).skip(1).find_map(|rest| {
        let (tag, rest) = rest.split_once('>')?;
        let is_whole_name = tag.is_empty() || tag.starts_with(char::is_whitespace);
        let is_wanted = attributes.iter().all(|attribute| tag.contains(attribute));

        let (contents, _) = rest.split_once(&closing)?;
        (is_whole_name && is_wanted).then(|| contents.trim())
    })
}
