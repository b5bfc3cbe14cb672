//! Queries, and the records that their rows stand for.

use std::time::Duration;

use rusqlite::{Connection, OptionalExtension, Result, Row, params};

use super::write::USE_PRECISION;
use crate::wire::Reader;
use crate::{
    Attempt, Certificate, Certification, Failure, FailureKind, Key, Origin, Policy, Proof,
    PublicKey,
};

pub(super) const PROOFS: &str = "
    SELECT prover, prover_version, encoder_version, strategy, budget_ms, time_us, signer, source, certificate_kind
    FROM proofs WHERE fingerprint = ?";
const PROOFS_IN_FULL: &str = "
    SELECT prover, prover_version, encoder_version, strategy, budget_ms, time_us, signer, source, certificate_kind,
           certificate, leaf, signature
    FROM proofs WHERE fingerprint = ?";
pub(super) const FAILURES: &str = "
    SELECT prover, prover_version, encoder_version, strategy, budget_ms, time_us, timed_out, detail
    FROM failures WHERE fingerprint = ? ORDER BY rowid";
pub(super) const CERTIFICATIONS: &str = "SELECT checker, time_us FROM certifications WHERE key = ?";
pub(super) const HINTS: &str = "SELECT hints FROM hints WHERE key = ?";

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

pub(super) fn certificate(
    connection: &Connection,
    fingerprint: &Key,
    kind: &str,
    policy: &Policy,
) -> Result<Option<Certificate>> {
    let mut statement = connection.prepare_cached(PROOFS_IN_FULL)?;
    let mut rows = statement.query([fingerprint])?;
    while let Some(row) = rows.next()? {
        let proof = proof(row)?;
        if policy.counts(&proof)
            && proof.certificate_kind.as_deref() == Some(kind)
            && let Some(bytes) = blob(connection, row.get(9)?)?
        {
            return Ok(Some(Certificate {
                kind: kind.to_owned(),
                bytes,
                leaf: blob(connection, row.get(10)?)?,
            }));
        }
    }
    Ok(None)
}

/// The content with this hash, unless it is missing or damaged.
fn blob(connection: &Connection, hash: Option<Key>) -> Result<Option<Vec<u8>>> {
    let Some(hash) = hash else { return Ok(None) };
    let mut statement = connection.prepare_cached("SELECT data FROM blobs WHERE hash = ?")?;
    let data: Option<Vec<u8>> = statement.query_row([hash], |row| row.get(0)).optional()?;
    Ok(data
        .and_then(|data| zstd::decode_all(&*data).ok())
        .filter(|content| blake3::hash(content) == hash))
}

pub(super) fn recent_use(connection: &Connection, digest: &Key) -> Result<Option<()>> {
    connection
        .prepare_cached("SELECT 1 FROM recent_uses WHERE digest = ? AND used_at > ?")?
        .query_row(params![digest, super::now() - USE_PRECISION], |_| Ok(()))
        .optional()
}
