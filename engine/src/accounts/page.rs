//! An account as support sees it: access, and how it came to be.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use billing::{
    Time,
    access::{Access, Books, Entitlement, Lookup, OpenInvoice, Rules, Step},
    catalog::App,
    fact::Fact,
    findings::{Finding, findings},
};
use store::{catalog::orgs, off_thread, offset};
use wire::{Account, Moment, Pagination};

use super::Accounts;
use crate::{
    DismissedFinding, Result, grants,
    loader::buyers::{Buyer, Buyers, buyers, company},
    wording,
};

const EVENTS_A_PAGE: u32 = 50;
const MAX_RELATED: usize = 50;

/// An account, and what only the console says of it.
pub struct AccountPage {
    pub account: Account,
    pub dismissed: Vec<DismissedFinding>,
    pub buyers: Vec<Buyer>,
    /// Those of `account`, with whose they are.
    pub open_invoices: Vec<OpenInvoice>,
    /// The accounts that now have something that once went by this name.
    pub successors: Vec<Lookup>,
    /// An attempt to pay has failed.
    pub was_declined: bool,
    /// Any event, grant, link or listed org names it, or has.
    pub is_known: bool,
}

impl Accounts {
    pub async fn get(&self, lookup: &Lookup, at: Option<Time>, page: u32) -> Result<Account> {
        Ok(self.page(lookup, at, page).await?.account)
    }

    pub async fn page(&self, lookup: &Lookup, at: Option<Time>, page: u32) -> Result<AccountPage> {
        let (mut found, clock, page) = (self.loader.load(lookup).await?, self.loader.clock(at), page.max(1));
        found.facts.retain(|fact| at.is_none_or(|at| fact.occurred_at <= at));
        off_thread(found.facts.len(), || found.facts.sort_by(|a, b| a.order().cmp(&b.order())));
        let (facts, rules) = (&found.facts, found.rules(self.config.policy));
        // A subscription's payment is no entitlement of its own; whoever asks for one means the subscription.
        let lookup = &match facts.iter().filter(|fact| lookup.is_named_by(fact)).find_map(Fact::subscription_id) {
            Some(subscription)
                if matches!(lookup, Lookup::Transaction(_))
                    && !self.loader.answer(&found, lookup, clock).entitlements.iter().any(|it| lookup.finds(it)) =>
            {
                Lookup::Subscription(subscription.to_owned())
            }
            _ => lookup.clone(),
        };
        let access = self.loader.answer(&found, lookup, clock);

        let end = facts.len().saturating_sub(offset(page, EVENTS_A_PAGE).try_into().unwrap_or(usize::MAX));
        let shown = end.saturating_sub(EVENTS_A_PAGE as usize)..end;
        let steps = off_thread(facts.len() * shown.len(), || rules.timeline(facts, shown, lookup, clock.time()));
        let Books { entitlements, subscriptions, mut open_invoices } =
            off_thread(facts.len(), || rules.books(facts, clock));
        open_invoices.retain(|it| it.is_found_by(lookup));
        let invoices: Vec<_> = open_invoices.iter().collect();
        let subscriptions = subscriptions.iter().filter(|it| it.entitlements.iter().any(|it| lookup.finds(it)));
        let name = Buyers::new(facts, rules).of(&access, &invoices).1.first().map(|name| (*name).to_owned());
        let all_findings = findings_by_account(&access, &invoices, rules, clock.time());
        let account = Account {
            lookup: lookup.clone(),
            emails: emails(facts),
            related: related(lookup, &access, facts),
            name,
            company: company(subscriptions, &invoices),
            open_invoices: invoices.iter().map(|it| wire::OpenInvoice::new(it, clock.time())).collect(),
            findings: Vec::new(),
            grants: grants::current(facts, Some(lookup), clock.time()),
            links: found.catalog.links.values().cloned().collect(),
            timeline: steps
                .into_iter()
                .rev()
                .filter(|it| it.fact.is_some() || !it.changes.is_empty())
                .map(|step| moment(step, &rules.catalog.apps))
                .collect(),
            pagination: Pagination { page, limit: EVENTS_A_PAGE, total: facts.len() as i64 },
            warnings: wording::warnings(&access, facts, rules),
            dashboard: self
                .config
                .providers
                .primary()
                .webhooks
                .dashboard_url(providers::DashboardPage::Home)
                .unwrap_or_default(),
            access,
        };
        let successors = off_thread(facts.len(), || successors(&account, facts, entitlements));
        let (buyers, was_declined) = (buyers(facts), facts.iter().any(wording::is_declined));
        let has_history = !facts.is_empty() || !found.catalog.links.is_empty();
        drop(found);
        let is_known = has_history || !orgs::named(&self.db, lookup.value()).await?.is_empty();
        let (findings, dismissed) = self.standings.split_findings(all_findings).await?;
        Ok(AccountPage {
            account: Account { findings, ..account },
            dismissed,
            buyers,
            open_invoices,
            successors,
            was_declined,
            is_known,
        })
    }
}

