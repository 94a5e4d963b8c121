//! One module per page. To add one: a variant here, an address in `backend::load`, and a `view`.

mod account;
mod channel;
mod channels;
pub mod deliveries;
mod delivery;
mod find;
mod login;
mod problem;
mod recovery;
mod settings;
mod timeline;

use billing::{Time, access::Lookup, catalog::App};
use leptos::{either::Either, prelude::*};
use serde::{Deserialize, Serialize};
use wire::{Account, AuditPage, Channel, DeliveryDetail, Environment, Key, MessagePage, OrgPage, SyncStatus, User};

use crate::{Problem, browser::Console, fields::Fields};

#[derive(Clone, Serialize, Deserialize)]
pub enum Page {
    Login,
    Problem(Problem),
    Deliveries(Box<deliveries::List>),
    Delivery(Box<DeliveryDetail>),
    /// What was searched for, and the accounts it names.
    Find(String, Vec<Lookup>),
    /// With the time it is shown as of, if that is not now.
    Account(Box<Account>, Option<Time>),
    /// With what the address fills the replay form with.
    Recovery(SyncStatus, Fields),
    /// With the environment that this installation's traffic is in.
    Channels(Vec<Channel>, Environment),
    Channel(Box<Channel>, MessagePage),
    Apps(Vec<App>),
    /// With what was searched for.
    Orgs(String, OrgPage),
    Users(Vec<User>),
    Keys(Vec<Key>),
    Password,
    Audit(AuditPage),
}

impl Page {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Login => "Sign in",
            Self::Problem(problem) => problem::title(problem),
            Self::Deliveries(_) => "Deliveries",
            Self::Delivery(_) => "Delivery",
            Self::Find(..) => "Accounts",
            Self::Account(..) => "Account",
            Self::Recovery(..) => "Recovery",
            Self::Channels(..) => "Channels",
            Self::Channel(..) => "Channel",
            Self::Apps(_) => "Apps",
            Self::Orgs(..) => "Orgs",
            Self::Users(_) => "Users",
            Self::Keys(_) => "API keys",
            Self::Password => "Password",
            Self::Audit(_) => "Audit trail",
        }
    }

    pub fn list(&self) -> Option<&deliveries::List> {
        if let Self::Deliveries(list) = self { Some(list) } else { None }
    }

    fn view(&self) -> AnyView {
        match self {
            Self::Login => login::view(),
            Self::Problem(problem) => problem::view(problem),
            Self::Deliveries(_) => deliveries::view(),
            Self::Delivery(detail) => delivery::view(detail),
            Self::Find(text, found) => find::view(text, found),
            Self::Account(account, at) => account::view(account, *at),
            Self::Recovery(sync, given) => recovery::view(sync, given),
            Self::Channels(channels, traffic) => channels::view(channels, *traffic),
            Self::Channel(channel, messages) => channel::view(channel, messages),
            Self::Apps(apps) => settings::apps::view(apps),
            Self::Orgs(wanted, found) => settings::orgs::view(wanted, found),
            Self::Users(users) => settings::users::view(users),
            Self::Keys(keys) => settings::keys::view(keys),
            Self::Password => settings::password::view(),
            Self::Audit(audit) => settings::audit::view(audit),
        }
    }
}

/// Draws each page that is loaded, but for the delivery list: that updates itself in parts, so that typing goes on.
pub fn current(console: Console) -> impl IntoView {
    let is_list = Memo::new(move |_| console.page.read().list().is_some());
    let drawn = StoredValue::new((0, false));
    move || {
        if !is_list.get() {
            console.page.track();
        }
        // Leptos reuses elements where it can, which would carry what was typed into the next page's fields. Changing
        // sides makes it start afresh.
        let (visit, (last_visit, last_side)) = (console.visits.get_value(), drawn.get_value());
        let side = last_side ^ (visit != last_visit);
        drawn.set_value((visit, side));
        let page = console.page.with_untracked(Page::view);
        if side { Either::Left(page) } else { Either::Right(page) }
    }
}
