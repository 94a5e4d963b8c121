#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

use billing::catalog::{App, Downgrades};
use serde::{Deserialize, Serialize};

use super::{
    SettingsTab,
    prices::{Bought, PriceFields, PriceOffer},
};
use crate::prelude::*;

const DOWNGRADES: &[(&str, &str)] = &[("at_once", "At once, with credit"), ("at_period_end", "At the period's end")];

#[derive(Clone, Serialize, Deserialize)]
pub struct Listing {
    app: App,
    seen: String,
    plans: Vec<String>,
    /// Its own prices and products, each with its name.
    ids: Vec<(String, Option<String>)>,
    lists_nothing: bool,
    offer: PriceOffer,
}

/// With what a new app is offered.
#[server(prefix = "/console", endpoint = "apps", input = GetUrl)]
async fn read_apps() -> Result<(Vec<Listing>, PriceOffer), Problem> {
    use super::prices::{any_price_of, price_name};

    let (engine, _) = authorize(Right::SupportRead).await?;
    let known = engine.catalog.prices().await?;
    let listing = |app: App| {
        let prices = app.price_ids.iter().map(|id| (id.clone(), price_name(&known.prices, id)));
        let products = app.product_ids.iter().map(|id| (id.clone(), Some(any_price_of(&known.prices, id))));
        let is_of_a_plan = |id: &String| app.prices().chain(app.products()).any(|it| it == id);
        Listing {
            plans: naming::plans_in_order(&app).into_iter().map(|plan| plan.title().to_owned()).collect(),
            ids: prices.chain(products).collect(),
            lists_nothing: app.lists_nothing(),
            offer: PriceOffer::new(&known, &app.price_ids, &app.product_ids, is_of_a_plan),
            seen: seen::mark(&app),
            app: app.clone(),
        }
    };
    let listings = engine.catalog.apps().await?.into_iter().map(listing).collect();
    Ok((listings, PriceOffer::new(&known, &[], &[], |_| false)))
}

/// Edits the app `id`, or without one adds `app_key`.
#[server(prefix = "/console", endpoint = "put_app")]
async fn put_app(
    id: Option<String>,
    seen: Option<String>,
    #[server(default)] app_key: String,
    name: Option<String>,
    #[server(default)] bought: Bought,
    source_tenant_id: Option<String>,
    #[server(default)] downgrades: Downgrades,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let key = id.map_or_else(|| typed::text(&app_key), |id| typed::id(&id));
    let (prices, products) = bought.ids();
    let apps = engine.catalog.apps().await?;
    let old = billing::catalog::find_app(&apps, &key);
    seen::require_unchanged(&format!("The app {key}"), seen.as_deref(), old)?;
    let plans = old.map(|app| app.plans.clone()).unwrap_or_default();
    let lists_nothing = prices.is_empty() && products.is_empty() && App { plans, ..App::default() }.lists_nothing();
    let entry = wire::AppEntry {
        app_key: None,
        name: typed::optional(name),
        source_tenant_id: typed::optional(source_tenant_id),
        price_ids: Some(prices),
        product_ids: Some(products),
        downgrades: Some(downgrades),
    };
    let name = entry.name.clone().unwrap_or_else(|| key.clone());
    if !confirmed {
        let impact = engine.catalog.app_impact(&key, Some(entry)).await?;
        let risk = "It lists no price or product, so it takes the word of custom_data, which a buyer can edit.";
        let warning = lists_nothing.then(|| risk.to_owned());
        return Question { warning, ..Question::previewing(format!("Save the app {name}?"), impact, "Save") }.ask();
    }
    engine.catalog.put_app(&by, &key, entry).await?;
    engine.standings.settled().await?;
    Ok(Outcome::done(format!("Saved the app {name}.")))
}

#[server(prefix = "/console", endpoint = "delete_app")]
async fn delete_app(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let app = engine.catalog.app(&typed::id(&id)).await?;
    if !confirmed {
        let impact = engine.catalog.app_impact(&app.app_key, None).await?;
        let plans: Vec<_> = naming::plans_in_order(&app).into_iter().map(|plan| plan.title()).collect();
        let plans = (!plans.is_empty()).then(|| format!("Its plans are deleted with it: {}.", plans.join(", ")));
        let question = Question::previewing(format!("Delete the app {}?", app.title()), impact, "Delete");
        return question.saying(plans).destructive().ask();
    }
    engine.catalog.delete_app(&by, &app.app_key).await?;
    engine.standings.settled().await?;
    Ok(Outcome::done(format!("Deleted the app {}.", app.title())))
}

