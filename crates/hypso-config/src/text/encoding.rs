//! Bytes to text and back, in the encodings that editors save.

use std::io;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// How a file holds its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Encoding {
    charset: Charset,
    has_byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// Why some bytes cannot be read as text.
#[derive(Debug, thiserror::Error)]
pub(super) enum Undecodable {
    #[error("this file is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("this is not a text file")]
    NotText,
}

/// The text without any byte-order mark, and the encoding that would put it back.
pub(super) fn strip_mark(text: &str) -> (&str, Encoding) {
    let bare = text.strip_prefix(BYTE_ORDER_MARK);
    let encoding = Encoding {
        charset: Charset::Utf8,
        has_byte_order_mark: bare.is_some(),
    };
    (bare.unwrap_or(text), encoding)
}

/// The text of a file without any byte-order mark, and the encoding that it was in.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, Encoding), Undecodable> {
    let (charset, mark_length) = detect(bytes)?;
    let decoder = match charset {
        Charset::Utf8 => UTF_8,
        Charset::Utf16Le => UTF_16LE,
        Charset::Utf16Be => UTF_16BE,
        Charset::Windows1252 => WINDOWS_1252,
    };
    let text = decoder
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .ok_or(Undecodable::NotText)?;

    // Zeros at the end are only padding.
    if text.trim_end_matches('\0').contains('\0') {
        return Err(Undecodable::NotText);
    }

    let encoding = Encoding {
        charset,
        has_byte_order_mark: mark_length > 0,
    };
    Ok((text.into_owned(), encoding))
}

/// The charset of a file, and the length of its byte-order mark.
fn detect(bytes: &[u8]) -> Result<(Charset, usize), Undecodable> {
    let (charset, mark_length) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(Undecodable::Utf32),
        [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, 3),
        [0xff, 0xfe, ..] => (Charset::Utf16Le, 2),
        [0xfe, 0xff, ..] => (Charset::Utf16Be, 2),
        // A config starts with ASCII, so a zero byte shows UTF-16 even with no mark.
        [1..=255, 0, ..] => (Charset::Utf16Le, 0),
        [0, 1..=255, ..] => (Charset::Utf16Be, 0),
        _ => (Charset::Utf8, 0),
    };

    if charset == Charset::Utf8 && str::from_utf8(bytes).is_err() {
        return Ok((Charset::Windows1252, mark_length));
    }
    Ok((charset, mark_length))
}

impl Encoding {
    pub(super) fn encode(self, text: &str) -> io::Result<Vec<u8>> {
        let mark = if self.has_byte_order_mark {
            BYTE_ORDER_MARK
        } else {
            ""
        };
        let utf16 = mark.encode_utf16().chain(text.encode_utf16());

        match self.charset {
            Charset::Utf8 => Ok([mark, text].concat().into_bytes()),
            Charset::Utf16Le => Ok(utf16.flat_map(u16::to_le_bytes).collect()),
            Charset::Utf16Be => Ok(utf16.flat_map(u16::to_be_bytes).collect()),
            Charset::Windows1252 => {
                let (bytes, _, lost_characters) = WINDOWS_1252.encode(text);
                if lost_characters {
                    return Err(io::Error::other(
                        "the text has a character that the file's encoding, Windows-1252, lacks",
                    ));
                }
                Ok([mark.as_bytes(), &bytes].concat())
            }
        }
    }
}
