use billing::catalog::Link;
use store::{
    WriteTx,
    auth::audit,
    changes::ChangeKind,
    ledger::{hashes, links},
};
use wire::{Impact, LinkEntry, Written};

use super::CatalogAdmin;
use crate::{OnProgress, Result, audit_detail, auth::Caller, preview::Proposal, processing::validation, text};

/// Rows that one transaction writes.
const BATCH_SIZE: usize = 500;

type Rehearse<'a> = &'a mut (dyn FnMut(&Link, Option<&Link>) + Send);

pub(crate) fn checked(id: &str, entry: &LinkEntry) -> Result<Link> {
    Ok(Link {
        id: text::required("id", id)?,
        org_id: text::required("org_id", &entry.org_id)?,
        app_key: text::optional("app_key", entry.app_key.as_deref())?,
    })
}

impl CatalogAdmin {
    pub async fn links(&self) -> Result<Vec<Link>> {
        Ok(links::all(&self.db).await?)
    }

    /// `id` is a subscription's or a transaction's. Its events may come later.
    pub async fn put_link(&self, by: &Caller, id: &str, entry: LinkEntry) -> Result<Link> {
        let link = checked(id, &entry)?;
        let mut tx = self.db.lock().await?;
        let before = links::put(&mut tx, std::slice::from_ref(&link), ChangeKind::Live).await?;
        let entry = |it: &Link| LinkEntry { org_id: it.org_id.clone(), app_key: it.app_key.clone() };
        let detail = audit_detail::of_change(before.get(&link.id).map(entry), Some(entry(&link)));
        audit::record(&mut tx, by.name(), "link.put", &link.id, detail).await?;
        self.commit_link(tx, &link.id).await?;
        Ok(link)
    }

    pub async fn delete_link(&self, by: &Caller, id: &str) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let org_id = links::delete(&mut tx, id).await?;
        audit::record(&mut tx, by.name(), "link.delete", id, Some(format!("org id was {org_id}"))).await?;
        self.commit_link(tx, id).await
    }

    /// `None` is the link's removal.
    pub async fn link_impact(&self, id: &str, entry: Option<LinkEntry>) -> Result<Impact> {
        let mut proposal = Proposal::default();
        proposal.set_link(id.trim(), entry.map(|entry| checked(id, &entry)).transpose()?);
        proposal.impact(&self.loader).await
    }

    /// No id may be among them twice. If it is cut off, running it again finishes it. With `rehearse`, nothing is
    /// stored, and it is given each link that would be, with the one that it would replace.
    pub async fn import_links(
        &self,
        by: &Caller,
        all: &mut (dyn Iterator<Item = Link> + Send),
        mut rehearse: Option<Rehearse<'_>>,
        progress: OnProgress<'_>,
    ) -> Result<Written> {
        let (mut written, dry_run) = (Written::default(), rehearse.is_some());
        while let some @ [_, ..] = &all.take(BATCH_SIZE).collect::<Vec<_>>()[..] {
            let before = if dry_run {
                links::among(&mut self.db.look_up().await?, some).await?
            } else {
                let mut tx = self.db.lock().await?;
                let before = links::put(&mut tx, some, ChangeKind::Import).await?;
                tx.commit().await?;
                before
            };
            for link in some {
                let old = before.get(&link.id);
                *match old {
                    None => &mut written.created,
                    Some(old) if old == link => &mut written.unchanged,
                    Some(_) => &mut written.changed,
                } += 1;
                if let Some(rehearse) = rehearse.as_mut().filter(|_| old != Some(link)) {
                    rehearse(link, old);
                }
            }
            progress("Writing links", (written.created + written.changed + written.unchanged).unsigned_abs());
        }
        if !dry_run && written.created + written.changed > 0 {
            let detail = format!("{} created, {} changed", written.created, written.changed);
            audit::record(&self.db, by.name(), "link.import", "links", Some(detail)).await?;
            validation::revalidate_failed(&self.loader, None).await?;
        }
        Ok(written)
    }

    async fn commit_link(&self, tx: WriteTx, id: &str) -> Result<()> {
        tx.commit().await?;
        let subjects = self.loader.load_from(&[hashes::id(id)], None).await?.subjects;
        validation::revalidate_failed(&self.loader, Some(subjects.into_iter().collect())).await
    }
}
