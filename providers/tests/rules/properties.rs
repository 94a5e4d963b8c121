//! What holds for every history and every body. The seed is fixed, so a failure repeats.

use billing::{access::Clock, findings::findings};
use paidup_providers::{
    json, paddle,
    waffo::{PublicKey, Verifier},
};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use serde_json::{Value, json};

use crate::fixtures::*;

/// Few days and few ids, so that ties and cross-references are common.
fn payload() -> impl Strategy<Value = Payload> {
    let status = select(&["active", "trialing", "past_due", "paused", "canceled", "strange"][..]);
    let action = select(
        &["refund", "refund", "credit", "credit_reverse", "chargeback", "chargeback_reverse", "chargeback_warning"][..],
    );
    let transaction = select(&["txn_1", "txn_2", "txn_3"][..]);
    let term = select(
        &["activated", "renewed", "canceling", "canceled", "past_due", "updated", "plan_changed", "payment_succeeded"]
            [..],
    );
    (0..8, 0..6_i64, status, action, transaction, term, 0..20).prop_map(
        |(kind, step, status, action, id, term, twist)| {
            let on = step * 10;
            let payload = match kind {
                0 | 1 => subscription(on, status),
                2 => payment(id, on),
                3 => purchase(id, on),
                4 => adjustment(action, id, on).with("id", format!("adj_{action}_{id}")),
                5 => customer(on, &format!("{status}@example.com")),
                6 => waffo(&format!("subscription.{term}"), on).with("currentPeriodEnd", day(on + 30).exact()),
                _ => waffo("refund.succeeded", on),
            };
            match twist {
                0 => payload.anonymous(),
                1 => payload.with("custom_data.org_id", "org_2"),
                2 => payload.scheduling("cancel", on + 15).partial(500),
                3 => payload.replayed().with("origin", "subscription_update"),
                4 => payload.with("status", "pending_approval"),
                5 => payload.buying(&[recurring("notes"), one_time("setup")]),
                6 => payload.with("updated_at", day(on).exact()).with("billingPeriod", "monthly"),
                7 | 8 => payload.billing(&[(recurring("teams"), 700), (one_time("setup"), 300)]),
                9 | 10 if kind == 4 => payload.of_line(if step % 2 == 0 { "teams" } else { "setup" }, None),
                9 => payload.on_credit(),
                10 => payload.on_credit().with("collection_mode", "manual"),
                11 => payload.changing_plan_until(on + 365).with("amount", "0.00"),
                12 if kind == 2 => {
                    payload.envelope("event_type", "transaction.revised").with("billed_at", day(0).exact())
                }
                12 => payload.with("status", "reversed"),
                13 => payload.with("custom_data", json!({ "orgId": "org_2" })),
                _ => payload.with("paymentId", id),
            }
        },
    )
}

fn history() -> impl Strategy<Value = Vec<Payload>> {
    let numbered = |(index, payload): (usize, Payload)| {
        payload.envelope("event_id", format!("evt_{index}")).envelope("eventId", format!("evt_{index}"))
    };
    vec(payload(), 0..14).prop_map(move |payloads| payloads.into_iter().enumerate().map(numbered).collect())
}

/// A history, and the same shuffled with each event sent up to three times.
fn history_and_deliveries() -> impl Strategy<Value = (Vec<Payload>, Vec<Payload>)> {
    (history(), vec(1..=3_usize, 14)).prop_flat_map(|(history, times)| {
        let sent: Vec<_> =
            history.iter().zip(times).flat_map(|(payload, times)| vec![payload.clone(); times]).collect();
        (Just(history), Just(sent).prop_shuffle())
    })
}

/// Subscriptions, purchases, refunds and grants of the pricing page's plans.
fn history_with_plans() -> impl Strategy<Value = Vec<Payload>> {
    let plan = || select(&["pro", "teams", "storage", "month", "month", "quarter", "season"][..]);
    let entry =
        (0..8, 0..6_i64, 1..4, plan(), plan(), 1..4_i64).prop_map(|(kind, step, number, plan, other, quantity)| {
            let (on, id) = (step * 10, format!("txn_{number}"));
            match kind {
                0 => subscription(on, if quantity == 1 { "canceled" } else { "active" })
                    .with("id", format!("sub_{number}"))
                    .buying(&[units(recurring(plan), quantity)]),
                1 | 2 => purchase(&id, on).billing(&[(units(one_time(plan), quantity), 700), (one_time(other), 300)]),
                3 => adjustment("refund", &id, on),
                4 => adjustment("refund", &id, on).of_line(plan, None),
                5 => terms(&id, on).envelope("while_paid", quantity > 1),
                6 => grant(&id, on, plan).envelope("while_paid", true),
                _ => grant(&id, on, plan)
                    .envelope("ends_at", day(on + quantity * 10).micros())
                    .envelope("stacks", step < 3),
            }
        });
    let numbered = |(index, payload): (usize, Payload)| payload.envelope("event_id", format!("evt_{index}"));
    vec(entry, 0..10).prop_map(move |entries| entries.into_iter().enumerate().map(numbered).collect())
}

