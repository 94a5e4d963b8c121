//! What a change of plan, seats or add-ons sends, and how it is billed.

use billing::{
    fact::Status,
    lifecycle::{
        Billing::{Prorated, Unbilled},
        Refusal, Request,
    },
    offer::{BillingInterval, Cycle},
};
use serde_json::json;

use crate::{fixtures::*, shop::*};

#[test]
fn what_is_left_out_stays_at_its_price_even_a_retired_one() {
    let shop = || Shop::with(&[("team_old", 5), ("storage_old", 2), ("unlisted", 1)]);
    for (asked, sent) in [
        (json!({ "quantity": 6 }), "storage_old×2 team_old×6 unlisted×1"),
        (json!({ "plan": "team", "interval": "month", "quantity": 6 }), "storage_old×2 team_old×6 unlisted×1"),
        (json!({ "plan": "pro" }), "pro×5 storage_old×2 unlisted×1"),
        (json!({ "price_id": "pri_team" }), "storage_old×2 team×5 unlisted×1"),
        (json!({ "add_ons": { "storage": 3, "support": 1 } }), "storage_old×3 support×1 team_old×5 unlisted×1"),
        (json!({ "add_ons": { "storage": 0 } }), "team_old×5 unlisted×1"),
    ] {
        assert_eq!(shop().change(asked), (sent.to_owned(), Prorated));
    }
    for asked in [json!({}), json!({ "price_id": "pri_team_old" }), json!({ "add_ons": { "support": 0 } })] {
        assert_eq!(shop().decide(&change(asked)).unwrap().writes, []);
    }
}

#[test]
fn add_ons_follow_a_new_interval_and_it_is_never_a_downgrade() {
    for asked in [json!({ "plan": "pro", "interval": "year" }), json!({ "price_id": "pri_pro_year" })] {
        let sent = Shop::with(&[("team", 5), ("storage_old", 2)]).keeping().change(asked);
        assert_eq!(sent, ("pro_year×5 storage_year×2".to_owned(), Prorated));
    }
    let mut quarterly = Shop::with(&[("team_old", 5)]).keeping();
    quarterly.subscription.cycle = Some(Cycle { interval: BillingInterval::Month, frequency: 3 });
    assert!(matches!(quarterly.refusal(json!({ "plan": "pro" })), Refusal::Invalid(it) if it.contains("frequency 3")));
    assert_eq!(quarterly.change(json!({ "interval": "month", "quantity": 1 })), ("team×1".to_owned(), Prorated));
}

#[test]
fn only_a_downgrade_waits_for_the_periods_end() {
    for (items, asked, billing) in [
        (("team", 5), json!({ "plan": "pro" }), Unbilled),
        (("team", 5), json!({ "quantity": 4, "add_ons": { "storage": 0 } }), Unbilled),
        (("team", 5), json!({ "plan": "pro", "quantity": 6 }), Prorated),
        (("team", 5), json!({ "plan": "pro", "add_ons": { "storage": 3 } }), Prorated),
        (("team", 5), json!({ "quantity": 1, "add_ons": { "support": 1 } }), Prorated),
        (("pro", 5), json!({ "plan": "plus", "quantity": 1 }), Prorated),
    ] {
        let mut shop = Shop::with(&[items, ("storage", 2)]).keeping();
        assert_eq!((shop.change(asked.clone()).1, !shop.kept.is_empty()), (billing, billing == Unbilled), "{asked}");
    }
    let mut trial = Shop::with(&[("team", 5)]).keeping().in_status(Status::Trialing);
    let billed = [json!({ "plan": "pro" }), json!({ "plan": "team", "quantity": 9 })].map(|it| trial.change(it).1);
    assert_eq!((billed, trial.kept), ([Unbilled; 2], vec![]));
}

#[test]
fn while_a_downgrade_waits_all_within_what_is_kept_is_free_and_at_the_old_price() {
    let mut shop = Shop::with(&[("team_old", 5), ("storage_old", 2)]).keeping();
    shop.change(json!({ "plan": "pro", "quantity": 1, "add_ons": { "storage": 0 } }));
    let kept = shop.kept.clone();
    for beyond in [json!({ "quantity": 6 }), json!({ "interval": "year" }), json!({ "add_ons": { "support": 1 } })] {
        assert_eq!(shop.refusal(beyond), Refusal::ChangePending);
    }
    assert_eq!(shop.change(json!({ "plan": "plus", "quantity": 3 })), ("plus×3".to_owned(), Unbilled));
    assert_eq!(shop.kept, kept);
    let back = json!({ "plan": "team", "quantity": 5, "add_ons": { "storage": 2 } });
    assert!(!shop.decide(&change(back.clone())).unwrap().waits);
    assert_eq!(shop.change(back), ("storage_old×2 team_old×5".to_owned(), Unbilled));
    assert_eq!(shop.change(json!({ "quantity": 6 })).1, Prorated);
}

