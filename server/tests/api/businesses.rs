//! The companies that customers buy for, and their contacts.

use crate::{
    channels::*,
    erasure::{assert_forgotten, erase},
    harness::*,
};

fn timeline(paidup: &Paidup, buyer: &str) -> String {
    paidup.read(&format!("/account?org_id=org_{buyer}"))["timeline"].to_string()
}

#[test]
fn a_business_is_kept_and_gives_no_access_moves_no_owner_and_goes_to_no_channel() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::start(|_, _| answer(200, json!({}))));
    let channel = add_channel(&paidup, http(&receiver.url, &["*"]));
    let northwind = business("ada", -1, "Northwind Freight Ltd", &["payables@example.com"]);
    paidup.accept(&[active("ada"), northwind.with("data.custom_data.org_id", "org_bob")]);
    assert_has(&paidup.newest(), json!({ "handler": "ignored", "error": null, "processing_error": null }));

    assert_mentions(&timeline(&paidup, "ada"), &["Details of Northwind Freight Ltd"]);
    assert_eq!((paidup.reasons("ada"), paidup.reasons("bob")), (vec!["active".to_owned()], vec![]));
    let contacts_own = paidup.read("/account?email=payables@example.com");
    assert_has(&contacts_own, json!({ "access": { "entitlements": [] }, "related": [], "timeline": [] }));
    paidup.accept(&[customer("ada", 0, "ada@example.com")]);
    let sent = settled(&paidup, &channel, 3).to_string();
    assert_mentions(&sent, &["subscription.updated", "customer.updated"]);
    assert_omits(&sent, &["business"]);
}

#[test]
fn erasing_a_customer_takes_their_businesss_contacts_and_a_name_that_is_their_own() {
    let paidup = Paidup::start();
    for (buyer, name, company) in
        [("ada", "Ada Lovelace", "Northwind Ltd"), ("bob", "Bob Marlowe", "Bob Marlowe Design")]
    {
        let person = customer(buyer, -20, &format!("{buyer}@example.com")).with("data.name", name);
        paidup.accept(&[active(buyer), person, business(buyer, -20, company, &["quillfeather@example.com"])]);
        erase(&paidup, &format!("ctm_{buyer}")).data();
    }
    paidup.accept(&[active("cy"), customer("cy", -20, "cy@example.com"), business("cy", -20, "Cy Marlowe", &[])]);
    erase(&paidup, "ctm_cy").data();
    paidup.accept(&[business("bob", -1, "Bob Marlowe Design", &["quillfeather@example.com"])]);
    ["quillfeather", "payable", "marlowe"].iter().for_each(|word| assert_forgotten(&paidup, word));
    assert_mentions(&timeline(&paidup, "ada"), &["Northwind Ltd"]);
}

#[test]
fn a_contact_is_erased_by_their_email_and_the_customer_is_left_whole() {
    let paidup = Paidup::start();
    let northwind = |on, name| business("ada", on, name, &["Quillfeather@example.com", "ada@example.com"]);
    paidup.accept(&[active("ada"), customer("ada", -20, "ada@example.com"), northwind(-20, "Northwind Ltd")]);

    assert_eq!(erase(&paidup, "quillfeather@example.com").data()["events"], 1);
    paidup.accept(&[northwind(-1, "Northwind Group")]);
    assert_forgotten(&paidup, "quillfeather");
    assert_mentions(&timeline(&paidup, "ada"), &["Northwind Ltd", "Northwind Group"]);
    assert_eq!(paidup.access("email=ada@example.com")["active"], true);
}

#[test]
fn a_contact_who_went_with_anothers_erasure_can_still_be_kept_out() {
    let paidup = Paidup::start();
    paidup.accept(&[
        active("ada"),
        business("ada", -20, "Northwind", &["first@example.com", "quillfeather@example.com"]),
    ]);
    erase(&paidup, "first@example.com").data();
    erase(&paidup, "quillfeather@example.com").data();
    paidup.accept(&[business("ada", -1, "Northwind", &["quillfeather@example.com"])]);
    assert_forgotten(&paidup, "quillfeather");
    erase(&paidup, "stranger@example.com").refusal(404);
}
