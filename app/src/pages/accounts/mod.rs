//! One account if the address names one, and otherwise the search for one.

mod account;
mod entitlement;
mod search;
mod support;
mod timeline;

use billing::access::Lookup;
use serde::{Deserialize, Serialize};

pub use self::entitlement::PutLink;
use self::{
    account::{AccountAsOf, AccountDetails, read_account},
    search::{AccountSearch, Matches, find_accounts},
};
use crate::prelude::*;

#[derive(Default, Params)]
struct AccountsQuery {
    org_id: Option<String>,
    customer_id: Option<String>,
    email: Option<String>,
    subscription_id: Option<String>,
    transaction_id: Option<String>,
    at: Option<String>,
    page: Option<PageNumber>,
    find: Option<String>,
}

impl AccountsQuery {
    fn lookup(&self) -> Option<Lookup> {
        let ids = [
            ("org_id", &self.org_id),
            ("customer_id", &self.customer_id),
            ("email", &self.email),
            ("subscription_id", &self.subscription_id),
            ("transaction_id", &self.transaction_id),
        ];
        ids.into_iter().find_map(|(field, id)| Lookup::new(field, id.as_deref().filter(|id| !id.is_empty())?))
    }
}

#[derive(Clone, Serialize, Deserialize)]
enum Found {
    Account(Box<AccountAsOf>),
    Matches(Matches),
}

async fn read(query: AccountsQuery) -> Result<Found, Problem> {
    let page = PageNumber::or_first(query.page);
    Ok(match query.lookup() {
        Some(lookup) => Found::Account(Box::new(read_account(lookup, query.at, page).await?)),
        None => Found::Matches(find_accounts(query.find.unwrap_or_default()).await?),
    })
}

#[component]
pub fn Accounts() -> impl IntoView {
    let query = use_query::<AccountsQuery>();
    let read = move || read(query());
    let draw = |found| match found {
        Found::Account(shown) => view! { <AccountDetails shown=*shown /> }.into_any(),
        Found::Matches(matches) => view! { <AccountSearch matches /> }.into_any(),
    };
    view! { <Loaded read children=draw /> }
}

fn kind(lookup: &Lookup) -> &'static str {
    match lookup {
        Lookup::Org(_) => "Org",
        Lookup::Customer(_) => "Customer",
        Lookup::Email(_) => "Email",
        Lookup::Subscription(_) => "Subscription",
        Lookup::Transaction(_) => "Transaction",
    }
}
