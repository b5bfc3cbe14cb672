//! Where a remote is, and the client that reaches it.

use std::path::PathBuf;
use std::sync::Arc;

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey};
use object_store::http::HttpBuilder;
use object_store::local::LocalFileSystem;
use object_store::path::Path;
use object_store::prefix::PrefixStore;
use object_store::{ClientOptions, HeaderMap, HeaderValue, ObjectStore, RetryConfig};
use url::Url;

use super::RemoteOptions;
use super::credentials::{self, S3Access};
use crate::Error;

#[derive(Clone)]
pub(super) enum Address {
    Folder(PathBuf),
    S3(Url),
    Http(Url),
}

impl Address {
    pub(super) fn parse(text: &str) -> Result<Address, Error> {
        // A malformed address may still hold a password, so a message shows only its scheme.
        let invalid = |scheme: &str, problem: &str| Error::Remote {
            remote: format!("{scheme}://..."),
            problem: problem.into(),
        };
        let Some((scheme, rest)) = text.split_once("://") else {
            return Address::folder(text);
        };
        if scheme == "file" {
            // `file://cache` names a host, strictly, but whoever writes it means a relative path.
            let url = Url::parse(text)
                .ok()
                .filter(|url| url.query().is_none() && url.fragment().is_none());
            return url
                .and_then(|url| url.to_file_path().ok())
                .filter(|_| !rest.is_empty())
                .map_or_else(|| Address::folder(rest), Address::folder);
        }
        let mut url = Url::parse(text).map_err(|error| invalid(scheme, &error.to_string()))?;
        let path = url.path().trim_end_matches('/').to_owned();
        url.set_path(&path);
        match url.scheme() {
            "http" | "https" => Ok(Address::Http(url)),
            "s3" if url.host_str().is_none() => Err(invalid(scheme, "it names no bucket")),
            "s3" if url.authority().contains(['@', ':']) || url.query().is_some() => Err(invalid(
                scheme,
                "write s3://BUCKET/PREFIX, with the server in AWS_ENDPOINT_URL and credentials in the environment",
            )),
            "s3" => Ok(Address::S3(url)),
            _ => Err(invalid(scheme, "an address starts with file://, s3://, http:// or https://")),
        }
    }

    fn folder(path: impl Into<PathBuf>) -> Result<Address, Error> {
        let invalid =
            |_| Error::Remote { remote: "file://".into(), problem: "it names no folder".into() };
        std::path::absolute(path.into()).map(Address::Folder).map_err(invalid)
    }

    /// The address without the parts that may be secret.
    pub(super) fn name(&self) -> String {
        match self {
            Address::Folder(path) => format!("file://{}", path.display()),
            Address::S3(url) | Address::Http(url) => {
                let host = url.authority().rsplit('@').next().unwrap_or_default();
                format!("{}://{host}{}", url.scheme(), url.path().trim_end_matches('/'))
            }
        }
    }

    pub(super) fn connect(&self, options: &RemoteOptions) -> Result<Arc<dyn ObjectStore>, String> {
        // The transport does its own timing and retrying, over all requests together.
        let retry = RetryConfig { max_retries: 0, ..RetryConfig::default() };
        match self {
            Address::Folder(path) => {
                if options.create {
                    std::fs::create_dir_all(path)
                        .map_err(|error| format!("cannot create the folder: {error}"))?;
                }
                if !path.is_dir() {
                    return Err("there is no such folder".into());
                }
                Ok(Arc::new(
                    LocalFileSystem::new_with_prefix(path).map_err(|error| error.to_string())?,
                ))
            }
            Address::Http(url) => {
                let (base, prefix) = split_base(url);
                let client =
                    client_options(base.as_str()).with_default_headers(headers(url, options)?);
                let builder =
                    HttpBuilder::new().with_url(base).with_retry(retry).with_client_options(client);
                let server = builder.build().map_err(|error| super::transport::describe(&error))?;
                Ok(Arc::new(PrefixStore::new(server, prefix)))
            }
            Address::S3(url) => {
                let bucket = s3_builder(url, options)?
                    .with_retry(retry)
                    .build()
                    .map_err(|error| error.to_string())?;
                let prefix = Path::from_url_path(url.path()).map_err(|error| error.to_string())?;
                Ok(Arc::new(PrefixStore::new(bucket, prefix)))
            }
        }
    }
}

/// The client creates missing WebDAV folders only below its base, so the base is the server's root, unless the
/// path would not survive being decoded and encoded again. It has no password, which goes in a header.
fn split_base(url: &Url) -> (Url, Path) {
    let mut base = url.clone();
    let _ = (base.set_username(""), base.set_password(None));
    let prefix = Path::parse(url.path()).ok().filter(|_| !url.path().contains('%'));
    if prefix.is_some() {
        base.set_path("");
    }
    (base, prefix.unwrap_or_default())
}

fn headers(url: &Url, options: &RemoteOptions) -> Result<HeaderMap, &'static str> {
    let mut headers = HeaderMap::new();
    // A proxy's copy of an index would hide other pushes.
    headers.insert("cache-control", HeaderValue::from_static("no-cache"));
    if let Some(authorization) = credentials::http_authorization(url, options) {
        let mut value = HeaderValue::from_str(&authorization)
            .map_err(|_| "TLAPM_REMOTE_TOKEN holds a character that HTTP does not allow")?;
        value.set_sensitive(true);
        headers.insert("authorization", value);
    }
    Ok(headers)
}

fn client_options(address: &str) -> ClientOptions {
    // Loading the system's certificates takes longer than a whole cached check, and fails where there are none.
    let is_plain = address.starts_with("http://");
    ClientOptions::new()
        .with_allow_http(is_plain)
        .with_no_system_certificates(is_plain)
        .with_timeout_disabled()
}

fn s3_builder(url: &Url, options: &RemoteOptions) -> Result<AmazonS3Builder, String> {
    let settings = credentials::s3_settings(&options.environment)?;
    let mut builder = AmazonS3Builder::new()
        .with_bucket_name(url.host_str().unwrap_or_default())
        .with_client_options(client_options(settings.endpoint.as_deref().unwrap_or_default()))
        // Not every S3-compatible server deletes in bulk.
        .with_disable_bulk_delete(true);
    let mut configuration = vec![
        (AmazonS3ConfigKey::Region, settings.region),
        (AmazonS3ConfigKey::Endpoint, settings.endpoint),
    ];
    match settings.access {
        S3Access::Keys { id, secret, token } => {
            builder = builder.with_access_key_id(id).with_secret_access_key(secret);
            configuration.push((AmazonS3ConfigKey::Token, token));
        }
        // Given no credentials at all, the client would ask the cloud's metadata address for some.
        S3Access::Anonymous => {
            builder =
                builder.with_access_key_id("").with_secret_access_key("").with_skip_signature(true)
        }
        S3Access::Instance => {
            configuration.extend(options.environment.iter().filter_map(|(name, value)| {
                Some((
                    name.starts_with("AWS_").then(|| name.to_lowercase())?.parse().ok()?,
                    Some(value.clone()),
                ))
            }))
        }
    }
    let given = configuration.into_iter().filter_map(|(key, value)| Some((key, value?)));
    Ok(given.fold(builder, |builder, (key, value)| builder.with_config(key, value)))
}
