//! The audit trail of what moves money. An entry is written before the provider is called, so that a node that dies
//! leaves a trace, and its outcome is filled in afterwards.

use billing::{
    access::Lookup,
    lifecycle::{Billing, Decision, Request, Situation, Write},
};
use store::{Db, auth::audit};

use crate::{Error, Result, auth::Caller, text, wording};

#[derive(Clone)]
pub(super) struct Author {
    name: String,
    /// An app's user, or support's reason.
    note: Option<String>,
}

pub(super) struct Entry {
    id: String,
    detail: String,
}

impl Author {
    pub fn of_app(by: &Caller, actor: Option<&str>) -> Result<Self> {
        let note = text::optional("actor", actor)?.map(|actor| format!("actor: {actor}"));
        Ok(Self { name: by.name().to_owned(), note })
    }

    pub fn of_support(by: &Caller, reason: &str) -> Result<Self> {
        Ok(Self { name: by.name().to_owned(), note: Some(format!("reason: {}", text::note("reason", reason)?)) })
    }

    /// `what` says what is being done.
    pub async fn begin(&self, db: &Db, action: &str, target: &str, account: &Lookup, what: String) -> Result<Entry> {
        let org = matches!(account, Lookup::Org(_)).then(|| format!("org: {}", account.value()));
        let done = org.into_iter().fold(what, |what, org| format!("{what}; {org}"));
        let detail = self.note.iter().fold(done, |done, note| format!("{done}{}{note}", audit::NOTE));
        let id = audit::insert(db, &self.name, action, target, Some(unknown(&detail))).await?;
        Ok(Entry { id, detail })
    }
}

fn unknown(detail: &str) -> String {
    format!("outcome unknown; {detail}")
}

impl Entry {
    pub async fn finish<T>(self, db: &Db, outcome: &Result<T>) {
        let detail = match outcome {
            Ok(_) | Err(Error::NotStored(_)) => self.detail.clone(),
            Err(Error::OutcomeUnknown { .. }) => return,
            Err(error @ Error::Partly { done, .. }) => {
                format!("partly done ({}). {done}; {}", error.code(), self.detail)
            }
            Err(error) => format!("not done ({}); {}", error.code(), self.detail),
        };
        if let Err(cause) = audit::replace_detail(db, &self.id, &unknown(&self.detail), &detail).await {
            tracing::warn!(%cause, "an entry of the audit trail is left without its outcome");
        }
    }
}

/// The action's name, and what is being done.
pub(super) fn describe(request: &Request, situation: &Situation, decision: &Decision) -> (&'static str, String) {
    let action = match request {
        Request::Change(_) | Request::UndoRefundedChange => "subscription.change",
        Request::Cancel { .. } => "subscription.cancel",
        Request::Pause { .. } => "subscription.pause",
        Request::Undo => "subscription.undo",
        Request::Resume => "subscription.resume",
        Request::ExtendTrial { .. } => "subscription.extend_trial",
    };
    let what = match decision.writes.last() {
        Some(Write::Items { items, billing }) => {
            let [from, to] = [&situation.subscription.items, items].map(|it| wording::name_items(it, situation.apps));
            let cycle = |id: &_| situation.offers.iter().find(|it| Some(&it.price_id) == Option::as_ref(id))?.cycle;
            let cycle =
                items.iter().find_map(|it| cycle(&it.price_id)).filter(|it| Some(*it) != situation.subscription.cycle);
            let billed = match (billing, decision.waits) {
                (Billing::Unbilled, true) => "from the period's end",
                (Billing::Unbilled, false) => "not billed",
                _ => "prorated",
            };
            format!(
                "{from} → {to}{}, {billed}",
                cycle.map(|it| format!(", now billed {}", wording::how_often(it))).unwrap_or_default()
            )
        }
        Some(Write::CancelNow | Write::ResumeNow) => "now".to_owned(),
        Some(Write::CancelAtPeriodEnd | Write::PauseAtPeriodEnd { resume_at: None }) => {
            "at the period's end".to_owned()
        }
        Some(Write::PauseAtPeriodEnd { resume_at: Some(at) } | Write::ResumeAt(at) | Write::EndTrialAt(at)) => {
            format!("until {}", at.as_start())
        }
        Some(Write::Unschedule) | None => "took back what was scheduled".to_owned(),
    };
    (action, what)
}
