//! Erasing a customer's personal data.

use crate::{channels::*, grants::grant, harness::*, plans::publish_pricing, standings::wait_until_listed};

#[test]
fn erasure_leaves_no_personal_data_and_access_survives_it_and_a_rebuild() {
    let mut paidup = Paidup::start();
    let ada = customer("ada", -20, "lovelace@example.com").with("data.name", "Ada Lovelace");
    let paid = payment("ada", -20).with("data.payments", json!([{ "card": { "cardholder_name": "A. Lovelace" } }]));
    paidup.accept(&[ada.clone(), paid, active("ada"), customer("bob", -20, "bob@example.com"), active("bob")]);
    let before = paidup.access("org_id=org_ada");

    assert!(paidup.change("DELETE", "/customers/ctm_ada/personal-data", json!({}))["events"].as_u64() >= Some(2));
    let assert_erased = |paidup: &Paidup| {
        paidup.accept(std::slice::from_ref(&ada));
        assert_eq!(paidup.newest()["duplicate"], true);
        for row in paidup.deliveries("q=ctm_ada")["logs"].list() {
            assert_omits(&paidup.detail(row).to_string(), &["ovelace"]);
        }
        assert_eq!(paidup.access("org_id=org_ada"), before);
        assert_eq!(paidup.access("email=lovelace@example.com")["active"], false);
        assert_eq!(paidup.access("email=bob@example.com")["active"], true);
        assert_omits(&dump(paidup.database_url()).to_lowercase(), &["ovelace", &hex::encode("ovelace")]);
    };
    assert_erased(&paidup);

    paidup.stop();
    paidup.run(&["rebuild"]).succeeds();
    paidup.restart();
    assert_erased(&paidup);
}

pub fn erase(paidup: &Paidup, who: &str) -> Reply {
    paidup.admin("DELETE", &format!("/customers/{who}/personal-data"), json!({}))
}

/// Every payload, and the whole database.
#[track_caller]
pub fn assert_forgotten(paidup: &Paidup, word: &str) {
    for row in paidup.deliveries("")["logs"].list() {
        assert_omits(&paidup.detail(row).to_string().to_lowercase(), &[word]);
    }
    assert_omits(&dump(paidup.database_url()).to_lowercase(), &[word, &hex::encode(word)]);
}

#[test]
fn erasure_reaches_a_checkouts_first_event_standings_grants_and_messages() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::start(|request, _| answer(200, request.json())));
    let channel = add_channel(&paidup, http(&receiver.url, &["*"]));
    publish_pricing(&paidup);
    let draft = payment("ada", -21).with("data.status", "draft").with("data.custom_data.full_name", "Ada Lovelace");
    let draft = draft.with("data.customer_id", Value::Null).with("data.subscription_id", Value::Null);
    paidup.accept(&[
        draft,
        payment("ada", -20),
        customer("ada", -20, "lovelace@example.com").with("data.name", "Ada Lovelace"),
    ]);
    paidup.change(
        "PUT",
        "/grants/own",
        grant("ada", "pro").with("org_id", Value::Null).with("email", "lovelace@example.com"),
    );
    paidup.change("PUT", "/grants/orgs", grant("ada", "storage").with("reason", "Asked for by Ada Lovelace"));
    wait_until_listed(&paidup, "q=lovelace&reason=granted", &["lovelace@example.com", "org_ada"]);
    settled(&paidup, &channel, 5);

    erase(&paidup, "ctm_ada").data();
    assert_forgotten(&paidup, "ovelace");
    assert_has(&paidup.read("/grants/own"), json!({ "status": "revoked", "email": null }));
    assert_has(&paidup.read("/grants/orgs"), json!({ "status": "granted" }));
    wait_until_listed(&paidup, "q=ctm_ada", &["org_ada"]);
}

#[test]
fn erasure_lasts_until_a_new_checkout_which_reads_the_buyer_again() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let id = paddle.add_customer("lovelace");
    let hers = |event| of_customer(&id, event);
    paidup.accept(&[paddle.take_webhooks(), vec![hers(active("ada"))]].concat());
    let edited = id.clone();
    paddle.run(move |account| account.update_customer(&edited, from_json(json!({ "locale": "fr" }))));
    erase(&paidup, &id).data();
    let renewal = payment("ada", 1).with("data.origin", "subscription_recurring").with("data.id", "txn_renewal");
    paidup.accept(&paddle.take_webhooks());
    paidup.accept(&[
        hers(payment("ada", -20)),
        hers(payment("ada", 1).with("event_type", "transaction.updated").with("event_id", "evt_edited")),
        hers(renewal.with("data.billing_details.email", "lovelace@example.com")),
    ]);
    paidup.change("POST", "/refresh", json!({ "customer_id": id }));
    assert_forgotten(&paidup, "ovelace");

    paidup.accept(&[hers(purchase("again", 1))]);
    wait_until("the buyer is found by email", || paidup.access("email=lovelace@example.com")["active"] == true);
}

