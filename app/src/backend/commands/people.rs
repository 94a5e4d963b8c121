use wire::{NewKey, NewUser, PasswordChange, Role, Scope};

use super::{Answer, Order, done};
use crate::{
    Problem,
    screen::{Outcome, Secret},
};

impl Order<'_> {
    pub(super) async fn add_user(&self) -> Answer {
        let role = self.form.choice("role", Role::parse)?;
        let user = NewUser { email: self.form.text("email"), password: self.password("password"), role };
        done(format!("Added {}.", self.engine.add_user(self.by, user).await?.email))
    }

    pub(super) async fn remove_user(&self) -> Answer {
        let id = self.subject();
        let email = self.engine.users().await?.into_iter().find(|user| user.id == id).map_or(id.clone(), |it| it.email);
        if !self.is_confirmed() {
            return self.warn(format!("Remove {email}?"), "They are signed out everywhere at once.", "Remove");
        }
        self.engine.remove_user(self.by, &id).await?;
        done(format!("Removed {email}."))
    }

    pub(super) async fn create_key(&self) -> Answer {
        let key = NewKey { name: self.form.text("name"), scope: self.form.choice("scope", Scope::parse)? };
        let created = self.engine.create_key(self.by, key).await?;
        let usage = "Send it in the Authorization header, after the word Bearer.".to_owned();
        Ok(Outcome::Reveal(Secret { title: format!("The key for {}", created.name), usage, value: created.key }))
    }

    pub(super) async fn revoke_key(&self) -> Answer {
        let id = self.subject();
        let name = self.engine.keys().await?.into_iter().find(|key| key.id == id).map_or(id.clone(), |key| key.name);
        if !self.is_confirmed() {
            let effect = "Whatever uses it is refused from now on. This can't be undone.";
            return self.warn(format!("Revoke the key {name}?"), effect, "Revoke");
        }
        self.engine.revoke_key(self.by, &id).await?;
        done(format!("Revoked the key {name}."))
    }

    pub(super) async fn change_password(&self) -> Answer {
        let new_password = self.password("new_password");
        if new_password != self.password("repeated_password") {
            return Err(Problem::new(400, "The two new passwords differ."));
        }
        let change = PasswordChange { current_password: self.password("current_password"), new_password };
        self.engine.change_password(self.by, change).await?;
        done("Your password has been changed.")
    }

    /// Spaces count in a password.
    fn password(&self, name: &str) -> String {
        self.form.get(name).unwrap_or_default().to_owned()
    }
}
