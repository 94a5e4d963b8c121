//! The repairs that concern a whole account.

use billing::access::Lookup;

use crate::{Fields, prelude::*};

#[server(prefix = "/console", endpoint = "erase_personal_data")]
async fn erase_personal_data(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let customer = typed::id(&id);
    if !confirmed {
        let effect = "Emails, names and addresses are removed from the stored events for good. Access stays as it is, \
                      but the account can no longer be found by email.";
        let title = format!("Erase the personal data of {customer}?");
        return Question::new(title, effect, "Erase").destructive().ask();
    }
    let erased = engine.erasure.erase_personal_data(&by, &customer).await?;
    Ok(Outcome::done(format!("Erased personal data from {}.", words::count(erased.events, "event", "events"))))
}

#[component]
pub fn Support(lookup: Lookup, emails: Vec<String>, related: Vec<Lookup>) -> impl IntoView {
    let mut known = Fields::default();
    let mut erasable = Vec::new();
    for name in related.iter().chain([&lookup]) {
        known.set(name.field(), name.value());
        if matches!(name, Lookup::Customer(_)) && !erasable.contains(&name.value()) {
            erasable.push(name.value());
        }
    }
    // Some providers have no customer ids, only emails.
    if erasable.is_empty() {
        erasable.extend(emails.iter().map(String::as_str));
    }
    known.set("email", emails.first().map_or("", String::as_str));
    let action = use_action::<ErasePersonalData>();
    let erase = erasable.iter().map(|&id| {
        let button = if erasable.len() == 1 { "Erase personal data".to_owned() } else { format!("Erase {id}") };
        view! { <Form action id button destructive=true /> }
    });
    let erase = erase.collect_view();
    view! {
        <Panel title="Support">
            <p class="muted">"Paid in Paddle, and a refresh doesn't bring it?"</p>
            <Link href=paths::join(paths::REPLAY, &known.to_query()) text="Sync, or replay the entitlement" />
            <AdminOnly>{erase}</AdminOnly>
        </Panel>
    }
}
