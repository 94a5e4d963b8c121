use wire::{Org, OrgEntry, OrgPage};

use crate::{
    Engine, Result,
    db::Conn,
    stores::{
        auth::{Caller, audit},
        catalog::orgs,
        changes,
        changes::{Kind, Touched},
        ledger::names,
        state,
    },
    text,
};

impl Engine {
    pub async fn orgs(&self, email: Option<&str>) -> Result<Vec<Org>> {
        orgs::all(&self.db, email).await
    }

    pub async fn org_page(&self, wanted: &str, page: u32) -> Result<OrgPage> {
        orgs::page(&self.db, wanted, page).await
    }

    pub async fn org(&self, org_id: &str) -> Result<Org> {
        orgs::get(&self.db, org_id).await
    }

    pub async fn put_org(&self, by: &Caller, org_id: &str, entry: OrgEntry) -> Result<Org> {
        let mut org = Org {
            org_id: text::required("org_id", org_id)?,
            name: text::optional("name", entry.name.as_deref())?,
            admin_emails: text::list("admin_emails", &entry.admin_emails, text::email)?,
        };
        org.admin_emails.sort();
        let mut tx = self.begin_org_change(org_id.trim()).await?;
        orgs::put(&mut tx, &org).await?;
        audit::record(&mut tx, by, "org.put", &org.org_id, Some(format!("admins: {}", org.admin_emails.len()))).await?;
        tx.commit().await?;
        Ok(org)
    }

    pub async fn delete_org(&self, by: &Caller, org_id: &str) -> Result<()> {
        let mut tx = self.begin_org_change(org_id.trim()).await?;
        orgs::delete(&mut tx, org_id).await?;
        audit::record(&mut tx, by, "org.delete", org_id, None).await?;
        tx.commit().await
    }

    /// Its standing shows its name.
    async fn begin_org_change(&self, org_id: &str) -> Result<Conn> {
        let (mut tx, counters) = state::begin_locked(&self.db, 1).await?;
        let touched = Touched { seq: counters.first_seq, subjects: vec![names::org(org_id)], sources: Vec::new() };
        changes::note(&mut tx, Kind::History, touched).await?;
        Ok(tx)
    }
}
