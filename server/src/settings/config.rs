//! From settings to what the engine and the server need.

use std::{
    fs::DirBuilder,
    net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs},
    os::unix::fs::DirBuilderExt,
    path::PathBuf,
    time::Duration,
};

use anyhow::{Context, Result};
use billing::{DAY, access::Policy};
use engine::{Config, Database};
use ipnet::IpNet;
use providers::{Providers, paddle};

use super::*;

const USUAL_PORT: u16 = 3000;

impl Settings {
    pub fn address(&self) -> Result<SocketAddr> {
        let text = self.required(ADDR)?;
        let bare = text.trim_start_matches('[').trim_end_matches(']');
        let is_host_alone = bare.parse::<IpAddr>().is_ok() || !text.contains(':');
        let found = match is_host_alone {
            // The resolver would take a number for an address.
            true if text.parse::<u32>().is_ok() => None,
            true => {
                let port = self.read(PORT, "a port, from 0 to 65535", |port| port.parse().ok())?;
                (bare, port.unwrap_or(USUAL_PORT)).to_socket_addrs().ok()
            }
            false => text.to_socket_addrs().ok(),
        };
        let preferred = found.into_iter().flatten().min_by_key(SocketAddr::is_ipv6);
        preferred.with_context(|| format!("{ADDR} must be a host, or a host and a port, such as 127.0.0.1:3000."))
    }

    /// `listening` is the address in use, which differs from the setting when that has port 0.
    pub fn public_url(&self, listening: SocketAddr) -> Result<String> {
        Ok(self.url(PUBLIC_URL)?.unwrap_or_else(|| local_url(listening)))
    }

    /// Creates it, for its owner only.
    pub fn data_dir(&self) -> Result<PathBuf> {
        let dir = PathBuf::from(self.required(DATA_DIR)?);
        let created = DirBuilder::new().recursive(true).mode(0o700).create(&dir);
        created.with_context(|| format!("{DATA_DIR}: {} can't be created", dir.display()))?;
        Ok(dir)
    }

    pub fn database_in(&self, variable: &Variable) -> Result<Option<Database>> {
        let connections = self.database_connections()?;
        let parsed = self.text(variable).map(|url| Database::parse(&url, connections)).transpose();
        parsed.map_err(|error| anyhow::anyhow!("{} {error}.", self.source_of(variable)))
    }

    pub fn database_connections(&self) -> Result<u32> {
        let parse = |text: &str| text.parse().ok().filter(|count| (3..=10_000).contains(count));
        self.read(DATABASE_CONNECTIONS, "a whole number from 3 to 10000", parse)?.context("it has a default")
    }

    pub fn database(&self) -> Result<Database> {
        self.database_in(DATABASE_URL)?.map_or_else(|| Ok(Database::Sqlite(self.usual_file()?)), Ok)
    }

    fn usual_file(&self) -> Result<PathBuf> {
        Ok(PathBuf::from(self.required(DATA_DIR)?).join("paidup.db"))
    }

    pub fn ranges(&self, variable: &Variable) -> Result<Vec<IpNet>> {
        let range = |text: &str| text.parse().ok().or_else(|| text.parse::<IpAddr>().ok().map(IpNet::from));
        let ranges = |item: &str| match item {
            "paddle-live" => paddle::LIVE_ADDRESSES.into_iter().map(range).collect(),
            "paddle-sandbox" => paddle::SANDBOX_ADDRESSES.into_iter().map(range).collect(),
            item => item.split_whitespace().map(range).collect::<Option<Vec<_>>>(),
        };
        Ok(self.list(variable, "addresses, CIDR ranges, paddle-live or paddle-sandbox", ranges)?.concat())
    }

    pub fn positive(&self, variable: &Variable) -> Result<u32> {
        let parse = |text: &str| text.parse().ok().filter(|number| (1..=1_000_000).contains(number));
        Ok(self.read(variable, "a whole number from 1 to 1000000", parse)?.unwrap_or(1))
    }

    pub fn config(&self, listening: SocketAddr) -> Result<Config> {
        let sandbox = self.is_sandbox()?;
        let seconds = |text: &str| text.parse::<u32>().ok().map(|seconds| Duration::from_secs(seconds.into()));
        Ok(Config {
            public_url: self.public_url(listening)?,
            sandbox,
            emulator: false,
            demo: false,
            providers: Providers::new(self.providers()?),
            clock: engine::BillingClock::default(),
            admin_secret: self.text(ADMIN_SECRET).map(Into::into),
            policy: self.policy(sandbox)?,
            reject_limit: self.number(REJECT_LIMIT)?,
            queue_size: self.positive(QUEUE_SIZE)? as usize,
            retention_days: self.number::<u16>(RETENTION_DAYS)?.into(),
            sync_interval: self.number(SYNC_INTERVAL)?,
            channel_allow: self.ranges(CHANNEL_ALLOW)?,
            retry_schedule: self.list(RETRY_SCHEDULE, "whole numbers of seconds", seconds)?,
        })
    }

    fn policy(&self, sandbox: bool) -> Result<Policy> {
        let span = |days: u16| i64::from(days) * DAY;
        let grace = span(self.number(GRACE_DAYS)?);
        let invoice_grace =
            self.read(INVOICE_GRACE_DAYS, "a whole number of days from 0 to 65535, or never", |text| {
                if text.eq_ignore_ascii_case("never") { Some(None) } else { text.parse().ok().map(span).map(Some) }
            })?;
        Ok(Policy {
            grace,
            invoice_grace: invoice_grace.unwrap_or(Some(grace)),
            refund_revokes: self.switch(REFUND_REVOKES)?,
            test_traffic_counts: sandbox,
        })
    }

    pub(super) fn is_sandbox(&self) -> Result<bool> {
        let position = |name: &str| ["production", "sandbox"].iter().position(|it| it.eq_ignore_ascii_case(name));
        Ok(self.read(ENV, "production or sandbox", position)? == Some(1))
    }
}

/// How this machine reaches a server that listens on `address`.
pub fn local_url(mut address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    format!("http://{address}")
}
