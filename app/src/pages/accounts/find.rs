//! The search for an account.

use billing::access::Lookup;

use crate::{Fields, pages::repairs::RefreshButton, prelude::*};

#[server(prefix = "/console", endpoint = "find_accounts", input = GetUrl)]
pub async fn find_accounts(wanted: String) -> Result<String, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    crate::search::address_of(&engine, wanted.trim()).await
}

/// What the provider can be asked for.
fn buyer(wanted: &str) -> Option<Lookup> {
    let field = match wanted.split_once('_') {
        _ if wanted.contains('@') => "email",
        Some(("ctm", _)) => "customer_id",
        Some(("sub", _)) => "subscription_id",
        Some(("txn", _)) => "transaction_id",
        _ => return None,
    };
    Lookup::new(field, wanted)
}

/// What can be done when a search finds nobody.
#[component]
pub fn Nobody(wanted: String, has_api_key: bool) -> impl IntoView {
    let buyer = buyer(&wanted);
    let advice = match (&buyer, has_api_key) {
        (Some(_), true) => "If they paid, their events may never have arrived. Paddle can say.",
        (Some(_), false) => {
            "If they paid, their events may never have arrived. With PADDLE_API_KEY set, you could look them up in Paddle from here."
        }
        (None, _) => {
            "To look someone up in Paddle, enter their whole email, or a customer, subscription or transaction id."
        }
    };
    let mut known = Fields::default();
    if let Some(buyer) = &buyer {
        known.set(buyer.field(), buyer.value());
    }
    let replay = paths::join(paths::REPLAY, &known.to_query());
    let grant = match &buyer {
        Some(email @ Lookup::Email(_)) => Some((paths::account(email), "Give access by hand".to_owned())),
        Some(_) => None,
        None => {
            Some((paths::account(&Lookup::Org(wanted.clone())), format!("Give access to the unknown org “{wanted}”")))
        }
    };
    let look_up = buyer.filter(|_| has_api_key).map(|account| {
        view! { <RefreshButton account button="Look them up in Paddle" primary=true then_open=true /> }
    });
    view! {
        <Empty title="No account found" advice>
            {look_up}
            <div class="cluster">
                {grant.map(|(href, text)| view! { <Link href text /> })}
                <Link href=paths::RECOVERY text="Sync missed events" />
                <Link href=replay text="Replay a subscription" />
            </div>
        </Empty>
    }
}
