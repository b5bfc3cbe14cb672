//! Finding credentials in the environment and the usual files. Nothing here has a `Debug` form.

use std::collections::HashMap;
use std::path::Path;

use base64::Engine;
use url::Url;

use super::RemoteOptions;

type Environment = HashMap<String, String>;

pub(super) struct S3Settings {
    pub(super) region: Option<String>,
    pub(super) endpoint: Option<String>,
    pub(super) access: S3Access,
}

pub(super) enum S3Access {
    Keys {
        id: String,
        secret: String,
        token: Option<String>,
    },
    /// The role of the machine, container or web identity. Only on request: it calls addresses that nobody named.
    Instance,
    Anonymous,
}

pub(super) fn s3_settings(environment: &Environment) -> Result<S3Settings, String> {
    let profile = variable(environment, "AWS_PROFILE").unwrap_or_else(|| "default".into());
    let credentials = user_file(environment, "AWS_SHARED_CREDENTIALS_FILE", ".aws/credentials");
    let config = user_file(environment, "AWS_CONFIG_FILE", ".aws/config");
    let from_files = |key: &str| {
        let places = [
            (&credentials, profile.clone()),
            (&config, format!("profile {profile}")),
            (&config, profile.clone()),
        ];
        places.iter().find_map(|(text, section)| ini_value(text, section, key))
    };
    let setting = |names: &[&str], key| {
        names.iter().find_map(|name| variable(environment, name)).or_else(|| from_files(key))
    };

    // The parts of a credential come from one place.
    let names = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"];
    let parts = match names.map(|name| variable(environment, name)) {
        [None, None, _] => names.map(|name| from_files(&name.to_lowercase())),
        parts => parts,
    };
    // The client panics on a value that cannot be a header or a URL.
    if !parts.iter().flatten().all(|part| is_printable(part)) {
        return Err("the AWS credentials hold a space or a character that is not ASCII".into());
    }
    let access = match parts {
        [Some(id), Some(secret), token] => S3Access::Keys { id, secret, token },
        [None, None, _]
            if variable(environment, "TLAPM_INSTANCE_CREDENTIALS").as_deref() == Some("1") =>
        {
            S3Access::Instance
        }
        [None, None, _] => S3Access::Anonymous,
        _ => return Err("only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set".into()),
    };
    let region = setting(&["AWS_REGION", "AWS_DEFAULT_REGION"], "region");
    if !region
        .iter()
        .flat_map(|region| region.chars())
        .all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it))
    {
        return Err("AWS_REGION is not the name of a region".into());
    }
    let endpoint =
        setting(&["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT"], "endpoint_url");
    let is_web = |text: &String| {
        is_printable(text) && Url::parse(text).is_ok_and(|url| url.scheme().starts_with("http"))
    };
    if !endpoint.iter().all(is_web) {
        return Err("AWS_ENDPOINT_URL is not an http:// or https:// address".into());
    }
    Ok(S3Settings { region, endpoint, access })
}

/// The `Authorization` header for `url`: from the address itself, `TLAPM_REMOTE_TOKEN`, or `.netrc`.
pub(super) fn http_authorization(url: &Url, options: &RemoteOptions) -> Option<String> {
    let basic = |user: &str, password: &str| {
        format!(
            "Basic {}",
            base64::engine::general_purpose::STANDARD.encode(format!("{user}:{password}"))
        )
    };
    if url.authority().contains('@') {
        return Some(basic(&decode(url.username()), &decode(url.password().unwrap_or_default())));
    }
    if let Some(token) =
        variable(&options.environment, "TLAPM_REMOTE_TOKEN").filter(|_| options.chosen_by_user)
    {
        return Some(format!("Bearer {token}"));
    }
    // A repository could otherwise have a password sent in the clear, by naming the right host with `http://`.
    if !options.chosen_by_user && url.scheme() != "https" {
        return None;
    }
    let netrc = user_file(&options.environment, "NETRC", ".netrc");
    let words: Vec<&str> = netrc.split_whitespace().collect();
    let start = words
        .windows(2)
        .position(|pair| pair == ["machine", url.host_str().unwrap_or_default()])?;
    let fields = words[start + 2..]
        .chunks_exact(2)
        .take_while(|pair| !matches!(pair[0], "machine" | "default"));
    let fields: HashMap<&str, &str> = fields.map(|pair| (pair[0], pair[1])).collect();
    Some(basic(fields.get("login")?, fields.get("password")?))
}

