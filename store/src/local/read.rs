//! Queries, and the records that their rows stand for.

use std::time::Duration;

use rusqlite::{Connection, OptionalExtension, Result, Row, params};

use super::write::USE_PRECISION;
use crate::wire::Reader;
use crate::{Attempt, Certification, Failure, FailureKind, Key, Origin, Proof, PublicKey};

/// The columns that [`proof`] reads, followed by `rest`.
macro_rules! select_proofs {
    ($rest:literal) => {
        concat!(
            "SELECT prover, prover_version, encoder_version, strategy, budget_ms, time_us, ",
            "signer, source, certificate_kind",
            $rest
        )
    };
}

pub(super) const PROOFS: &str = select_proofs!(" FROM proofs WHERE fingerprint = ?");
pub(super) const ALL_PROOFS: &str = select_proofs!(" FROM proofs");
pub(super) const STORED_PROOFS: &str =
    select_proofs!(", certificate, leaf, signature FROM proofs WHERE fingerprint = ?");
pub(super) const FAILURES: &str = "
    SELECT prover, prover_version, encoder_version, strategy, budget_ms, time_us, timed_out, detail
    FROM failures WHERE fingerprint = ? ORDER BY rowid";
pub(super) const CERTIFICATIONS: &str = "SELECT checker, time_us FROM certifications WHERE key = ?";
pub(super) const HINTS: &str = "SELECT hints, key, recorded_at FROM hints WHERE key = ?";

/// A proof with its evidence: the hashes of its blobs, and its signature.
pub(crate) struct Stored {
    pub(crate) proof: Proof,
    pub(crate) certificate: Option<Key>,
    pub(crate) leaf: Option<Key>,
    pub(crate) signature: Option<[u8; 64]>,
}

pub(super) fn stored(row: &Row) -> Result<Stored> {
    Ok(Stored {
        proof: proof(row)?,
        certificate: row.get(9)?,
        leaf: row.get(10)?,
        signature: row.get(11)?,
    })
}

fn attempt(row: &Row) -> Result<Attempt> {
    Ok(Attempt {
        prover: row.get(0)?,
        prover_version: row.get(1)?,
        encoder_version: row.get(2)?,
        strategy: row.get(3)?,
        budget: Duration::from_millis(row.get::<_, i64>(4)?.unsigned_abs()),
        time: Duration::from_micros(row.get::<_, i64>(5)?.unsigned_abs()),
    })
}

pub(super) fn proof(row: &Row) -> Result<Proof> {
    let is_signed = !row.get_ref(6)?.as_blob()?.is_empty();
    let origin = match row.get::<_, Option<String>>(7)? {
        source if is_signed => {
            Origin::Signed { source: source.unwrap_or_default(), key: PublicKey(row.get(6)?) }
        }
        Some(source) => Origin::Replayed { source },
        None => Origin::Local,
    };
    Ok(Proof { attempt: attempt(row)?, origin, certificate_kind: row.get(8)? })
}

pub(super) fn failure(row: &Row) -> Result<Failure> {
    let kind = if row.get(6)? { FailureKind::TimedOut } else { FailureKind::GaveUp };
    Ok(Failure { attempt: attempt(row)?, kind, detail: row.get(7)? })
}

pub(super) fn certification(row: &Row) -> Result<Certification> {
    Ok(Certification {
        checker: row.get(0)?,
        time: Duration::from_micros(row.get::<_, i64>(1)?.unsigned_abs()),
    })
}

pub(super) fn hints(row: &Row) -> Result<Vec<Vec<u8>>> {
    let mut reader = Reader(row.get_ref(0)?.as_blob()?);
    Ok(std::iter::from_fn(|| reader.bytes().map(<[u8]>::to_vec)).collect())
}

pub(super) fn blob(connection: &Connection, hash: &Key) -> Result<Option<Vec<u8>>> {
    connection
        .prepare_cached("SELECT data FROM blobs WHERE hash = ?")?
        .query_row([hash], |row| row.get(0))
        .optional()
}

pub(super) fn recent_use(connection: &Connection, digest: &Key) -> Result<Option<()>> {
    connection
        .prepare_cached("SELECT 1 FROM recent_uses WHERE digest = ? AND used_at > ?")?
        .query_row(params![digest, super::now() - USE_PRECISION], |_| Ok(()))
        .optional()
}