#[test]
fn a_waffo_buyer_stays_erased_through_renewals_and_comes_back_with_a_new_order() {
    let paidup = Paidup::start_for_waffo();
    let deliver = |event: Value| assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &event).status, 200);
    let of_lovelace = |order, on, name| waffo_event(order, on, name).with("data.buyerEmail", "lovelace@example.com");
    deliver(of_lovelace("ada", -20, "subscription.activated"));
    erase(&paidup, "Lovelace@example.com").data();
    deliver(of_lovelace("ada", 1, "subscription.payment_succeeded"));
    assert_forgotten(&paidup, "ovelace");
    assert_eq!(paidup.reasons("ada"), ["active"]);
    deliver(of_lovelace("again", 1, "subscription.activated"));
    assert_has(
        &paidup.access("email=lovelace@example.com")["entitlements"],
        json!([{ "subscription_id": "ORD_again" }]),
    );
}

#[test]
fn erasing_by_email_spares_whoever_had_it_before_or_is_only_claimed_to_have_it() {
    let paidup = Paidup::start();
    let shared = |buyer, on| customer(buyer, on, "shared@example.com");
    paidup.accept(&[
        shared("bob", -9),
        customer("bob", -8, "bob@example.com"),
        active("bob"),
        shared("ada", -7),
        active("ada"),
    ]);
    paidup.deliver_signed_by("a stranger", &shared("bob", -1));
    erase(&paidup, "shared@example.com").data();
    assert_eq!(
        ["bob", "shared"].map(|it| paidup.access(&format!("email={it}@example.com"))["active"] == true),
        [true, false]
    );
    erase(&paidup, "shared@example.com").refusal(404);
    erase(&paidup, "sub_bob").refusal(404);
}

#[test]
fn a_customer_known_only_from_a_held_body_is_erased_and_stays_so() {
    for who in ["ctm_ada", "lovelace@example.com"] {
        let (paidup, ada) = (Paidup::start(), customer("ada", -1, "lovelace@example.com"));
        paidup.deliver_signed_by("the next secret", &ada);
        erase(&paidup, who).data();
        paidup.accept(&[ada]);
        assert_forgotten(&paidup, "ovelace");
    }
}

#[test]
fn the_write_ahead_log_is_emptied_once_a_backup_lets_go_of_it() {
    if on_postgres() {
        return;
    }
    let paidup = Paidup::start();
    paidup.accept(&[customer("ada", -1, "lovelace@example.com")]);
    let mut backup = paidup.database();
    backup.execute("BEGIN; SELECT count(*) FROM counters");
    erase(&paidup, "ctm_ada").data();
    paidup.accept(&[active("bob")]);
    // Another program reads them, as closing the file here would drop this process's locks on it.
    let is_on_disk = || {
        run(clean_command("grep")
            .args(["-qs", "lovelace"])
            .args(["paidup.db", "paidup.db-wal"].map(|it| paidup.file(it))))
        .code
            == Some(0)
    };
    assert!(is_on_disk());
    backup.execute("COMMIT");
    wait_until("the old pages are gone", || !is_on_disk());
}

#[test]
fn erasing_a_customer_reaches_their_other_orders_and_notes_and_spares_other_words() {
    let paidup = Paidup::start_for_waffo();
    publish_pricing(&paidup);
    let ann = customer("ann", -20, "lovelace@example.com").with("data.name", "Ann Lovelace");
    let colleague = [customer("bob", -20, "bob@example.com"), active("bob").with("data.custom_data.org_id", "org_ann")];
    paidup.accept(&[&[ann, active("ann")][..], &colleague].concat());
    let order = waffo_event("cy", -3, "subscription.activated").with("data.buyerEmail", "Lovelace@example.com");
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &order).status, 200);
    let dismissal =
        json!({ "account": { "org_id": "org_ann" }, "kind": "billed_twice", "note": "Ms Lovelace wants both" });
    paidup.change("POST", "/standings/dismiss", dismissal);
    for (id, holder, name, reason) in [
        ("own", "email", "lovelace@example.com", "A gift"),
        ("named", "org_id", "org_ann", "For ann lovelace"),
        ("alike", "org_id", "org_ann", "For Joann Lovelaces"),
    ] {
        let grant = json!({ holder: name, "app_key": "teams", "plan": "pro", "reason": reason });
        paidup.change("PUT", &format!("/grants/{id}"), grant);
    }

    let browser = paidup.as_user("root@example.com", "superadmin");
    let question = browser.submit("erase_personal_data", &[("id", "ctm_ann")])["Ask"].clone();
    let losing = json!([{ "email": "lovelace@example.com" }]);
    assert_has(
        &question,
        json!({ "title": "Erase Ann Lovelace (lovelace@example.com)?", "impact": { "losing": losing } }),
    );
    let said = question["consequences"].to_string();
    assert_mentions(&said, &["from 3 events", "“A gift”, “For ann lovelace”.", "the detail of 2 entries"]);

    browser.confirm("erase_personal_data", &[("id", "ctm_ann")]);
    let mut reasons: Vec<_> = paidup.read("/grants")["grants"].list().iter().map(|it| it["reason"].clone()).collect();
    reasons.sort_by_key(Value::to_string);
    assert_eq!(reasons, ["Erased", "Erased", "For Joann Lovelaces"]);
    for word in ["lovelace@", "ms lovelace", "ann lovelace\""] {
        assert_forgotten(&paidup, word);
    }
    assert_eq!(paidup.access("email=bob@example.com")["active"], true);
}