fn decode(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

fn is_printable(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic())
}

/// CI systems set the variable of an absent secret to the empty string.
fn variable(environment: &Environment, name: &str) -> Option<String> {
    environment.get(name).map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
}

/// The text of the file that the variable `name` gives, or else of `default` in the home folder.
fn user_file(environment: &Environment, name: &str, default: &str) -> String {
    let home = || variable(environment, "HOME").or_else(|| variable(environment, "USERPROFILE"));
    let path = variable(environment, name)
        .map(Into::into)
        .or_else(|| Some(Path::new(&home()?).join(default)));
    path.and_then(|path| std::fs::read_to_string(path).ok()).unwrap_or_default()
}

fn ini_value(text: &str, section: &str, key: &str) -> Option<String> {
    let header = format!("[{section}]");
    let lines = text
        .trim_start_matches('\u{feff}')
        .lines()
        .map(str::trim)
        .skip_while(|line| *line != header)
        .skip(1);
    let mut pairs =
        lines.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    pairs.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn environment(pairs: &[(&str, &str)]) -> Environment {
        pairs.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect()
    }

    fn access(pairs: &[(&str, &str)]) -> String {
        match s3_settings(&environment(pairs)).map(|settings| settings.access) {
            Ok(S3Access::Keys { id, secret, token }) => format!("{id} {secret} {token:?}"),
            Ok(S3Access::Instance) => "instance".into(),
            Ok(S3Access::Anonymous) => "anonymous".into(),
            Err(problem) => problem,
        }
    }

    #[test]
    fn instance_credentials_are_opt_in() {
        assert_eq!(access(&[]), "anonymous");
        assert_eq!(
            access(&[("AWS_ACCESS_KEY_ID", ""), ("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", "/x")]),
            "anonymous"
        );
        assert_eq!(access(&[("TLAPM_INSTANCE_CREDENTIALS", "0")]), "anonymous");
        assert_eq!(access(&[("TLAPM_INSTANCE_CREDENTIALS", "1")]), "instance");
        assert!(access(&[("AWS_ACCESS_KEY_ID", "id")]).starts_with("only one of"));
    }

    #[test]
    fn the_environment_comes_before_the_profile() {
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join(".aws")).unwrap();
        let credentials = "[default]\naws_access_key_id = a\naws_secret_access_key = b\n\
                           [ci]\r\naws_access_key_id=c\r\naws_secret_access_key=d\r\naws_session_token = e==\r\n";
        std::fs::write(home.path().join(".aws/credentials"), credentials).unwrap();
        std::fs::write(home.path().join(".aws/config"), "[profile ci]\nregion = eu-west-3\n")
            .unwrap();
        let home = ("HOME", home.path().to_str().unwrap());

        assert_eq!(access(&[home]), "a b None");
        assert_eq!(access(&[home, ("AWS_PROFILE", "ci")]), r#"c d Some("e==")"#);
        assert_eq!(
            access(&[
                home,
                ("AWS_PROFILE", "ci"),
                ("AWS_ACCESS_KEY_ID", "x"),
                ("AWS_SECRET_ACCESS_KEY", "y\n")
            ]),
            "x y None"
        );
        let region = |pairs: &[_]| s3_settings(&environment(pairs)).unwrap().region;
        assert_eq!(region(&[home, ("AWS_PROFILE", "ci")]).as_deref(), Some("eu-west-3"));
        assert_eq!(region(&[home]), None);
    }

    #[test]
    fn a_repository_cannot_have_credentials_sent_to_its_own_server() {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(
            home.path().join(".netrc"),
            "machine a.test login me password pw\ndefault login x password y",
        )
        .unwrap();
        let environment =
            environment(&[("HOME", home.path().to_str().unwrap()), ("TLAPM_REMOTE_TOKEN", "t")]);
        let header = |address: &str, chosen_by_user| {
            let options = RemoteOptions {
                environment: environment.clone(),
                chosen_by_user,
                ..RemoteOptions::default()
            };
            http_authorization(&Url::parse(address).unwrap(), &options)
        };
        assert_eq!(header("https://b.test", true).as_deref(), Some("Bearer t"));
        assert_eq!(header("https://b.test", false), None);
        assert_eq!(header("https://a.test", false).as_deref(), Some("Basic bWU6cHc="));
        assert_eq!(header("http://a.test", false), None);
        assert_eq!(header("https://m%65:pw@b.test", false).as_deref(), Some("Basic bWU6cHc="));
    }
}
