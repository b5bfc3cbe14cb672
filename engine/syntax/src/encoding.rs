//! From the bytes of a file to its text.

/// The largest file that is read. A proof of 100,000 steps takes about 4 MB.
pub const MAX_FILE_BYTES: usize = 32 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("the file starts as UTF-16, but is not valid UTF-16 at byte {0}")]
    BadUtf16(usize),
}

/// Reads UTF-8, or UTF-16 with a byte order mark, which is dropped. Bytes that are not UTF-8 are
/// read as Windows-1252, so that a stray one in a comment leaves Unicode operators as they are.
pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<String, DecodeError> {
    let mut bytes = bytes.into();
    match &bytes[..] {
        _ if bytes.len() > MAX_FILE_BYTES => return Err(DecodeError::TooLarge),
        [0xFF, 0xFE, rest @ ..] => return decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => return decode_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => drop(bytes.drain(..3)),
        _ => {}
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())))
}

fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let bad_after = |text: &str| DecodeError::BadUtf16(2 + 2 * text.encode_utf16().count());
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| bad_after(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(bad_after(&text)) }
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    FROM_0X80.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
}
