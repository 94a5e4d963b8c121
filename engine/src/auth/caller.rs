//! Who is asking, and what they may do.

use store::{
    Db,
    auth::{Holder, token_hash},
};
use wire::{Role, Scope, User};

use crate::{Error, Result};

#[derive(Clone, Debug)]
pub struct Caller {
    name: String,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    User { id: String, role: Role, token_hash: String },
    Key(Scope),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Right {
    /// Entering the console. What is done there takes one of the others too.
    Console,
    /// Changing anything.
    Admin,
    /// Reading anything.
    Read,
    /// Repairing accounts: retry, sync, refresh, replay, link, grant, dismiss and compare.
    Support,
    /// Reading deliveries, accounts and the catalog.
    SupportRead,
    /// Asking about access, and checkout, for any org.
    Access,
    /// Changing any org's subscription through the billing API.
    Billing,
}

impl Caller {
    /// Whoever runs a command has the database, and so every right.
    pub fn operator() -> Self {
        Self { name: "command line".into(), kind: Kind::Key(Scope::Admin) }
    }

    pub(crate) fn admin_secret() -> Self {
        Self { name: "X-Admin-Secret".into(), kind: Kind::Key(Scope::Admin) }
    }

    /// For the audit trail, before there is a session.
    pub(crate) fn signing_in(user: &User) -> Self {
        let kind = Kind::User { id: user.id.clone(), role: user.role, token_hash: String::new() };
        Self { name: user.email.clone(), kind }
    }

    /// As the audit trail shows it: a user's email, or a key's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A user's id, and the hash of their session's token.
    pub(crate) fn session(&self) -> Option<(&str, &str)> {
        match &self.kind {
            Kind::User { id, token_hash, .. } => Some((id, token_hash)),
            Kind::Key(_) => None,
        }
    }

    /// `None` for a key.
    pub fn role(&self) -> Option<Role> {
        match self.kind {
            Kind::User { role, .. } => Some(role),
            Kind::Key(_) => None,
        }
    }

    /// The email by which an org may list this caller. Support is no org's member.
    pub(crate) fn email(&self) -> Option<&str> {
        matches!(self.role(), Some(Role::Superadmin | Role::Member)).then_some(&self.name)
    }

    pub fn may(&self, right: Right) -> bool {
        use Right::{Access, Billing, Console, Read, Support, SupportRead};
        match self.kind {
            Kind::User { role: Role::Superadmin, .. } => true,
            Kind::User { role: Role::Support, .. } => matches!(right, Console | Support | SupportRead),
            Kind::User { role: Role::Member, .. } => false,
            Kind::Key(Scope::Admin) => right != Console,
            Kind::Key(Scope::Support) => matches!(right, Support | SupportRead),
            Kind::Key(Scope::Read) => matches!(right, Read | SupportRead),
            Kind::Key(Scope::Billing) => matches!(right, Access | Billing),
            Kind::Key(Scope::Access) => right == Access,
        }
    }

    pub fn require(&self, right: Right) -> Result<()> {
        Err(Error::Forbidden(match (self.role(), right) {
            _ if self.may(right) => return Ok(()),
            (_, Right::Console) | (Some(_), Right::Support | Right::SupportRead) => {
                "Only a superadmin or a support user may do this."
            }
            (Some(_), _) => "Only a superadmin may do this.",
            (None, _) => "This key's scope doesn't allow this.",
        }))
    }
}

/// Of a key, or of a session that has not expired.
pub(super) async fn holder_of(db: &Db, token: &str) -> Result<Option<Caller>> {
    let token_hash = token_hash(token);
    Ok(store::auth::holder_of(db, &token_hash).await?.map(|holder| match holder {
        Holder::Key { name, scope } => Caller { name: format!("key {name}"), kind: Kind::Key(scope) },
        Holder::User { id, email, role } => Caller { name: email, kind: Kind::User { id, role, token_hash } },
    }))
}

/// The user's id, and the hash of the session's token.
pub(super) fn user_session(by: &Caller) -> Result<(&str, &str)> {
    by.session().ok_or(Error::Forbidden("A key has no password and no second factor."))
}