/// `all` are the entitlements that `facts` give anyone.
fn successors(account: &Account, facts: &[Fact], all: Vec<Entitlement>) -> Vec<Lookup> {
    let Account { lookup, access, .. } = account;
    if !matches!(lookup, Lookup::Org(_) | Lookup::Email(_)) {
        return Vec::new();
    }
    let naming = facts.iter().filter(|fact| lookup.is_named_by(fact));
    let named: HashSet<_> = naming.flat_map(|fact| [Some(fact.subject()), fact.subscription_id()]).flatten().collect();
    // A link that has been replaced leaves no trace but the way to its subscription.
    let has_nothing = access.entitlements.is_empty() && account.open_invoices.is_empty();
    let was_its = |it: &Entitlement| has_nothing || named.contains(it.holding_id());
    let others: BTreeSet<_> =
        all.iter().filter(|it| !lookup.finds(it) && was_its(it)).map(Entitlement::account).collect();
    others.into_iter().take(MAX_RELATED).collect()
}

fn findings_by_account(access: &Access, invoices: &[&OpenInvoice], rules: Rules, time: Time) -> Vec<(Lookup, Finding)> {
    let mut by_account = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
    for entitlement in &access.entitlements {
        by_account.entry(entitlement.account()).or_default().0.push(entitlement);
    }
    for invoice in invoices {
        by_account.entry(invoice.account()).or_default().1.push(*invoice);
    }
    by_account
        .iter()
        .flat_map(|(account, (own, invoices))| {
            findings(own, invoices, rules, time).into_iter().map(|it| (account.clone(), it))
        })
        .collect()
}

/// The newest of each customer or order.
fn emails(facts: &[Fact]) -> Vec<String> {
    let newest: BTreeMap<_, _> = (facts.iter())
        .filter_map(|fact| Some((fact.subscription_id().unwrap_or(fact.subject()), fact.email.as_ref()?)))
        .collect();
    newest.into_values().cloned().collect::<BTreeSet<_>>().into_iter().take(MAX_RELATED).collect()
}

fn related(lookup: &Lookup, access: &Access, facts: &[Fact]) -> Vec<Lookup> {
    let orgs = access.entitlements.iter().filter_map(|it| it.org_id.clone()).map(Lookup::Org);
    let customers = facts.iter().filter_map(|fact| fact.customer_id.clone()).map(Lookup::Customer);
    let names: BTreeSet<_> = orgs.chain(customers).filter(|name| name != lookup).collect();
    names.into_iter().take(MAX_RELATED).collect()
}

fn moment(Step { at, fact, changes }: Step, apps: &[App]) -> Moment {
    Moment {
        at,
        provider: fact.map(|fact| fact.provider),
        event_id: fact.map(|fact| fact.event_id.clone()),
        event_type: fact.map(|fact| fact.event_type.clone()),
        about: fact.map(|fact| fact.subject().to_owned()),
        summary: fact
            .map_or_else(|| "Time ran out; no event was involved".to_owned(), |fact| wording::summary(fact, apps)),
        amount: fact.and_then(Fact::amount).cloned(),
        test: fact.is_some_and(|fact| fact.test),
        replay: fact.is_some_and(|fact| fact.replay),
        changes,
    }
}
