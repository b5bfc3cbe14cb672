//! Ed25519 keys, their files, and the statement that they sign.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use ed25519_dalek::{Signer, VerifyingKey};

use crate::wire::{Writer, from_hex, to_hex};
use crate::{Attempt, Error, Key};

const PUBLIC_PREFIX: &str = "ed25519:";
const SECRET_PREFIX: &str = "tlapm-secret-key:";

/// The public half of a signing key, written `ed25519:` and 64 hexadecimal digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PublicKey(pub(crate) [u8; 32]);

impl PublicKey {
    /// Reads a `.pub` file. What follows the key in it is a comment.
    pub fn read(path: &Path) -> Result<PublicKey, Error> {
        match first_word(path)? {
            word if word.starts_with(SECRET_PREFIX) => Err(Error::file(
                path,
                "this is a secret key; its public half is in the `.pub` file",
            )),
            word => word
                .parse()
                .map_err(|_| Error::file(path, "not a public key made by `tlapm cache keygen`")),
        }
    }

    /// The key that `name` spells out, or else the one in the file `name`, relative to `folder`.
    pub fn resolve(name: &str, folder: &Path) -> Result<PublicKey, Error> {
        if name.starts_with(SECRET_PREFIX) {
            return Err(Error::NotAPublicKey(format!("{SECRET_PREFIX}...")));
        }
        if name.starts_with(PUBLIC_PREFIX) {
            name.parse()
        } else {
            PublicKey::read(&folder.join(name))
        }
    }
}

impl FromStr for PublicKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<PublicKey, Error> {
        let bytes = text.strip_prefix(PUBLIC_PREFIX).and_then(from_hex);
        bytes.map(PublicKey).ok_or_else(|| Error::NotAPublicKey(text.to_owned()))
    }
}

impl fmt::Display for PublicKey {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{PUBLIC_PREFIX}{}", to_hex(&self.0))
    }
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A secret key. Its `Debug` form leaves the secret out.
#[derive(Clone, Debug)]
pub struct SigningKey(ed25519_dalek::SigningKey);

impl SigningKey {
    /// Makes a key, and writes it to `path`, for its owner alone, and its public half to `path.pub`.
    /// Overwrites neither.
    pub fn create(path: &Path) -> Result<SigningKey, Error> {
        let mut secret = [0; 32];
        getrandom::fill(&mut secret).map_err(|error| Error::file(path, error))?;
        let key = SigningKey(ed25519_dalek::SigningKey::from_bytes(&secret));
        write_new(path, &format!("{SECRET_PREFIX}{}", to_hex(&secret)), 0o600)?;
        write_new(&SigningKey::public_path(path), &key.public_key().to_string(), 0o644)
            .inspect_err(|_| {
                let _ = fs::remove_file(path);
            })?;
        Ok(key)
    }

    /// Where [`SigningKey::create`] puts the public half.
    pub fn public_path(path: &Path) -> PathBuf {
        path.with_added_extension("pub")
    }

    pub fn read(path: &Path) -> Result<SigningKey, Error> {
        let word = first_word(path)?;
        match word.strip_prefix(SECRET_PREFIX).and_then(from_hex) {
            Some(secret) => Ok(SigningKey(ed25519_dalek::SigningKey::from_bytes(&secret))),
            None if word.starts_with(PUBLIC_PREFIX) => Err(Error::file(
                path,
                "this is a public key; signing needs the file without `.pub`",
            )),
            None => Err(Error::file(path, "not a secret key made by `tlapm cache keygen`")),
        }
    }

    pub fn public_key(&self) -> PublicKey {
        PublicKey(self.0.verifying_key().to_bytes())
    }

    pub(crate) fn sign(&self, fingerprint: &Key, attempt: &Attempt) -> Signature {
        Signature {
            key: self.public_key(),
            bytes: self.0.sign(&statement(fingerprint, attempt)).to_bytes(),
        }
    }
}

/// A claim that `key` vouches for a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) key: PublicKey,
    pub(crate) bytes: [u8; 64],
}

impl Signature {
    pub(crate) fn holds_for(&self, fingerprint: &Key, attempt: &Attempt) -> bool {
        let signature = ed25519_dalek::Signature::from_bytes(&self.bytes);
        VerifyingKey::from_bytes(&self.key.0).is_ok_and(|key| {
            key.verify_strict(&statement(fingerprint, attempt), &signature).is_ok()
        })
    }
}

/// What a signature covers: the verdict, the fingerprint, and the whole attempt with its prover and encoder version.
fn statement(fingerprint: &Key, attempt: &Attempt) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.text("tlapm result 1");
    writer.text("proved");
    writer.array(fingerprint);
    attempt.write(&mut writer);
    writer.0
}

fn first_word(path: &Path) -> Result<String, Error> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(4096).read_to_end(&mut start))
        .map_err(|it| Error::file(path, it))?;
    // Keys are ASCII. Dropping the rest undoes a byte-order mark and the UTF-16 of a PowerShell redirection.
    let text: String =
        start.into_iter().filter(|byte| (1..0x80).contains(byte)).map(char::from).collect();
    Ok(text.split_whitespace().next().unwrap_or_default().to_owned())
}

fn write_new(
    path: &Path,
    line: &str,
    #[cfg_attr(not(unix), expect(unused))] mode: u32,
) -> Result<(), Error> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    options.open(path).and_then(|mut file| writeln!(file, "{line}")).map_err(|error| {
        match error.kind() {
            io::ErrorKind::AlreadyExists => {
                Error::file(path, "it already exists, and a key is never overwritten")
            }
            _ => Error::file(path, error),
        }
    })
}
