//! The app's own list, with one entry for each account.

use billing::access::Lookup;
use tables::{
    Problem, Row, Table,
    layouts::{ACTIVE, CUSTOMER_ID, EMAIL, ORG_ID, PLAN},
};

use crate::imports::row_index::RowIndex;

pub(super) struct List {
    /// The row that counts for each account.
    by_account: RowIndex,
    repeats: u64,
    blanks: u64,
}

pub(super) struct Listed {
    pub account: Lookup,
    pub row: u32,
    pub is_active: bool,
    pub plan: Option<String>,
}

impl List {
    pub fn new(table: &Table) -> Self {
        Self { by_account: RowIndex::of(table), repeats: 0, blanks: 0 }
    }

    pub fn take(&mut self, table: &Table, row: &Row) -> Result<(), Problem> {
        account(row).ok_or_else(|| row.problem(&ORG_ID, "The row names no account."))?;
        self.blanks += u64::from(row.has(&ACTIVE) && row.yes_no(&ACTIVE).is_none());
        let counting = self.by_account.entry(table, row, account);
        // A list of users, or of subscriptions, names an org many times.
        if *counting != row.place() {
            self.repeats += 1;
            if is_active(row) && !is_active(&table.row(*counting)) {
                *counting = row.place();
            }
        }
        Ok(())
    }

    /// The place of its row.
    pub fn find(&self, table: &Table, name: Lookup) -> Option<u32> {
        self.by_account.find(table, &Some(name), account)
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

    /// Of the rows that count.
    pub fn into_places(self) -> Vec<u32> {
        self.by_account.into_places()
    }
}

impl Listed {
    pub fn of(row: &Row) -> Option<Self> {
        let plan = row.text(&PLAN).map(str::to_owned);
        Some(Self { account: account(row)?, row: row.number(), is_active: is_active(row), plan })
    }
}

fn account(row: &Row) -> Option<Lookup> {
    [ORG_ID, CUSTOMER_ID, EMAIL].iter().find_map(|column| Lookup::new(column.name, row.text(column)?))
}

fn is_active(row: &Row) -> bool {
    row.yes_no(&ACTIVE).unwrap_or(!row.has(&ACTIVE))
}
