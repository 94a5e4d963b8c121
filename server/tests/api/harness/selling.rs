//! What the emulator's account sells. `ada` buys for `org_ada` as `ada@example.com`, under ids that the emulator makes.

use emulator::{
    Account, Cycle,
    account::{NewItem, NewTransaction, Payer, PriceDefinition, Purchase},
};

use super::*;

pub fn emulator_day(number: i64) -> emulator::Time {
    day(number).exact().parse().unwrap()
}

/// It sells `pri_teams` by the month and `pri_life` once. Its clock stands still, but for [`Account::run_until`].
pub fn account_opened_on(day: i64) -> Account {
    let mut account = Account::new("https://pay.example", emulator_day(day));
    account.define_price("pri_teams", every(1, "month")).unwrap();
    account.define_price("pri_life", once()).unwrap();
    account
}

pub fn once() -> PriceDefinition {
    PriceDefinition { amount: "900".into(), ..PriceDefinition::default() }
}

pub fn every(frequency: u32, interval: &str) -> PriceDefinition {
    PriceDefinition { cycle: Some(Cycle { interval: from_json(json!(interval)), frequency }), ..once() }
}

pub fn monthly_after_a_trial() -> PriceDefinition {
    PriceDefinition { trial_days: Some(14), ..every(1, "month") }
}

/// Five seats of the app `teams`.
pub fn order(buyer: &str, price_id: &str) -> NewTransaction {
    let items = vec![NewItem { price_id: price_id.to_owned(), quantity: 5 }];
    NewTransaction { items, custom_data: custom_data(buyer), ..NewTransaction::default() }
}

/// Opens a checkout, which the buyer pays.
pub fn sell(account: &mut Account, buyer: &str, order: NewTransaction) -> emulator::Result<Purchase> {
    let id = account.create_transaction(order)?;
    account.pay(&id, Payer { email: Some(format!("{buyer}@example.com")), name: None })
}

/// One of the emulator's requests, as Paddle's API takes it.
#[track_caller]
pub fn from_json<T: serde::de::DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}
