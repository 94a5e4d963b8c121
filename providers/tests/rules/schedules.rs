//! What a cancel, a pause, an undo, a resume and a refund send.

use billing::{
    fact::{
        About,
        Status::{self, *},
    },
    lifecycle::{
        Refusal, Request,
        Write::{self, *},
        standing_refund,
    },
};

use crate::{fixtures::*, shop::*};

const CANCEL: Request = Request::Cancel { now: false, may_cut_paid_time: false };
const CANCEL_NOW: Request = Request::Cancel { now: true, may_cut_paid_time: false };
const PAUSE: Request = Request::Pause { resume_at: None };

fn team(status: Status) -> Shop {
    Shop::with(&[("team", 5)]).in_status(status)
}

fn writes(shop: &mut Shop, request: Request) -> Result<Vec<Write>, Refusal> {
    shop.ask(&request).map(|it| it.writes)
}

#[test]
fn a_cancel_leaves_the_paid_time_and_replaces_a_pause() {
    assert_eq!(writes(&mut team(Trialing), CANCEL), Ok(vec![CancelAtPeriodEnd]));
    for status in [Paused, PastDue] {
        assert_eq!(writes(&mut team(status), CANCEL), Ok(vec![CancelNow]));
    }
    assert_eq!(writes(&mut team(Canceled), CANCEL_NOW), Ok(vec![]));
    assert_eq!(writes(&mut team(Active), CANCEL_NOW), Err(Refusal::CutsPaidTime));
    assert_eq!(writes(&mut team(Trialing), CANCEL_NOW), Ok(vec![CancelNow]));

    let mut shop = team(Active);
    assert_eq!(writes(&mut shop, PAUSE), Ok(vec![PauseAtPeriodEnd { resume_at: None }]));
    assert_eq!(writes(&mut shop, CANCEL), Ok(vec![Unschedule, CancelAtPeriodEnd]));
    assert!(matches!(writes(&mut shop, PAUSE), Err(Refusal::NotChangeable(_))));
    assert_eq!(writes(&mut shop, Request::Undo), Ok(vec![Unschedule]));
}

#[test]
fn an_undo_never_resumes_and_a_pause_can_get_another_end() {
    let (mut shop, until) = (team(Paused), |on| Request::Pause { resume_at: Some(day(on)) });
    assert_eq!(writes(&mut shop, until(90)), Ok(vec![ResumeAt(day(90))]));
    assert_eq!(writes(&mut shop, Request::Undo), Ok(vec![]));
    assert_eq!(writes(&mut shop, Request::Resume), Ok(vec![ResumeNow]));
    assert!(matches!(writes(&mut shop, until(30)), Err(Refusal::Invalid(it)) if it.contains("resume_at")));
    assert_eq!(writes(&mut team(PastDue), PAUSE), Err(Refusal::PastDue));
}

#[test]
fn nothing_is_brought_back_while_another_subscription_to_a_paid_plan_will_renew() {
    let other = |price| subscription(0, "active").with("id", "sub_2").buying(&[recurring(price)]);
    for (other, is_doubled) in [
        (other("pro"), true),
        (other("pro").with("status", "past_due"), true),
        (other("pro").scheduling("cancel", 30), false),
        (other("storage"), false),
        (other("notes"), false),
    ] {
        let mut ending = team(Active).beside(other.clone());
        ending.ask(&CANCEL).unwrap();
        let refusals = [writes(&mut ending, Request::Undo), writes(&mut team(Paused).beside(other), Request::Resume)];
        assert_eq!(refusals.map(|it| it == Err(Refusal::SubscriptionExists)), [is_doubled; 2]);
    }
}

#[test]
fn the_actions_are_those_that_would_do_something() {
    let actions = |shop: &Shop| shop.look(|it| it.actions()).iter().map(|it| it.as_str()).collect::<Vec<_>>().join(" ");
    let after = |request| {
        let mut shop = team(Active);
        shop.ask(&request).unwrap();
        shop
    };
    let mut invoiced = team(Active);
    invoiced.subscription.is_invoiced = true;
    for (shop, expected) in [
        (team(Active), "change cancel pause payment-method"),
        (after(CANCEL), "change undo payment-method"),
        (after(PAUSE), "change cancel undo payment-method"),
        (team(PastDue), "cancel payment-method"),
        (team(Paused), "cancel resume"),
        (team(Canceled), ""),
        (invoiced, "change cancel pause"),
        (Shop::with(&[("team", 5), ("notes", 1)]), "change payment-method"),
        (Shop::with(&[("team", 5), ("unlisted", 1)]), "change cancel pause payment-method"),
    ] {
        assert_eq!(actions(&shop), expected);
    }
}

#[test]
fn a_trial_only_gets_longer() {
    let until = |on| Request::ExtendTrial { ends_at: day(on) };
    assert_eq!(writes(&mut team(Trialing), until(40)), Ok(vec![EndTrialAt(day(40))]));
    assert_eq!(writes(&mut team(Trialing), until(30)), Ok(vec![]));
    assert!(matches!(writes(&mut team(Trialing), until(20)), Err(Refusal::Invalid(_))));
    assert!(matches!(writes(&mut team(Active), until(40)), Err(Refusal::NotChangeable(_))));
}

#[test]
fn money_that_has_gone_back_is_not_refunded_again() {
    let About::Transaction(paid) = facts(&[payment("txn_1", 0)]).remove(0).about else { panic!() };
    let refund = |on| adjustment("refund", "txn_1", on);
    let standing = |payloads: &[Payload]| {
        let all = facts(payloads)
            .into_iter()
            .filter_map(|it| if let About::Adjustment(it) = it.about { Some(it) } else { None });
        standing_refund(&paid, &all.collect::<Vec<_>>()).map(|it| it.is_some()).ok()
    };
    assert_eq!(standing(&[refund(1).with("status", "pending_approval")]), Some(true));
    assert_eq!(standing(&[refund(1).partial(400), refund(2).partial(600)]), Some(true));
    assert_eq!(standing(&[refund(1).partial(400), refund(2).with("status", "rejected")]), Some(false));
    assert_eq!(standing(&[adjustment("chargeback", "txn_1", 1)]), None);
    assert_eq!(
        standing(&[adjustment("chargeback", "txn_1", 1), adjustment("chargeback_reverse", "txn_1", 2)]),
        Some(false)
    );
}
