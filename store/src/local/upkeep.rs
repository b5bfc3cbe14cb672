//! Counting, collecting and walking the whole store. Unlike look-ups, these report their faults.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use rusqlite::{Connection, Result, params};

use super::{Store, read};
use crate::{Error, Key, Origin, Policy, Proof, PublicKey};

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    pub file: PathBuf,
    pub format: u32,
    pub bytes: u64,
    pub modules: usize,
    pub proofs: usize,
    pub by_prover: BTreeMap<String, usize>,
    pub proved_here: usize,
    pub replayed: usize,
    pub by_signer: BTreeMap<PublicKey, usize>,
    /// The proofs that do not count because of their encoder version.
    pub outdated: usize,
    /// The time that the provers spent on the proofs.
    pub proving_time: Duration,
    pub certificates: usize,
    pub failures: usize,
    pub certifications: usize,
    pub hints: usize,
}

/// What a garbage collection removed.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Collected {
    pub proofs: usize,
    pub failures: usize,
    pub bytes_before: u64,
    pub bytes_after: u64,
}

/// Every key, with when it was last recorded or used and roughly what its rows weigh.
const AGES: &str = "
    DROP TABLE IF EXISTS temp.ages;
    CREATE TEMP TABLE ages AS
    SELECT key, max(time) AS time, sum(weight) AS weight FROM (
        SELECT fingerprint AS key, recorded_at AS time,
               150 + coalesce((SELECT sum(length(data) + 80) FROM blobs WHERE hash IN (certificate, leaf)), 0) AS weight
        FROM proofs
        UNION ALL SELECT fingerprint, recorded_at, 150 + length(detail) FROM failures
        UNION ALL SELECT key, recorded_at, 80 FROM certifications
        UNION ALL SELECT key, recorded_at, 50 + length(hints) FROM hints
        UNION ALL SELECT key, used_at, 60 FROM uses
    ) GROUP BY key";
const UNUSED_SINCE: &str = "SELECT key FROM ages WHERE time <= ?1";
/// The keys used longest ago that make up the fraction `?1` of the weight.
const OLDEST_SHARE: &str = "
    SELECT key FROM (SELECT key, sum(weight) OVER (ORDER BY time, key) - weight AS before FROM ages)
    WHERE before < ?1 * (SELECT sum(weight) FROM ages)";

impl Store {
    pub fn stats(&self, policy: &Policy) -> Result<Stats, Error> {
        let file = self.database().file().to_owned();
        self.inspect(|connection| {
            let count = |query| {
                connection.query_row(query, [], |row| row.get::<_, u32>(0)).map(|it| it as usize)
            };
            let mut stats = Stats {
                file,
                format: super::open::SCHEMA_VERSION,
                bytes: size(connection)?,
                modules: count("SELECT count(DISTINCT module) FROM uses")?,
                failures: count("SELECT count(*) FROM failures")?,
                certifications: count("SELECT count(*) FROM certifications")?,
                hints: count("SELECT count(*) FROM hints")?,
                ..Stats::default()
            };
            for proof in connection.prepare(read::ALL_PROOFS)?.query_map([], read::proof)? {
                stats.count(proof?, policy);
            }
            Ok(stats)
        })
    }

    /// Removes what has not been used for `max_age`, and then what was used longest ago until the file fits in
    /// `max_bytes`, or is empty.
    pub fn collect_garbage(
        &self,
        max_age: Option<Duration>,
        max_bytes: Option<u64>,
    ) -> Result<Collected, Error> {
        self.flush();
        self.database().alter(|connection| {
            let mut collected =
                Collected { bytes_before: size(connection)?, ..Collected::default() };
            let age = max_age.map_or(f64::INFINITY, |age| age.as_secs_f64());
            remove(connection, UNUSED_SINCE, super::now() as f64 - age, &mut collected)?;
            while let Some(limit) = max_bytes.filter(|&limit| collected.bytes_after > limit) {
                // The weights are estimates, and each round rewrites the file, so aim a little low.
                let share = 1.02 - limit as f64 / collected.bytes_after as f64;
                if remove(connection, OLDEST_SHARE, share, &mut collected)? == 0 {
                    break;
                }
            }
            connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
            Ok(collected)
        })
    }

