//! An account as support sees it: access, and how it came to be.

use std::collections::{BTreeMap, BTreeSet};

use billing::{
    Time,
    access::{Access, Lookup, Rules, Step},
    fact::Fact,
    findings::{Finding, findings},
};
use store::{IdHash, ledger::hashes, off_thread, offset};
use wire::{Account, Moment, Pagination};

use super::{Accounts, mentions};
use crate::{Result, grants, standings::projector::standing::Buyers, wording};

const EVENTS_A_PAGE: u32 = 50;
const MAX_RELATED: usize = 50;

impl Accounts {
    pub async fn get(&self, lookup: &Lookup, at: Option<Time>, page: u32) -> Result<Account> {
        let (mut found, clock, page) = (self.loader.load(lookup).await?, self.loader.clock(at), page.max(1));
        found.facts.retain(|fact| at.is_none_or(|at| fact.occurred_at <= at));
        off_thread(found.facts.len(), || found.facts.sort_by(|a, b| a.order().cmp(&b.order())));
        let (facts, rules) = (&found.facts, found.rules(self.config.policy));
        // A subscription's payment is no entitlement of its own; whoever asks for one means the subscription.
        let lookup = &match facts.iter().filter(|fact| mentions(fact, lookup)).find_map(Fact::subscription_id) {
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
        let name = Buyers::new(facts, rules).of(&access).1.first().map(|name| (*name).to_owned());
        let all_findings = findings_by_account(&access, rules, clock.time());
        let account = Account {
            lookup: lookup.clone(),
            emails: emails(facts),
            related: related(lookup, &access, facts),
            name,
            findings: Vec::new(),
            grants: grants::current(facts, Some(lookup), clock.time()),
            links: found.catalog.links.values().cloned().collect(),
            timeline: steps
                .into_iter()
                .rev()
                .filter(|it| it.fact.is_some() || !it.changes.is_empty())
                .map(moment)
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
        drop(found);
        Ok(Account { findings: self.standings.open_findings(all_findings).await?, ..account })
    }
}

fn findings_by_account(access: &Access, rules: Rules, time: Time) -> Vec<(IdHash, Finding)> {
    let mut by_account = BTreeMap::<_, Vec<_>>::new();
    for entitlement in &access.entitlements {
        by_account.entry(hashes::of_lookup(&entitlement.account())).or_default().push(entitlement);
    }
    by_account.iter().flat_map(|(id, own)| findings(own, rules, time).into_iter().map(|it| (*id, it))).collect()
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

fn moment(Step { at, fact, changes }: Step) -> Moment {
    Moment {
        at,
        provider: fact.map(|fact| fact.provider),
        event_id: fact.map(|fact| fact.event_id.clone()),
        event_type: fact.map(|fact| fact.event_type.clone()),
        about: fact.map(|fact| fact.subject().to_owned()),
        summary: fact.map_or_else(|| "Time ran out; no event was involved".to_owned(), wording::summary),
        amount: fact.and_then(Fact::amount).cloned(),
        test: fact.is_some_and(|fact| fact.test),
        replay: fact.is_some_and(|fact| fact.replay),
        changes,
    }
}
