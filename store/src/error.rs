//! What can go wrong when results are shared or looked after.

use std::path::{Path, PathBuf};

use crate::Damage;

/// No message holds a credential or a secret key.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {problem}", path.display())]
    File { path: PathBuf, problem: String },
    #[error("{name} is refused: {damage}")]
    Refused { name: String, damage: Damage },
    #[error("remote {remote}: {problem}")]
    Remote { remote: String, problem: String },
    #[error("`{0}` is not a public key, which is `ed25519:` and 64 hexadecimal digits")]
    NotAPublicKey(String),
    #[error("cannot work on the store: {0}")]
    Store(String),
}

impl Error {
    pub(crate) fn file(path: &Path, problem: impl ToString) -> Error {
        Error::File { path: path.to_owned(), problem: problem.to_string() }
    }
}
