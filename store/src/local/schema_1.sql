CREATE TABLE proofs (
    fingerprint      BLOB NOT NULL,
    prover           TEXT NOT NULL,
    encoder_version  INTEGER NOT NULL,
    signer           BLOB NOT NULL, -- empty unless the proof rests on a signature
    prover_version   TEXT NOT NULL,
    strategy         TEXT NOT NULL,
    budget_ms        INTEGER NOT NULL,
    time_us          INTEGER NOT NULL,
    source           TEXT,          -- null if proved here
    signature        BLOB,
    certificate_kind TEXT,
    certificate      BLOB,          -- in blobs
    leaf             BLOB,          -- in blobs
    recorded_at      INTEGER NOT NULL,
    PRIMARY KEY (fingerprint, prover, encoder_version, signer)
) STRICT, WITHOUT ROWID;

CREATE TABLE blobs (
    hash BLOB NOT NULL PRIMARY KEY, -- BLAKE3 of the content
    data BLOB NOT NULL              -- the content, as one zstd frame
) STRICT;

CREATE TABLE failures (
    fingerprint     BLOB NOT NULL,
    prover          TEXT NOT NULL,
    encoder_version INTEGER NOT NULL,
    prover_version  TEXT NOT NULL,
    strategy        TEXT NOT NULL,
    budget_ms       INTEGER NOT NULL,
    time_us         INTEGER NOT NULL,
    timed_out       INTEGER NOT NULL,
    detail          TEXT NOT NULL,
    recorded_at     INTEGER NOT NULL,
    UNIQUE (fingerprint, prover, encoder_version, prover_version, strategy, budget_ms)
) STRICT;

CREATE TABLE certifications (
    key         BLOB NOT NULL PRIMARY KEY,
    checker     TEXT NOT NULL,
    time_us     INTEGER NOT NULL,
    recorded_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE hints (
    key         BLOB NOT NULL PRIMARY KEY,
    hints       BLOB NOT NULL, -- length-prefixed strings, newest first
    recorded_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE uses (
    module  TEXT NOT NULL,
    key     BLOB NOT NULL,
    used_at INTEGER NOT NULL,
    PRIMARY KEY (module, key)
) STRICT, WITHOUT ROWID;

-- The sets of keys lately written to `uses`, so that an unchanged module writes nothing.
CREATE TABLE recent_uses (
    digest  BLOB NOT NULL PRIMARY KEY,
    used_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
