//! Team caches on a folder, S3-compatible storage or an HTTP server.
//!
//! Each module has a folder of immutable packs, and an index that says which keys each pack holds. A reader so needs
//! only `GET`, and never sees another module's results. The index is the one file that is overwritten; it is a
//! summary of the packs, vouches for nothing, and is rebuilt from them when it is lost.

mod address;
mod credentials;
mod index;
mod pull;
mod push;
mod transport;

use std::collections::{HashMap, HashSet};
use std::sync::Mutex;
use std::time::Duration;

use self::address::Address;
use self::index::{Catalog, Document, Index};
pub use self::pull::Pull;
pub use self::transport::Traffic;
use self::transport::{Fetched, Transport};
use crate::envelope::Damage;
use crate::local::lock;
use crate::pack::Pack;
use crate::wire::{from_hex, to_hex};
use crate::{Error, Key};

/// All of this format lives under one prefix, so that a later one can share the remote.
const ROOT: &str = "v1";
const CATALOG: &str = "v1/modules";
/// How many packs are downloaded, and so held in memory, at once.
const PACKS_AT_ONCE: usize = 6;

#[derive(Clone)]
#[non_exhaustive]
pub struct RemoteOptions {
    /// How far the remote may fall behind a second for each request and each 128 KiB before it is given up.
    pub patience: Duration,
    /// Whether a folder that does not exist is made. Otherwise it is a fault.
    pub create: bool,
    /// Where credentials are looked for. The default is empty, not the environment of this process.
    pub environment: HashMap<String, String>,
    /// Whether the user chose the address. If a repository did, `TLAPM_REMOTE_TOKEN` is not sent to it.
    pub chosen_by_user: bool,
}

impl Default for RemoteOptions {
    fn default() -> RemoteOptions {
        RemoteOptions {
            patience: Duration::from_secs(10),
            create: false,
            environment: HashMap::new(),
            chosen_by_user: false,
        }
    }
}

/// A team cache. Its methods block, for a bounded time.
pub struct Remote {
    transport: Transport,
    /// The indexed packs that turned out to be damaged or gone, so that a push replaces what they held.
    lost: Mutex<HashSet<Key>>,
    /// The modules that the catalog is known to list.
    catalogued: Mutex<HashSet<ModuleId>>,
}

/// The hash of a module's name, which is safe as a path on any system.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ModuleId(Key);

impl ModuleId {
    fn of(module: &str) -> ModuleId {
        ModuleId(blake3::hash(module.as_bytes()).into())
    }

    fn folder(self) -> String {
        format!("{ROOT}/{}", to_hex(&self.0))
    }

    fn index(self) -> String {
        format!("{}/index", self.folder())
    }

    fn pack(self, id: &Key) -> String {
        format!("{}/{}.pack", self.folder(), to_hex(id))
    }
}

impl Remote {
    /// Checks the address, which is `file://`, `s3://`, `http://`, `https://` or a path. Nothing is contacted yet.
    pub fn new(address: &str, options: RemoteOptions) -> Result<Remote, Error> {
        let transport = Transport::new(Address::parse(address)?, options);
        Ok(Remote { transport, lost: Mutex::default(), catalogued: Mutex::default() })
    }

    /// The address, without credentials.
    pub fn name(&self) -> &str {
        self.transport.name()
    }

    pub fn traffic(&self) -> Traffic {
        self.transport.traffic()
    }

    /// Whether the remote has been found unreachable or too slow. Every later call then fails at once.
    pub fn is_given_up(&self) -> bool {
        self.transport.is_given_up()
    }

    /// Reads an index or the catalog. One that does not exist is empty.
    fn read<D: Document>(&self, path: &str) -> Result<Result<D, Damage>, Error> {
        let read = || {
            Ok(match self.transport.get(&[path.to_owned()])?.remove(0) {
                Fetched::File(file) => D::open(&file),
                Fetched::Oversized => Err(Fetched::OVERSIZED),
                Fetched::Absent => Ok(D::default()),
            })
        };
        // A plain server may be caught halfway through storing the file.
        for _ in 0..2 {
            match read()? {
                Err(Damage::Altered | Damage::WrongKind(_)) => {
                    std::thread::sleep(Duration::from_millis(100))
                }
                settled => return Ok(settled),
            }
        }
        read()
    }

    /// Gives each pack, or the error that explains its absence.
    fn download(&self, module: ModuleId, ids: &[Key]) -> Result<Vec<Result<Pack, Error>>, Error> {
        let paths: Vec<String> = ids.iter().map(|id| module.pack(id)).collect();
        let open = |((id, path), fetched): ((&Key, &String), Fetched)| match fetched {
            Fetched::Absent => Err(self.transport.error(format!("{path} is missing"))),
            Fetched::Oversized => Err(self.refusal(path, Fetched::OVERSIZED)),
            Fetched::File(file) => match Pack::open(&file) {
                Ok(pack) if pack.id == *id && ModuleId::of(&pack.module) == module => Ok(pack),
                Ok(_) => Err(self.refusal(path, Damage::Altered)),
                Err(damage) => Err(self.refusal(path, damage)),
            },
        };
        Ok(ids.iter().zip(&paths).zip(self.transport.get(&paths)?).map(open).collect())
    }

    /// The packs in a module's folder, if the remote can list.
    fn list_packs(&self, module: ModuleId) -> Result<Option<HashSet<Key>>, Error> {
        let names = self.transport.list(&module.folder())?;
        Ok(names.map(|names| {
            names.iter().filter_map(|name| from_hex(name.strip_suffix(".pack")?)).collect()
        }))
    }

    /// The modules that have a folder, if the remote can list.
    fn list_modules(&self) -> Result<Option<Vec<ModuleId>>, Error> {
        let names = self.transport.list(ROOT)?;
        Ok(names
            .map(|names| names.iter().filter_map(|name| from_hex(name).map(ModuleId)).collect()))
    }

    fn refusal(&self, path: &str, damage: Damage) -> Error {
        Error::Refused { name: format!("{}/{path}", self.name()), damage }
    }

    fn mark_lost(&self, id: Key) {
        lock(&self.lost).insert(id);
    }
}
