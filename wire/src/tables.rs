//! What became of a file that someone brought.

use std::fmt;

use billing::{
    access::{Lookup, Reason},
    named_enum,
};

records! {
    /// What the person who brought a table says of it.
    #[derive(Default)]
    pub struct TableChoices {
        /// These three are for rows that have none of their own. In a comparison, only this app counts.
        pub app_key: Option<String>,
        pub plan: Option<String>,
        pub reason: Option<String>,
        /// Each is written `ends_at=Renews at`.
        pub columns: Vec<String>,
        /// Makes each grant what its row says, whatever was done to it since.
        pub overwrite: bool,
    }

    #[derive(Default)]
    pub struct TableReport {
        /// What was assumed or passed over.
        pub notes: Vec<String>,
        /// The first 1,000. With any, nothing was changed or compared.
        pub problems: Vec<TableProblem>,
        pub problem_count: u64,
    }

    pub struct TableProblem {
        /// As a spreadsheet numbers it.
        pub row: Option<u32>,
        /// As the file's header spells it.
        pub column: Option<String>,
        pub cause: String,
    }

    #[derive(Default)]
    pub struct TableImport {
        pub table: TableReport,
        /// If not, the counts are of what would be.
        pub is_applied: bool,
        pub created: u64,
        pub changed: u64,
        pub unchanged: u64,
        pub columns: Vec<String>,
        /// The first rows, as they were understood.
        pub sample: Vec<Vec<String>>,
        /// Of a dry run: the first rows that replace what is stored. A cell that differs reads `old → new`.
        pub replacing: Vec<Vec<String>>,
        /// Of a dry run.
        pub impact: crate::Impact,
    }

    /// An app's own list of who has access, held against Paidup's answers.
    #[derive(Default)]
    pub struct Comparison {
        pub table: TableReport,
        pub agreed: u64,
        pub locked_out: u64,
        pub unpaid: u64,
        pub other_plan: u64,
        /// The first 200 of each kind.
        pub differences: Vec<Difference>,
    }

    pub struct Difference {
        /// As the list names it, if it does.
        pub account: Lookup,
        pub kind: DifferenceKind,
        /// Paidup's, if it knows the account.
        pub reason: Option<Reason>,
        pub sentence: String,
        /// Of the list, if the account is in it.
        pub row: Option<u32>,
        pub plan: Option<String>,
        pub listed_plan: Option<String>,
    }

    /// What a catalog file changes, or would.
    pub struct CatalogChange {
        pub changes: Vec<String>,
        pub impact: crate::Impact,
        pub is_applied: bool,
    }
}

named_enum! {
    pub enum DifferenceKind {
        /// Active in Paidup, and not in the list.
        LockedOut = "locked_out",
        /// Active in the list, and not in Paidup.
        Unpaid = "unpaid",
        OtherPlan = "other_plan",
    }
}

impl fmt::Display for TableProblem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.row, &self.column) {
            (Some(row), Some(column)) => write!(formatter, "Row {row}, {column}: {}", self.cause),
            (Some(row), None) => write!(formatter, "Row {row}: {}", self.cause),
            (None, _) => formatter.write_str(&self.cause),
        }
    }
}