#[test]
fn going_back_is_not_free_once_the_provider_has_renewed_or_sold_more() {
    let downgraded = || {
        let mut shop = Shop::with(&[("team", 5)]).keeping();
        shop.change(json!({ "plan": "pro" }));
        shop
    };
    let mut renewed = downgraded();
    (renewed.subscription.period_start, renewed.subscription.period_end) = (Some(day(30)), Some(day(60)));
    assert_eq!(renewed.decide(&change(json!({ "plan": "team" }))).unwrap().end_before, renewed.kept);
    assert_eq!(renewed.change(json!({ "plan": "team" })).1, Prorated);

    let mut restarted = downgraded();
    (restarted.subscription.period_start, restarted.subscription.period_end) = (Some(day(14)), Some(day(44)));
    assert_eq!(restarted.change(json!({ "plan": "team" })).1, Prorated);

    let mut upgraded_elsewhere = downgraded();
    upgraded_elsewhere.subscription.items = vec![item("team", 9)];
    assert_eq!(upgraded_elsewhere.change(json!({ "quantity": 7 })).1, Unbilled);
    assert_eq!(upgraded_elsewhere.kept.last().unwrap().items, [item("team", 9)]);
}

#[test]
fn a_wrong_request_is_refused_by_the_name_of_its_field() {
    for (asked, word) in [
        (json!({ "plan": "gold" }), "plan: gold"),
        (json!({ "plan": "free" }), "cancel"),
        (json!({ "plan": "storage" }), "add_ons"),
        (json!({ "add_ons": { "pro": 1 } }), "add_ons: pro"),
        (json!({ "add_ons": { "storage": 101 } }), "add_ons: storage would be 101"),
        (json!({ "quantity": 101 }), "quantity would be 101"),
        (json!({ "interval": "week" }), "interval week"),
        (json!({ "interval": "once" }), "interval"),
        (json!({ "price_id": "pri_notes" }), "price_id"),
        (json!({ "price_id": "pri_storage" }), "price_id"),
        (json!({ "price_id": "pri_pro", "plan": "team" }), "price_id"),
        (json!({ "price_id": "pri_pro", "interval": "year" }), "price_id"),
    ] {
        let refusal = Shop::with(&[("team", 5)]).refusal(asked);
        assert!(matches!(&refusal, Refusal::Invalid(it) if it.contains(word)), "{word}: {refusal:?}");
    }
    assert!(matches!(
        Shop::with(&[("team", 5)]).refusal(json!({ "price_id": "pri_pro_old" })),
        Refusal::PriceRetired(_)
    ));
}

#[test]
fn what_would_drop_an_item_or_pay_twice_is_not_changeable() {
    let (team, yearly) = (|| Shop::with(&[("team", 5)]), || json!({ "interval": "year" }));
    let elsewhere = subscription(0, "active").with("id", "sub_2").buying(&[recurring("storage")]);
    let paid = || payment("txn_1", 0).buying(&[recurring("team")]);
    for (shop, asked, word) in [
        (Shop::with(&[("team", 5), ("notes", 1)]), yearly(), "also pays for notes"),
        (Shop::with(&[("team", 5), ("unlisted", 1)]), yearly(), "none of the app's plans"),
        (Shop::with(&[("team", 5), ("team_old", 1)]), json!({ "quantity": 2 }), "several items"),
        (Shop::with(&[("storage", 1)]), json!({ "add_ons": { "storage": 0 } }), "Cancel it"),
        (team().beside(elsewhere.clone()), json!({ "add_ons": { "storage": 1 } }), "another subscription"),
        (
            team().beside(elsewhere.with("status", "paused")),
            json!({ "add_ons": { "storage": 1 } }),
            "another subscription",
        ),
        (team().in_status(Status::Paused), yearly(), "paused"),
        (team().beside(paid()).beside(adjustment("refund", "txn_1", 1)), yearly(), "refunded"),
        (team().beside(paid()).beside(adjustment("chargeback", "txn_1", 1)), yearly(), "disputed"),
    ] {
        let refusal = shop.refusal(asked);
        assert!(matches!(&refusal, Refusal::NotChangeable(it) if it.contains(word)), "{word}: {refusal:?}");
    }
    assert_eq!(team().in_status(Status::PastDue).refusal(yearly()), Refusal::PastDue);
    let has_a_plan = subscription(0, "active").with("id", "sub_2").buying(&[recurring("pro")]);
    let add_on_alone = Shop::with(&[("storage", 1)]).beside(has_a_plan);
    assert_eq!(add_on_alone.refusal(json!({ "plan": "team" })), Refusal::SubscriptionExists);
}

