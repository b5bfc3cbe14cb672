//! Writing to a remote.
//!
//! Packs go first, under their own hashes, so they never conflict and an interrupted push harms nothing. Then the
//! index is brought up to date. HTTP has no lock and no conditional write that every server honours, so each pusher
//! instead looks again after it writes, until it finds nothing to change. Where the remote can list, whoever writes
//! last then sees every pack. Where it cannot, each pusher waits out the writes that may be in flight, and puts its
//! own packs back if they were dropped.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::index::Summary;
use super::{CATALOG, Catalog, Document, Index, ModuleId, Remote};
use crate::envelope::Damage;
use crate::local::lock;
use crate::pack::{Entry, Pack};
use crate::{Error, Exchange, Key, Output};

const MAX_ROUNDS: usize = 40;
/// The least time to wait for a rival's write when the remote cannot list.
const MIN_SETTLING_TIME: Duration = Duration::from_millis(300);

/// What a round made of the document that it was given.
enum Round {
    /// The document is as it should be, going by a listing or only by what this pusher knows.
    Amended { from_listing: bool },
    /// Packs had to be transferred, so the document is too old to write.
    Stale,
}

impl Remote {
    /// Uploads the proofs and hints under `keys` that the remote lacks for `module`.
    pub fn push(&self, exchange: &Exchange, module: &str, keys: &[Key]) -> Result<Output, Error> {
        let id = ModuleId::of(module);
        let mut index: Index = self.read_for_update(&id.index())?;
        index.retire(&lock(&self.lost));
        if let Some(listed) = self.list_packs(id)? {
            index.packs.retain(|pack| listed.contains(&pack.id));
        }
        let (entries, output) = exchange.offer(keys, &index.tags());
        if entries.is_empty() {
            return Ok(output);
        }
        let mut push = Push { remote: self, module, id, own: Vec::new(), examined: HashMap::new() };
        push.upload(entries)?;
        // The catalog comes before the index, since a push that finds its results indexed goes no further.
        self.catalogue(id)?;
        let settled = self.converge(&id.index(), |index| push.amend(index))?;

        // Only what an earlier push retired is deleted, which leaves time for readers of the earlier index.
        for pack in index.retired.intersection(&settled.retired) {
            if self.transport.delete(&id.pack(pack)).is_err() {
                break;
            }
        }
        Ok(output)
    }

    fn catalogue(&self, module: ModuleId) -> Result<(), Error> {
        if lock(&self.catalogued).contains(&module) {
            return Ok(());
        }
        let mut has_amended = false;
        let catalog = self.converge(CATALOG, |catalog: &mut Catalog| {
            has_amended |= catalog.0.insert(module);
            let listed = if has_amended { self.list_modules()? } else { None };
            let from_listing = listed.is_some();
            catalog.0.extend(listed.into_iter().flatten());
            Ok(Round::Amended { from_listing })
        })?;
        lock(&self.catalogued).extend(catalog.0);
        Ok(())
    }

    /// Reads, amends and writes the document at `path` until `amend` finds nothing to change.
    fn converge<D: Document>(
        &self,
        path: &str,
        mut amend: impl FnMut(&mut D) -> Result<Round, Error>,
    ) -> Result<D, Error> {
        for _ in 0..MAX_ROUNDS {
            let start = Instant::now();
            let found: D = self.read_for_update(path)?;
            let mut amended = found.clone();
            let Round::Amended { from_listing } = amend(&mut amended)? else { continue };
            if amended == found {
                return Ok(found);
            }
            self.transport.put(path, amended.seal())?;
            if !from_listing {
                // A rival who read before this write is taken to be at most three times slower. Chance parts equals.
                let chance = Duration::from_millis((getrandom::u32().unwrap_or(0) % 100).into());
                std::thread::sleep(
                    (3 * start.elapsed()).clamp(MIN_SETTLING_TIME, 10 * MIN_SETTLING_TIME) + chance,
                );
            }
        }
        Err(self.transport.error(format!("{path} does not keep what is written to it")))
    }

    /// A damaged document is started afresh. One of a newer format is left alone.
    fn read_for_update<D: Document>(&self, path: &str) -> Result<D, Error> {
        match self.read(path)? {
            Err(damage @ Damage::Newer(_)) => Err(self.refusal(path, damage)),
            document => Ok(document.unwrap_or_default()),
        }
    }
}

struct Push<'a> {
    remote: &'a Remote,
    module: &'a str,
    id: ModuleId,
    /// The packs that this push has uploaded.
    own: Vec<Summary>,
    /// Those, and the packs that a listing showed and the index did not.
    examined: HashMap<Key, Summary>,
}

impl Push<'_> {
    fn upload(&mut self, entries: Vec<Entry>) -> Result<(), Error> {
        for (pack, file) in Pack::build(self.module, entries) {
            self.remote.transport.put(&self.id.pack(&pack.id), file)?;
            lock(&self.remote.lost).remove(&pack.id);
            let summary = Summary::of(&pack);
            self.examined.insert(pack.id, summary.clone());
            self.own.push(summary);
        }
        Ok(())
    }

    fn amend(&mut self, index: &mut Index) -> Result<Round, Error> {
        let listed = self.remote.list_packs(self.id)?;
        if let Some(listed) = &listed {
            let unindexed: Vec<Key> =
                listed.iter().copied().filter(|id| !index.mentions(id)).collect();
            self.examine(&unindexed)?;
            index.packs.extend(unindexed.iter().filter_map(|id| self.examined.get(id)).cloned());
            index.packs.retain(|pack| listed.contains(&pack.id));
        }
        index.retire(&lock(&self.remote.lost));
        index.add(
            self.own.iter().filter(|pack| !lock(&self.remote.lost).contains(&pack.id)).cloned(),
        );
        // Without a listing, nothing brings a retired pack back, and nothing shows that it is safe to delete.
        index.retired.retain(|id| listed.as_ref().is_some_and(|listed| listed.contains(id)));

        let small = index.packs_to_merge();
        if small.is_empty() {
            return Ok(Round::Amended { from_listing: listed.is_some() });
        }
        self.merge(&small)?;
        Ok(Round::Stale)
    }

    /// A pack that does not open is tried again in the next round: it may only be half uploaded.
    fn examine(&mut self, ids: &[Key]) -> Result<(), Error> {
        let unseen: Vec<Key> =
            ids.iter().copied().filter(|id| !self.examined.contains_key(id)).collect();
        for ids in unseen.chunks(super::PACKS_AT_ONCE) {
            let packs = self.remote.download(self.id, ids)?.into_iter().flatten();
            self.examined.extend(packs.map(|pack| (pack.id, Summary::of(&pack))));
        }
        Ok(())
    }

    /// Entries carry their own evidence, so merging them needs no trust and lends none.
    fn merge(&mut self, ids: &[Key]) -> Result<(), Error> {
        let mut entries = Vec::new();
        for (id, pack) in ids.iter().zip(self.remote.download(self.id, ids)?) {
            match pack {
                Ok(pack) => entries.extend(pack.entries),
                Err(_) => self.remote.mark_lost(*id),
            }
        }
        self.upload(entries)
    }
}
