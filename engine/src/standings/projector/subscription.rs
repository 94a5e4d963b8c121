//! One subscription, as the list of them all has it.

use billing::{
    access::SubscriptionRecord,
    catalog::App,
    fact::{Item, Status},
};
use store::standings::subscriptions::SubscriptionRow;
use wire::{CollectionMode, ListedItem, ListedSubscription};

use crate::{Result, loader::buyers::Buyers};

pub(super) fn row(record: &SubscriptionRecord, apps: &[App], buyers: &Buyers) -> Result<Option<SubscriptionRow>> {
    let (Some(first), state) = (record.entitlements.first(), &record.state) else { return Ok(None) };
    let app_keys = || record.entitlements.iter().filter_map(|it| it.app_key.as_deref());
    let listings =
        |item| apps.iter().filter(move |app| app.lists(item)).map(move |app| (&*app.app_key, plan(app, item)));
    let item = |(place, item)| {
        // Its events may name an app that lists none of its items.
        let named = || app_keys().next().filter(|_| state.items.iter().all(|it| listings(it).next().is_none()));
        let (app_key, plan) = listings(item).next().map_or_else(|| (named(), None), |(key, plan)| (Some(key), plan));
        let whole_price = state.price.as_ref().filter(|_| state.items.len() == 1 && item.quantity == 1);
        let price = state.unit_prices.get(place).and_then(Option::as_ref).or(whole_price);
        ListedItem {
            app_key: app_key.map(str::to_owned),
            plan: plan.map(str::to_owned),
            price_id: item.price_id.clone(),
            product_id: item.product_id.clone(),
            quantity: item.quantity,
            unit_price: price.map(|it| it.amount.to_string()),
            currency_code: price.map(|it| it.currency.clone()),
        }
    };
    let listed = ListedSubscription {
        id: state.id.clone(),
        provider: record.provider,
        account: first.account(),
        customer_id: first.customer_id.clone(),
        company: record.company.clone(),
        name: first.customer_id.as_deref().and_then(|id| buyers.name(id)).map(str::to_owned),
        email: first.email.clone(),
        status: state.status.unwrap_or(Status::Active),
        reason: first.reason,
        collection_mode: CollectionMode::new(state.is_invoiced),
        items: state.items.iter().enumerate().map(item).collect(),
        interval: state.cycle.map(|it| it.interval),
        frequency: state.cycle.map(|it| it.frequency),
        renews_at: state.renews_at(),
        past_due_since: first.past_due_since,
    };
    let products: Vec<_> = app_keys().map(|key| (key, None)).chain(state.items.iter().flat_map(listings)).collect();
    Ok(Some(SubscriptionRow::new(listed, &products)?))
}

fn plan<'a>(app: &'a App, item: &Item) -> Option<&'a str> {
    app.plan_of(item).map(|plan| &*plan.plan_key)
}
