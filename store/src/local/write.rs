//! Changes, and the statements that make them.

use std::collections::HashSet;
use std::time::Duration;

use rusqlite::{Connection, OptionalExtension, Result, TransactionBehavior, params};

use super::read;
use crate::wire::Writer;
use crate::{Attempt, Certificate, Certification, Failure, FailureKind, Key, Origin};

/// How stale, in seconds, a time of last use may be. Keeping it exact would make every read a write.
pub(super) const USE_PRECISION: i64 = 12 * 60 * 60;
const MAX_HINT_BYTES_PER_KEY: usize = 64 << 10;

pub(crate) enum Write {
    Proof {
        fingerprint: Key,
        attempt: Attempt,
        certificate: Option<Certificate>,
        origin: Origin,
        signature: Option<[u8; 64]>,
    },
    Failure {
        fingerprint: Key,
        failure: Failure,
    },
    Certification {
        key: Key,
        certification: Certification,
    },
    Hints {
        key: Key,
        values: Vec<Vec<u8>>,
    },
    Use {
        module: String,
        keys: Vec<Key>,
        digest: Key,
    },
}

pub(super) fn commit(connection: &mut Connection, writes: &[Write]) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let mut batch =
        Batch { connection: &transaction, now: super::now(), compressor: Default::default() };
    for write in writes {
        match write {
            Write::Proof { fingerprint, attempt, certificate, origin, signature } => {
                batch.proof(
                    fingerprint,
                    attempt,
                    certificate.as_ref(),
                    origin,
                    signature.as_ref(),
                )?;
            }
            Write::Failure { fingerprint, failure } => batch.failure(fingerprint, failure)?,
            Write::Certification { key, certification } => {
                batch.certification(key, certification)?
            }
            Write::Hints { key, values } => batch.hints(key, values)?,
            Write::Use { module, keys, digest } => batch.uses(module, keys, digest)?,
        }
    }
    transaction.commit()
}

struct Batch<'a> {
    connection: &'a Connection,
    now: i64,
    compressor: zstd::bulk::Compressor<'static>,
}

impl Batch<'_> {
    fn execute(&self, statement: &str, parameters: impl rusqlite::Params) -> Result<()> {
        self.connection.prepare_cached(statement)?.execute(parameters).map(drop)
    }

    fn proof(
        &mut self,
        fingerprint: &Key,
        attempt: &Attempt,
        certificate: Option<&Certificate>,
        origin: &Origin,
        signature: Option<&[u8; 64]>,
    ) -> Result<()> {
        let (source, signer) = (origin.source(), origin.signer());
        let certificate_hash = certificate.map(|it| self.blob(&it.bytes)).transpose()?;
        let leaf_hash =
            certificate.and_then(|it| it.leaf.as_ref()).map(|leaf| self.blob(leaf)).transpose()?;
        // A proof without a certificate never displaces one that may have it.
        let statement = match certificate {
            Some(_) => {
                "INSERT OR REPLACE INTO proofs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
            }
            None => {
                "INSERT OR IGNORE INTO proofs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
            }
        };
        let Attempt { prover, prover_version, encoder_version, strategy, budget, time } = attempt;
        let kind = certificate.map(|it| &it.kind);
        #[rustfmt::skip]
        let row = params![
            fingerprint, prover, encoder_version, signer, prover_version, strategy, millis(*budget), micros(*time),
            source, signature, kind, certificate_hash, leaf_hash, self.now
        ];
        self.execute(statement, row)
    }

    fn blob(&mut self, content: &[u8]) -> Result<Key> {
        let hash = *blake3::hash(content).as_bytes();
        let data = self
            .compressor
            .compress(content)
            .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
        self.execute("INSERT OR REPLACE INTO blobs VALUES (?, ?)", params![hash, data])?;
        Ok(hash)
    }

    fn failure(&self, fingerprint: &Key, failure: &Failure) -> Result<()> {
        let Attempt { prover, prover_version, encoder_version, strategy, budget, time } =
            &failure.attempt;
        let timed_out = failure.kind == FailureKind::TimedOut;
        #[rustfmt::skip]
        let row = params![
            fingerprint, prover, encoder_version, prover_version, strategy, millis(*budget), micros(*time),
            timed_out, failure.detail, self.now
        ];
        self.execute("INSERT OR REPLACE INTO failures VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
    }

    fn certification(&self, key: &Key, certification: &Certification) -> Result<()> {
        let row = params![key, certification.checker, micros(certification.time), self.now];
        self.execute("INSERT OR REPLACE INTO certifications VALUES (?, ?, ?, ?)", row)
    }

    fn hints(&self, key: &Key, values: &[Vec<u8>]) -> Result<()> {
        let old = self
            .connection
            .prepare_cached(read::HINTS)?
            .query_row([key], read::hints)
            .optional()?;
        let old = old.unwrap_or_default();
        if old.starts_with(values) {
            return Ok(());
        }
        let (mut list, mut seen) = (Writer::default(), HashSet::new());
        for hint in values.iter().chain(&old) {
            if list.0.len() + hint.len() <= MAX_HINT_BYTES_PER_KEY && seen.insert(hint) {
                list.bytes(hint);
            }
        }
        self.execute(
            "INSERT OR REPLACE INTO hints VALUES (?, ?, ?)",
            params![key, list.0, self.now],
        )
    }

    fn uses(&self, module: &str, keys: &[Key], digest: &Key) -> Result<()> {
        let stale = self.now - USE_PRECISION;
        let mut statement = self.connection.prepare_cached(
            "INSERT INTO uses VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET used_at = ?3 WHERE used_at <= ?4",
        )?;
        for key in keys {
            statement.execute(params![module, key, self.now, stale])?;
        }
        self.execute("DELETE FROM recent_uses WHERE used_at <= ?", [stale])?;
        self.execute("INSERT OR REPLACE INTO recent_uses VALUES (?, ?)", params![digest, self.now])
    }
}

fn millis(duration: Duration) -> i64 {
    duration.as_millis().try_into().unwrap_or(i64::MAX)
}

fn micros(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX)
}