/// One subscription's renewals and changes of plan, some refunded, with snapshots among its events.
fn history_with_changes() -> impl Strategy<Value = Vec<Payload>> {
    let item = select(&["teams", "pro", "storage"][..]);
    let entry = (0..7, 0..6_i64, 1..5_i64, item).prop_map(|(kind, step, number, item)| {
        let (on, id, items) = (step * 10, format!("txn_{number}"), [recurring(item)]);
        let state = |status| subscription(on, status).with("updated_at", day(on - number).exact()).buying(&items);
        match kind {
            0 => state("active"),
            1 => state("trialing"),
            2 => state("past_due").envelope("origin", "sync_full"),
            3 => payment(&id, on).buying(&items),
            4 => payment(&id, on).changing_plan_until(on + 100).buying(&items),
            _ => adjustment("refund", &id, on).with("id", format!("adj_{id}")),
        }
    });
    let numbered = |(index, payload): (usize, Payload)| payload.envelope("event_id", format!("evt_{index}"));
    vec(entry, 0..12).prop_map(move |entries| entries.into_iter().enumerate().map(numbered).collect())
}

fn any_json() -> impl Strategy<Value = Value> {
    let extremes = [json!(null), json!(i64::MAX), json!(i64::MIN.to_string()), json!("9999-12-31T23:59:60-23:59")];
    let leaf = prop_oneof![
        select(extremes.to_vec()),
        any::<bool>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        any::<u16>().prop_map(Value::from),
        any::<String>().prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Value::from),
            vec((any::<String>(), inner), 0..3).prop_map(Value::from_iter)
        ]
    })
}

/// Follows `path` down from the top, and puts `junk` where it ends.
fn spoil(value: &mut Value, path: &[usize], junk: Value) {
    let mut children: Vec<_> = match value {
        Value::Object(fields) => fields.values_mut().collect(),
        Value::Array(items) => items.iter_mut().collect(),
        _ => vec![],
    };
    match path.split_first() {
        Some((index, rest)) if !children.is_empty() => spoil(children.swap_remove(index % children.len()), rest, junk),
        _ => *value = junk,
    }
}

