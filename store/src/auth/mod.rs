//! Who may do what: users, their sessions, keys, and the trail of what they did.

pub mod audit;
pub mod keys;
pub mod sessions;
pub mod totp;
pub mod users;
pub mod uses;

use rand::distr::{Alphanumeric, SampleString};
use sha2::{Digest, Sha256};
use wire::{Role, Scope};

use crate::{Db, Result, db::sql, now};

/// Letters and digits from a cryptographic generator: almost six bits each.
pub fn random_token(length: usize) -> String {
    Alphanumeric.sample_string(&mut rand::rng(), length)
}

/// Tokens are long and random, so a quick hash is enough to make a stolen table useless.
pub fn token_hash(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}

/// Whose a token is.
pub enum Holder {
    Key { name: String, scope: Scope },
    User { id: String, email: String, role: Role },
}

/// Of a key, or of a session that has not expired.
pub async fn holder_of(db: &Db, token_hash: &str) -> Result<Option<Holder>> {
    let holder = sql("select name, scope, null, null from api_keys where key_hash = $1 union all
        select email, null, id, role from sessions join users on users.id = sessions.user_id
        where token_hash = $1 and expires_at > $2");
    Ok(
        match holder
            .bind(token_hash)
            .bind(now())
            .first::<(_, Option<Scope>, Option<String>, Option<Role>)>(&mut db.look_up().await?)
            .await?
        {
            Some((name, Some(scope), ..)) => Some(Holder::Key { name, scope }),
            Some((email, _, Some(id), Some(role))) => Some(Holder::User { id, email, role }),
            _ => None,
        },
    )
}
