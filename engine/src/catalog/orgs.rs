use store::{auth::audit, catalog::orgs};
use wire::{Org, OrgEntry, OrgPage};

use super::CatalogAdmin;
use crate::{Error, Result, audit_detail, auth::Caller, text};

impl CatalogAdmin {
    pub async fn orgs(&self, emails: &[&str]) -> Result<Vec<Org>> {
        Ok(orgs::all(&self.db, emails).await?)
    }

    pub async fn org_page(&self, wanted: &str, page: u32) -> Result<OrgPage> {
        Ok(orgs::page(&self.db, wanted, page).await?)
    }

    pub async fn org(&self, org_id: &str) -> Result<Org> {
        self.find_org(org_id).await?.ok_or_else(|| Error::no_such("org"))
    }

    pub async fn find_org(&self, org_id: &str) -> Result<Option<Org>> {
        Ok(orgs::find(&self.db, org_id).await?)
    }

    pub async fn put_org(&self, by: &Caller, org_id: &str, entry: OrgEntry) -> Result<Org> {
        let mut org = Org {
            org_id: text::required("org_id", org_id)?,
            name: text::optional("name", entry.name.as_deref())?,
            admin_emails: text::list("admin_emails", &entry.admin_emails, text::email)?,
        };
        org.admin_emails.sort();
        let mut tx = self.db.lock().await?;
        let detail = what_changed(orgs::find(&mut tx, &org.org_id).await?, Some(&org));
        orgs::put(&mut tx, &org).await?;
        audit::record(&mut tx, by.name(), "org.put", &org.org_id, detail).await?;
        tx.commit().await?;
        Ok(org)
    }

    pub async fn delete_org(&self, by: &Caller, org_id: &str) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let detail = what_changed(orgs::find(&mut tx, org_id).await?, None);
        orgs::delete(&mut tx, org_id).await?;
        audit::record(&mut tx, by.name(), "org.delete", org_id, detail).await?;
        Ok(tx.commit().await?)
    }
}

/// An admin who leaves is not named in full: they may have been erased, and then nothing could find the entry.
fn what_changed(mut old: Option<Org>, new: Option<&Org>) -> Option<String> {
    let has_left = |email: &&mut String| new.is_none_or(|new| !new.admin_emails.contains(email));
    for email in old.iter_mut().flat_map(|old| &mut old.admin_emails).filter(has_left) {
        let (name, host) = email.rsplit_once('@').unwrap_or_default();
        *email = format!("{}…@{host}", name.chars().take(1).collect::<String>());
    }
    audit_detail::of_change(old.as_ref(), new)
}
