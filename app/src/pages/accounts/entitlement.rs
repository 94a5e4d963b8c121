//! What an account has bought, and who owns it.

use billing::{
    access::{Entitlement, Lookup},
    catalog,
    plan::NegotiatedTerms,
};
use serde::{Deserialize, Serialize};
use wire::Grant;

use super::{grants::GrantActions, subscription::Subscription};
use crate::{
    pages::repairs::{AppField, PutLink, SubscriptionActions},
    prelude::*,
};

/// An entitlement, with what its page says of it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Holding {
    title: String,
    entitlement: Entitlement,
    /// Each with its id.
    items: Vec<(String, String)>,
    /// Labels and addresses.
    dashboard_links: Vec<(String, String)>,
    grant: Option<Grant>,
    link: Option<catalog::Link>,
    /// Set on the first of a subscription's entitlements.
    subscription: Option<Subscription>,
    /// Its grant or its owner can be changed here.
    is_editable: bool,
}

#[cfg(feature = "ssr")]
pub fn holdings(
    account: &wire::Account,
    remedies: &crate::pages::repairs::Remedies,
    mut subscriptions: std::collections::HashMap<String, Subscription>,
    is_now: bool,
) -> Vec<Holding> {
    // One subscription can give several apps, and has one owner. A finding has its own form.
    let ownerless = account.findings.iter().filter(|it| it.kind == billing::findings::FindingKind::NoOwner);
    let mut has_form: std::collections::HashSet<_> =
        ownerless.flat_map(|it| it.ids.iter().take(crate::pages::repairs::MAX_REMEDIES)).map(String::as_str).collect();
    let mut holdings = Vec::new();
    for it in &account.access.entitlements {
        let item = |item| (remedies.item(item), naming::item_id(item).to_owned());
        holdings.push(Holding {
            title: match it.product_name(&remedies.apps) {
                Some(name) if it.is_negotiated() => words::capitalized(name),
                name => name.unwrap_or("No app".to_owned()),
            },
            entitlement: it.clone(),
            items: it.items.iter().map(item).collect(),
            dashboard_links: remedies.dashboard_links(it),
            grant: account.grants.iter().find(|grant| Some(&grant.id) == it.grant_id.as_ref()).cloned(),
            link: account.links.iter().find(|link| link.id == it.holding_id()).cloned(),
            subscription: subscriptions.remove(it.holding_id()),
            is_editable: is_now && has_form.insert(it.holding_id()),
        });
    }
    holdings
}

/// `lookup` is the org that the link names.
#[server(prefix = "/console", endpoint = "delete_link")]
async fn delete_link(id: String, lookup: Lookup, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let id = typed::id(&id);
    if !confirmed {
        let impact = engine.catalog.link_impact(&id, None).await?;
        return Question::previewing("Let its events name the owner?".to_owned(), impact, "Remove the link")
            .checked_again()
            .ask();
    }
    engine.catalog.delete_link(&by, &id).await?;
    crate::pages::repairs::how_it_stands(&engine, "Removed the link.", &typed::lookup(lookup)).await
}

#[component]
pub fn Entitlements(holdings: Vec<Holding>, apps: Choices) -> impl IntoView {
    if holdings.is_empty() {
        return view! { <p class="muted">"No subscription, purchase or grant belongs to this account."</p> }.into_any();
    }
    holdings.into_iter().map(|holding| view! { <Held holding apps=apps.clone() /> }).collect_view().into_any()
}

