//! Who is asking, and what they may do.

use http::{HeaderMap, header};
use secrecy::ExposeSecret;
use subtle::ConstantTimeEq;
use wire::{Role, Scope};

use super::{SESSION_COOKIE, token_hash};
use crate::{Engine, Error, Result, db::sql, now};

#[derive(Clone, Debug)]
pub struct Caller {
    name: String,
    pub(super) kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    User { id: String, role: Role, token_hash: String },
    Key(Scope),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Right {
    /// The console's pages.
    Console,
    /// Changing anything.
    Admin,
    /// Reading anything.
    Read,
    /// Asking about access, and checkout, for any org.
    Access,
}

impl Caller {
    /// Whoever runs a command has the database, and so every right.
    pub fn operator() -> Self {
        Self { name: "command line".into(), kind: Kind::Key(Scope::Admin) }
    }

    /// As the audit trail shows it: a user's email, or a key's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn email(&self) -> Option<&str> {
        matches!(self.kind, Kind::User { .. }).then_some(&self.name)
    }

    pub fn require(&self, right: Right) -> Result<()> {
        match (&self.kind, right) {
            (Kind::User { role: Role::Superadmin, .. }, _)
            | (Kind::Key(Scope::Admin), Right::Admin | Right::Read | Right::Access)
            | (Kind::Key(Scope::Read), Right::Read)
            | (Kind::Key(Scope::Access), Right::Access) => Ok(()),
            (Kind::User { .. }, _) | (_, Right::Console) => Err(Error::Forbidden("Only a superadmin may do this.")),
            (Kind::Key(_), _) => Err(Error::Forbidden("This key's scope doesn't allow this.")),
        }
    }
}

const UNKNOWN: Error = Error::Unauthorized("The credential is wrong, expired or revoked.");

impl Engine {
    /// Nothing is cached, so a revocation holds at once on every node.
    pub async fn identify(&self, headers: &HeaderMap) -> Result<Caller> {
        let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).map(str::trim);
        let bearer = text("authorization").and_then(|value| value.split_once(' '));
        if let Some((_, token)) = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
            return self.holder_of(token.trim()).await;
        }
        if let Some(given) = text("x-admin-secret") {
            let expected = token_hash(self.config.admin_secret.as_ref().ok_or(UNKNOWN)?.expose_secret());
            if !bool::from(expected.as_bytes().ct_eq(token_hash(given).as_bytes())) {
                return Err(UNKNOWN);
            }
            return Ok(Caller { name: "X-Admin-Secret".into(), kind: Kind::Key(Scope::Admin) });
        }
        // Another site's cookie on this host may hold any bytes.
        let cookies =
            headers.get_all(header::COOKIE).into_iter().flat_map(|line| line.as_bytes().split(|it| *it == b';'));
        let mut cookies = cookies.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
        match cookies.find(|(name, _)| *name == SESSION_COOKIE) {
            Some((_, token)) => self.holder_of(token).await,
            None => Err(Error::Unauthorized("Sign in, or send a key as `Authorization: Bearer KEY`.")),
        }
    }

    async fn holder_of(&self, token: &str) -> Result<Caller> {
        let token_hash = token_hash(token);
        let holder = sql("select name, scope, null, null from api_keys where key_hash = $1
             union all select email, null, id, role from sessions join users on users.id = sessions.user_id
             where token_hash = $1 and expires_at > $2");
        match holder.bind(&token_hash).bind(now()).first::<(String, _, _, _)>(&mut self.db.look_up().await?).await? {
            Some((name, Some(scope), ..)) => Ok(Caller { name: format!("key {name}"), kind: Kind::Key(scope) }),
            Some((name, _, Some(id), Some(role))) => Ok(Caller { name, kind: Kind::User { id, role, token_hash } }),
            _ => Err(UNKNOWN),
        }
    }
}
