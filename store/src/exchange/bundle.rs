//! Bundles: the packs of many modules in one file.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::{Exchange, Intake, Output};
use crate::envelope::{self, Damage};
use crate::pack::Pack;
use crate::wire::{Reader, Writer};
use crate::{Error, Key};

const KIND: &str = "bundle";
const MAX_BUNDLE_BYTES: usize = 1 << 30;

impl Exchange {
    /// Writes the results under each module's keys to `path`, which is replaced whole or not at all.
    pub fn export(&self, modules: &[(String, Vec<Key>)], path: &Path) -> Result<Output, Error> {
        let (mut packs, mut total) = (Vec::new(), Output::default());
        for (module, keys) in modules {
            let (entries, output) = self.offer(keys, &HashSet::new());
            packs.extend(Pack::build(module, entries).into_iter().map(|(_, file)| file));
            total.add(output);
        }
        let file = seal(&packs);
        if file.len() > MAX_BUNDLE_BYTES {
            return Err(Error::file(
                path,
                "a bundle holds at most 1 GiB; export fewer modules at a time",
            ));
        }
        replace(path, &file).map_err(|error| Error::file(path, error))?;
        Ok(total)
    }

    /// Takes in the results of the bundle at `path` that hold up. A damaged bundle changes nothing.
    pub fn import(&self, path: &Path) -> Result<Intake, Error> {
        let name = path.display().to_string();
        let refuse = |damage| Error::Refused { name: name.clone(), damage };
        let file = read(path).map_err(|error| Error::file(path, error))?;
        let file = file.ok_or_else(|| refuse(Damage::Oversized(MAX_BUNDLE_BYTES >> 20)))?;
        let (payload, _) = envelope::unseal(KIND, &file).map_err(refuse)?;
        let packs: Vec<&[u8]> = Reader::whole(payload, |reader| reader.list(Reader::bytes))
            .ok_or_else(|| refuse(Damage::Malformed))?;

        // Each pack is opened twice, so that a bad last one stops the first without all being in memory at once.
        packs.iter().try_for_each(|pack| Pack::open(pack).map(drop)).map_err(refuse)?;
        let mut intake = Intake::default();
        for pack in packs {
            let pack = Pack::open(pack).map_err(refuse)?;
            intake.add(self.admit(&pack.module, &name, pack.entries));
        }
        Ok(intake)
    }
}

pub(super) fn seal(packs: &[Vec<u8>]) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.list(packs.iter(), |writer, pack| writer.bytes(pack));
    envelope::seal(KIND, &writer.0).0
}

/// Gives `None` if the file is too large.
fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_BUNDLE_BYTES as u64 {
        return Ok(None);
    }
    // A pipe states no length.
    let mut bytes = Vec::new();
    file.take(MAX_BUNDLE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= MAX_BUNDLE_BYTES).then_some(bytes))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link, a pipe or a device itself.
    if fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let draft = path.with_added_extension(format!("{}.part", std::process::id()));
    fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
