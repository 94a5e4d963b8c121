//! What an action would do to access.

use billing::access::Lookup;

records! {
    /// What a change would do, were it saved.
    #[derive(Default)]
    pub struct Impact {
        /// Active entitlements that would end, or leave their org.
        pub would_end: i64,
        pub would_start: i64,
        /// Accounts that would lose an app, their plan, a feature, some of a limit or some time. A loss counts even
        /// while a grant or a pause hides it.
        pub accounts_losing: i64,
        pub accounts_gaining: i64,
        /// Accounts for which anything would differ, if only the reason for their access.
        pub accounts_changing: i64,
        /// The first 200 of those that lose, and of those that gain.
        pub losing: Vec<Lookup>,
        pub gaining: Vec<Lookup>,
        /// Before and after: for the first 200 accounts that lose, and then for the first 200 others.
        pub changes: Vec<AccountChange>,
        /// What would change for everyone who has bought nothing. Paidup has no account for them.
        pub free_plans: Vec<AppChange>,
    }

    pub struct AccountChange {
        pub account: Lookup,
        pub name: Option<String>,
        pub email: Option<String>,
        /// No event, grant, link or listed org names it yet, so it may be mistyped.
        pub is_unknown: bool,
        pub apps: Vec<AppChange>,
        /// Up to five sentences on what would go to another org, or come from one.
        pub moves: Vec<String>,
        /// The sentences of the findings that it would newly have.
        pub findings: Vec<String>,
    }

    /// It is in words, which are for people and may change.
    pub struct AppChange {
        pub app_key: Option<String>,
        pub before: String,
        pub after: String,
        /// The features and limits that differ, and what hides a loss today.
        pub detail: Option<String>,
        pub is_loss: bool,
    }
}

impl Impact {
    pub fn has_loss(&self) -> bool {
        self.accounts_losing > 0 || self.would_end > 0 || self.free_plans.iter().any(|it| it.is_loss)
    }
}
