//! One account if the address names one, and otherwise the list of them all.

mod account;
mod entitlement;
mod erase;
mod find;
mod grants;
mod invoices;
mod list;
mod payments;
mod subscription;
mod subscription_list;
pub mod summary;
mod support;
mod terms;
mod timeline;

use billing::access::Lookup;
use serde::{Deserialize, Serialize};

pub use self::subscription_list::SubscriptionList;
use self::{
    account::{AccountAsOf, AccountDetails, read_account},
    find::find_accounts,
    list::AccountList,
};
use crate::{browser, prelude::*};

const TABS: [(&str, &str); 5] = [
    (paths::ACCOUNTS, "All accounts"),
    (paths::SUBSCRIPTIONS, "Subscriptions"),
    (paths::IMPORT_GRANTS, "Import grants"),
    (paths::IMPORT_LINKS, "Import owners"),
    (paths::COMPARE, "Compare"),
];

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
    /// Where the sidebar's search leads.
    Elsewhere(String),
}

async fn read(query: AccountsQuery) -> Result<Found, Problem> {
    let page = PageNumber::or_first(query.page);
    Ok(match query.lookup() {
        Some(lookup) => Found::Account(Box::new(read_account(lookup, query.at, page).await?)),
        None => Found::Elsewhere(find_accounts(query.find.unwrap_or_default()).await?),
    })
}

#[component]
pub fn Accounts() -> impl IntoView {
    let query = use_query::<AccountsQuery>();
    let is_list = Memo::new(move |_| {
        let query = query();
        query.lookup().is_none() && query.find.is_none_or(|wanted| wanted.is_empty())
    });
    // The two share a path, so the router takes them for one page.
    Effect::new(move |shown: Option<()>| {
        is_list.track();
        if shown.is_some() {
            browser::focus("main");
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });
    move || if is_list.get() { view! { <AccountList /> }.into_any() } else { view! { <OneAccount /> }.into_any() }
}

#[component]
fn OneAccount() -> impl IntoView {
    let query = use_query::<AccountsQuery>();
    let read = move || read(query());
    let draw = |found| match found {
        Found::Account(shown) => view! { <AccountDetails shown=*shown /> }.into_any(),
        Found::Elsewhere(to) => view! { <Redirect to /> }.into_any(),
    };
    view! { <Loaded read children=draw /> }
}

/// The heading and the tabs above the page at `path`.
#[component]
pub fn AccountsTab(path: &'static str, lead: &'static str, children: Children) -> impl IntoView {
    let title = TABS.iter().skip(1).find(|(href, _)| *href == path).map_or("Accounts", |(_, name)| *name);
    view! {
        <Title text=title />
        <div class="stack">
            <Tabs section="Accounts" lead tabs=TABS.to_vec() current=path sliding=true />
            {children()}
        </div>
    }
    .into_any()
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
