//! Keeps channels from being aimed at this machine or its network.

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    sync::LazyLock,
    time::Duration,
};

use ipnet::IpNet;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use url::{Host, Url};

use crate::Result;

#[rustfmt::skip]
static NOT_PUBLIC: LazyLock<Vec<IpNet>> = LazyLock::new(|| [
    "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24",
    "192.168.0.0/16", "198.18.0.0/15", "224.0.0.0/3", "::/96", "64:ff9b:1::/48", "2001::/32", "fc00::/7", "fe80::/9",
    "ff00::/8",
].iter().filter_map(|range| range.parse().ok()).collect());

/// The rule for one channel.
#[derive(Clone)]
pub(crate) struct Guard {
    allowed: Vec<IpNet>,
    is_plain_http: bool,
}

impl Guard {
    pub fn new(allowed: &[IpNet], url: &Url) -> Self {
        Self::for_scheme(allowed, url.scheme())
    }

    pub fn for_scheme(allowed: &[IpNet], scheme: &str) -> Self {
        Self { allowed: allowed.to_vec(), is_plain_http: scheme != "https" }
    }

    fn check(&self, address: IpAddr) -> Result<(), String> {
        let address = address.to_canonical();
        let is_public = |address| !NOT_PUBLIC.iter().any(|range| range.contains(&address));
        if self.allowed.iter().any(|range| range.contains(&address)) {
            Ok(())
        } else if !is_public(address) || embedded(address).is_some_and(|inner| !is_public(inner.into())) {
            Err(format!(
                "{address} is a loopback, private or link-local address, and PAIDUP_CHANNEL_ALLOW doesn't cover it."
            ))
        } else if self.is_plain_http {
            Err(PLAIN_HTTP.to_owned())
        } else {
            Ok(())
        }
    }

    /// What can be told without a look-up. The resolver never sees a host that is an address.
    pub fn check_written(&self, url: &Url) -> Result<(), String> {
        match url.host() {
            Some(Host::Ipv4(address)) => self.check(address.into()),
            Some(Host::Ipv6(address)) => self.check(address.into()),
            _ if self.is_plain_http && self.allowed.is_empty() => Err(PLAIN_HTTP.to_owned()),
            _ => Ok(()),
        }
    }

    /// For saving. A name that doesn't resolve yet passes, as every attempt is checked again.
    pub async fn check_resolved(&self, url: &Url) -> Result<(), String> {
        self.check_written(url)?;
        let Some(Host::Domain(name)) = url.host() else { return Ok(()) };
        match tokio::time::timeout(Duration::from_secs(3), tokio::net::lookup_host((name, 0))).await {
            Ok(Ok(addresses)) => self.admit(addresses).map(drop),
            _ if self.is_plain_http => Err(PLAIN_HTTP.to_owned()),
            _ => Ok(()),
        }
    }

    /// The addresses that may be dialled, if there is one.
    fn admit(&self, addresses: impl Iterator<Item = SocketAddr>) -> Result<Vec<SocketAddr>, String> {
        let mut refusal = "The host has no address.".to_owned();
        let admitted: Vec<_> =
            addresses.filter(|it| self.check(it.ip()).map_err(|why| refusal = why).is_ok()).collect();
        if admitted.is_empty() { Err(refusal) } else { Ok(admitted) }
    }
}

const PLAIN_HTTP: &str = "Plain http is refused unless PAIDUP_CHANNEL_ALLOW covers the target. Use https.";

/// The IPv4 address that a NAT64 or 6to4 address leads to.
fn embedded(address: IpAddr) -> Option<Ipv4Addr> {
    let IpAddr::V6(address) = address else { return None };
    match address.segments() {
        [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
            Some((u32::from(high) << 16 | u32::from(low)).into())
        }
        _ => None,
    }
}

impl Resolve for Guard {
    fn resolve(&self, name: Name) -> Resolving {
        let guard = self.clone();
        Box::pin(async move {
            let admitted = guard.admit(tokio::net::lookup_host((name.as_str(), 0)).await?)?;
            Ok(Box::new(admitted.into_iter()) as Addrs)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(url: &str, allowed: &[&str]) -> bool {
        let (url, allowed) = (url.parse().unwrap(), allowed.iter().map(|it| it.parse().unwrap()).collect::<Vec<_>>());
        Guard::new(&allowed, &url).check_written(&url).is_ok()
    }

    #[test]
    fn inner_addresses_are_refused_however_they_are_written() {
        assert_eq!(NOT_PUBLIC.len(), 16);
        #[rustfmt::skip]
        let hosts = [
            "127.0.0.1", "127.1", "2130706433", "0x7f.0.0.1", "0.0.0.0", "10.1.2.3", "172.31.0.1", "192.168.0.1",
            "169.254.0.1", "100.64.0.1", "255.255.255.255", "[::1]", "[::]", "[::ffff:10.0.0.1]", "[fd00::1]", "[fe80::1]",
            "[64:ff9b::a00:1]", "[2002:7f00:1::]",
        ];
        for host in hosts {
            assert!(!passes(&format!("https://{host}/"), &[]), "{host}");
        }
    }

    #[test]
    fn public_addresses_need_https() {
        for host in ["203.0.113.7", "172.32.0.1", "[2001:db8::1]", "example.com"] {
            assert!(passes(&format!("https://{host}/"), &[]), "{host}");
            assert!(!passes(&format!("http://{host}/"), &[]), "{host}");
        }
    }

    #[test]
    fn an_allowed_range_opens_only_itself() {
        assert!(passes("http://10.0.0.5/", &["10.0.0.0/24"]));
        assert!(!passes("http://10.0.1.5/", &["10.0.0.0/24"]));
        assert!(!passes("http://203.0.113.7/", &["10.0.0.0/24"]));
    }

    #[test]
    fn only_admitted_addresses_of_a_name_are_dialled() {
        let guard = Guard { allowed: Vec::new(), is_plain_http: false };
        let [inner, outer] = ["10.0.0.1:0", "203.0.113.7:0"].map(|it| it.parse::<SocketAddr>().unwrap());
        assert_eq!(guard.admit([inner, outer].into_iter()), Ok(vec![outer]));
        assert!(guard.admit([inner].into_iter()).unwrap_err().contains("PAIDUP_CHANNEL_ALLOW"));
    }
}
