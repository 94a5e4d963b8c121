use wire::{CreatedKey, Key, NewKey, Scope};

use super::{Caller, audit, random_token, token_hash};
use crate::{
    Engine, Error, Result,
    db::{sql, values},
    new_id, now, text,
};

const SHORTEST_KEY: usize = 20;

impl Engine {
    pub async fn keys(&self) -> Result<Vec<Key>> {
        let rows =
            sql("select id, name, scope, hint, created_at from api_keys order by created_at").all(&self.db).await?;
        Ok(rows
            .into_iter()
            .map(|(id, name, scope, hint, created_at)| Key { id, name, scope, hint, created_at })
            .collect())
    }

    pub async fn create_key(&self, by: &Caller, new: NewKey) -> Result<CreatedKey> {
        let prefix = match new.scope {
            Scope::Admin => "paidup_sa_",
            Scope::Read => "paidup_ro_",
            Scope::Access => "paidup_ak_",
        };
        self.adopt_key(by, new, format!("{prefix}{}", random_token(40))).await
    }

    /// Makes a key that was made elsewhere work here.
    pub async fn adopt_key(&self, by: &Caller, new: NewKey, key: String) -> Result<CreatedKey> {
        if key.len() < SHORTEST_KEY || !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::invalid(format!(
                "A key must be at least {SHORTEST_KEY} ASCII characters, without spaces."
            )));
        }
        let (id, name, scope) = (new_id(), text::required("name", &new.name)?, new.scope);
        let mut tx = self.db.begin().await?;
        let insert = sql("insert into api_keys (id, key_hash, name, scope, hint, created_at)
             values ($1, $2, $3, $4, $5, $6) on conflict do nothing");
        let cells = values![&id, token_hash(&key), &name, scope.as_str(), &key[key.len() - 4..], now()];
        if insert.bind_all(cells).run(&mut tx).await? == 0 {
            return Err(Error::Conflict("That key is in use already.".into()));
        }
        audit::record(&mut tx, by, "key.create", &name, Some(scope.to_string())).await?;
        tx.commit().await?;
        Ok(CreatedKey { id, name, scope, key })
    }

    pub async fn revoke_key(&self, by: &Caller, id: &str) -> Result<()> {
        let mut tx = self.db.begin().await?;
        let name: Option<String> =
            sql("delete from api_keys where id = $1 returning name").bind(id).first(&mut tx).await?;
        audit::record(&mut tx, by, "key.revoke", &name.ok_or_else(|| Error::no_such("key"))?, None).await?;
        tx.commit().await
    }
}
