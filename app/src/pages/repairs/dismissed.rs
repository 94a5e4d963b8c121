//! A finding that was dismissed, and the way to bring it back.

use billing::{Time, access::Lookup, findings::FindingKind};
use serde::{Deserialize, Serialize};

use super::case::CaseHeading;
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Dismissed {
    account: Lookup,
    /// What to call the account, and its other names. Its own page leaves them out.
    buyer: Option<(String, String)>,
    kind: FindingKind,
    sentence: String,
    by: Option<(String, Time)>,
    note: Option<String>,
}

#[cfg(feature = "ssr")]
impl Dismissed {
    pub fn new(dismissed: engine::DismissedFinding, buyer: Option<(String, String)>) -> Self {
        let engine::DismissedFinding { account, finding, by, note } = dismissed;
        Self { account, buyer, kind: finding.kind, sentence: finding.sentence, by, note }
    }
}

#[server(prefix = "/console", endpoint = "restore_finding")]
async fn restore_finding(lookup: Lookup, finding: FindingKind) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    engine.standings.restore(&by, typed::lookup(lookup), finding).await?;
    Ok(Outcome::done("Undid the dismissal. The account needs attention again."))
}

#[component]
pub fn DismissedCard(dismissed: Dismissed) -> impl IntoView {
    let Dismissed { account, buyer, kind, sentence, by, note } = dismissed;
    let (action, id) = (use_action::<RestoreFinding>(), format!("{kind}-{}", account.value()));
    let by = by.map(|(actor, at)| {
        view! {
            {format!(" by {actor} on ")}
            <Day at />
        }
    });
    view! {
        <article class="panel case dismissed">
            <CaseHeading account=account.clone() buyer kind tone=Tone::Off />
            <p>{sentence}</p>
            <div class="actions">
                <p class="muted">"Dismissed" {by} {note.map(|note| format!(": {note}"))}</p>
                <Form action id button="Undo the dismissal">
                    <HiddenAccount account />
                    <Hidden name="finding" value=kind.as_str() />
                </Form>
            </div>
        </article>
    }
    .into_any()
}
