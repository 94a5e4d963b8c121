//! Every subscription, with what it is billed for.

use billing::{Time, access::Lookup, fact::Status};
use leptos_router::hooks::use_url;
use serde::{Deserialize, Serialize};
use wire::{CollectionMode, SubscriptionFilter};

use super::AccountsTab;
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Listing {
    filter: SubscriptionFilter,
    rows: Vec<Row>,
    total: i64,
    apps: Choices,
    plans: Choices,
    prices: Choices,
    percent_projected: Option<u8>,
    behind_since: Option<Time>,
    next: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Row {
    id: String,
    /// What to call its account, and its other names.
    buyer: (String, String),
    /// What each is, and what one of it costs.
    items: Vec<(String, Option<String>)>,
    status: Status,
    /// Set if it is running and gives nothing.
    locked_by: Option<String>,
    is_invoiced: bool,
    renews_at: Option<Time>,
    past_due_since: Option<Time>,
}

/// `query` is a [`SubscriptionFilter`], as the address and the API write it.
#[server(prefix = "/console", endpoint = "subscriptions", input = GetUrl)]
async fn read_subscriptions(query: String) -> Result<Listing, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let filter = SubscriptionFilter::parse(&query).map_err(|unreadable| Problem::new(400, unreadable))?;
    let (page, apps) = (engine.standings.subscriptions(&filter).await?, engine.catalog.apps().await?);
    let (mut plans, mut prices) = (Choices::new(), Choices::new());
    for app in &apps {
        prices.extend(app.price_ids.iter().map(|id| (id.clone(), format!("{}: {id}", app.title()))));
        for plan in naming::plans_for_sale(app) {
            if plans.iter().all(|(key, _)| *key != plan.plan_key) {
                plans.push((plan.plan_key.clone(), plan.title().to_owned()));
            }
            let name = product_name(&apps, &app.app_key, Some(&plan.plan_key));
            let retired = |id| if app.has_retired(id) { ", retired" } else { "" };
            prices.extend(plan.prices().map(|id| (id.clone(), format!("{name}{}: {id}", retired(id)))));
        }
    }
    Ok(Listing {
        rows: page.subscriptions.into_iter().map(|it| row(it, &apps)).collect(),
        total: page.total,
        apps: naming::apps(&apps),
        plans,
        prices,
        percent_projected: page.percent_projected,
        behind_since: page.behind_since,
        next: page.next,
        filter,
    })
}

#[cfg(feature = "ssr")]
fn row(it: wire::ListedSubscription, apps: &[billing::catalog::App]) -> Row {
    let cycle =
        it.interval.zip(it.frequency).map(|(interval, frequency)| billing::offer::Cycle { interval, frequency });
    let item = |item: &wire::ListedItem| {
        let name = item.app_key.as_ref().map(|key| product_name(apps, key, item.plan.as_deref()));
        let name = name.or_else(|| item.price_id.clone()).or_else(|| item.product_id.clone()).unwrap_or_default();
        let how_often = cycle.map(|cycle| format!(" {cycle}")).unwrap_or_default();
        let each = if item.quantity == 1 { "" } else { " each" };
        (
            format!("{} × {name}", words::number(item.quantity)),
            item.unit_money().map(|cost| format!("{cost}{each}{how_often}")),
        )
    };
    let is_locked = it.status < Status::Paused && !it.reason.grants() && it.reason.as_str() != it.status.as_str();
    Row {
        buyer: words::company(
            it.company.as_deref(),
            words::buyer(&it.account, it.name.as_deref(), it.email.as_deref()),
        ),
        items: it.items.iter().map(item).collect(),
        status: it.status,
        locked_by: is_locked.then(|| words::label(it.reason.as_str())),
        is_invoiced: it.collection_mode == CollectionMode::Manual,
        renews_at: it.renews_at,
        past_due_since: it.past_due_since,
        id: it.id,
    }
}

#[component]
pub fn SubscriptionList() -> impl IntoView {
    let url = use_url();
    let read = move || read_subscriptions(url.read().search().to_owned());
    view! {
        <AccountsTab path=paths::SUBSCRIPTIONS lead="Who is billed for what, and when.">
            <Loaded read let:listing>
                <Results listing />
            </Loaded>
        </AccountsTab>
    }
}

