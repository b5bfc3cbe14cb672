//! Connecting to the SQLite file: creation, migration, and setting a corrupt file aside.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

pub(super) const FILE_NAME: &str = "store.sqlite";

/// Entry `n` takes the schema from version `n` to version `n + 1`. A released entry never changes.
const MIGRATIONS: &[&str] = &[include_str!("schema_1.sql")];
pub(super) const SCHEMA_VERSION: u32 = MIGRATIONS.len() as u32;

/// How long to wait for another process's transaction.
const BUSY_TIMEOUT: Duration = Duration::from_secs(20);

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("it has format {0}, and this version of tlapm reads up to {SCHEMA_VERSION}")]
    Newer(u32),
    #[error("it is read-only")]
    ReadOnly,
    #[error("{0}")]
    Corrupt(String),
    #[error("{0}")]
    Sqlite(rusqlite::Error),
    #[error("{0}")]
    Io(#[from] io::Error),
}

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Fault {
        use rusqlite::Error::*;
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                Fault::Corrupt(error.to_string())
            }
            // Our statements are fixed, so a plain SQL error means that the tables are not ours any more.
            Some(ErrorCode::Unknown) => Fault::Corrupt(error.to_string()),
            Some(ErrorCode::ReadOnly) => Fault::ReadOnly,
            _ => match error {
                FromSqlConversionFailure(..)
                | IntegralValueOutOfRange(..)
                | InvalidColumnType(..)
                | SqlInputError { .. }
                | Utf8Error(..) => Fault::Corrupt(error.to_string()),
                _ => Fault::Sqlite(error),
            },
        }
    }
}

pub(super) fn in_memory() -> Connection {
    let mut connection = Connection::open_in_memory().expect("an empty database needs only memory");
    migrate(&mut connection).expect("the schema is valid");
    connection
}

pub(super) fn read_write(file: &Path) -> Result<Connection, Fault> {
    let folder = file.parent().unwrap_or(file);
    // The superuser could write regardless, but a store that was marked read-only is meant to stay as it is.
    if [file, folder]
        .iter()
        .any(|path| fs::metadata(path).is_ok_and(|it| it.permissions().readonly()))
    {
        return Err(Fault::ReadOnly);
    }
    fs::create_dir_all(folder)?;
    // SQLite does not wait when the journal mode is being changed. Nor would it notice the file being
    // set aside as it opens, and would pair the old file with the log of the new one.
    let _turn = take_turn(file)?;
    let mut connection = Connection::open(file)?;
    if connection.is_readonly(rusqlite::MAIN_DB)? {
        return Err(Fault::ReadOnly);
    }
    connection.busy_timeout(BUSY_TIMEOUT)?;
    let version = schema_version(&connection)?;
    if version > SCHEMA_VERSION {
        // Closing would otherwise fold the newer program's log into its file.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log(file))?;
        return Err(Fault::Newer(version));
    }
    // With a write-ahead log, this survives any crash of ours. A power cut may lose the last results, never the file.
    connection.pragma_update(None, "synchronous", "NORMAL")?;
    if version < SCHEMA_VERSION {
        connection.pragma_update(None, "journal_mode", "WAL")?;
        migrate(&mut connection)?;
    }
    Ok(connection)
}

pub(super) fn read_only(file: &Path) -> Result<Connection, Fault> {
    let path: String =
        file.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}")).collect();
    // Unless told that the file is immutable, SQLite creates a log beside it even to read.
    let options = if has_log(file) { "mode=ro" } else { "immutable=1" };
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection = Connection::open_with_flags(format!("file:{path}?{options}"), flags)?;
    match schema_version(&connection)? {
        SCHEMA_VERSION => Ok(connection),
        version if version > SCHEMA_VERSION => Err(Fault::Newer(version)),
        _ => Err(Fault::ReadOnly),
    }
}

fn schema_version(connection: &Connection) -> rusqlite::Result<u32> {
    connection.pragma_query_value(None, "user_version", |row| row.get(0))
}

fn migrate(connection: &mut Connection) -> Result<(), Fault> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let version = schema_version(&transaction)?;
    for migration in MIGRATIONS.get(version as usize..).ok_or(Fault::Newer(version))? {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "user_version", SCHEMA_VERSION)?;
    Ok(transaction.commit()?)
}

/// Tells a file from one that has since taken its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Identity(u64);

impl Identity {
    pub(super) fn of(file: &Path) -> Option<Identity> {
        let metadata = fs::metadata(file).ok()?;
        #[cfg(unix)]
        let number = std::os::unix::fs::MetadataExt::ino(&metadata);
        #[cfg(not(unix))]
        let number =
            metadata.created().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?.as_nanos() as u64;
        Some(Identity(number))
    }
}

/// Renames a corrupt store, and gives its new name. Gives `None` if another process has already replaced it.
pub(super) fn set_aside(file: &Path, corrupt: Option<Identity>) -> io::Result<Option<PathBuf>> {
    let _turn = take_turn(file)?;
    if corrupt.is_none() || Identity::of(file) != corrupt {
        return Ok(None);
    }
    let mut names = (1..).map(|number| with_suffix(file, &format!(".corrupt-{number}")));
    let aside = names.find(|name| !name.exists()).expect("the names never end");
    // The log goes first: left behind, it would be applied to the next store.
    for suffix in ["-wal", "-shm", ""] {
        match fs::rename(with_suffix(file, suffix), with_suffix(&aside, suffix)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
    }
    Ok(Some(aside))
}

/// Excludes other processes until the result is dropped.
fn take_turn(file: &Path) -> io::Result<File> {
    let lock = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(with_suffix(file, ".lock"))?;
    lock.lock()?;
    Ok(lock)
}

fn has_log(file: &Path) -> bool {
    fs::metadata(with_suffix(file, "-wal")).is_ok_and(|log| log.len() > 0)
}

fn with_suffix(file: &Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
