//! Reading from a remote.

use std::collections::HashSet;

use super::{Catalog, Index, ModuleId, PACKS_AT_ONCE, Remote};
use crate::pack::{Entry, Tag};
use crate::{Error, Exchange, Intake, Key};

/// Far more than pushes leave in a folder. It bounds what a hostile index or listing can cost.
const MAX_DOWNLOADS: usize = 256;

/// A pull for one module. It may be asked for keys in several rounds, and downloads no file twice.
pub struct Pull<'a> {
    remote: &'a Remote,
    exchange: &'a Exchange,
    module: ModuleId,
    index: Option<Index>,
    has_listed: bool,
    downloaded: HashSet<Key>,
    /// The module's name, once a pack has told it.
    name: String,
    /// What the downloaded packs hold that no round has asked for yet.
    spare: Vec<Entry>,
}

impl Remote {
    pub fn pull<'a>(&'a self, exchange: &'a Exchange, module: &str) -> Pull<'a> {
        Pull::new(self, exchange, ModuleId::of(module))
    }

    /// Takes in every result on the remote that holds up.
    pub fn pull_everything(&self, exchange: &Exchange) -> Intake {
        let mut intake = Intake::default();
        let outcome = self.modules(&mut intake).and_then(|modules| {
            modules
                .0
                .into_iter()
                .try_for_each(|module| Pull::new(self, exchange, module).take_all(&mut intake))
        });
        intake.faults.extend(outcome.err());
        intake
    }

    fn modules(&self, intake: &mut Intake) -> Result<Catalog, Error> {
        let mut catalog: Catalog = self.read_or_report(super::CATALOG, intake)?;
        catalog.0.extend(self.list_modules()?.into_iter().flatten());
        Ok(catalog)
    }

    fn read_or_report<D: super::Document>(
        &self,
        path: &str,
        intake: &mut Intake,
    ) -> Result<D, Error> {
        Ok(self.read(path)?.unwrap_or_else(|damage| {
            intake.faults.push(self.refusal(path, damage));
            D::default()
        }))
    }
}

impl<'a> Pull<'a> {
    fn new(remote: &'a Remote, exchange: &'a Exchange, module: ModuleId) -> Pull<'a> {
        let (downloaded, name, spare) = Default::default();
        Pull { remote, exchange, module, index: None, has_listed: false, downloaded, name, spare }
    }

    /// Takes in the proofs and hints that the remote has under `keys`. They are in the store when this returns.
    pub fn fetch(&mut self, keys: &[Key]) -> Intake {
        let mut intake = Intake::default();
        if keys.is_empty() {
            return intake;
        }
        let outcome = self.download_for(keys, &mut intake);
        intake.faults.extend(outcome.err());
        let keys: HashSet<&Key> = keys.iter().collect();
        let entries = self.spare.extract_if(.., |entry| keys.contains(entry.key())).collect();
        intake.add(self.exchange.admit(&self.name, self.remote.name(), entries));
        intake
    }

    fn download_for(&mut self, keys: &[Key], intake: &mut Intake) -> Result<(), Error> {
        let wanted: HashSet<Tag> = keys.iter().map(Tag::prefix).collect();
        let held: HashSet<Tag> =
            self.exchange.store().hint_entries(keys).iter().map(Entry::tag).collect();
        let (mut ids, mut found) = (Vec::new(), HashSet::new());
        for pack in &self.index(intake)?.packs {
            let mut is_useful = false;
            for (key, tag) in pack.entries.iter().filter(|(key, _)| wanted.contains(key)) {
                found.insert(*key);
                is_useful |= !held.contains(tag);
            }
            ids.extend(is_useful.then_some(pack.id));
        }
        if found.len() < wanted.len() {
            ids.extend(self.unindexed(intake)?);
        }
        ids.chunks(PACKS_AT_ONCE).try_for_each(|ids| self.download(ids, intake))
    }

    fn take_all(mut self, intake: &mut Intake) -> Result<(), Error> {
        let mut ids: Vec<Key> = self.index(intake)?.packs.iter().map(|pack| pack.id).collect();
        ids.extend(self.unindexed(intake)?);
        for ids in ids.chunks(PACKS_AT_ONCE) {
            self.download(ids, intake)?;
            intake.add(self.exchange.admit(
                &self.name,
                self.remote.name(),
                std::mem::take(&mut self.spare),
            ));
        }
        Ok(())
    }

    fn index(&mut self, intake: &mut Intake) -> Result<&Index, Error> {
        let index = match self.index.take() {
            Some(index) => index,
            None => self.remote.read_or_report(&self.module.index(), intake)?,
        };
        Ok(self.index.insert(index))
    }

    /// The packs that the index lacks, as after an interrupted push or when two remotes were copied into one.
    fn unindexed(&mut self, intake: &mut Intake) -> Result<Vec<Key>, Error> {
        if std::mem::replace(&mut self.has_listed, true) {
            return Ok(Vec::new());
        }
        let listed = self.remote.list_packs(self.module)?.unwrap_or_default();
        let index = self.index(intake)?;
        Ok(listed.into_iter().filter(|id| !index.mentions(id)).collect())
    }

    fn download(&mut self, ids: &[Key], intake: &mut Intake) -> Result<(), Error> {
        let ids: Vec<Key> = ids
            .iter()
            .copied()
            .filter(|id| self.downloaded.len() < MAX_DOWNLOADS && self.downloaded.insert(*id))
            .collect();
        for (id, pack) in ids.iter().zip(self.remote.download(self.module, &ids)?) {
            match pack {
                Ok(pack) => {
                    self.name = pack.module;
                    self.spare.extend(pack.entries);
                }
                Err(fault) => {
                    // A pack that is not indexed yet may only be half uploaded.
                    if self.index(intake)?.mentions(id) {
                        self.remote.mark_lost(*id);
                    }
                    intake.faults.push(fault);
                }
            }
        }
        Ok(())
    }
}
