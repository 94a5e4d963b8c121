//! The delivery log. It updates itself in parts, so that typing goes on.

pub mod card;
mod chart;
mod filters;
mod periods;
mod read;
mod tiles;
mod toolbar;
mod trouble;

use leptos_router::hooks::use_url;
use wire::{DeliveryPage, Filter, Status};

use self::{
    card::Card,
    chart::Chart,
    filters::Filters,
    read::{List, read_deliveries},
    tiles::Tiles,
    toolbar::Toolbar,
    trouble::Troubles,
};
use crate::{pages::settings::setup::SetupSteps, prelude::*};

#[component]
pub fn Deliveries() -> impl IntoView {
    let url = use_url();
    // The address is ahead of the list while a reply is awaited, and the controls must not fall back behind it.
    let filter = Memo::new(move |_| Filter::parse(url.read().search()).unwrap_or_default());
    let read = move || read_deliveries(url.read().search().to_owned());
    view! {
        <Title text="Deliveries" />
        <Live read let:list>
            <Log list filter />
        </Live>
    }
}

#[component]
fn Log(list: Memo<List>, filter: Memo<Filter>) -> impl IntoView {
    let status = move || list.read().status.clone();
    view! {
        <div class="stack log">
            {move || {
                view! {
                    <LogHeading status=status() />
                    <Troubles status=status() />
                }
            }} {move || view! { <Overview list=list.get() /> }} <Filters list filter /> <Toolbar list filter />
            {move || view! { <Results list=list.get() /> }}
        </div>
    }
}

#[component]
fn LogHeading(status: Status) -> impl IntoView {
    view! {
        <Heading title="Webhook deliveries" lead="Every request that arrived, and what became of it.">
            {status.demo.then(|| view! { <Badge text="Demo data" /> })}
            {status.sandbox.then(|| view! { <Badge text="Sandbox" /> })}
            <AdminOnly>
                <Link href=paths::SETUP text="Setup checklist" />
            </AdminOnly>
        </Heading>
    }
}

#[component]
fn Overview(list: List) -> impl IntoView {
    if !list.status.has_deliveries {
        return list.checklist.map(|checklist| view! { <SetupSteps checklist /> }).into_any();
    }
    let filter = list.filter();
    view! {
        <Tiles totals=list.found.summary filter=filter.clone() />
        <Chart bars=list.bars filter />
    }
    .into_any()
}

#[component]
fn Results(list: List) -> impl IntoView {
    let DeliveryPage { logs, pagination, .. } = list.found;
    let found = if !logs.is_empty() {
        let primary_provider = list.providers[0];
        let card = |(delivery, explanation)| view! { <Card delivery explanation primary_provider /> };
        let cards = logs.into_iter().zip(list.explanations).map(card).collect_view();
        view! { <ol class="cards steady">{cards}</ol> }.into_any()
    } else if list.status.has_deliveries {
        let advice = "Widen the filters. If an event should be here, it may never have arrived: a sync fetches it.";
        view! {
            <Empty title="No deliveries match" advice>
                <div class="cluster">
                    <Link href=paths::DELIVERIES text="Show all deliveries" />
                    <Link href=paths::RECOVERY text="Recover missed events" />
                </div>
            </Empty>
        }
        .into_any()
    } else {
        view! { <Empty title="No deliveries yet" advice="The first one appears here as soon as it arrives." /> }
            .into_any()
    };
    view! { <div class="stack">{found} <Pager pagination /></div> }
}
