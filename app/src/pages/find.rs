//! The search for an account, when it does not lead to exactly one.

use billing::access::Lookup;
use leptos::prelude::*;

use super::account::kind;
use crate::{routes, ui::*};

pub fn view(wanted: &str, found: &[Lookup]) -> AnyView {
    let hint = "An email, or an org, customer, subscription or transaction id";
    let search = search_form(routes::ACCOUNTS, "find", "Email or id", hint, wanted);
    let result = if wanted.is_empty() {
        empty("Start with what the customer gave you", "You get their access, the reason, and its history.", vec![])
    } else if found.is_empty() {
        empty(
            "No account found",
            "No stored event names it. An email is known only once its customer's event has arrived.",
            vec![link(routes::RECOVERY.to_owned(), "Recover missed events")],
        )
    } else {
        let rows = found.iter().map(|account| vec![account_link(account), text(kind(account))]).collect();
        panel("Matches", vec![table(&["Account", "Kind"], rows)])
    };
    stack(vec![heading("Accounts", "Who has access, and why.", vec![]), search, result])
}
