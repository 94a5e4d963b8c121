//! One account: its access, the reason, and the repairs that support can make.

use billing::{
    Provider, Time,
    access::{Entitlement, Lookup},
    fact::Item,
};
use leptos::prelude::*;
use wire::Account;

use super::timeline;
use crate::{command::Command, fields::Fields, routes, ui::*};

pub fn kind(lookup: &Lookup) -> &'static str {
    match lookup {
        Lookup::Org(_) => "Org",
        Lookup::Customer(_) => "Customer",
        Lookup::Email(_) => "Email",
        Lookup::Subscription(_) => "Subscription",
        Lookup::Transaction(_) => "Transaction",
    }
}

pub fn view(account: &Account, at: Option<Time>) -> AnyView {
    let Account { lookup, access, .. } = account;
    let verdict = if access.active { badge(Tone::Good, "Has access") } else { badge(Tone::Bad, "No access") };
    let mut parts = vec![back(routes::ACCOUNTS, "Accounts"), heading(lookup.value(), kind(lookup), vec![verdict])];
    parts.extend(account.warnings.iter().map(|warning| banner(Tone::Warn, warning, "", vec![])));

    let mut entitlements: Vec<_> = access.entitlements.iter().map(|it| entitlement(it, account)).collect();
    if entitlements.is_empty() {
        entitlements.push(paragraph("No subscription or purchase belongs to this account."));
    }
    let title = at.map_or("Access now".to_owned(), |at| format!("Access as of {}", words::instant(at)));
    let wide = vec![panel(&title, entitlements), timeline::view(account)];
    parts.push(columns(wide, vec![names(account), as_of(lookup, at), repairs(account)]));
    stack(parts)
}

fn entitlement(entitlement: &Entitlement, account: &Account) -> AnyView {
    let Entitlement { reason, org_id, .. } = entitlement;
    let title = vec![
        text(entitlement.app_key.as_deref().unwrap_or("No app")),
        badge(Tone::of(*reason), &words::label(reason.as_str())),
    ];
    let owner = org_id.clone().map_or_else(|| badge(Tone::Warn, "No owner"), |org| account_link(&Lookup::Org(org)));
    let items = (!entitlement.items.is_empty()).then(|| cluster(entitlement.items.iter().map(item).collect()));
    let details = facts(vec![
        ("Access until", entitlement.until.map(time)),
        ("Period ends", entitlement.period_end.map(time)),
        ("Past due since", entitlement.past_due_since.map(time)),
        ("Owner", Some(owner)),
        ("Customer", entitlement.customer_id.as_deref().map(copyable)),
        ("Subscription", entitlement.subscription_id.as_deref().map(copyable)),
        ("Transaction", entitlement.transaction_id.as_deref().map(copyable)),
        ("Items", items),
        ("Decided by", Some(link(routes::deliveries_naming(&entitlement.event_id), &entitlement.event_id))),
    ]);
    let sentence = view! { <p class="reason">{reason.sentence()}</p> }.into_any();
    entry(
        title,
        dashboard(entitlement, &account.paddle_dashboard),
        vec![sentence, details, ownership(entitlement, account)],
    )
}

fn item(item: &Item) -> AnyView {
    let id = item.price_id.as_deref().or(item.product_id.as_deref()).unwrap_or("unknown");
    code(&format!("{} × {id}", item.quantity))
}

fn dashboard(entitlement: &Entitlement, origin: &str) -> Vec<AnyView> {
    let pages = [
        ("Subscription in Paddle", "subscriptions-v2", &entitlement.subscription_id),
        ("Transaction in Paddle", "transactions-v2", &entitlement.transaction_id),
        ("Customer in Paddle", "customers-v2", &entitlement.customer_id),
    ];
    let links =
        pages.into_iter().filter(|_| entitlement.provider == Provider::Paddle).filter_map(|(name, page, id)| {
            let href = format!("{origin}/{page}/{}", routes::encode(id.as_deref()?));
            Some(
                view! {
                    <a class="link outside" href=href target="_blank" rel="noreferrer">
                        {name}
                        {Icon::Outside.view()}
                    </a>
                }
                .into_any(),
            )
        });
    links.collect()
}

fn ownership(entitlement: &Entitlement, account: &Account) -> AnyView {
    let id = entitlement.holding_id();
    let by_hand = account.links.iter().find(|link| link.id == id);
    let form = Form::new(Command::PutLink, "Set owner").on(id).primary().fields(vec![
        Field::text("org_id", "Org id").value(entitlement.org_id.as_deref()),
        Field::text("app_key", "App key")
            .optional()
            .value(by_hand.and_then(|link| link.app_key.as_deref()))
            .hint("Needed only if the catalog lists none of its prices."),
    ]);
    // One subscription can give several apps, and has one owner.
    let first = account.access.entitlements.iter().find(|other| other.holding_id() == id);
    if first.is_some_and(|first| first.app_key != entitlement.app_key) {
        return ().into_any();
    }
    let mut parts = vec![if entitlement.org_id.is_some() { form.folded("Change the owner") } else { form }.view()];
    if by_hand.is_some() {
        let remove = Form::new(Command::DeleteLink, "Remove the link").on(id).destructive();
        parts.push(cluster(vec![muted("Its owner was named by hand."), remove.view()]));
    }
    stack(parts)
}

fn names(account: &Account) -> AnyView {
    let emails = account.emails.iter().map(|email| Lookup::Email(email.clone()));
    let others = emails.chain(account.related.iter().cloned()).filter(|name| *name != account.lookup);
    let mut names = vec![(kind(&account.lookup), Some(copyable(account.lookup.value())))];
    names.extend(others.map(|name| (kind(&name), Some(account_link(&name)))));
    panel("Known as", vec![facts(names)])
}

fn as_of(lookup: &Lookup, at: Option<Time>) -> AnyView {
    let form = view! {
        <form class="form" action=routes::ACCOUNTS>
            <input type="hidden" name=lookup.field() value=lookup.value().to_owned() />
            <div class="field">
                <label for="at">"As of (UTC)"</label>
                <input id="at" type="datetime-local" name="at" step="any" value=at.map(words::field_time) required />
            </div>
            <div class="cluster">
                <button class="button">"Show"</button>
                {at.map(|_| link(routes::account(lookup), "Back to now"))}
            </div>
        </form>
    };
    panel("Another time", vec![form.into_any()])
}

fn repairs(account: &Account) -> AnyView {
    let mut known = Fields::default();
    let mut erasable = Vec::new();
    for name in account.related.iter().chain([&account.lookup]) {
        known.set(name.field(), name.value());
        if matches!(name, Lookup::Customer(_)) && !erasable.contains(&name.value()) {
            erasable.push(name.value());
        }
    }
    // Waffo has no customer ids, only emails.
    if erasable.is_empty() {
        erasable.extend(account.emails.iter().map(String::as_str));
    }
    known.set("email", account.emails.first().map_or("", String::as_str));
    let mut parts = vec![
        paragraph("Paid in Paddle, but nothing shows here?"),
        link(routes::join(routes::RECOVERY, &known.to_query()), "Sync, or replay the entitlement"),
    ];
    for customer in &erasable {
        let button = if erasable.len() == 1 { "Erase personal data".to_owned() } else { format!("Erase {customer}") };
        parts.push(Form::new(Command::Erase, &button).on(customer).destructive().view());
    }
    panel("Support", parts)
}
