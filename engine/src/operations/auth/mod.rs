//! Who is asking, and managing who may.

mod keys;
mod passwords;
mod sessions;
mod users;

use http::{HeaderMap, header};
pub(super) use passwords::Passwords;
use secrecy::ExposeSecret;
pub use sessions::SESSION_COOKIE;
use subtle::ConstantTimeEq;
use wire::AuditPage;

use crate::{
    Engine, Error, Result,
    stores::auth::{Caller, audit, holder_of, token_hash},
};

const UNKNOWN: Error = Error::Unauthorized("The credential is wrong, expired or revoked.");

impl Engine {
    /// Nothing is cached, so a revocation holds at once on every node.
    pub async fn identify(&self, headers: &HeaderMap) -> Result<Caller> {
        let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).map(str::trim);
        let bearer = text("authorization").and_then(|value| value.split_once(' '));
        if let Some((_, token)) = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
            return holder_of(&self.db, token.trim()).await?.ok_or(UNKNOWN);
        }
        if let Some(given) = text("x-admin-secret") {
            let expected = token_hash(self.config.admin_secret.as_ref().ok_or(UNKNOWN)?.expose_secret());
            if !bool::from(expected.as_bytes().ct_eq(token_hash(given).as_bytes())) {
                return Err(UNKNOWN);
            }
            return Ok(Caller::admin_secret());
        }
        // Another site's cookie on this host may hold any bytes.
        let cookies =
            headers.get_all(header::COOKIE).into_iter().flat_map(|line| line.as_bytes().split(|it| *it == b';'));
        let mut cookies = cookies.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
        match cookies.find(|(name, _)| *name == SESSION_COOKIE) {
            Some((_, token)) => holder_of(&self.db, token).await?.ok_or(UNKNOWN),
            None => Err(Error::Unauthorized("Sign in, or send a key as `Authorization: Bearer KEY`.")),
        }
    }

    pub async fn audit(&self, page: u32) -> Result<AuditPage> {
        audit::page(&self.db, page).await
    }
}
