//! The frame around every shared file: a line that names its kind and version, a hash, and the payload.

use std::io::Read;

use crate::Key;

const FORMAT_VERSION: u32 = 1;
/// The most that a pack or an index may weigh, compressed or not.
pub(crate) const MAX_OBJECT_BYTES: usize = 64 << 20;

/// Why a file is refused whole.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    #[error("it is not a tlapm {0}")]
    WrongKind(&'static str),
    #[error("it has format {0}, and this version of tlapm reads up to {FORMAT_VERSION}")]
    Newer(u32),
    #[error("its hash does not match, so it was cut short or altered")]
    Altered,
    #[error("it is larger than the limit of {0} MiB")]
    Oversized(usize),
    #[error("it inflates past the limit of {} MiB", MAX_OBJECT_BYTES >> 20)]
    Inflates,
    #[error("its contents are malformed")]
    Malformed,
}

/// Gives the file and the hash of its payload.
pub(crate) fn seal(kind: &str, payload: &[u8]) -> (Vec<u8>, Key) {
    let hash = Key::from(blake3::hash(payload));
    ([format!("tlapm {kind} {FORMAT_VERSION}\n").as_bytes(), &hash, payload].concat(), hash)
}

/// Gives the payload and its hash.
pub(crate) fn unseal<'a>(kind: &'static str, file: &'a [u8]) -> Result<(&'a [u8], Key), Damage> {
    let rest =
        file.strip_prefix(format!("tlapm {kind} ").as_bytes()).ok_or(Damage::WrongKind(kind))?;
    let line_end = rest.iter().position(|&byte| byte == b'\n').ok_or(Damage::Altered)?;
    match str::from_utf8(&rest[..line_end]).ok().and_then(|digits| digits.parse().ok()) {
        Some(FORMAT_VERSION) => {}
        Some(version) if version > FORMAT_VERSION => return Err(Damage::Newer(version)),
        _ => return Err(Damage::WrongKind(kind)),
    }
    match rest[line_end + 1..].split_first_chunk() {
        Some((hash, payload)) if blake3::hash(payload) == *hash => Ok((payload, *hash)),
        _ => Err(Damage::Altered),
    }
}

pub(crate) fn deflate(content: &[u8]) -> Vec<u8> {
    zstd::bulk::compress(content, 9).expect("compressing into memory cannot fail")
}

pub(crate) fn inflate(frame: &[u8]) -> Result<Vec<u8>, Damage> {
    let mut content = Vec::new();
    zstd::Decoder::with_buffer(frame)
        .and_then(|decoder| decoder.take(MAX_OBJECT_BYTES as u64 + 1).read_to_end(&mut content))
        .map_err(|_| Damage::Malformed)?;
    if content.len() > MAX_OBJECT_BYTES { Err(Damage::Inflates) } else { Ok(content) }
}
