//! Reading the audit trail.

use store::auth::audit;
use wire::AuditPage;

use super::Auth;
use crate::Result;

const MAX_WORDS: usize = 10;

const ACTIONS: &[(&str, &str)] = &[
    ("app.delete", "Deleted an app"),
    ("app.put", "Saved an app"),
    ("catalog.apply", "Applied a catalog file"),
    ("channel.add", "Added a channel"),
    ("channel.change", "Changed a channel"),
    ("channel.delete", "Deleted a channel"),
    ("channel.recover", "Recovered messages"),
    ("channel.resend", "Sent a message again"),
    ("channel.resync", "Resynced a channel"),
    ("channel.test", "Tested a channel"),
    ("customer.erase", "Erased a person"),
    ("delivery.retry", "Retried a delivery"),
    ("delivery.retry_all", "Retried deliveries"),
    ("event.dismiss", "Dismissed an alarm"),
    ("event.restore", "Restored an alarm"),
    ("finding.dismiss", "Dismissed a finding"),
    ("finding.restore", "Restored a finding"),
    ("grant.import", "Imported grants"),
    ("grant.put", "Saved a grant"),
    ("grant.revoke", "Revoked a grant"),
    ("import", "Imported events"),
    ("key.create", "Created a key"),
    ("key.revoke", "Revoked a key"),
    ("link.delete", "Removed an owner"),
    ("link.import", "Imported owners"),
    ("link.put", "Named an owner"),
    ("org.delete", "Deleted an org"),
    ("org.put", "Saved an org"),
    ("plan.delete", "Deleted a plan"),
    ("plan.put", "Saved a plan"),
    ("subscription.cancel", "Canceled a subscription"),
    ("subscription.change", "Changed a subscription"),
    ("subscription.extend_trial", "Extended a trial"),
    ("subscription.pause", "Paused a subscription"),
    ("subscription.payment_method", "Made a link to update a card"),
    ("subscription.resume", "Resumed a subscription"),
    ("subscription.undo", "Took back a cancel or pause"),
    ("support.replay", "Replayed a subscription"),
    ("sync.refresh", "Refreshed an account"),
    ("sync.run", "Ran a sync"),
    ("transaction.refund", "Refunded a payment"),
    ("user.add", "Added a user"),
    ("user.password", "Set a password"),
    ("user.recovery_code", "Used a recovery code"),
    ("user.remove", "Removed a user"),
    ("user.role", "Changed a role"),
    ("user.sign_in", "Signed in"),
    ("user.totp_add", "Added a second factor"),
    ("user.totp_remove", "Removed a second factor"),
];

impl Auth {
    pub async fn audit(&self, page: u32) -> Result<AuditPage> {
        Ok(audit::page(&self.db, page, &[]).await?)
    }

    /// The entries that have all the words of `search`, with each action put in words.
    pub async fn search_audit(&self, search: &str, page: u32) -> Result<AuditPage> {
        let wanted = |word: &str| {
            let saying_it = ACTIONS.iter().filter(|(_, label)| label.to_lowercase().contains(&word.to_lowercase()));
            (word.to_owned(), saying_it.map(|(action, _)| (*action).to_owned()).collect())
        };
        let words: Vec<_> = search.split_whitespace().take(MAX_WORDS).map(wanted).collect();
        let mut found = audit::page(&self.db, page, &words).await?;
        for entry in &mut found.entries {
            if let Some((_, label)) = ACTIONS.iter().find(|(action, _)| *action == entry.action) {
                entry.action = (*label).to_owned();
            }
        }
        Ok(found)
    }
}
