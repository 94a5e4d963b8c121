//! A PostgreSQL URL, as hosts print it.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use sqlx::{
    ConnectOptions,
    postgres::{PgConnectOptions, PgSslMode},
};
use url::Url;

/// The parameters that sqlx reads. It would log any other with its value, which may be a secret.
const FOR_SQLX: [&str; 15] = [
    "application_name",
    "dbname",
    "host",
    "hostaddr",
    "options",
    "password",
    "port",
    "ssl-cert",
    "ssl-key",
    "ssl-mode",
    "sslcert",
    "sslkey",
    "sslmode",
    "statement-cache-capacity",
    "user",
];
/// PostgreSQL cuts longer names short.
const MAX_NAME_BYTES: usize = 63;

#[derive(Clone)]
pub struct Address {
    pub(super) options: PgConnectOptions,
    pub(super) schema: Option<String>,
    pub(in crate::db) connections: u32,
}

/// Why a database's URL can't be used. It never quotes the URL, which may hold a password.
#[derive(Debug, thiserror::Error)]
pub enum UrlError {
    #[error("must be sqlite://FILE, postgres://… or postgresql://…, with any /, ? or # of a password escaped")]
    Unreadable,
    #[error(
        "names several hosts, and Paidup connects to one. Give one address that always leads to the primary, such as \
         a DNS name, a proxy or a pooler"
    )]
    SeveralHosts,
}

impl Address {
    pub(in crate::db) fn parse(text: &str, connections: u32) -> Result<Self, UrlError> {
        let mut url = parse_url(text)?;
        let (mut schema, mut roots, mut kept) = (None, std::env::var("PGSSLROOTCERT").ok(), Vec::new());
        for (name, value) in url.query_pairs().into_owned() {
            match name.as_str() {
                "host" | "hostaddr" | "port" if value.contains(',') => return Err(UrlError::SeveralHosts),
                "schema" if value.len() > MAX_NAME_BYTES || value.contains(char::is_control) => {
                    return Err(UrlError::Unreadable);
                }
                "schema" => schema = Some(value).filter(|it| !it.is_empty()),
                "sslrootcert" | "ssl-root-cert" | "ssl-ca" => roots = Some(value),
                known if FOR_SQLX.contains(&known) || known.starts_with("options[") => kept.push((name, value)),
                // Anything else may be the rest of a password that has an unescaped `&`.
                _ if value.is_empty() || !name.bytes().all(|it| it.is_ascii_lowercase() || it == b'_') => {}
                _ => tracing::warn!(parameter = name, "a parameter of the database's URL is not used"),
            }
        }
        url.query_pairs_mut().clear().extend_pairs(kept);
        let options = url.as_str().parse::<PgConnectOptions>().map_err(|_| UrlError::Unreadable)?;
        let options = match roots.as_deref().filter(|it| !it.is_empty()) {
            Some("system") => with_system_roots(options),
            Some(file) => with_roots(options, Path::new(file)),
            None => match default_roots() {
                Some(file) => with_roots(options, &file),
                None => options,
            },
        };
        // PgBouncer refuses `extra_float_digits`, and no column holds a float.
        let options = options.extra_float_digits(None).application_name("paidup").disable_statement_logging();
        Ok(Self { options, schema, connections })
    }
}

/// libpq also takes several hosts, and a user or a port with no host, which no URL parser does.
fn parse_url(text: &str) -> Result<Url, UrlError> {
    let (scheme, rest) = text.split_once("://").unwrap_or_default();
    let (authority, rest) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let (login, server) = authority.rsplit_once('@').unwrap_or(("", authority));
    if server.contains(',') {
        return Err(UrlError::SeveralHosts);
    }
    if authority.is_empty() || !(server.is_empty() || server.starts_with(':')) {
        return Url::parse(text).ok().filter(|url| !splits_its_password(url)).ok_or(UrlError::Unreadable);
    }
    let mut url = Url::parse(&format!("{scheme}://{rest}")).map_err(|_| UrlError::Unreadable)?;
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    let parts = [("user", user), ("password", password), ("port", server.trim_start_matches(':'))];
    let parts = parts.into_iter().filter(|(_, value)| !value.is_empty());
    let parts =
        parts.map(|(name, value)| (name.to_owned(), percent_decode_str(value).decode_utf8_lossy().into_owned()));
    let parameters: Vec<_> = parts.chain(url.query_pairs().into_owned()).collect();
    url.query_pairs_mut().clear().extend_pairs(parameters);
    if user.is_empty() && splits_its_password(&url) { Err(UrlError::Unreadable) } else { Ok(url) }
}

/// An unescaped `/`, `?` or `#` in a password makes its parts read as a port and a database, which are shown.
fn splits_its_password(url: &Url) -> bool {
    let in_a_name = url.query_pairs().any(|(name, _)| name.contains('@'));
    url.username().is_empty() && (in_a_name || url.path().contains('@') || url.fragment().is_some())
}

/// As in libpq, `require` verifies the server's certificate once there is an authority to verify it with.
fn with_roots(options: PgConnectOptions, file: &Path) -> PgConnectOptions {
    match options.get_ssl_mode() {
        PgSslMode::Require => options.ssl_mode(PgSslMode::VerifyCa).ssl_root_cert(file),
        _ => options.ssl_root_cert(file),
    }
}

fn default_roots() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".postgresql/root.crt")).filter(|file| file.is_file())
}

/// Anyone can get a certificate from these authorities, so the host's name is checked too, as libpq does.
fn with_system_roots(options: PgConnectOptions) -> PgConnectOptions {
    let options = options.ssl_mode(PgSslMode::VerifyFull);
    match openssl_probe::probe().cert_file {
        Some(file) => options.ssl_root_cert(file),
        // That leaves Mozilla's, which sqlx brings.
        None => options.ssl_root_cert_from_pem(Vec::new()),
    }
}

/// Without any secret.
impl std::fmt::Display for Address {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let options = &self.options;
        let name = options.get_database().unwrap_or(options.get_username());
        let host = options.get_socket().map_or(options.get_host().into(), |directory| directory.to_string_lossy());
        write!(formatter, "{host}:{}/{name}", options.get_port())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_socket_is_read_in_each_of_libpqs_forms() {
        for url in [
            "postgres://ada%40home@:5544/db?host=/run/pg",
            "postgresql://ada%40home:a%2Fb,c@/db?host=%2Frun%2Fpg&port=5544",
            "postgres://ada%40home@%2Frun%2Fpg:5544/db",
            "postgres:///db?host=/run/pg&user=ada@home&port=5544",
            "postgres://:5544?host=/run/pg&user=ada@home&dbname=db",
        ] {
            let address = Address::parse(url, 3).unwrap();
            assert_eq!((address.to_string().as_str(), address.options.get_username()), ("/run/pg:5544/db", "ada@home"));
        }
    }

    #[test]
    fn several_hosts_are_told_from_a_comma_in_a_password() {
        for url in [
            "postgres://ada@one,two/db",
            "postgres://ada:pw@one:5432,two:5433/db?target_session_attrs=read-write",
            "postgres://[::1]:5432,[::2]:5432/db",
            "postgres:///db?host=one,two",
        ] {
            assert!(matches!(Address::parse(url, 3), Err(UrlError::SeveralHosts)), "{url}");
        }
        assert!(Address::parse("postgres://ada:a,b@one/db", 3).is_ok());
    }
}