#[component]
fn Results(listing: Listing) -> impl IntoView {
    let Listing { filter, rows, total, apps, plans, prices, percent_projected, behind_since, next } = listing;
    let start = SubscriptionFilter { after: None, ..filter.clone() };
    let whole = SubscriptionFilter { limit: None, ..start.clone() };
    let first = filter.after.is_some().then(|| paths::subscriptions(&start));
    let next = next.map(|after| paths::subscriptions(&SubscriptionFilter { after: Some(after), ..start }));
    let export = paths::join(&format!("{}/subscriptions/export.csv", paths::ADMIN_API), &whole.to_query());
    let headings = &["Account", "Billed for", "Status", "Renews"];
    let results = match total {
        0 if whole == SubscriptionFilter::default() => {
            view! { <Empty title="No subscriptions yet" advice="One appears with its first event." /> }.into_any()
        }
        0 => view! { <Empty title="No subscriptions match" advice="Take away a filter, or clear them all." /> }
            .into_any(),
        _ => view! {
            <section class="panel standings renewing">
                <header>
                    <h2 aria-live="polite">{words::count(total, "subscription", "subscriptions")}</h2>
                    <a class="button" href=export download>
                        <Icon glyph=Glyph::Download />
                        "Export CSV"
                    </a>
                </header>
                <Table headings>{rows.into_iter().map(|row| view! { <Line row /> }).collect_view()}</Table>
            </section>
        }
        .into_any(),
    };
    view! {
        <div class="stack">
            <Filters filter apps plans prices />
            <Behind since=behind_since />
            <Projecting percent=percent_projected />
            {results}
            <Onward first next />
        </div>
    }
    .into_any()
}

#[component]
fn Filters(filter: SubscriptionFilter, apps: Choices, plans: Choices, prices: Choices) -> impl IntoView {
    // An address may ask for what the catalog doesn't list, and the form must not drop that.
    let pick = |name, label, mut choices: Choices, chosen: Vec<String>| {
        let value = chosen.into_iter().next();
        let unlisted = value.clone().filter(|value| choices.iter().all(|(known, _)| known != value));
        choices.extend(unlisted.map(|value| (value.clone(), value)));
        choices.insert(0, (String::new(), "Any".to_owned()));
        (choices.len() > 2 || value.is_some()).then(|| view! { <Pick name label choices value /> })
    };
    let statuses = Status::ALL.iter().map(|it| (it.to_string(), words::label(it.as_str()))).collect();
    let modes = [(CollectionMode::Automatic, "Automatically"), (CollectionMode::Manual, "By invoice")];
    let modes = modes.map(|(mode, label)| (mode.to_string(), label.to_owned())).to_vec();
    let day = filter.renews_before.map(|at| billing::clip(&words::field_time(at), 10).to_owned());
    view! {
        <form class="narrowing" role="search" aria-label="Subscriptions" action=paths::SUBSCRIPTIONS>
            {pick("status", "Status", statuses, wire::texts(filter.status))}
            {pick("collection_mode", "Paid", modes, wire::texts(filter.collection_mode))}
            {pick("app_key", "App", apps, filter.app_key)}
            {pick("plan", "Plan", plans, filter.plan)}
            {pick("price_id", "Price", prices, filter.price_id)}
            <Labelled id="renews_before" label="Renews before">
                <input id="renews_before" type="date" name="renews_before" value=day />
            </Labelled>
            <div class="cluster">
                <button class="button primary">"Apply"</button>
                <a class="button" href=paths::SUBSCRIPTIONS>
                    "Clear"
                </a>
            </div>
        </form>
    }
    .into_any()
}

#[component]
fn Line(row: Row) -> impl IntoView {
    let Row { id, buyer: (name, other_names), items, status, locked_by, is_invoiced, renews_at, past_due_since } = row;
    let href = with_way_back(paths::account(&Lookup::Subscription(id)), paths::ACCOUNTS);
    let item = |(name, cost): (String, Option<String>)| {
        view! { <div>{name} {cost.map(|cost| view! { <small>{cost}</small> })}</div> }
    };
    let tone = match status {
        Status::Trialing | Status::Active => Tone::Good,
        Status::PastDue => Tone::Warn,
        Status::Paused | Status::Canceled => Tone::Off,
    };
    view! {
        <tr>
            <td>
                <Link href text=name />
                {(!other_names.is_empty()).then(|| view! { <small>{other_names}</small> })}
            </td>
            <td>{items.into_iter().map(item).collect_view()}</td>
            <td>
                <div class="cluster">
                    <Badge tone text=words::label(status.as_str()) />
                    {locked_by.map(|text| view! { <Badge tone=Tone::Bad text /> })}
                    {is_invoiced.then(|| view! { <Badge text="By invoice" /> })}
                </div>
                {past_due_since.map(|at| view! { <small>"Since " <Day at /></small> })}
            </td>
            <td>{renews_at.map(|at| view! { <Day at /> })}</td>
        </tr>
    }
    .into_any()
}