#[test]
fn what_was_added_elsewhere_meanwhile_is_paid_for_too() {
    let mut shop = Shop::with(&[("team", 5)]).keeping();
    shop.change(json!({ "plan": "pro", "quantity": 1 }));
    shop.subscription.items.push(item("storage", 2));
    assert_eq!(shop.refusal(json!({ "add_ons": { "storage": 3 } })), Refusal::ChangePending);
    assert_eq!(shop.change(json!({ "add_ons": { "storage": 1 } })).1, Unbilled);
    assert_eq!(shop.kept.last().unwrap().items, [item("team", 5), item("storage", 2)]);
    assert_eq!(shop.change(json!({ "plan": "team", "quantity": 5, "add_ons": { "storage": 2 } })).1, Unbilled);
    assert_eq!(shop.kept, []);
}

#[test]
fn a_kept_price_that_was_archived_gives_way_to_the_one_for_sale() {
    let mut shop = Shop::with(&[("team_old", 5)]).keeping();
    shop.change(json!({ "plan": "pro" }));
    shop.offers.retain(|it| it.price_id != "pri_team_old");
    assert_eq!(shop.change(json!({ "plan": "team" })), ("team×5".to_owned(), Unbilled));
    assert_eq!(shop.change(json!({ "quantity": 6 })).1, Prorated);
}

#[test]
fn one_apps_waiting_downgrade_leaves_another_app_to_its_own_rules() {
    let mut shop = Shop::with(&[("team", 5), ("notes", 5)]).keeping();
    shop.change(json!({ "plan": "pro" }));
    let kept = shop.kept.clone();
    std::sync::Arc::make_mut(&mut shop.installation.catalog.apps).reverse();
    assert_eq!([6, 2].map(|quantity| shop.change(json!({ "quantity": quantity })).1), [Prorated; 2]);
    assert_eq!((&kept[0].items, &kept), (&vec![item("team", 5)], &shop.kept));
}

#[test]
fn a_refunded_payment_is_never_given_back_again_as_credit_or_kept() {
    let base = || payment("txn_1", 0).buying(&[units(recurring("pro"), 1)]);
    let upgrade =
        || payment("txn_2", 5).changing_plan_until(30).buying(&[recurring("team"), units(recurring("pro"), -1)]);
    let refunding = |id| {
        let mut shop =
            Shop::with(&[("team", 5)]).keeping().beside(base()).beside(upgrade()).beside(adjustment("refund", id, 6));
        shop.previous = Some(Shop::with(&[("pro", 1)]).subscription);
        shop
    };
    for back in [change(json!({ "plan": "pro", "quantity": 1 })), Request::UndoRefundedChange] {
        let mut shop = refunding("txn_2");
        let decision = shop.ask(&back).unwrap();
        assert!(matches!(decision.writes[..], [billing::lifecycle::Write::Items { billing: Unbilled, .. }]));
        assert_eq!((shop.subscription.items, shop.kept), (vec![item("pro", 1)], vec![]));
    }
    for other in [json!({ "quantity": 4 }), json!({ "quantity": 6 }), json!({ "interval": "year" })] {
        let decision = refunding("txn_2").decide(&change(other)).unwrap();
        assert_eq!((decision.must_not_credit, decision.start), (true, None));
    }
    let mut goodwill = Shop::with(&[("pro", 1)]).beside(base()).beside(adjustment("refund", "txn_1", 6));
    goodwill.installation.policy.refund_revokes = false;
    for shop in [refunding("txn_1"), goodwill] {
        assert!(
            matches!(shop.refusal(json!({ "quantity": 2 })), Refusal::NotChangeable(it) if it.contains("refunded"))
        );
    }
}
