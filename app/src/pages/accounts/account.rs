//! One account: its access, the reason, and its other names.

use billing::{Time, access::Lookup};
use serde::{Deserialize, Serialize};
use wire::{Moment, OpenInvoice, Pagination};

use super::{
    entitlement::{Entitlements, Holding},
    erase::EraseButtons,
    grants::{GiveAccess, Offer},
    invoices::OpenInvoices,
    kind,
    payments::{Payment, Payments},
    summary::{AppSummary, Summary},
    support::Support,
    terms::{Terms, TermsOffer},
    timeline::Timeline,
};
use crate::{
    pages::repairs::{Case, CaseCard, Dismissed, DismissedCard, RefreshButton},
    prelude::*,
};

#[derive(Clone, Serialize, Deserialize)]
pub struct AccountAsOf {
    lookup: Lookup,
    /// `None` is now.
    at: Option<Time>,
    /// What to call it, and its other names.
    buyer: (String, String),
    is_known: bool,
    successors: Vec<Lookup>,
    summaries: Vec<Summary>,
    cases: Vec<Case>,
    dismissed: Vec<Dismissed>,
    warnings: Vec<String>,
    holdings: Vec<Holding>,
    invoices: Vec<OpenInvoice>,
    /// With how many older ones there are.
    payments: (Vec<Payment>, usize),
    apps: Choices,
    offer: Offer,
    terms: Vec<TermsOffer>,
    emails: Vec<String>,
    /// Each one's id, and what to call them.
    buyers: Choices,
    related: Vec<Lookup>,
    timeline: Vec<Moment>,
    pagination: Pagination,
    has_api_key: bool,
}

#[server(prefix = "/console", endpoint = "account", input = GetUrl)]
pub async fn read_account(lookup: Lookup, at: Option<String>, page: u32) -> Result<AccountAsOf, Problem> {
    /// Any other is erased on their own page.
    const MAX_BUYERS: usize = 50;

    let (engine, by) = authorize(Right::SupportRead).await?;
    let unreadable = || Problem::new(400, "at must be a time such as 2026-05-02T16:07:49Z, or a date.");
    let at = typed::optional(at).map(|at| Time::parse_typed(&at).ok_or_else(unreadable)).transpose()?;
    let page = engine.accounts.page(&typed::lookup(lookup), at, page).await?;
    let entitlements: Vec<_> = page.account.access.entitlements.iter().collect();
    let remedies = crate::pages::repairs::Remedies::load(&engine, &by, &entitlements).await?;
    let (buyer, summaries) = (super::summary::buyer(&page), super::summary::summaries(&page, &remedies.apps));
    let engine::AccountPage { mut account, mut dismissed, buyers, open_invoices, successors, is_known, .. } = page;
    if at.is_some() {
        // The past can't be repaired.
        account.findings.clear();
        dismissed.clear();
    }
    // Those about one subscription or purchase are findings too, which come with their remedy and can be dismissed.
    let is_a_finding = |warning: &String| {
        account.access.entitlements.iter().any(|it| warning.starts_with(&format!("{} ", it.holding_id())))
    };
    account.warnings.retain(|warning| !is_a_finding(warning));
    account.timeline.iter_mut().for_each(|moment| naming::name_apps(&mut moment.changes, &remedies.apps));
    let named = |it: &engine::Buyer| {
        let (name, others) = words::buyer(&it.id, it.name.as_deref(), it.email.as_deref());
        (it.id.value().to_owned(), if others.is_empty() { name } else { format!("{name} · {others}") })
    };
    // A transaction's page is that of the subscription that it paid for.
    let paid_for = account.access.entitlements.iter().find_map(|it| it.subscription_id.clone());
    let paid_for = paid_for.filter(|_| matches!(account.lookup, Lookup::Transaction(_))).map(Lookup::Subscription);
    let (mut subscriptions, mut payments) = Default::default();
    if at.is_none() && !account.access.entitlements.is_empty() {
        let (statement, options) =
            engine.lifecycle.support_options(&by, paid_for.as_ref().unwrap_or(&account.lookup)).await?;
        subscriptions = super::subscription::subscriptions(&statement, &options, &remedies);
        payments = super::payments::payments(&engine, &statement, &remedies.apps, account.lookup.value());
    }
    Ok(AccountAsOf {
        at,
        payments,
        is_known,
        successors,
        summaries,
        cases: account
            .findings
            .iter()
            .filter_map(|it| remedies.own_case(it, &account.access, &open_invoices))
            .collect(),
        dismissed: dismissed.into_iter().map(|it| Dismissed::new(it, None)).collect(),
        holdings: super::entitlement::holdings(&account, &remedies, subscriptions, at.is_none()),
        apps: naming::apps(&remedies.apps),
        offer: Offer::new(&account, &remedies.apps),
        terms: if at.is_none() { super::terms::offers(&account, &remedies.apps) } else { Vec::new() },
        buyer,
        lookup: account.lookup,
        invoices: account.open_invoices,
        warnings: account.warnings,
        emails: account.emails,
        buyers: buyers.iter().take(MAX_BUYERS).map(named).collect(),
        related: account.related,
        timeline: account.timeline,
        pagination: account.pagination,
        has_api_key: remedies.has_api_key,
    })
}

