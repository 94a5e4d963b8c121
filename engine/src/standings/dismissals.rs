//! Findings that someone has looked at, and found to need nothing.

use billing::{
    Time,
    access::Lookup,
    findings::{Finding, FindingKind},
};
use store::{IdHash, auth::audit, ledger::hashes, standings, standings::dismissals};
use wire::Dismissal;

use super::Standings;
use crate::{Error, Result, auth::Caller, loader::groups::Group, text};

const MAX_FINDINGS: usize = 20;
const ACCOUNTS_A_PAGE: usize = 25;

/// A finding that would show but for its dismissal.
pub struct DismissedFinding {
    pub account: Lookup,
    pub finding: Finding,
    /// Who dismissed it and when, unless that was before either was kept.
    pub by: Option<(String, Time)>,
    pub note: Option<String>,
}

pub struct DismissedPage {
    /// Each with the name and email of its account.
    pub findings: Vec<(DismissedFinding, Option<String>, Option<String>)>,
    /// To pass as `after`, if there may be more.
    pub next: Option<String>,
}

impl Standings {
    /// Hides a finding for as long as its cause is the same.
    pub async fn dismiss(&self, by: &Caller, dismissal: Dismissal) -> Result<()> {
        let note = dismissal.note.as_deref().filter(|it| !it.trim().is_empty());
        let note = note.map(|it| text::note("note", it)).transpose()?;
        let (id, finding) = self.finding(dismissal.account, dismissal.kind).await?;
        let mut tx = self.db.lock().await?;
        // Not the account, which may be an email that the audit trail would keep past an erasure.
        let detail = note.map_or_else(|| finding.kind.to_string(), |note| format!("{}: {note}", finding.kind));
        let audit_id =
            audit::insert(&mut tx, by.name(), audit::DISMISSAL, &finding.ids.join(", "), Some(detail)).await?;
        dismissals::add(&mut tx, id, &finding, &audit_id).await?;
        tx.commit().await?;
        self.settled().await
    }

    /// Undoes a dismissal.
    pub async fn restore(&self, by: &Caller, account: Lookup, kind: FindingKind) -> Result<()> {
        let (id, finding) = self.finding(account, kind).await?;
        let mut tx = self.db.lock().await?;
        dismissals::remove(&mut tx, id, kind).await?;
        audit::record(&mut tx, by.name(), "finding.restore", &finding.ids.join(", "), Some(kind.to_string())).await?;
        tx.commit().await?;
        self.settled().await
    }

    /// With the hash of its account.
    async fn finding(&self, account: Lookup, kind: FindingKind) -> Result<(IdHash, Finding)> {
        let account = Lookup::new(account.field(), account.value()).unwrap_or(account);
        let group = Group::load(&self.loader, self.loader.apps().await?, &[hashes::of_lookup(&account)]).await?;
        let finding = group.findings(&account).into_iter().find(|it| it.kind == kind);
        let gone = || Error::NotFound("The account has no such finding. It may have been mended.".into());
        Ok((hashes::of_lookup(&account), finding.ok_or_else(gone)?))
    }

    pub async fn dismissed(&self, after: Option<&str>) -> Result<DismissedPage> {
        let (mut after, mut page) = (after.and_then(|it| it.parse().ok()).map_or(IdHash::MIN, IdHash), Vec::new());
        // Most dismissals outlive their findings, so several batches may go into a page.
        loop {
            let ids = dismissals::accounts_after(&self.db, after, ACCOUNTS_A_PAGE).await?;
            let next = ids.last().copied().filter(|_| ids.len() == ACCOUNTS_A_PAGE);
            let group = Group::load(&self.loader, self.loader.apps().await?, &ids).await?;
            let mut all = Vec::new();
            for account in ids.iter().filter_map(|id| group.accounts.get(id)) {
                all.extend(group.findings(account).into_iter().map(|it| (account.clone(), it)));
            }
            let standings = standings::documents(&self.db, ids).await?;
            for dismissed in self.split_findings(all).await?.1 {
                let standing = standings.get(&hashes::of_lookup(&dismissed.account));
                let (name, email) = standing.map(|it| (it.name.clone(), it.email.clone())).unwrap_or_default();
                page.push((dismissed, name, email));
            }
            match next {
                Some(last) if page.len() < ACCOUNTS_A_PAGE => after = last,
                _ => return Ok(DismissedPage { findings: page, next: next.map(|id| id.0.to_string()) }),
            }
        }
    }

    /// Into those that show and those that are dismissed. Each comes with its account.
    pub(crate) async fn split_findings(
        &self,
        mut all: Vec<(Lookup, Finding)>,
    ) -> Result<(Vec<Finding>, Vec<DismissedFinding>)> {
        let dismissed =
            dismissals::of(&self.db, all.iter().map(|(account, _)| hashes::of_lookup(account)).collect()).await?;
        let (_, has_owners) = standings::counts(&self.db).await?;
        all.retain(|(_, it)| has_owners || it.kind != FindingKind::NoOwner);
        let (hidden, open): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(account, it)| dismissed.hides(hashes::of_lookup(account), it));
        let audit_id = |(account, it): &(Lookup, Finding)| dismissed.audit_id(hashes::of_lookup(account), it);
        let entries = audit::among(&self.db, hidden.iter().filter_map(audit_id).collect()).await?;
        let hidden = hidden.into_iter().map(|hidden| {
            let entry = audit_id(&hidden).and_then(|id| entries.get(&id));
            DismissedFinding {
                account: hidden.0,
                finding: hidden.1,
                by: entry.map(|it| (it.actor.clone(), it.at)),
                note: entry.and_then(|it| Some(it.detail.as_ref()?.split_once(": ")?.1.to_owned())),
            }
        });
        Ok((open.into_iter().map(|(_, finding)| finding).take(MAX_FINDINGS).collect(), hidden.collect()))
    }
}