#[component]
fn Held(holding: Holding, apps: Choices) -> impl IntoView {
    let Holding { title, entitlement, items, dashboard_links, grant, link, subscription, is_editable } = holding;
    let Subscription {
        renews_at,
        trial_ends_at,
        resumes_at,
        keeps,
        billed_for,
        scheduled,
        is_invoiced,
        actions: at_provider,
    } = subscription.unwrap_or_default();
    let title = billed_for.unwrap_or(title);
    let at_provider = at_provider.map(|actions| view! { <SubscriptionActions actions /> });
    let (id, sentence) = (entitlement.holding_id().to_owned(), entitlement.sentence());
    let Entitlement {
        reason,
        org_id,
        event_id,
        grant_id,
        until,
        period_end,
        past_due_since,
        customer_id,
        subscription_id,
        transaction_id,
        ..
    } = entitlement;
    let is_grant = grant_id.is_some();
    let actions = is_editable.then(|| match grant.clone() {
        Some(grant) => view! { <GrantActions grant /> }.into_any(),
        None if is_grant => ().into_any(),
        None => view! { <Ownership id owner=org_id.clone() link apps /> }.into_any(),
    });
    let owner = match org_id.map(Lookup::Org).or_else(|| grant.as_ref()?.email.clone().map(Lookup::Email)) {
        Some(account) => view! { <AccountLink account /> }.into_any(),
        None => view! { <Badge tone=Tone::Warn text="No owner" /> }.into_any(),
    };
    let item = |(name, value): (String, String)| {
        view! { <div class="cluster">{name} <Copyable value /></div> }
    };
    let items =
        (!items.is_empty()).then(|| view! { <Fact name="Items">{items.into_iter().map(item).collect_view()}</Fact> });
    let origin = match grant {
        Some(Grant { features, limits, while_paid, quantity, stacks, author, reason, .. }) => {
            let terms = Some(NegotiatedTerms { features, limits }).filter(|it| !it.is_empty());
            let counts = if stacks { "added to what is paid for" } else { "or what is paid for, if that is more" };
            let quantity = (quantity != 1).then(|| format!("{quantity}, {counts}"));
            view! {
                <TextFact name="Gives" value=terms.map(|it| it.to_string()) />
                <TextFact name="Counts" value=while_paid.then(|| "Only while a plan is paid for".to_owned()) />
                <TextFact name="Quantity" value=quantity />
                <TextFact name="Reason" value=reason />
                <TextFact name="By" value=author />
            }
            .into_any()
        }
        None if is_grant => ().into_any(),
        None => view! {
            <Fact name="Decided by">
                <Link href=paths::deliveries_naming(&event_id) text=event_id.clone() />
            </Fact>
        }
        .into_any(),
    };
    let period_end = period_end.filter(|end| ![until, renews_at, trial_ends_at].contains(&Some(*end)));
    let dashboard_links =
        dashboard_links.into_iter().map(|(text, href)| view! { <OutsideLink href text /> }).collect_view();
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title} <Badge tone=Tone::of(reason) text=words::label(reason.as_str()) /></h3>
                <div class="cluster">{dashboard_links}</div>
            </header>
            <p>{sentence}</p>
            <dl class="facts">
                {items} <EndFact name="Ends" value=until /> <EndFact name="Period ends" value=period_end />
                <TextFact name="Paid" value=is_invoiced.then(|| "By invoice".to_owned()) />
                <TextFact name="Set to" value=scheduled /> <TextFact name="Keeps" value=keeps />
                <TimeFact name="Renews" value=renews_at /> <EndFact name="Trial ends" value=trial_ends_at />
                <TimeFact name="Resumes" value=resumes_at /> <TimeFact name="Past due since" value=past_due_since />
                <Fact name="Owner">{owner}</Fact> <IdFact name="Customer" value=customer_id />
                <IdFact name="Subscription" value=subscription_id /> <IdFact name="Transaction" value=transaction_id />
                <IdFact name="Grant" value=grant_id /> {origin}
            </dl>
            {at_provider}
            {actions}
        </article>
    }
    .into_any()
}

#[component]
fn OutsideLink(href: String, text: String) -> impl IntoView {
    view! {
        <a class="link outside" href=href target="_blank" rel="noreferrer">
            {text}
            <Icon glyph=Glyph::Outside />
        </a>
    }
}

/// `link` is there if the owner of the subscription or transaction `id` was named by hand.
#[component]
fn Ownership(id: String, owner: Option<String>, link: Option<catalog::Link>, apps: Choices) -> impl IntoView {
    let (set, remove) = (use_action::<PutLink>(), use_action::<DeleteLink>());
    let folded = if owner.is_some() { "Change the owner" } else { "Name an owner" };
    let unlink = link.as_ref().map(|link| {
        let account = Lookup::Org(link.org_id.clone());
        view! {
            <div class="cluster">
                <span class="muted">"Its owner was named by hand."</span>
                <Form action=remove id=id.clone() button="Remove the link" destructive=true>
                    <HiddenAccount account />
                </Form>
            </div>
        }
    });
    let (app_key, hint) = (link.and_then(|link| link.app_key), "Needed only if the catalog lists none of its prices.");
    view! {
        <div class="stack">
            <Form action=set id button="Set owner" primary=true folded>
                <Field name="org_id" label="Org id" value=owner />
                <AppField apps value=app_key hint optional=true />
            </Form>
            {unlink}
        </div>
    }
}
