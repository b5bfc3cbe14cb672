//! The user's decisions about signing keys.
//!
//! They are a text file beside the database, so that setting a corrupt database aside forgets no withdrawal.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use crate::{Error, PublicKey};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// The key counts everywhere.
    Trusted,
    /// The key counts in a project that lists it, for as long as it does.
    Accepted,
    /// The key counts nowhere, whoever names it.
    Withdrawn,
}

impl fmt::Display for Standing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Standing::Trusted => "trusted",
            Standing::Accepted => "accepted",
            Standing::Withdrawn => "withdrawn",
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Keyring {
    file: PathBuf,
    standings: BTreeMap<PublicKey, Standing>,
}

impl Keyring {
    /// Reads the decisions kept in the store's `folder`. A line that cannot be read is an error, since it may have
    /// been a withdrawal.
    pub fn open(folder: &Path) -> Result<Keyring, Error> {
        let file = folder.join("keys.txt");
        let text = match fs::read_to_string(&file) {
            Ok(text) => text,
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                ) =>
            {
                String::new()
            }
            Err(error) => return Err(Error::file(&file, error)),
        };
        let mut standings = BTreeMap::new();
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            let problem = || {
                format!(
                    "line {number} is not `trusted`, `accepted` or `withdrawn` and a public key"
                )
            };
            let (key, standing) = parse_line(line).ok_or_else(|| Error::file(&file, problem()))?;
            standings.insert(key, standing);
        }
        Ok(Keyring { file, standings })
    }

    pub fn standing(&self, key: &PublicKey) -> Option<Standing> {
        self.standings.get(key).copied()
    }

    pub fn standings(&self) -> impl Iterator<Item = (PublicKey, Standing)> {
        self.standings.iter().map(|(key, standing)| (*key, *standing))
    }

    /// The keys that count in a run, given those that the user passed to it and those that its project lists.
    pub fn keys_in_force(&self, passed: &[PublicKey], listed: &[PublicKey]) -> Vec<PublicKey> {
        let passed =
            passed.iter().copied().filter(|key| self.standing(key) != Some(Standing::Withdrawn));
        let kept = self.standings().filter_map(|(key, standing)| match standing {
            Standing::Trusted => Some(key),
            Standing::Accepted => listed.contains(&key).then_some(key),
            Standing::Withdrawn => None,
        });
        passed.chain(kept).collect()
    }

    /// Appends a decision. The last one about a key holds, so concurrent writers need no lock.
    pub fn decide(&mut self, key: PublicKey, standing: Standing) -> Result<(), Error> {
        let is_mid_line =
            fs::read(&self.file).is_ok_and(|text| text.last().is_some_and(|&last| last != b'\n'));
        let line = format!("{}{standing} {key}\n", if is_mid_line { "\n" } else { "" });
        fs::create_dir_all(self.file.parent().unwrap_or(&self.file))
            .and_then(|()| fs::File::options().append(true).create(true).open(&self.file))
            .and_then(|mut file| {
                io::Write::write_all(&mut file, line.as_bytes()).and_then(|()| file.sync_all())
            })
            .map_err(|error| Error::file(&self.file, error))?;
        self.standings.insert(key, standing);
        Ok(())
    }
}

fn parse_line(line: &str) -> Option<(PublicKey, Standing)> {
    let (word, key) = line.trim().split_once(' ')?;
    let standings = [Standing::Trusted, Standing::Accepted, Standing::Withdrawn];
    Some((
        key.trim().parse().ok()?,
        standings.into_iter().find(|standing| standing.to_string() == word)?,
    ))
}
