//! The connections behind a store, and what becomes of them after a fault.

use std::path::{Path, PathBuf};

use rusqlite::{Connection, Row};

use super::open::{self, Fault, Identity};
use super::write::{self, Write};
use crate::{Error, Key};

pub(super) struct Database {
    /// Takes every write: the file, or memory when the file cannot be written.
    current: Connection,
    /// The file, when it can only be read.
    frozen: Option<Connection>,
    /// Whether `current` is the file.
    is_durable: bool,
    file: PathBuf,
    identity: Option<Identity>,
    /// A second corruption in one run means a bad disk, where one more fresh file would not help.
    was_replaced: bool,
    pub(super) has_given_up: bool,
    warnings: Vec<String>,
}

impl Database {
    pub(super) fn in_memory() -> Database {
        Database::new(open::in_memory(), PathBuf::new(), false)
    }

    pub(super) fn open(folder: &Path) -> Database {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        let file = folder.join(open::FILE_NAME);
        let identity = Identity::of(&file);
        match open::read_write(&file) {
            Ok(connection) => Database::new(connection, file, true),
            Err(fault) => {
                let mut database =
                    Database { identity, ..Database::new(open::in_memory(), file, false) };
                database.recover(fault);
                database
            }
        }
    }

    fn new(current: Connection, file: PathBuf, is_durable: bool) -> Database {
        let identity = Identity::of(&file);
        Database {
            current,
            frozen: None,
            is_durable,
            file,
            identity,
            was_replaced: false,
            has_given_up: false,
            warnings: Vec::new(),
        }
    }

    pub(super) fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// Runs `query` for each key, and folds its rows into that key's answer.
    pub(super) fn look_up<T: Default>(
        &mut self,
        keys: &[Key],
        query: &str,
        fold: impl Fn(&Row, &mut T) -> rusqlite::Result<()>,
    ) -> Vec<T> {
        // In key order, neighbouring look-ups share their pages.
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_unstable_by_key(|&index| {
            keys[index].first_chunk().map(|start| u64::from_be_bytes(*start))
        });
        let mut answers: Vec<T> = keys.iter().map(|_| T::default()).collect();
        self.find(|connection| {
            let mut statement = connection.prepare_cached(query)?;
            for &index in &order {
                let mut rows = statement.query([&keys[index]])?;
                while let Some(row) = rows.next()? {
                    fold(row, &mut answers[index])?;
                }
            }
            Ok(None::<()>)
        });
        answers
    }

    /// Asks each connection, in one snapshot, until one has an answer.
    pub(super) fn find<T>(
        &mut self,
        mut ask: impl FnMut(&Connection) -> rusqlite::Result<Option<T>>,
    ) -> Option<T> {
        let mut ask = |connection: &Connection| ask(&*connection.unchecked_transaction()?);
        match ask(&self.current) {
            Ok(Some(answer)) => return Some(answer),
            Ok(None) => {}
            Err(error) => self.recover(error.into()),
        }
        ask(self.frozen.as_ref()?).unwrap_or_else(|error| {
            self.warnings.push(format!("cannot read the store {}: {error}", self.file.display()));
            self.frozen = None;
            None
        })
    }

    pub(super) fn commit(&mut self, batch: &[Write]) {
        // At worst the file fails, then its replacement, and then memory takes the batch.
        for _ in 0..3 {
            match write::commit(&mut self.current, batch) {
                Ok(()) => return,
                Err(error) => self.recover(error.into()),
            }
        }
    }

    pub(super) fn file(&self) -> &Path {
        &self.file
    }

    /// Reads the file itself, and fails where a look-up would fall back on memory.
    pub(super) fn inspect<T>(
        &self,
        ask: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        match &self.frozen {
            Some(frozen) => ask(frozen).map_err(|error| Error::Store(error.to_string())),
            None => self.alter(ask),
        }
    }

    pub(super) fn alter<T>(
        &self,
        change: impl FnOnce(&Connection) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        if self.has_given_up {
            return Err(Error::Store(format!(
                "{} cannot be opened for writing",
                self.file.display()
            )));
        }
        change(&self.current).map_err(|error| Error::Store(error.to_string()))
    }

    pub(super) fn condemn(&mut self, reason: &str) {
        if self.is_durable {
            self.recover(Fault::Corrupt(reason.to_owned()));
        }
    }

    /// Moves on to the best that is left: a fresh file, the old one for reading, or memory alone.
    fn recover(&mut self, fault: Fault) {
        let old = std::mem::replace(&mut self.current, open::in_memory());
        let old = std::mem::take(&mut self.is_durable).then_some(old);
        match fault {
            Fault::Corrupt(error) if !self.was_replaced => {
                drop(old);
                self.was_replaced = true;
                if let Err(fault) = self.replace_file(&error) {
                    self.give_up("use", &fault);
                }
            }
            Fault::Corrupt(_) | Fault::Newer(_) => self.give_up("use", &fault),
            Fault::ReadOnly | Fault::Sqlite(_) | Fault::Io(_) => {
                self.frozen = old.or_else(|| open::read_only(&self.file).ok());
                self.give_up(if self.frozen.is_some() { "write to" } else { "use" }, &fault);
            }
        }
    }

    fn replace_file(&mut self, error: &str) -> Result<(), Fault> {
        if let Some(aside) = open::set_aside(&self.file, self.identity)? {
            self.warnings.push(format!(
                "the store {} is corrupt ({error}); it was set aside as {}, and a new one started",
                self.file.display(),
                aside.display()
            ));
        }
        self.current = open::read_write(&self.file)?;
        self.identity = Identity::of(&self.file);
        self.is_durable = true;
        Ok(())
    }

    fn give_up(&mut self, action: &str, fault: &Fault) {
        self.has_given_up = true;
        self.warnings.push(format!(
            "cannot {action} the store {}: {fault}; it is left as it is, and new results will not be saved",
            self.file.display()
        ));
    }
}
