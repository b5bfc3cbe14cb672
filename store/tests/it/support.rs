//! Machines with a store each, and a toy logic in which a leaf is a number and its certificate is its bytes reversed.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tlapm_store::*;

pub(crate) fn fingerprint(leaf: u32) -> Key {
    blake3::hash(&leaf.to_le_bytes()).into()
}

pub(crate) fn fingerprints(leaves: Range<u32>) -> Vec<Key> {
    leaves.map(fingerprint).collect()
}

pub(crate) fn certificate(leaf: u32) -> Certificate {
    Certificate {
        kind: "trace".into(),
        bytes: leaf.to_be_bytes().into(),
        leaf: Some(leaf.to_le_bytes().into()),
    }
}

pub(crate) fn replay(fingerprint: &Key, prover: &str, certificate: &Certificate) -> bool {
    let leaf = certificate.leaf.as_deref().unwrap_or_default();
    prover == "tableau"
        && blake3::hash(leaf) == *fingerprint
        && leaf.iter().rev().eq(&certificate.bytes)
}

pub(crate) fn attempt(prover: &str) -> Attempt {
    Attempt {
        prover: prover.into(),
        prover_version: "4.8.9".into(),
        encoder_version: 1,
        strategy: "quick".into(),
        budget: Duration::from_millis(1500),
        time: Duration::from_micros(1234),
    }
}

pub(crate) fn failure(kind: FailureKind) -> Failure {
    Failure { attempt: attempt("z3"), kind, detail: "incomplete".into() }
}

pub(crate) fn policy() -> Policy {
    Policy::new([("tableau", 1), ("z3", 1)])
}

pub(crate) fn count_proved(store: &Store, leaves: Range<u32>, policy: &Policy) -> usize {
    store.proofs(&fingerprints(leaves), policy).iter().flatten().count()
}

/// Every file under `folder`, with its content.
pub(crate) fn snapshot(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        match entry.unwrap().path() {
            path if path.is_dir() => files.extend(snapshot(&path)),
            path => files.push((path.clone(), std::fs::read(path).unwrap())),
        }
    }
    files.sort();
    files
}

pub(crate) fn sql(folder: &Path, statements: &str) {
    rusqlite::Connection::open(folder.join("store.sqlite"))
        .unwrap()
        .execute_batch(statements)
        .unwrap();
}

pub(crate) fn new_key() -> SigningKey {
    SigningKey::create(&tempfile::tempdir().unwrap().path().join("key")).unwrap()
}

pub(crate) fn remote_with(address: &str, configure: impl FnOnce(&mut RemoteOptions)) -> Remote {
    let mut options = RemoteOptions::default();
    configure(&mut options);
    Remote::new(address, options).unwrap()
}

pub(crate) fn remote(address: &str) -> Remote {
    remote_with(address, |_| {})
}

pub(crate) struct Machine {
    pub(crate) store: Store,
    pub(crate) policy: Policy,
    pub(crate) key: Option<SigningKey>,
}

impl Machine {
    pub(crate) fn new() -> Machine {
        Machine::with(Store::in_memory())
    }

    pub(crate) fn with(store: Store) -> Machine {
        Machine { store, policy: policy(), key: None }
    }

    pub(crate) fn signing(self, key: &SigningKey) -> Machine {
        Machine { key: Some(key.clone()), ..self }
    }

    pub(crate) fn trusting(self, key: &SigningKey) -> Machine {
        Machine { policy: self.policy.trusting([key.public_key()]), ..self }
    }

    /// Only `tableau` gives certificates.
    pub(crate) fn proving(self, prover: &str, leaves: Range<u32>) -> Machine {
        for leaf in leaves {
            self.store.record_proof(
                fingerprint(leaf),
                attempt(prover),
                (prover == "tableau").then(|| certificate(leaf)),
            );
        }
        self.store.flush();
        self
    }

    pub(crate) fn exchange(&self) -> Exchange {
        Exchange::new(self.store.clone(), self.policy.clone(), replay)
            .signing_with(self.key.clone())
    }

    pub(crate) fn proved(&self, leaves: Range<u32>) -> usize {
        count_proved(&self.store, leaves, &self.policy)
    }

    pub(crate) fn export(&self, path: &Path) -> Output {
        self.exchange().export(&self.store.modules().unwrap(), path).unwrap()
    }

    /// Passes a bundle of everything to `receiver`.
    pub(crate) fn send_to(&self, receiver: &Machine) -> Intake {
        let folder = tempfile::tempdir().unwrap();
        self.export(&folder.path().join("bundle"));
        receiver.exchange().import(&folder.path().join("bundle")).unwrap()
    }

    pub(crate) fn push(&self, remote: &Remote, leaves: Range<u32>) -> Result<Output, Error> {
        remote.push(&self.exchange(), "M", &fingerprints(leaves))
    }

    pub(crate) fn pull(&self, remote: &Remote, leaves: Range<u32>) -> Intake {
        remote.pull(&self.exchange(), "M").fetch(&fingerprints(leaves))
    }
}

/// Proves the leaves on a new machine, and pushes them.
pub(crate) fn publish(address: &str, leaves: Range<u32>) {
    Machine::new().proving("tableau", leaves.clone()).push(&remote(address), leaves).unwrap();
}
