//! The two files of a remote that are overwritten: a module's index, and the catalog of modules.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

use super::ModuleId;
use crate::Key;
use crate::envelope::{self, Damage};
use crate::pack::{FULL_PACK_BYTES, Pack, Tag};
use crate::wire::{Reader, Writer};

/// With its index and a listing, a module then takes at most 14 requests to pull.
const MAX_PACKS: usize = 12;

pub(super) trait Document: Default + Clone + PartialEq {
    const KIND: &'static str;

    fn write(&self, writer: &mut Writer);

    fn read(reader: &mut Reader) -> Option<Self>;

    fn seal(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.write(&mut writer);
        envelope::seal(Self::KIND, &writer.0).0
    }

    fn open(file: &[u8]) -> Result<Self, Damage> {
        Reader::whole(envelope::unseal(Self::KIND, file)?.0, Self::read).ok_or(Damage::Malformed)
    }
}

/// The modules of a remote. Only a pull of everything reads it.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Catalog(pub(super) BTreeSet<ModuleId>);

impl Document for Catalog {
    const KIND: &'static str = "catalog";

    fn write(&self, writer: &mut Writer) {
        writer.list(self.0.iter(), |writer, module| writer.array(&module.0));
    }

    fn read(reader: &mut Reader) -> Option<Catalog> {
        reader.list(|reader| reader.array().map(ModuleId)).map(Catalog)
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Index {
    pub(super) packs: Vec<Summary>,
    /// Packs that are still in the folder but add nothing, which a listing should not bring back.
    pub(super) retired: BTreeSet<Key>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Summary {
    pub(super) id: Key,
    weight: usize,
    /// For each entry, the start of its key, and its tag.
    pub(super) entries: Vec<(Tag, Tag)>,
}

impl Summary {
    pub(super) fn of(pack: &Pack) -> Summary {
        let entries =
            pack.entries.iter().map(|entry| (Tag::prefix(entry.key()), entry.tag())).collect();
        Summary { id: pack.id, weight: pack.weight(), entries }
    }

    fn tags(&self) -> impl Iterator<Item = Tag> {
        self.entries.iter().map(|(_, tag)| *tag)
    }
}

impl Index {
    pub(super) fn tags(&self) -> HashSet<Tag> {
        self.packs.iter().flat_map(Summary::tags).collect()
    }

    pub(super) fn mentions(&self, id: &Key) -> bool {
        self.retired.contains(id) || self.packs.iter().any(|pack| pack.id == *id)
    }

    pub(super) fn retire(&mut self, ids: &HashSet<Key>) {
        self.retired
            .extend(self.packs.extract_if(.., |pack| ids.contains(&pack.id)).map(|pack| pack.id));
    }

    /// Adds packs, and retires each pack whose entries are all in larger ones.
    ///
    /// Every machine orders packs alike, so concurrent pushes agree on the outcome, and no two packs are ever
    /// retired in favour of each other.
    pub(super) fn add(&mut self, packs: impl IntoIterator<Item = Summary>) {
        self.packs.extend(packs);
        self.packs.sort_by_key(|pack| (Reverse(pack.entries.len()), pack.id));
        self.packs.dedup_by_key(|pack| pack.id);
        let mut seen = HashSet::new();
        let is_redundant =
            |pack: &&Summary| pack.tags().filter(|tag| seen.insert(*tag)).count() == 0;
        let redundant = self.packs.iter().filter(is_redundant).map(|pack| pack.id).collect();
        self.retire(&redundant);
        for pack in &self.packs {
            self.retired.remove(&pack.id);
        }
    }

    /// The packs to merge into one, or none while a pull needs few requests.
    ///
    /// These are the lighter half, and each further pack that is no heavier than their sum. An old, heavy pack is so
    /// rewritten only when its size would at least double.
    pub(super) fn packs_to_merge(&self) -> Vec<Key> {
        if self.packs.len() <= MAX_PACKS {
            return Vec::new();
        }
        let mut packs: Vec<&Summary> = self.packs.iter().collect();
        packs.sort_by_key(|pack| (pack.weight, pack.id));
        let (mut chosen, mut weight) = (Vec::new(), 0);
        for pack in packs {
            let is_worthwhile =
                self.packs.len() - chosen.len() > MAX_PACKS / 2 || pack.weight <= weight;
            if !is_worthwhile || pack.weight > FULL_PACK_BYTES - weight {
                break;
            }
            weight += pack.weight;
            chosen.push(pack.id);
        }
        if chosen.len() > 1 { chosen } else { Vec::new() }
    }
}

impl Document for Index {
    const KIND: &'static str = "index";

    fn write(&self, writer: &mut Writer) {
        writer.list(self.packs.iter(), |writer, pack| {
            writer.array(&pack.id);
            writer.number(pack.weight as u64);
            writer.list(pack.entries.iter(), |writer, (key, tag)| {
                writer.array([key.0, tag.0].as_flattened())
            });
        });
        writer.list(self.retired.iter(), |writer, id| writer.array(id));
    }

    fn read(reader: &mut Reader) -> Option<Index> {
        let summary = |reader: &mut Reader| {
            Some(Summary {
                id: reader.array()?,
                weight: reader.number()?.try_into().ok()?,
                entries: reader
                    .list(|reader| Some((Tag(reader.array()?), Tag(reader.array()?))))?,
            })
        };
        Some(Index { packs: reader.list(summary)?, retired: reader.list(Reader::array)? })
    }
}
