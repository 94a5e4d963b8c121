//! The app's own list, with one entry for each account.

use std::collections::HashMap;

use billing::access::Lookup;
use store::{IdHash, ledger::hashes};
use tables::{
    Problem, Row,
    layouts::{ACTIVE, CUSTOMER_ID, EMAIL, ORG_ID, PLAN},
};

use super::paid::Paid;

#[derive(Default)]
pub(super) struct List {
    pub accounts: Vec<Listed>,
    /// Each spelling of a plan once.
    pub plans: Vec<String>,
    /// From the hash of a name to its place in `accounts`.
    places: HashMap<IdHash, u32>,
    plan_places: HashMap<String, u32>,
    repeats: u64,
    blanks: u64,
}

pub(super) struct Listed {
    pub account: Lookup,
    pub row: u32,
    pub is_active: bool,
    /// Its place in `List::plans`.
    pub plan: Option<u32>,
    pub paid: Paid,
}

impl List {
    pub fn take(&mut self, row: &Row) -> Result<(), Problem> {
        let name = [ORG_ID, CUSTOMER_ID, EMAIL].iter().find_map(|column| Lookup::new(column.name, row.text(column)?));
        let account = name.ok_or_else(|| row.problem(&ORG_ID, "The row names no account."))?;
        let is_active = row.yes_no(&ACTIVE).unwrap_or(!row.has(&ACTIVE));
        self.blanks += u64::from(row.has(&ACTIVE) && row.yes_no(&ACTIVE).is_none());
        let plan = row.text(&PLAN).map(|name| self.place_of_plan(name));

        let place = *self.places.entry(hashes::of_lookup(&account)).or_insert(self.accounts.len() as u32);
        let listed = Listed { account, row: row.number(), is_active, plan, paid: Paid::default() };
        match self.accounts.get_mut(place as usize) {
            None => self.accounts.push(listed),
            // A list of users, or of subscriptions, names an org many times.
            Some(earlier) => {
                self.repeats += 1;
                if is_active && !earlier.is_active {
                    *earlier = listed;
                }
            }
        }
        Ok(())
    }

    pub fn find(&mut self, name: &Lookup) -> Option<&mut Listed> {
        let place = *self.places.get(&hashes::of_lookup(name))?;
        self.accounts.get_mut(place as usize).filter(|listed| listed.account == *name)
    }

    pub fn notes(&self) -> Vec<String> {
        let repeats = format!("Rows that name an account again: {}. Its first active row counts.", self.repeats);
        let blanks = format!("Rows where active is empty, which counts as no: {}.", self.blanks);
        [(self.repeats, repeats), (self.blanks, blanks)]
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(_, note)| note)
            .collect()
    }

    fn place_of_plan(&mut self, name: &str) -> u32 {
        *self.plan_places.entry(name.to_owned()).or_insert_with(|| {
            self.plans.push(name.to_owned());
            self.plans.len() as u32 - 1
        })
    }
}
