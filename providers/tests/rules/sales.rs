//! What checkout may still sell to an account.

use billing::{
    offer::{Cycle, Offer},
    sale::{self, Refusal},
};
use serde_json::json;

use crate::fixtures::*;

const OWNED: Option<Refusal> = Some(Refusal::AlreadyActive);
const BILLED: Option<Refusal> = Some(Refusal::SubscriptionExists);

/// To the plan's price, if it is one-time and if it recurs.
fn obstacles(shop: &Installation, history: &[Payload], plan: &str) -> [Option<Refusal>; 2] {
    [Some(Cycle::ONCE), None].map(|cycle| {
        let offer = Offer { cycle, ..Offer::unknown(&format!("pri_{plan}")) };
        sale::refusal(&shop.all(history, 20), &shop.catalog.apps[0], &offer)
    })
}

fn for_life(plan: &str) -> Payload {
    purchase(&format!("txn_{plan}"), 0).buying(&[one_time(plan)])
}

#[test]
fn add_ons_and_passes_are_always_sold_and_prevent_no_sale() {
    let shop = pricing_page();
    assert_eq!(["storage", "month"].map(|plan| obstacles(&shop, &[for_life("pro")], plan)), [[None, None]; 2]);
    let late_add_on = subscription(0, "past_due").buying(&[recurring("storage")]);
    for held in [for_life("month"), grant("g", 0, "pro"), late_add_on] {
        assert_eq!(obstacles(&shop, &[held], "pro"), [None, None]);
    }
}

#[test]
fn a_purchase_for_good_allows_only_a_higher_subscription_and_more_of_what_is_sold_by_the_unit() {
    let shop = pricing_page();
    assert_eq!(obstacles(&shop, &[for_life("pro")], "pro"), [OWNED, OWNED]);
    assert_eq!(obstacles(&shop, &[for_life("pro")], "teams"), [None, None]);
    assert_eq!(obstacles(&shop, &[for_life("teams")], "teams"), [None, OWNED]);
    assert_eq!(obstacles(&shop, &[for_life("teams")], "pro"), [None, OWNED]);
    let also = |status| [for_life("pro"), subscription(0, status).buying(&[recurring("pro")])];
    assert_eq!(["active", "past_due"].map(|status| obstacles(&shop, &also(status), "teams")[1]), [OWNED, BILLED]);
}

#[test]
fn a_pause_prevents_a_sale_only_if_it_has_a_date_to_end() {
    let recurring = |held: Payload| obstacles(&pricing_page(), &[held], "pro")[1];
    let pausing = || subscription(0, "active").scheduling("pause", 10);
    assert_eq!([recurring(subscription(0, "paused")), recurring(pausing())], [None, None]);
    assert_eq!(recurring(subscription(0, "paused").scheduling("resume", 40)), BILLED);
    assert_eq!(recurring(pausing().with("scheduled_change.resume_at", json!(day(40)))), BILLED);
}
