//! Who sent a request, behind the proxies that the operator trusts.

use std::{
    net::{IpAddr, SocketAddr},
    sync::Arc,
};

use axum::http::HeaderMap;
use ipnet::IpNet;

#[derive(Clone)]
pub struct TrustedProxies(Arc<[IpNet]>);

impl TrustedProxies {
    pub fn new(ranges: Vec<IpNet>) -> Self {
        Self(ranges.into())
    }

    pub fn contains(&self, peer: IpAddr) -> bool {
        self.0.iter().any(|range| range.contains(&peer))
    }

    /// The nearest hop that is not a trusted proxy. Whatever lies before it, the client may have made up.
    pub fn client_address(&self, headers: &HeaderMap, peer: IpAddr) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").into_iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b',')).map(|hop| {
            let hop = str::from_utf8(hop).ok()?.trim();
            hop.parse().ok().or_else(|| hop.parse::<SocketAddr>().ok().map(|it| it.ip()))
        });
        let mut address = peer;
        while self.contains(address)
            && let Some(Some(hop)) = hops.next()
        {
            address = IpAddr::to_canonical(&hop);
        }
        address
    }
}
