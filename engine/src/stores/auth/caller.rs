//! Who is asking, and what they may do.

use wire::{Role, Scope};

use super::token_hash;
use crate::{
    Error, Result,
    db::{Db, sql},
    now,
};

#[derive(Clone, Debug)]
pub struct Caller {
    name: String,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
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

    pub(crate) fn admin_secret() -> Self {
        Self { name: "X-Admin-Secret".into(), kind: Kind::Key(Scope::Admin) }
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

/// Of a key, or of a session that has not expired.
pub(crate) async fn holder_of(db: &Db, token: &str) -> Result<Option<Caller>> {
    let token_hash = token_hash(token);
    let holder = sql("select name, scope, null, null from api_keys where key_hash = $1
             union all select email, null, id, role from sessions join users on users.id = sessions.user_id
             where token_hash = $1 and expires_at > $2");
    match holder.bind(&token_hash).bind(now()).first::<(String, _, _, _)>(&mut db.look_up().await?).await? {
        Some((name, Some(scope), ..)) => Ok(Some(Caller { name: format!("key {name}"), kind: Kind::Key(scope) })),
        Some((name, _, Some(id), Some(role))) => Ok(Some(Caller { name, kind: Kind::User { id, role, token_hash } })),
        _ => Ok(None),
    }
}