fn shop() -> Installation {
    installation()
        .selling("teams", &["pri_teams"])
        .selling("onboarding", &["pro_setup"])
        .linking("txn_3", "org_3", None)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn order_and_repetition_never_matter((history, sent) in history_and_deliveries(), today in 0..100_i64) {
        prop_assert_eq!(shop().all(&history, today), shop().all(&sent, today));
    }

    #[test]
    fn order_and_repetition_change_no_plan_limit_or_pass(
        (history, sent) in history_with_plans().prop_flat_map(|all| (Just(all.clone()), Just([all.clone(), all].concat()).prop_shuffle())),
        today in 0..150_i64,
    ) {
        let clock = Clock::Now(day(today));
        prop_assert_eq!(pricing_page().access(&history, clock), pricing_page().access(&sent, clock));
    }

    #[test]
    fn order_and_repetition_change_no_refunded_change_or_finding(
        (history, sent) in history_with_changes().prop_flat_map(|all| (Just(all.clone()), Just([all.clone(), all].concat()).prop_shuffle())),
        today in 0..200_i64,
    ) {
        let shop = pricing_page();
        let answer = |history| {
            let all = shop.all(history, today);
            let found = findings(&all.iter().collect::<Vec<_>>(), &[], shop.rules(), day(today));
            (found.into_iter().map(|it| (it.kind, it.ids)).collect::<Vec<_>>(), all)
        };
        prop_assert_eq!(answer(&history), answer(&sent));
    }

    #[test]
    fn a_refunded_change_ends_access_exactly_when_it_says(history in history_with_changes(), today in 50..200_i64) {
        let is_active = |time| pricing_page().ask(&history, Clock::Now(time)).iter().any(|it| it.active);
        if let Some(until) = pricing_page().all(&history, today).iter().filter(|it| it.active).find_map(|it| it.until) {
            prop_assert!(is_active(until - 1) && !is_active(until));
        }
    }

    #[test]
    fn a_grant_never_takes_anything_away(
        history in history_with_plans(),
        plan in select(&["pro", "teams", "storage", "month", "season", "gone"][..]),
        (ends, today, stacks) in (0..150_i64, 0..150_i64, any::<bool>()),
    ) {
        let before = pricing_page().access(&history, Clock::Now(day(today)));
        let grant = grant("new", 0, plan).envelope("ends_at", day(ends).micros()).envelope("stacks", stacks);
        let granted = [history, vec![grant]].concat();
        let after = pricing_page().access(&granted, Clock::Now(day(today)));
        prop_assert!(!before.apps["teams"].exceeds(&after.apps["teams"]) && (after.active || !before.active));
        prop_assert!(before.entitlements.iter().all(|it| after.entitlements.contains(it)));
    }

    #[test]
    fn terms_take_nothing_away_and_change_neither_the_plan_nor_whether_it_is_active(
        history in history_with_plans(),
        (today, while_paid) in (0..150_i64, any::<bool>()),
    ) {
        let before = pricing_page().access(&history, Clock::Now(day(today)));
        let granted = [history, vec![terms("new", 0).envelope("while_paid", while_paid)]].concat();
        let after = pricing_page().access(&granted, Clock::Now(day(today)));
        let (old, new) = (&before.apps["teams"], &after.apps["teams"]);
        prop_assert!(!old.exceeds(new) && (before.active, old.active, &old.plan) == (after.active, new.active, &new.plan));
    }

    #[test]
    fn a_grant_that_is_while_paid_never_outlasts_what_is_paid_for(history in history_with_plans(), today in 0..150_i64) {
        let bought: Vec<_> = history.into_iter().filter(|it| it.provider == PADDLE).collect();
        let granted = [bought.clone(), vec![grant("new", 0, "teams").envelope("while_paid", true)]].concat();
        let is_active = |history| pricing_page().access(history, Clock::Now(day(today))).active;
        prop_assert_eq!(is_active(&granted), is_active(&bought));
    }

    #[test]
    fn an_answer_holds_until_it_says_that_it_changes(history in history_with_plans(), today in 50..150_i64) {
        let at = |time| pricing_page().access(&history, Clock::Now(time));
        let now = at(day(today));
        prop_assert_eq!(at(now.changes_at().map_or(day(9000), |change| change - 1)), now);
    }

    #[test]
    fn at_is_the_answer_from_only_the_earlier_events(history in history(), on in 0..70_i64) {
        let earlier: Vec<_> = history.iter().filter(|it| it.read().occurred_at <= Some(day(on))).cloned().collect();
        prop_assert_eq!(shop().ask(&history, Clock::At(day(on))), shop().all(&earlier, on));
    }

    #[test]
    fn access_lasts_exactly_until_it_says(history in history(), today in 50..100_i64) {
        for found in shop().all(&history, today).into_iter().filter(|it| it.active) {
            let active_at = |time| {
                let later = shop().ask(&history, Clock::Now(time));
                later.iter().any(|it| it.active && it.holding_id() == found.holding_id() && it.app_key == found.app_key)
            };
            match found.until {
                Some(until) => prop_assert!(active_at(until - 1) && !active_at(until)),
                None => prop_assert!(active_at(day(9000))),
            }
        }
    }

    #[test]
    fn junk_in_any_field_is_read_and_answered(
        mut history in history(),
        spoilers in vec((vec(0..50_usize, 0..4), any_json()), 14),
    ) {
        for (payload, (path, junk)) in history.iter_mut().zip(spoilers) {
            spoil(&mut payload.body["data"], &path, junk);
            prop_assert!(payload.read().fact.is_some() || payload.read().problem.is_some());
        }
        prop_assert!(shop().all(&history, 60).iter().all(|it| it.active == it.reason.grants()));
    }

    #[test]
    fn both_parsers_read_any_json(mut payload in payload(), path in vec(0..50_usize, 0..2), junk in any_json()) {
        spoil(&mut payload.body, &path, junk);
        for provider in [PADDLE, WAFFO] {
            prop_assert!(providers().read(provider, &payload.bytes()).is_ok());
            let redacted = providers().redact(provider, &payload.bytes()).unwrap();
            prop_assert!(serde_json::from_slice::<Value>(&redacted).is_ok());
        }
        let shown = json::pretty(&payload.body.to_string());
        prop_assert_eq!(json::compact(shown.as_bytes()), payload.bytes());
    }

    #[test]
    fn both_parsers_agree_on_whether_damaged_bytes_are_json(payload in payload(), damage in vec(any::<(usize, u8)>(), 1..4)) {
        let mut bytes = payload.bytes();
        for (place, byte) in damage {
            let place = place % bytes.len();
            bytes[place] = byte;
        }
        let is_read = |provider| providers().read(provider, &bytes).is_ok();
        prop_assert_eq!(is_read(PADDLE), is_read(WAFFO));
    }

    #[test]
    fn no_made_up_header_verifies(header in "((ts|t|h1|v1|.)=([0-9]{1,20}|.{0,8})[;,]){0,4}", body in vec(any::<u8>(), 0..40)) {
        prop_assert!(paddle::Verifier::new(["secret"], 300).verify(&header, &body, day(0)).is_err());
        let waffo = Verifier { store_ids: vec!["STO_1".into()], prod_key: PublicKey::parse(&header), test_key: None };
        prop_assert!(waffo.verify(&header, &body, day(0)).is_err());
    }
}
