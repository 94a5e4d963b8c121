//! Erasing a customer's personal data.

use crate::harness::*;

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
