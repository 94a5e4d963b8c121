//! The demo's made-up buyers.

use emulator::{
    Account,
    account::{InvoiceTerms, NewItem, NewTransaction, Payer, Purchase},
};
use serde_json::json;

use super::catalog::{INVOICED_ORG, Offer, PRO_YEARLY};

#[rustfmt::skip]
const PLACES: [&str; 23] = [
    "alder", "basalt", "cedar", "dune", "ember", "fjord", "granite", "harbor", "iris", "juniper", "kestrel", "lantern",
    "meadow", "northlight", "orchard", "pebble", "quarry", "redwood", "saffron", "tidewater", "upland", "vellum", "willow",
];
#[rustfmt::skip]
const TRADES: [&str; 16] = [
    "labs", "press", "design", "freight", "dental", "games", "legal", "coffee", "films", "robotics", "school", "travel",
    "bakery", "audio", "gardens", "cycles",
];
/// The numbers of the month's buyers at Paddle stay below this.
pub const FIRST_LATER_BUYER: usize = 320;

pub struct Buyer {
    number: usize,
    email: String,
    pub org_id: Option<String>,
    offer: Offer,
}

impl Buyer {
    pub fn new(number: usize, offer: Offer) -> Self {
        // The two lengths share no factor, so every pair comes up before any repeats.
        let org = format!("{}-{}", PLACES[number % PLACES.len()], TRADES[number % TRADES.len()]);
        Self { number, email: format!("billing@{org}.example"), org_id: Some(format!("org_{org}")), offer }
    }

    pub fn invoiced(number: usize) -> Self {
        let email = "payables@larkfield-shipping.example".into();
        Self { number, email, org_id: Some(INVOICED_ORG.into()), offer: PRO_YEARLY }
    }

    pub fn buy(&self, account: &mut Account) -> emulator::Result<Purchase> {
        let items = vec![NewItem { price_id: self.offer.price_id.into(), quantity: 1 }];
        let custom_data = json!(self.org_id.as_ref().map(|org_id| json!({ "org_id": org_id })));
        let id = account.create_transaction(NewTransaction { items, custom_data, ..NewTransaction::default() })?;
        let payer = Payer { email: Some(self.email.clone()), name: None };
        if self.org_id.as_deref() != Some(INVOICED_ORG) {
            return account.pay(&id, payer);
        }
        let (company, purchase_order_number) = (Some("Larkfield Shipping Ltd".into()), Some("PO-40417".into()));
        account.sell_by_invoice(&id, payer, InvoiceTerms { days: 30, company, purchase_order_number })
    }

    /// For a provider that has no emulator.
    pub fn in_a_scenario(self) -> providers::scenario::Buyer {
        let Self { number, email, org_id, offer } = self;
        providers::scenario::Buyer {
            serial: number as u64,
            email,
            org_id,
            app_key: offer.app_key.into(),
            price_id: offer.price_id.into(),
            product_name: offer.name.into(),
            amount: offer.amount,
            currency: offer.currency.into(),
        }
    }
}
