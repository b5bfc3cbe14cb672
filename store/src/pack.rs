//! Packs: immutable, compressed sets of one module's results. Nothing read from one is believed yet.

use std::time::Duration;

use crate::envelope::{self, Damage, MAX_OBJECT_BYTES};
use crate::keys::Signature;
use crate::wire::{Reader, Writer};
use crate::{Attempt, Certificate, Key, PublicKey};

const KIND: &str = "pack";
/// We fill packs to this size before compression, well inside what a reader accepts.
pub(crate) const FULL_PACK_BYTES: usize = MAX_OBJECT_BYTES / 2;

const PROOF_TAG: u64 = 1;
const HINT_TAG: u64 = 2;

pub(crate) struct Pack {
    pub(crate) id: Key,
    pub(crate) module: String,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Proof(Box<Claim>),
    Hint { key: Key, value: Vec<u8>, recorded_at: u64 },
}

/// Somebody's word that a leaf is proved, with whatever evidence they sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) fingerprint: Key,
    pub(crate) attempt: Attempt,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) signature: Option<Signature>,
}

/// Equal for entries that would serve a reader equally well, such as two runs that differ only in their times.
///
/// It is short because it only saves transfers: a collision costs a cache miss, and never proves anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tag(pub(crate) [u8; 8]);

impl Tag {
    fn of(fields: &[&[u8]]) -> Tag {
        let mut writer = Writer::default();
        fields.iter().for_each(|field| writer.bytes(field));
        Tag::prefix(blake3::hash(&writer.0).as_bytes())
    }

    pub(crate) fn prefix(key: &Key) -> Tag {
        Tag(std::array::from_fn(|index| key[index]))
    }

    /// `evidence` is the hash of the certificate if there is one, else the signer's key.
    pub(crate) fn of_proof(fingerprint: &Key, attempt: &Attempt, evidence: &[u8]) -> Tag {
        Tag::of(&[
            fingerprint,
            attempt.prover.as_bytes(),
            &attempt.encoder_version.to_le_bytes(),
            evidence,
        ])
    }

    pub(crate) fn of_hint(key: &Key, value: &[u8]) -> Tag {
        Tag::of(&[key, value])
    }
}

impl Entry {
    pub(crate) fn key(&self) -> &Key {
        match self {
            Entry::Proof(claim) => &claim.fingerprint,
            Entry::Hint { key, .. } => key,
        }
    }

    pub(crate) fn tag(&self) -> Tag {
        match self {
            Entry::Proof(claim) => {
                let certificate =
                    claim.certificate.as_ref().map(|it| Key::from(blake3::hash(&it.bytes)));
                let signer = claim.signature.as_ref().map(|it| it.key.0);
                Tag::of_proof(
                    &claim.fingerprint,
                    &claim.attempt,
                    &certificate.or(signer).unwrap_or_default(),
                )
            }
            Entry::Hint { key, value, .. } => Tag::of_hint(key, value),
        }
    }

    fn write(&self, writer: &mut Writer) {
        match self {
            Entry::Proof(claim) => {
                writer.number(PROOF_TAG);
                writer.array(&claim.fingerprint);
                claim.attempt.write(writer);
                writer.option(&claim.certificate, |writer, certificate| {
                    writer.text(&certificate.kind);
                    writer.bytes(&certificate.bytes);
                    writer.bytes(certificate.leaf.as_deref().unwrap_or_default());
                });
                writer.option(&claim.signature, |writer, signature| {
                    writer.array(&signature.key.0);
                    writer.array(&signature.bytes);
                });
            }
            Entry::Hint { key, value, recorded_at } => {
                writer.number(HINT_TAG);
                writer.array(key);
                writer.bytes(value);
                writer.number(*recorded_at);
            }
        }
    }

    fn read(reader: &mut Reader) -> Option<Entry> {
        match reader.number()? {
            PROOF_TAG => Some(Entry::Proof(Box::new(Claim {
                fingerprint: reader.array()?,
                attempt: Attempt::read(reader)?,
                certificate: reader.option(|reader| {
                    let (kind, bytes, leaf) = (reader.text()?, reader.bytes()?, reader.bytes()?);
                    Some(Certificate { kind, bytes: bytes.to_vec(), leaf: Some(leaf.to_vec()) })
                })?,
                signature: reader.option(|reader| {
                    Some(Signature { key: PublicKey(reader.array()?), bytes: reader.array()? })
                })?,
            }))),
            HINT_TAG => Some(Entry::Hint {
                key: reader.array()?,
                value: reader.bytes()?.to_vec(),
                recorded_at: reader.number()?,
            }),
            _ => None,
        }
    }
}

impl Attempt {
    pub(crate) fn write(&self, writer: &mut Writer) {
        writer.text(&self.prover);
        writer.text(&self.prover_version);
        writer.number(self.encoder_version.into());
        writer.text(&self.strategy);
        writer.number(self.budget.as_millis() as u64);
        writer.number(self.time.as_micros() as u64);
    }

    fn read(reader: &mut Reader) -> Option<Attempt> {
        Some(Attempt {
            prover: reader.text()?,
            prover_version: reader.text()?,
            encoder_version: reader.number()?.try_into().ok()?,
            strategy: reader.text()?,
            budget: Duration::from_millis(reader.number()?),
            time: Duration::from_micros(reader.number()?),
        })
    }
}

impl Pack {
    /// Packs `entries`, in one pack unless they are too many, and gives each pack with its file.
    ///
    /// Their order does not matter, so that machines that merge the same packs write the same file.
    pub(crate) fn build(module: &str, mut entries: Vec<Entry>) -> Vec<(Pack, Vec<u8>)> {
        entries.sort_by_cached_key(|entry| (*entry.key(), entry.tag()));
        entries.dedup_by(|one, other| one.key() == other.key() && one.tag() == other.tag());
        let mut packs = Vec::new();
        let (mut members, mut encoded) = (Vec::new(), Vec::new());
        for entry in entries {
            let mut writer = Writer::default();
            entry.write(&mut writer);
            if !members.is_empty() && encoded.len() + writer.0.len() > FULL_PACK_BYTES {
                packs.push(Pack::seal(
                    module,
                    std::mem::take(&mut members),
                    &std::mem::take(&mut encoded),
                ));
            }
            members.push(entry);
            encoded.append(&mut writer.0);
        }
        if !members.is_empty() {
            packs.push(Pack::seal(module, members, &encoded));
        }
        packs
    }

    fn seal(module: &str, entries: Vec<Entry>, encoded_entries: &[u8]) -> (Pack, Vec<u8>) {
        let mut writer = Writer::default();
        writer.text(module);
        writer.number(entries.len() as u64);
        writer.array(encoded_entries);
        let (file, id) = envelope::seal(KIND, &envelope::deflate(&writer.0));
        (Pack { id, module: module.to_owned(), entries }, file)
    }

    pub(crate) fn open(file: &[u8]) -> Result<Pack, Damage> {
        if file.len() > MAX_OBJECT_BYTES {
            return Err(Damage::Oversized(MAX_OBJECT_BYTES >> 20));
        }
        let (frame, id) = envelope::unseal(KIND, file)?;
        let read = |reader: &mut Reader| {
            Some(Pack { id, module: reader.text()?, entries: reader.list(Entry::read)? })
        };
        Reader::whole(&envelope::inflate(frame)?, read).ok_or(Damage::Malformed)
    }

    /// About what the pack weighs before compression.
    pub(crate) fn weight(&self) -> usize {
        let mut writer = Writer::default();
        self.entries.iter().for_each(|entry| entry.write(&mut writer));
        writer.0.len()
    }
}
