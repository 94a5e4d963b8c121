//! An account as records, so that it can outlast its process.

use super::{Account, Record, table::Saved};
use crate::time::real_now;

impl Account {
    /// The kind of the one record that holds the clock.
    pub const SETTINGS_KIND: &str = "settings";

    pub fn load(pages_url: &str, records: Vec<Record>) -> serde_json::Result<Self> {
        let mut account = Self::new(pages_url, real_now());
        for Record { kind, id, json } in records {
            let json = json.unwrap_or_default();
            if kind == Self::SETTINGS_KIND {
                (account.settings, account.now) = serde_json::from_slice(&json)?;
                account.saved_settings = Some(account.settings.clone());
            } else if let Some(table) = account.tables().into_iter().find(|table| table.kind() == kind) {
                table.load(id, &json)?;
            }
        }
        account.unsent = account.outbox.ids().cloned().collect();
        account.fill_agenda();
        Ok(account)
    }

    pub(crate) fn unsaved(&mut self) -> Vec<Record> {
        let mut records: Vec<_> = self.tables().iter().flat_map(|table| table.unsaved()).collect();
        if !records.is_empty() || self.saved_settings.as_ref() != Some(&self.settings) {
            let json = serde_json::to_vec(&(&self.settings, self.now)).ok();
            records.push(Record { kind: Self::SETTINGS_KIND.into(), id: String::new(), json });
        }
        records
    }

    pub(crate) fn mark_saved(&mut self) {
        self.tables().into_iter().for_each(Saved::mark_saved);
        self.saved_settings = Some(self.settings.clone());
    }

    fn tables(&mut self) -> [&mut dyn Saved; 11] {
        [
            &mut self.products,
            &mut self.prices,
            &mut self.discounts,
            &mut self.customers,
            &mut self.addresses,
            &mut self.businesses,
            &mut self.transactions,
            &mut self.subscriptions,
            &mut self.adjustments,
            &mut self.events,
            &mut self.outbox,
        ]
    }
}
