//! What the store remembers to save work. A hint may be any bytes at all: a wrong one costs time,
//! and no status rests on it.

mod facts;
mod winner;

use tlapm_store::Key;

pub(crate) use self::facts::{FactList, goal_key};
pub(crate) use self::winner::{Winner, step_key};

/// A key that is the same in every checkout.
fn key(parts: &[&[u8]]) -> Key {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(&(part.len() as u64).to_le_bytes()).update(part);
    }
    hasher.finalize().into()
}
