//! From what a customer gave to their account.

use billing::access::Lookup;

use crate::{Problem, paths, typed};

/// Of a pasted `Name <email>`, the email. People write from other addresses than they paid with, so the name is tried
/// if only that is known.
pub async fn term(engine: &engine::Engine, pasted: &str) -> Result<String, Problem> {
    let Some((name, email)) = typed::mailbox(pasted) else { return Ok(typed::text(pasted)) };
    let only_the_name = !name.is_empty()
        && engine.accounts.find(&email).await?.is_empty()
        && !engine.accounts.people(&name).await?.is_empty();
    Ok(if only_the_name { name } else { email })
}

/// That of the one account that `wanted` names, else of the accounts or else the deliveries that have it as a part.
pub async fn address_of(engine: &engine::Engine, wanted: &str) -> Result<String, Problem> {
    if wanted.is_empty() {
        return Ok(paths::ACCOUNTS.to_owned());
    }
    let wanted = &term(engine, wanted).await?;
    let named = named(engine, wanted).await?;
    if let [only] = named.as_slice() {
        return Ok(paths::account(only));
    }
    let by_part = wire::StandingFilter { q: vec![wanted.to_owned()], ..Default::default() };
    let naming = wire::Filter { q: vec![wanted.to_owned()], limit: 1, ..Default::default() };
    let only_deliveries = named.is_empty()
        && engine.standings.list(&by_part).await?.total == 0
        && engine.accounts.people(wanted).await?.is_empty()
        && engine.deliveries.list(&naming).await.is_ok_and(|found| !found.logs.is_empty());
    Ok(if only_deliveries { paths::deliveries_naming(wanted) } else { paths::accounts(&by_part) })
}

/// An email stands for the org that owns all it has bought: that is the answer the app gets, with the org's grants.
/// A former email stands for the account that now has what it bought.
pub async fn named(engine: &engine::Engine, wanted: &str) -> Result<Vec<Lookup>, Problem> {
    let mut accounts = Vec::new();
    for mut account in engine.accounts.find(wanted).await? {
        if matches!(account, Lookup::Email(_)) {
            let access = engine.access.at(&account, None).await?;
            let mut owners: Vec<_> = access.entitlements.into_iter().map(|it| it.org_id).collect();
            owners.dedup();
            if let [Some(org)] = owners.as_slice() {
                account = Lookup::Org(org.clone());
            } else if owners.is_empty()
                && let [only] = engine.accounts.page(&account, None, 1).await?.successors.as_slice()
            {
                account = only.clone();
            }
        }
        if !accounts.contains(&account) {
            accounts.push(account);
        }
    }
    Ok(accounts)
}
