//! Erases one of an account's buyers.

use crate::prelude::*;

/// `id` is a customer's, or the email of a buyer who has none.
#[server(prefix = "/console", endpoint = "erase_personal_data")]
async fn erase_personal_data(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    let plan = engine.erasure.plan(&id).await?;
    let kept = what_stays(&plan);
    if !confirmed {
        let emails = (!plan.emails.is_empty()).then(|| join(&plan.emails));
        let who = match (&plan.name, emails) {
            (Some(name), Some(emails)) => format!("{name} ({emails})"),
            (name, emails) => name.clone().or(emails).unwrap_or(format!("the buyer {id}, whose name is not known")),
        };
        let (title, removed) = (format!("Erase {who}?"), what_goes(&plan));
        let question = Question { warning: kept, ..Question::previewing(title, plan.impact, "Erase") };
        return question.saying(removed).destructive().ask();
    }
    let erased = engine.erasure.erase_personal_data(&by, &id).await?;
    engine.standings.settled().await?;
    let counted =
        [(plan.events as i64, "event", "events"), (erased.events - plan.events as i64, "grant entry", "grant entries")];
    let counted = counted.into_iter().filter(|it| it.0 > 0).map(|(count, one, many)| words::count(count, one, many));
    let from = counted.reduce(|events, grants| format!("{events} and {grants}")).map(|it| format!(" from {it}"));
    let done = format!("Erased personal data{}.", from.unwrap_or_default());
    Ok(kept.map_or(Outcome::done(&done), |kept| Outcome::Caution(format!("{done} {kept}"))))
}

#[cfg(feature = "ssr")]
fn join(texts: &std::collections::BTreeSet<String>) -> String {
    Vec::from_iter(texts.iter().map(String::as_str)).join(", ")
}

#[cfg(feature = "ssr")]
fn what_goes(plan: &engine::ErasurePlan) -> Vec<String> {
    let count = |value: usize, one, many| (value > 0).then(|| words::count(value as i64, one, many));
    let former = (!plan.former_emails.is_empty()).then(|| join(&plan.former_emails));
    let reasons = plan.reasons.iter().map(|reason| format!("“{}”", billing::clip(reason, 100))).collect();
    let sentences = [
        count(plan.events, "event", "events")
            .map(|events| format!("Their name, email, address and card holder go from {events}, for good.")),
        former.map(|emails| format!("So does the email that they had before: {emails}. A grant to it stays, as it may be someone else's now.")),
        count(plan.held_bodies, "rejected delivery", "rejected deliveries")
            .map(|held| format!("{held} of theirs can then no longer be rescued.")),
        (!plan.reasons.is_empty()).then(|| format!("These reasons of grants are erased: {}.", join(&reasons))),
        count(plan.audit_entries, "entry", "entries").map(|it| format!("The audit trail loses the detail of {it}.")),
        Some("What they paid for stays for an app that asks by org or id. Their email then has nothing, not even a grant.".into()),
    ];
    sentences.into_iter().flatten().collect()
}

#[cfg(feature = "ssr")]
fn what_stays(plan: &engine::ErasurePlan) -> Option<String> {
    let orgs = plan.orgs_with_email.iter().map(|id| {
        if id.contains('@') { "as the id of their org".to_owned() } else { format!("among the admins of {id}") }
    });
    let places: Vec<_> = orgs.chain(plan.has_login.then(|| "as a user's login".to_owned())).collect();
    let email = (!places.is_empty()).then(|| format!("Their email stays {}.", places.join(", and ")));
    let names = plan.orgs_with_name.iter().map(|id| format!("The org {id} is named after them until you rename it."));
    email.into_iter().chain(names).reduce(|all, next| format!("{all} {next}"))
}

/// `buyers` has each one's id, and what to call them.
#[component]
pub fn EraseButtons(buyers: Choices) -> impl IntoView {
    let action = use_action::<ErasePersonalData>();
    let buyer = move |(id, name): (String, String)| {
        view! {
            <li>
                <span>{name}</span>
                <Form action id button="Erase" destructive=true />
            </li>
        }
    };
    (!buyers.is_empty()).then(|| {
        view! {
            <Panel title="Personal data">
                <ul class="people">{buyers.into_iter().map(buyer).collect_view()}</ul>
            </Panel>
        }
    })
}
