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
        let detail = audit_detail::of_change(orgs::find(&mut tx, &org.org_id).await?.as_ref(), Some(&org));
        orgs::put(&mut tx, &org).await?;
        audit::record(&mut tx, by.name(), "org.put", &org.org_id, detail).await?;
        tx.commit().await?;
        Ok(org)
    }

    pub async fn delete_org(&self, by: &Caller, org_id: &str) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let detail = audit_detail::of_change(orgs::find(&mut tx, org_id).await?, None);
        orgs::delete(&mut tx, org_id).await?;
        audit::record(&mut tx, by.name(), "org.delete", org_id, detail).await?;
        Ok(tx.commit().await?)
    }
}
