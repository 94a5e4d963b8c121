use wire::{AppEntry, Impact, LinkEntry, OrgEntry};

use super::{Answer, Order, done};
use crate::{
    Problem,
    screen::{Outcome, Question},
    ui::words,
};

impl Order<'_> {
    pub(super) async fn put_app(&self) -> Answer {
        let key = self.subject_or("app_key");
        let (prices, products) = (self.form.list("price_ids"), self.form.list("product_ids"));
        let lists_nothing = prices.is_empty() && products.is_empty();
        let entry = AppEntry {
            app_key: None,
            name: self.form.optional("name"),
            source_tenant_id: self.form.optional("source_tenant_id"),
            price_ids: Some(prices),
            product_ids: Some(products),
        };
        if self.is_confirmed() {
            self.engine.put_app(self.by, &key, entry).await?;
            return done(format!("Saved the app {key}."));
        }
        if self.subject().is_empty() && self.engine.apps().await?.iter().any(|app| app.app_key == key) {
            return Err(already_listed("app", &key));
        }
        let impact = self.engine.app_impact(&key, Some(entry)).await?;
        let mut question = self.weigh(format!("Save the app {key}?"), &impact, "Save");
        if lists_nothing {
            let risk = "It lists no price or product, so it takes the word of custom_data, which a buyer can edit.";
            question.consequences.push(risk.to_owned());
        }
        Ok(Outcome::Ask(question))
    }

    pub(super) async fn delete_app(&self) -> Answer {
        let key = self.subject();
        if !self.is_confirmed() {
            let impact = self.engine.app_impact(&key, None).await?;
            let question = self.weigh(format!("Delete the app {key}?"), &impact, "Delete");
            return Ok(Outcome::Ask(Question { destructive: true, ..question }));
        }
        self.engine.delete_app(self.by, &key).await?;
        done(format!("Deleted the app {key}."))
    }

    pub(super) async fn put_org(&self) -> Answer {
        let id = self.subject_or("org_id");
        if self.subject().is_empty() && self.is_listed(&id).await? {
            return Err(already_listed("org", &id));
        }
        let entry = OrgEntry { name: self.form.optional("name"), admin_emails: self.form.list("admin_emails") };
        self.engine.put_org(self.by, &id, entry).await?;
        done(format!("Saved the org {id}."))
    }

    pub(super) async fn delete_org(&self) -> Answer {
        let id = self.subject();
        if !self.is_confirmed() {
            let effect =
                "Its admins can no longer read its entitlement or start its checkout. Its access stays as it is.";
            return self.warn(format!("Delete the org {id}?"), effect, "Delete");
        }
        self.engine.delete_org(self.by, &id).await?;
        done(format!("Deleted the org {id}."))
    }

    pub(super) async fn put_link(&self) -> Answer {
        let (id, org) = (self.subject(), self.form.text("org_id"));
        let entry = LinkEntry { org_id: org.clone(), app_key: self.form.optional("app_key") };
        if !self.is_confirmed() {
            let impact = self.engine.link_impact(&id, Some(entry)).await?;
            return Ok(Outcome::Ask(self.weigh(format!("Make {org} the owner of {id}?"), &impact, "Set owner")));
        }
        self.engine.put_link(self.by, &id, entry).await?;
        done(format!("{org} now owns {id}."))
    }

    pub(super) async fn delete_link(&self) -> Answer {
        let id = self.subject();
        if !self.is_confirmed() {
            let impact = self.engine.link_impact(&id, None).await?;
            return Ok(Outcome::Ask(self.weigh(
                format!("Let its events name the owner of {id}?"),
                &impact,
                "Remove the link",
            )));
        }
        self.engine.delete_link(self.by, &id).await?;
        done(format!("Removed the link of {id}."))
    }

    async fn is_listed(&self, org_id: &str) -> engine::Result<bool> {
        match self.engine.org(org_id).await {
            Err(engine::Error::NotFound(_)) => Ok(false),
            found => found.map(|_| true),
        }
    }

    /// The id that a form edits, or the one typed into the form that adds.
    fn subject_or(&self, field: &str) -> String {
        Some(self.subject()).filter(|id| !id.is_empty()).unwrap_or_else(|| self.form.text(field))
    }

    fn weigh(&self, title: String, impact: &Impact, yes: &str) -> Question {
        let ends = words::count(impact.would_end, "active entitlement", "active entitlements");
        let starts = words::number(impact.would_start);
        let effect = format!("This applies to past events at once. It would end {ends} and start {starts}.");
        Question { destructive: impact.would_end > 0, ..self.question(title, vec![effect], yes) }
    }
}

/// Adding must not silently replace.
fn already_listed(kind: &str, id: &str) -> Problem {
    Problem::new(409, format!("The {kind} {id} is already listed. Edit it there."))
}
