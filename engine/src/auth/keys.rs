use store::{
    auth::{audit, keys, random_token},
    new_id,
};
use wire::{CreatedKey, Key, NewKey, Scope};

use super::Auth;
use crate::{Error, Result, auth::Caller, text};

const MIN_KEY_CHARS: usize = 20;

impl Auth {
    pub async fn keys(&self) -> Result<Vec<Key>> {
        Ok(keys::all(&self.db).await?)
    }

    pub async fn create_key(&self, by: &Caller, new: NewKey) -> Result<CreatedKey> {
        let prefix = match new.scope {
            Scope::Admin => "paidup_sa_",
            Scope::Support => "paidup_su_",
            Scope::Read => "paidup_ro_",
            Scope::Billing => "paidup_bk_",
            Scope::Access => "paidup_ak_",
        };
        self.adopt_key(by, new, format!("{prefix}{}", random_token(40))).await
    }

    /// Makes a key that was made elsewhere work here.
    pub async fn adopt_key(&self, by: &Caller, new: NewKey, key: String) -> Result<CreatedKey> {
        if key.len() < MIN_KEY_CHARS || !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::invalid(format!(
                "A key must be at least {MIN_KEY_CHARS} ASCII characters, without spaces."
            )));
        }
        let (id, name, scope) = (new_id(), text::required("name", &new.name)?, new.scope);
        let mut tx = self.db.begin().await?;
        let created = CreatedKey { id, name, scope, key };
        keys::insert(&mut tx, &created).await?;
        audit::record(&mut tx, by.name(), "key.create", &created.name, Some(scope.to_string())).await?;
        tx.commit().await?;
        Ok(created)
    }

    pub async fn revoke_key(&self, by: &Caller, id: &str) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let name = keys::delete(&mut tx, id).await?;
        audit::record(&mut tx, by.name(), "key.revoke", &name, None).await?;
        Ok(tx.commit().await?)
    }
}