    /// Each module, with every key that it has used. Proofs that no module has claimed, as after an interrupted
    /// check, come under the empty name.
    pub fn modules(&self) -> Result<Vec<(String, Vec<Key>)>, Error> {
        self.inspect(|connection| {
            let query = "SELECT module, key FROM uses
                         UNION ALL SELECT '', fingerprint FROM proofs WHERE fingerprint NOT IN (SELECT key FROM uses)";
            let mut modules = BTreeMap::<String, Vec<Key>>::new();
            for row in connection.prepare(query)?.query_map([], |row| <(String, Key)>::try_from(row))? {
                let (module, key) = row?;
                modules.entry(module).or_default().push(key);
            }
            Ok(modules.into_iter().collect())
        })
    }

    pub(crate) fn structural_faults(&self) -> Result<Vec<String>, Error> {
        self.inspect(|connection| {
            let lines: Result<Vec<String>> = connection
                .prepare("PRAGMA integrity_check(10)")
                .and_then(|mut statement| statement.query_map([], |row| row.get(0))?.collect());
            let faults = lines
                .unwrap_or_else(|error| vec![error.to_string()])
                .into_iter()
                .filter(|line| line != "ok");
            Ok(faults.map(|fault| format!("the database is corrupt: {fault}")).collect())
        })
    }

    pub(crate) fn start_afresh(&self) {
        self.database().condemn("it failed verification");
    }

    pub(crate) fn fingerprints_after(
        &self,
        last: Option<Key>,
        limit: usize,
    ) -> Result<Vec<Key>, Error> {
        let last = last.map_or(Vec::new(), Vec::from);
        self.inspect(|connection| {
            connection
                .prepare("SELECT DISTINCT fingerprint FROM proofs WHERE fingerprint > ? ORDER BY fingerprint LIMIT ?")?
                .query_map(params![last, limit as i64], |row| row.get(0))?
                .collect()
        })
    }

    pub(crate) fn remove_proof(&self, fingerprint: &Key, proof: &Proof) -> Result<usize, Error> {
        let row = params![
            fingerprint,
            proof.attempt.prover,
            proof.attempt.encoder_version,
            proof.origin.signer()
        ];
        let statement = "DELETE FROM proofs WHERE (fingerprint, prover, encoder_version, signer) = (?, ?, ?, ?)";
        self.database().alter(|connection| connection.execute(statement, row))
    }

    fn inspect<T>(&self, ask: impl FnOnce(&Connection) -> Result<T>) -> Result<T, Error> {
        self.flush();
        self.database().inspect(ask)
    }
}

impl Stats {
    fn count(&mut self, proof: Proof, policy: &Policy) {
        self.proofs += 1;
        self.outdated += usize::from(!policy.is_current(&proof.attempt));
        self.certificates += usize::from(proof.certificate_kind.is_some());
        self.proving_time = self.proving_time.saturating_add(proof.attempt.time);
        *self.by_prover.entry(proof.attempt.prover).or_default() += 1;
        match proof.origin {
            Origin::Local => self.proved_here += 1,
            Origin::Replayed { .. } => self.replayed += 1,
            Origin::Signed { key, .. } => *self.by_signer.entry(key).or_default() += 1,
        }
    }
}

fn size(connection: &Connection) -> Result<u64> {
    let query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
    connection.query_row(query, [], |row| row.get(0).map(i64::unsigned_abs))
}

/// Removes all that is kept under the keys that `selection` finds in `ages`, and gives the number of keys.
fn remove(
    connection: &Connection,
    selection: &str,
    bound: f64,
    collected: &mut Collected,
) -> Result<usize> {
    let transaction =
        rusqlite::Transaction::new_unchecked(connection, rusqlite::TransactionBehavior::Immediate)?;
    transaction.execute_batch(AGES)?;
    transaction.execute_batch("CREATE TEMP TABLE doomed (key BLOB PRIMARY KEY) WITHOUT ROWID")?;
    let keys = transaction.execute(&format!("INSERT INTO doomed {selection}"), [bound])?;
    collected.proofs +=
        transaction.execute("DELETE FROM proofs WHERE fingerprint IN doomed", [])?;
    collected.failures +=
        transaction.execute("DELETE FROM failures WHERE fingerprint IN doomed", [])?;
    transaction.execute_batch(
        "DELETE FROM certifications WHERE key IN doomed;
         DELETE FROM hints WHERE key IN doomed;
         DELETE FROM uses WHERE key IN doomed;
         DELETE FROM recent_uses;
         DELETE FROM blobs WHERE hash NOT IN (
             SELECT certificate FROM proofs WHERE certificate NOTNULL UNION SELECT leaf FROM proofs WHERE leaf NOTNULL
         );
         DROP TABLE doomed;
         DROP TABLE ages",
    )?;
    transaction.commit()?;
    connection.execute_batch("VACUUM")?;
    collected.bytes_after = size(connection)?;
    Ok(keys)
}