#[component]
pub fn Apps() -> impl IntoView {
    let lead = "Which prices unlock which app. A change applies to past events at once, so you see its effect first.";
    let draw = |(listings, offer): (Vec<Listing>, PriceOffer)| {
        let add = use_action::<PutApp>();
        view! {
            <div class="split">
                <AppList listings />
                <AdminOnly>
                    <Panel title="Add an app">
                        <Form action=add button="Add app" primary=true>
                            <Field name="app_key" label="App key" hint="What your app asks for, such as teams." />
                            <AppFields app=App::default() offer />
                        </Form>
                    </Panel>
                </AdminOnly>
            </div>
        }
    };
    view! {
        <SettingsTab path=paths::APPS lead>
            <Loaded read=read_apps children=draw />
        </SettingsTab>
    }
}

#[component]
fn AppList(listings: Vec<Listing>) -> impl IntoView {
    if listings.is_empty() {
        let advice = "Until an app lists its prices, Paidup takes the word of custom_data, which a buyer can edit.";
        return view! { <Empty title="No apps yet" advice /> }.into_any();
    }
    view! {
        <Panel title="Apps">{listings.into_iter().map(|listing| view! { <ListedApp listing /> }).collect_view()}</Panel>
    }
    .into_any()
}

#[component]
fn ListedApp(listing: Listing) -> impl IntoView {
    let (edit, delete) = (use_action::<PutApp>(), use_action::<DeleteApp>());
    let Listing { app, seen, plans, ids, lists_nothing, offer } = listing;
    let App { app_key, name, source_tenant_id, downgrades, .. } = app.clone();
    let downgrades = DOWNGRADES.iter().find(|(value, _)| *value == downgrades.as_str()).map(|it| it.1.to_owned());
    let (deleted, edited, href) = (app_key.clone(), app_key.clone(), paths::plans(&app_key, None));
    let title = name.unwrap_or_else(|| app_key.clone());
    let text = if plans.is_empty() { "No plans yet".to_owned() } else { plans.join(", ") };
    let warning = lists_nothing.then(|| {
        let detail = "It takes the word of custom_data, so a buyer could unlock it by paying for anything you sell.";
        view! { <Banner tone=Tone::Warn title="This app lists no price or product." detail /> }
    });
    let id = |(value, name): (String, Option<String>)| {
        view! { <div class="cluster">{name} <Copyable value /></div> }
    };
    let ids =
        (!ids.is_empty()).then(|| view! { <Fact name="Bought with">{ids.into_iter().map(id).collect_view()}</Fact> });
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title}</h3>
                <div class="cluster">
                    <a class="button" href=href>
                        "Plans"
                    </a>
                    <AdminOnly>
                        <Form action=delete id=deleted button="Delete" destructive=true />
                    </AdminOnly>
                </div>
            </header>
            <dl class="facts">
                <IdFact name="App key" value=app_key />
                <IdFact name="Source tenant" value=source_tenant_id />
                <TextFact name="Plans" value=text />
                <TextFact name="Downgrades" value=downgrades />
                {ids}
            </dl>
            {warning}
            <AdminOnly>
                <Form action=edit id=edited button="Save" primary=true folded="Edit">
                    <Seen mark=seen />
                    <AppFields app offer />
                </Form>
            </AdminOnly>
        </article>
    }
}

#[component]
fn AppFields(app: App, offer: PriceOffer) -> impl IntoView {
    let hint = "For changes that your app makes through the billing API.";
    view! {
        <Field name="name" label="Name" value=app.name optional=true />
        <Field name="source_tenant_id" label="Source tenant id" value=app.source_tenant_id optional=true />
        <PriceFields offer />
        <Select name="downgrades" label="Downgrades" choices=DOWNGRADES value=app.downgrades.as_str() hint />
    }
}
