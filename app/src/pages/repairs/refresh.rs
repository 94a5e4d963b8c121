//! Reads a buyer from the provider, for events that never arrived.

use billing::access::Lookup;

use crate::prelude::*;

/// It asks first if anyone would lose by what the provider has.
#[server(prefix = "/console", endpoint = "refresh")]
async fn refresh_account(
    lookup: Lookup,
    #[server(default)] then_open: bool,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    /// The provider's limit on requests leaves room for this many at once.
    const MAX_BUYERS: usize = 5;

    let (engine, by) = authorize(Right::Support).await?;
    let lookup = typed::lookup(lookup);
    let (buyers, mut missing) = (buyers_of(&engine, &lookup).await?, Vec::new());
    for buyer in buyers.iter().take(MAX_BUYERS) {
        missing.push(engine.recovery.find_missing(buyer).await?);
    }
    if !confirmed {
        let impact = engine.recovery.impact_of_missing(&missing).await?;
        if impact.has_loss() {
            return Question::previewing("Store what Paddle has?".to_owned(), impact, "Store it").ask();
        }
    }
    let (mut recovered, mut is_known) = (0, false);
    for missing in missing {
        let refreshed = engine.recovery.store_missing(&by, missing).await?;
        recovered += refreshed.recovered;
        is_known |= !refreshed.customer_ids.is_empty();
    }
    if recovered == 0 && (then_open || !is_known) {
        let advice = "They may have paid with another email: ask for the one on their receipt.";
        return Err(Problem::new(404, format!("Paddle has nothing for {}. {advice}", lookup.value())));
    }
    if then_open {
        engine.standings.settled().await?;
        return Ok(Outcome::Leave(crate::search::address_of(&engine, lookup.value()).await?));
    }
    let mut did = match recovered {
        0 => "Paddle has nothing that was missing here.".to_owned(),
        _ => format!("Recovered {} from Paddle.", words::count(recovered, "record", "records")),
    };
    if buyers.len() > MAX_BUYERS {
        did += &format!(" Only the first {MAX_BUYERS} of its buyers were looked up: open another to refresh it.");
    }
    super::how_it_stands(&engine, &did, &lookup).await
}

/// A provider knows no orgs, so one is looked up by its customers, or else by its admins.
#[cfg(feature = "ssr")]
async fn buyers_of(engine: &engine::Engine, lookup: &Lookup) -> Result<Vec<Lookup>, Problem> {
    let Lookup::Org(org_id) = lookup else { return Ok(vec![lookup.clone()]) };
    let account = engine.accounts.get(lookup, None, 1).await?;
    let mut buyers: Vec<_> = account.related.into_iter().filter(|it| matches!(it, Lookup::Customer(_))).collect();
    if buyers.is_empty()
        && let Some(org) = engine.catalog.find_org(org_id).await?
    {
        buyers.extend(org.admin_emails.into_iter().map(Lookup::Email));
    }
    if buyers.is_empty() {
        return Err(Problem::new(
            404,
            "No Paddle customer is known for this org. Search for the buyer's email instead.",
        ));
    }
    Ok(buyers)
}

#[component]
pub fn RefreshButton(
    account: Lookup,
    #[prop(default = "Refresh from Paddle")] button: &'static str,
    #[prop(optional)] primary: bool,
    /// Goes on to the account that was found.
    #[prop(optional)]
    then_open: bool,
) -> impl IntoView {
    // A page can have two for one account.
    let id = format!("{}-{primary}", account.value());
    let action = use_action::<RefreshAccount>();
    view! {
        <Form action id button primary waiting="Waiting for Paddle…">
            <HiddenAccount account />
            <Hidden name="then_open" value=then_open.to_string() />
        </Form>
    }
    .into_any()
}
