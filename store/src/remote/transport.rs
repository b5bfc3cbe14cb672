//! Blocking requests to a remote, under one allowance of time.
//!
//! A limit on each request would not bound the delay from a server that is merely slow at everything. So waiting
//! draws on an allowance that progress refills, and the remote is given up when that runs out.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use futures_util::{StreamExt, TryStreamExt, stream};
use object_store::path::Path;
use object_store::{ObjectStore, ObjectStoreExt, PutPayload};
use tokio::runtime::Runtime;
use tokio::sync::OnceCell;
use tokio::time::Instant;

use super::{Address, PACKS_AT_ONCE, RemoteOptions};
use crate::Error;
use crate::envelope::{Damage, MAX_OBJECT_BYTES};
use crate::local::lock;

const CREDIT_PER_REQUEST: Duration = Duration::from_secs(1);
const BYTES_PER_SECOND_OF_CREDIT: f64 = (128 << 10) as f64;
const RETRY_DELAYS: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];

/// What has been asked of a remote so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Traffic {
    pub requests: usize,
    pub bytes_received: usize,
    pub bytes_sent: usize,
}

pub(super) enum Fetched {
    File(Vec<u8>),
    Absent,
    Oversized,
}

impl Fetched {
    pub(super) const OVERSIZED: Damage = Damage::Oversized(MAX_OBJECT_BYTES >> 20);
}

pub(super) struct Transport {
    address: Address,
    name: String,
    options: RemoteOptions,
    runtime: OnceLock<std::io::Result<Runtime>>,
    client: OnceCell<Arc<dyn ObjectStore>>,
    /// What is left of the patience. Holding the lock is the right to make requests.
    allowance: Mutex<Duration>,
    deadline: Mutex<Instant>,
    given_up: OnceLock<String>,
    cannot_list: AtomicBool,
    traffic: Mutex<Traffic>,
}

impl Transport {
    pub(super) fn new(address: Address, options: RemoteOptions) -> Transport {
        Transport {
            name: address.name(),
            address,
            allowance: Mutex::new(options.patience),
            options,
            runtime: OnceLock::new(),
            client: OnceCell::new(),
            deadline: Mutex::new(Instant::now()),
            given_up: OnceLock::new(),
            cannot_list: AtomicBool::new(false),
            traffic: Mutex::default(),
        }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn traffic(&self) -> Traffic {
        *lock(&self.traffic)
    }

    pub(super) fn is_given_up(&self) -> bool {
        self.given_up.get().is_some()
    }

    pub(super) fn error(&self, problem: String) -> Error {
        Error::Remote { remote: self.name.clone(), problem }
    }

    /// Downloads several files at once.
    pub(super) fn get(&self, paths: &[String]) -> Result<Vec<Fetched>, Error> {
        if paths.is_empty() {
            return Ok(Vec::new());
        }
        let outcome = self.run(async |client| {
            let get = |path| self.with_retries(move || self.get_one(client, path));
            stream::iter(paths.iter().map(String::as_str))
                .map(get)
                .buffered(PACKS_AT_ONCE)
                .try_collect()
                .await
        })?;
        outcome.map_err(|error| {
            let problem = format!("cannot read: {}", describe(&error));
            // A bucket that may not be listed also forbids a file that does not exist, so other files may do.
            if is_forbidden(&error) { self.error(problem) } else { self.give_up(problem) }
        })
    }

    async fn get_one(&self, client: &dyn ObjectStore, path: &str) -> object_store::Result<Fetched> {
        let response = match client.get(&Path::from(path)).await {
            Err(error @ object_store::Error::NotFound { .. })
                if !describe(&error).contains("NoSuchBucket") =>
            {
                return Ok(Fetched::Absent);
            }
            response => response?,
        };
        if response.meta.size > MAX_OBJECT_BYTES as u64 {
            return Ok(Fetched::Oversized);
        }
        let (mut chunks, mut file) = (response.into_stream(), Vec::new());
        while let Some(chunk) = chunks.try_next().await? {
            if file.len() + chunk.len() > MAX_OBJECT_BYTES {
                return Ok(Fetched::Oversized);
            }
            file.extend_from_slice(&chunk);
            lock(&self.traffic).bytes_received += chunk.len();
            self.credit_bytes(chunk.len());
        }
        Ok(Fetched::File(file))
    }

    pub(super) fn put(&self, path: &str, file: Vec<u8>) -> Result<(), Error> {
        let (path, payload) = (Path::from(path), PutPayload::from(file));
        let outcome = self.run(async |client| {
            // An upload shows no progress, so it has its credit in advance.
            self.credit_bytes(payload.content_length());
            self.with_retries(|| client.put(&path, payload.clone())).await
        })?;
        outcome.map_err(|error| self.error(format!("cannot write: {}", describe(&error))))?;
        lock(&self.traffic).bytes_sent += payload.content_length();
        Ok(())
    }

    /// The names of the files and folders in `folder`, or `None` if the remote does not list.
    pub(super) fn list(&self, folder: &str) -> Result<Option<Vec<String>>, Error> {
        if self.cannot_list.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let folder = Path::from(folder);
        let listing =
            self.run(async |client| self.count(client.list_with_delimiter(Some(&folder))).await)?;
        // Only a plain HTTP server is expected never to list. Elsewhere the fault may pass.
        self.cannot_list
            .store(listing.is_err() && matches!(self.address, Address::Http(_)), Ordering::Relaxed);
        Ok(listing.ok().map(|listing| {
            let paths = listing
                .objects
                .into_iter()
                .map(|object| object.location)
                .chain(listing.common_prefixes);
            paths.filter_map(|path| path.filename().map(str::to_owned)).collect()
        }))
    }

    pub(super) fn delete(&self, path: &str) -> Result<(), Error> {
        let outcome =
            self.run(async |client| self.count(client.delete(&Path::from(path))).await)?;
        outcome.map_err(|error| self.error(format!("cannot delete: {}", describe(&error))))
    }

    async fn count<T>(&self, request: impl Future<Output = T>) -> T {
        lock(&self.traffic).requests += 1;
        let response = request.await;
        *lock(&self.deadline) += CREDIT_PER_REQUEST;
        response
    }

    fn credit_bytes(&self, bytes: usize) {
        *lock(&self.deadline) += Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND_OF_CREDIT);
    }

