//! What is flagged, and what looks alike and is not.

use billing::findings::{FindingKind::*, *};

use crate::fixtures::*;

fn found(shop: &Installation, payloads: &[Payload], today: i64) -> Vec<FindingKind> {
    let all = shop.all(payloads, today);
    findings(&all.iter().collect::<Vec<_>>(), shop.rules(), day(today)).iter().map(|it| it.kind).collect()
}

fn kinds(payloads: &[Payload]) -> Vec<FindingKind> {
    found(&pricing_page(), payloads, 5)
}

fn active() -> Payload {
    subscription(0, "active")
}

#[test]
fn only_what_is_active_lacks_an_owner_or_a_listing() {
    assert_eq!(kinds(&[active(), grant("g", 0, "pro")]), []);
    assert_eq!(kinds(&[active().anonymous()]), [NoOwner]);
    let unknown = |payload: Payload| payload.anonymous().buying(&[recurring("other")]);
    assert_eq!(kinds(&[unknown(active())]), [NoOwner, Unlisted]);
    assert_eq!(kinds(&[unknown(subscription(0, "canceled"))]), []);
    assert_eq!(found(&installation(), &[unknown(active())], 5), [NoOwner]);
    let shop = installation().selling("teams", &["pri_teams"]).planning("pro", serde_json::json!({}));
    assert_eq!(found(&shop, &[active()], 5), [Unlisted]);
}

#[test]
fn a_subscription_that_goes_on_billing_without_access_is_flagged_until_it_is_set_to_cancel() {
    let refunded = |subscription| [subscription, payment("txn_1", 0), adjustment("refund", "txn_1", 1)];
    assert_eq!(kinds(&refunded(active())), [BilledWithoutAccess]);
    assert_eq!(kinds(&refunded(active().scheduling("cancel", 30))), []);
    assert_eq!(kinds(&refunded(active().scheduling("pause", 30))), [BilledWithoutAccess]);
    assert_eq!(kinds(&[active().buying(&[recurring("other")])]), [BilledWithoutAccess]);
}

#[test]
fn paying_twice_takes_one_that_renews_and_another_that_lasts() {
    let second = || active().with("id", "sub_2").envelope("event_id", "evt_2");
    let bought = |id, plan| purchase(id, 0).buying(&[one_time(plan)]);
    assert_eq!(kinds(&[active(), second()]), [BilledTwice]);
    assert_eq!(kinds(&[active(), bought("txn_1", "pro")]), [BilledTwice]);
    for other in [second().scheduling("cancel", 30), second().buying(&[recurring("storage")]), bought("txn_1", "month")]
    {
        assert_eq!(kinds(&[active(), other]), []);
    }
    assert_eq!(kinds(&[bought("txn_1", "pro"), bought("txn_2", "teams")]), []);
}

#[test]
fn a_renewal_is_missing_after_the_grace_unless_an_event_has_come() {
    assert_eq!(found(&pricing_page(), &[active()], 36), []);
    assert_eq!(found(&pricing_page(), &[active()], 38), [RenewalMissing]);
    assert_eq!(found(&pricing_page(), &[active(), payment("txn_2", 31)], 38), []);
}
