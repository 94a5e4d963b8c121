//! From what a customer gave to their account.

use billing::access::Lookup;

use super::refresh::RefreshButton;
use crate::{Fields, prelude::*};

#[server(prefix = "/console", endpoint = "find_accounts", input = GetUrl)]
pub async fn find_accounts(wanted: String) -> Result<String, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    address_of(&engine, &typed::text(&wanted)).await
}

/// That of the one account that `wanted` names, else of the accounts or else the deliveries that have it as a part.
#[cfg(feature = "ssr")]
pub async fn address_of(engine: &engine::Engine, wanted: &str) -> Result<String, Problem> {
    if wanted.is_empty() {
        return Ok(paths::ACCOUNTS.to_owned());
    }
    let named = named(engine, wanted).await?;
    if let [only] = named.as_slice() {
        return Ok(paths::account(only));
    }
    let by_part = wire::StandingFilter { q: Some(wanted.to_owned()), ..Default::default() };
    let naming = wire::Filter { q: Some(wanted.to_owned()), limit: 1, ..Default::default() };
    let only_deliveries = named.is_empty()
        && engine.standings.list(&by_part).await?.total == 0
        && engine.deliveries.list(&naming).await.is_ok_and(|found| !found.logs.is_empty());
    Ok(if only_deliveries { paths::deliveries_naming(wanted) } else { paths::accounts(&by_part) })
}

/// An email stands for the org that owns all it has bought: that is the answer the app gets, with the org's grants.
#[cfg(feature = "ssr")]
pub async fn named(engine: &engine::Engine, wanted: &str) -> Result<Vec<Lookup>, Problem> {
    let mut accounts = Vec::new();
    for mut account in engine.accounts.find(wanted).await? {
        if matches!(account, Lookup::Email(_)) {
            let access = engine.access.at(&account, None, None).await?;
            let mut owners: Vec<_> = access.entitlements.into_iter().map(|it| it.org_id).collect();
            owners.dedup();
            if let [Some(org)] = owners.as_slice() {
                account = Lookup::Org(org.clone());
            }
        }
        if !accounts.contains(&account) {
            accounts.push(account);
        }
    }
    Ok(accounts)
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
    let replay = paths::join(paths::RECOVERY, &known.to_query());
    let holder = Some(buyer.clone().unwrap_or(Lookup::Org(wanted)));
    let holder = holder.filter(|it| matches!(it, Lookup::Org(_) | Lookup::Email(_))).map(|it| paths::account(&it));
    let look_up = buyer.filter(|_| has_api_key).map(|account| {
        view! { <RefreshButton account button="Look them up in Paddle" primary=true then_open=true /> }
    });
    view! {
        <Empty title="No account found" advice>
            {look_up}
            <div class="cluster">
                {holder.map(|href| view! { <Link href text="Give access by hand" /> })}
                <Link href=replay text="Sync, or replay an entitlement" />
            </div>
        </Empty>
    }
}