    async fn with_retries<T, F>(&self, request: impl Fn() -> F) -> object_store::Result<T>
    where
        F: Future<Output = object_store::Result<T>>,
    {
        for delay in RETRY_DELAYS {
            match self.count(request()).await {
                Err(error @ object_store::Error::Generic { .. }) if !is_forbidden(&error) => {
                    tokio::time::sleep(delay).await
                }
                settled => return settled,
            }
        }
        self.count(request()).await
    }

    /// Runs `work` until it ends or the allowance does.
    fn run<T: Send>(
        &self,
        work: impl AsyncFnOnce(&dyn ObjectStore) -> T + Send,
    ) -> Result<T, Error> {
        let mut allowance = lock(&self.allowance);
        if let Some(problem) = self.given_up.get() {
            return Err(self.error(problem.clone()));
        }
        let runtime = self.runtime.get_or_init(|| {
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()
        });
        let runtime = runtime.as_ref().map_err(|error| self.give_up(error.to_string()))?;
        *lock(&self.deadline) = Instant::now() + *allowance;
        let race = || {
            runtime.block_on(async {
                tokio::select! {
                    outcome = async { Ok(work(self.client().await?).await) } => outcome,
                    () = self.expiry() => Err(format!("too slow: gave up after waiting {:?}", self.options.patience)),
                }
            })
        };
        // A thread of its own, because the caller may be inside another runtime, where blocking on ours would panic.
        let outcome = std::thread::scope(|scope| scope.spawn(race).join());
        *allowance = lock(&self.deadline)
            .saturating_duration_since(Instant::now())
            .min(self.options.patience);
        outcome
            .unwrap_or_else(|_| Err("the client failed".into()))
            .map_err(|problem| self.give_up(problem))
    }

    async fn client(&self) -> Result<&dyn ObjectStore, String> {
        let connect = async || {
            // Even looking at a folder can hang, on a network file system.
            let (address, options) = (self.address.clone(), self.options.clone());
            let connection = tokio::task::spawn_blocking(move || address.connect(&options)).await;
            connection.map_err(|_| "the client failed")?
        };
        Ok(self.client.get_or_try_init(connect).await?.as_ref())
    }

    async fn expiry(&self) {
        loop {
            let deadline = *lock(&self.deadline);
            if deadline <= Instant::now() {
                return;
            }
            tokio::time::sleep_until(deadline).await;
        }
    }

    fn give_up(&self, problem: String) -> Error {
        self.error(self.given_up.get_or_init(|| problem).clone())
    }
}

impl Drop for Transport {
    fn drop(&mut self) {
        // Dropping a runtime would wait for a call that hangs.
        if let Some(Ok(runtime)) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

fn is_forbidden(error: &object_store::Error) -> bool {
    describe(error).starts_with("the server answered 403")
}

/// The status or the root cause of an error. The whole message would hold the address and the server's reply, and
/// either may repeat a credential.
pub(super) fn describe(error: &object_store::Error) -> String {
    let between =
        |text: &str, start, end| Some(text.split_once(start)?.1.split(end).next()?.to_owned());
    let message = error.to_string();
    if let Some(status) = between(&message, "status code: ", ':') {
        let code = between(&message, "<Code>", '<')
            .filter(|code| code.len() < 64 && code.chars().all(char::is_alphabetic));
        return format!(
            "the server answered {status}{}",
            code.map(|code| format!(" ({code})")).unwrap_or_default()
        );
    }
    let causes =
        std::iter::successors(Some(error as &dyn std::error::Error), |cause| cause.source());
    let root = causes.last().map(ToString::to_string).unwrap_or_default();
    root.split_whitespace().filter(|word| !word.contains("://")).collect::<Vec<_>>().join(" ")
}
