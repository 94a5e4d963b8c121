//! A PostgreSQL URL, as hosts print it.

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

impl Address {
    pub(in crate::db) fn parse(text: &str, connections: u32) -> Option<Self> {
        let mut url = Url::parse(text).ok().filter(|url| !splits_its_password(url))?;
        let (mut schema, mut roots, mut kept) = (None, std::env::var("PGSSLROOTCERT").ok(), Vec::new());
        for (name, value) in url.query_pairs().into_owned() {
            match name.as_str() {
                "schema" if value.len() > MAX_NAME_BYTES || value.contains(char::is_control) => return None,
                "schema" => schema = Some(value).filter(|it| !it.is_empty()),
                "sslrootcert" | "ssl-root-cert" | "ssl-ca" => roots = Some(value),
                known if FOR_SQLX.contains(&known) || known.starts_with("options[") => kept.push((name, value)),
                // Anything else may be the rest of a password that has an unescaped `&`.
                _ if value.is_empty() || !name.bytes().all(|it| it.is_ascii_lowercase() || it == b'_') => {}
                _ => tracing::warn!(parameter = name, "a parameter of the database's URL is not used"),
            }
        }
        url.query_pairs_mut().clear().extend_pairs(kept);
        let options = url.as_str().parse::<PgConnectOptions>().ok()?;
        let options = match roots.as_deref() {
            Some("system") => with_system_roots(options),
            Some(file) => options.ssl_root_cert(file),
            None => options,
        };
        // PgBouncer refuses `extra_float_digits`, and no column holds a float.
        let options = options.extra_float_digits(None).application_name("paidup").disable_statement_logging();
        Some(Self { options, schema, connections })
    }
}

/// An unescaped `/`, `?` or `#` in a password makes its parts read as a port and a database, which are shown.
fn splits_its_password(url: &Url) -> bool {
    let in_a_name = url.query_pairs().any(|(name, _)| name.contains('@'));
    url.username().is_empty() && (in_a_name || url.path().contains('@') || url.fragment().is_some())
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
        write!(formatter, "{}:{}/{name}", options.get_host(), options.get_port())
    }
}