#[component]
pub fn AccountDetails(shown: AccountAsOf) -> impl IntoView {
    let AccountAsOf {
        lookup,
        at,
        buyer: (name, other_names),
        is_known,
        successors,
        summaries,
        cases,
        dismissed,
        warnings,
        holdings,
        invoices,
        payments: (payments, more),
        apps,
        offer,
        terms,
        emails,
        buyers,
        related,
        timeline,
        pagination,
        ..
    } = shown;
    let has_findings = !cases.is_empty();
    let has_access = summaries.iter().any(|it| it.reason.is_some());
    let (tone, text) = if has_access { (Tone::Good, "Has access") } else { (Tone::Bad, "No access") };
    let unknown = (!is_known && at.is_none()).then(|| {
        let title = format!("Paidup has never seen this {}.", kind(&lookup).to_lowercase());
        let detail = "No event, grant or listed org names it. Check its spelling before you give it anything.";
        view! { <Banner tone=Tone::Warn title detail /> }
    });
    let moved = (!successors.is_empty()).then(|| {
        view! {
            <Banner tone=Tone::Plain title="Something that this account had now belongs to another.">
                {successors.into_iter().map(|account| view! { <AccountLink account /> }).collect_view()}
            </Banner>
        }
    });
    let lead = if other_names.is_empty() { kind(&lookup).to_owned() } else { other_names };
    let title = at.map_or("Access now".to_owned(), |at| format!("Access as of {}", words::instant(at)));
    let past = at.map(|at| view! { <Banner tone=Tone::Plain title=format!("This is the account as it stood on {}.", words::instant(at)) /> });
    let refresh = shown.has_api_key.then(|| view! { <RefreshButton account=lookup.clone() /> });
    let give = at.is_none().then(|| view! { <GiveAccess account=lookup.clone() offer /> });
    view! {
        <Title text="Account" />
        <div class="stack">
            <BackLink usual=paths::ACCOUNTS />
            <Heading title=name lead>
                <Badge tone text />
                {has_findings.then(|| view! { <Badge tone=Tone::Warn text="Needs attention" /> })}
                {refresh}
            </Heading>
            {past}
            {unknown}
            {moved}
            <div class="account">
                <div class="stack">
                    {summaries.into_iter().map(|summary| view! { <AppSummary summary has_findings /> }).collect_view()}
                    {cases.into_iter().map(|case| view! { <CaseCard case /> }).collect_view()}
                    {warnings.into_iter().map(|title| view! { <Banner tone=Tone::Warn title /> }).collect_view()}
                    <OpenInvoices invoices /> <Panel title>
                        <Entitlements holdings apps />
                    </Panel> <Payments payments more />
                    {dismissed.into_iter().map(|dismissed| view! { <DismissedCard dismissed /> }).collect_view()}
                </div>
                <div class="stack aside">
                    {give} <Terms offers=terms />
                    <Names lookup=lookup.clone() emails=emails.clone() related=related.clone() />
                    <AnotherTime lookup=lookup.clone() at /> <Support lookup emails related /> <AdminOnly>
                        <EraseButtons buyers />
                    </AdminOnly>
                </div>
                <Timeline moments=timeline pagination />
            </div>
        </div>
    }
    .into_any()
}

#[component]
fn Names(lookup: Lookup, emails: Vec<String>, related: Vec<Lookup>) -> impl IntoView {
    let others = emails.into_iter().map(Lookup::Email).chain(related).filter(|name| *name != lookup);
    let others = others.map(|account| {
        let name = kind(&account);
        view! {
            <Fact name>
                <AccountLink account />
            </Fact>
        }
    });
    let others = others.collect_view();
    view! {
        <Panel title="Known as">
            <dl class="facts">
                <IdFact name=kind(&lookup) value=lookup.value().to_owned() />
                {others}
            </dl>
        </Panel>
    }
}

#[component]
fn AnotherTime(lookup: Lookup, at: Option<Time>) -> impl IntoView {
    view! {
        <Panel title="Another time">
            <form class="form" action=paths::ACCOUNTS>
                <Hidden name=lookup.field() value=lookup.value() />
                <Labelled id="at" label="As of (UTC)">
                    <input
                        id="at"
                        type="datetime-local"
                        name="at"
                        step="any"
                        value=at.map(words::field_time)
                        required
                    />
                </Labelled>
                <div class="cluster">
                    <button class="button">"Show"</button>
                    {at.map(|_| view! { <Link href=paths::account(&lookup) text="Back to now" /> })}
                </div>
            </form>
        </Panel>
    }
}
