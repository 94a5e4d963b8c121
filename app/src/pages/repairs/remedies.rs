//! Works out what repairs a finding.

use std::sync::Arc;

use billing::{
    access::{Access, Entitlement, Lookup, OpenInvoice, Reason},
    catalog::App,
    fact::Item,
    findings::{Finding, FindingKind},
    price::Price,
};
use engine::{Caller, Engine};
use providers::{Capability, DashboardPage, Provider};
use wire::{Effective, Standing};

use super::case::{Case, Remedy};
use crate::prelude::*;

/// For one finding. The rest follow as these are repaired.
pub const MAX_REMEDIES: usize = 3;

/// What the installation has, and the viewer may use, to repair things with.
pub struct Remedies {
    pub apps: Vec<App>,
    pub prices: Vec<Price>,
    pub has_api_key: bool,
    is_admin: bool,
    engine: Arc<Engine>,
}

impl Remedies {
    /// With the prices of `entitlements`.
    pub async fn load(engine: &Arc<Engine>, by: &Caller, entitlements: &[&Entitlement]) -> Result<Self, Problem> {
        Ok(Self {
            apps: engine.catalog.apps().await?,
            prices: engine.catalog.prices_of(entitlements).await?,
            has_api_key: engine.config.providers.api(Capability::LookUp).is_ok(),
            is_admin: by.may(Right::Admin),
            engine: engine.clone(),
        })
    }

    fn provider(&self, it: &Entitlement) -> Option<&Provider> {
        self.engine.config.providers.get(it.provider)
    }

    /// Labels and addresses in the provider's dashboard: of the subscription or purchase, and then of its customer.
    pub fn dashboard_links(&self, it: &Entitlement) -> Vec<(String, String)> {
        let Some(provider) = self.provider(it) else { return Vec::new() };
        let (id, customer_id) = (paths::encode(it.holding_id()), it.customer_id.as_deref().map(paths::encode));
        let own = match it.subscription_id {
            Some(_) => ("Subscription", DashboardPage::Subscription(&id)),
            None => ("Transaction", DashboardPage::Transaction(&id)),
        };
        let pages = [own].into_iter().chain(customer_id.as_deref().map(|id| ("Customer", DashboardPage::Customer(id))));
        let link = |(kind, page)| {
            Some((format!("{kind} in {}", provider.profile.name), provider.webhooks.dashboard_url(page)?))
        };
        pages.filter_map(link).collect()
    }

    /// For a list, where it has to say whose it is.
    pub fn listed_case(&self, finding: &Finding, standing: &Standing) -> Option<Case> {
        let Standing { account, company, name, email, access, .. } = standing;
        let case = match finding.kind {
            FindingKind::InvoiceOverdue => self.overdue_case(finding, account.clone()),
            _ => self.case(finding, access)?,
        };
        let buyer = Some(words::company(company.as_deref(), words::buyer(account, name.as_deref(), email.as_deref())));
        Some(Case { account: account.clone(), buyer, ..case })
    }

    /// For the page of an account, which may show the findings of several.
    pub fn own_case(&self, finding: &Finding, access: &Access, invoices: &[OpenInvoice]) -> Option<Case> {
        if finding.kind != FindingKind::InvoiceOverdue {
            return self.case(finding, access);
        }
        let invoice = invoices.iter().find(|it| finding.ids.contains(&it.transaction_id))?;
        Some(self.overdue_case(finding, invoice.account()))
    }

    fn overdue_case(&self, finding: &Finding, account: Lookup) -> Case {
        let (provider, ids) = (self.engine.config.providers.primary(), finding.ids.iter().take(MAX_REMEDIES));
        let open = |id: &String| {
            let href = provider.webhooks.dashboard_url(DashboardPage::Transaction(&paths::encode(id)))?;
            Some(Remedy::Open { id: id.clone(), text: format!("Open in {}", provider.profile.name), href })
        };
        let advice =
            "Ask them to pay. If it is paid or canceled already, its event was missed, and a refresh brings it.";
        Case {
            account,
            buyer: None,
            kind: finding.kind,
            sentence: format!("{} {advice}", finding.sentence),
            causes: ids.clone().map(|id| ("Transaction".to_owned(), id.clone())).collect(),
            remedies: ids.filter_map(open).collect(),
        }
    }

    fn case(&self, finding: &Finding, access: &Access) -> Option<Case> {
        let causes = causes(finding, access);
        let mut remedies: Vec<_> = causes.iter().map(|it| self.remedy(finding.kind, it)).collect();
        remedies.dedup();
        let first = causes.first()?;
        let there = if causes.iter().all(|it| self.can_change(it)) { "" } else { " at the provider" };
        let advice = match finding.kind {
            FindingKind::NoOwner => "Name the org that it was bought for.".to_owned(),
            _ if lacks_a_listing(finding.kind, first) => String::new(),
            FindingKind::BilledTwice if there.is_empty() && !self.is_admin => {
                "Cancel the subscription that is too many. Then ask a superadmin to refund it.".to_owned()
            }
            FindingKind::BilledTwice => format!("Cancel the subscription that is too many{there}. Then refund it."),
            FindingKind::RenewalMissing => {
                "The provider knows whether it was renewed. If it has nothing newer either, dismiss this.".to_owned()
            }
            FindingKind::RefundedChange => {
                format!("Undo the change{there}, or dismiss this if the refund was goodwill.")
            }
            FindingKind::AddOnAlone => format!("Cancel the add-on{there}, or dismiss this if they mean to keep it."),
            FindingKind::RepeatTrial => format!(
                "Cancel it at once{there}: a cancel at the trial's end lets it run. Dismiss this if you allowed it."
            ),
            _ => format!("Cancel it{there}. If they are to go on paying, give access by hand, and then dismiss this."),
        };
        Some(Case {
            account: first.account(),
            buyer: None,
            kind: finding.kind,
            sentence: format!("{} {advice}", finding.sentence).trim_end().to_owned(),
            causes: causes.iter().map(|it| (self.bought(finding.kind, it), it.holding_id().to_owned())).collect(),
            remedies,
        })
    }

    /// `5 × Teams, 29.00 USD a month`
    pub fn item(&self, item: &Item) -> String {
        format!("{} × {}", item.quantity, naming::item(&self.prices, item).unwrap_or("a price without a name".into()))
    }

    fn bought(&self, kind: FindingKind, it: &Entitlement) -> String {
        let items = it.items.iter().map(|item| self.item(item));
        let items = items.reduce(|all, next| format!("{all}; {next}")).unwrap_or_else(|| words::label(it.noun()));
        // Two subscriptions to the same thing differ in nothing else.
        let period = it.period_end.filter(|_| kind == FindingKind::BilledTwice);
        period.map_or_else(|| items.clone(), |end| format!("{items}, renewing on {}", words::instant(end)))
    }

    fn remedy(&self, kind: FindingKind, it: &Entitlement) -> Remedy {
        let id = it.holding_id().to_owned();
        let name = self.provider(it).map_or("the provider", |provider| provider.profile.name);
        let can_refresh = self.provider(it).is_some_and(|provider| provider.api_for(Capability::LookUp).is_some());
        match (kind, self.dashboard_links(it).into_iter().next()) {
            (FindingKind::NoOwner, _) => Remedy::SetOwner { id },
            _ if lacks_a_listing(kind, it) => self.listing(it),
            (FindingKind::RenewalMissing, _) if can_refresh => Remedy::Refresh { id },
            (FindingKind::RefundedChange, _) if self.can_change(it) => Remedy::UndoChange { id },
            _ if self.can_change(it) && it.subscription_id.is_some() => {
                Remedy::Cancel { id, cancels: self.cancels(kind) }
            }
            _ if self.can_change(it) && self.is_admin => Remedy::Refund { id },
            _ if self.can_change(it) => Remedy::Advice("Only a superadmin can refund the purchase.".to_owned()),
            (_, Some((_, href))) => Remedy::Open { id, text: format!("Open in {name}"), href },
            (_, None) => Remedy::Advice(format!("Look for {id} in {name}'s dashboard.")),
        }
    }

    fn can_change(&self, it: &Entitlement) -> bool {
        self.engine.lifecycle.can_change(it.provider)
    }

    /// The usual one first. Support may cancel at once only what has no paid time left.
    fn cancels(&self, kind: FindingKind) -> Vec<Effective> {
        match kind {
            FindingKind::BilledWithoutAccess | FindingKind::RepeatTrial => vec![Effective::Now, Effective::PeriodEnd],
            _ if self.is_admin => vec![Effective::PeriodEnd, Effective::Now],
            _ => vec![Effective::PeriodEnd],
        }
    }

    fn listing(&self, it: &Entitlement) -> Remedy {
        let id = it.holding_id().to_owned();
        let own = self.apps.iter().find(|app| Some(&app.app_key) == it.app_key.as_ref());
        if let (Some(app), Some(_)) = (own, &it.grant_id) {
            let plans = naming::plans_for_sale(app).into_iter();
            return Remedy::GivePlan {
                id,
                plans: plans.map(|plan| (plan.plan_key.clone(), plan.title().to_owned())).collect(),
            };
        }
        let price = |item: &Item| {
            let name = naming::item(&self.prices, item).unwrap_or_else(|| naming::item_id(item).to_owned());
            naming::choice((&item.price_id, &item.product_id), name)
        };
        if own.is_none() && it.grant_id.is_some() {
            return Remedy::Advice("Revoke the grant, or add its app to the catalog again.".to_owned());
        }
        let prices: Choices = it.items.iter().map(price).collect();
        let apps = own.map_or(self.apps.as_slice(), std::slice::from_ref);
        let targets = naming::products(apps, |app| !app.plans.is_empty(), |_| true);
        match prices.first() {
            None => {
                Remedy::Advice("Its events name no price. Refresh it from Paddle, or replay it with a plan.".to_owned())
            }
            Some((_, name)) if !self.is_admin => {
                Remedy::Advice(format!("Ask a superadmin to list {name}. Meanwhile you can give access by hand."))
            }
            Some((_, name)) if targets.is_empty() => {
                Remedy::Advice(format!("Add a paid plan for {name} under Settings, Apps."))
            }
            Some(_) => Remedy::ListPrice { id, prices, targets },
        }
    }
}

fn lacks_a_listing(kind: FindingKind, it: &Entitlement) -> bool {
    kind == FindingKind::Unlisted || kind == FindingKind::BilledWithoutAccess && it.reason == Reason::PriceMismatch
}

/// One entitlement for each of its first ids. A subscription can give several apps, of which only one is at fault.
pub fn causes<'a>(finding: &Finding, access: &'a Access) -> Vec<&'a Entitlement> {
    let has_plans = |it: &Entitlement| it.app_key.as_ref().is_none_or(|key| access.apps.contains_key(key));
    let is_at_fault = |it: &Entitlement| match finding.kind {
        FindingKind::Unlisted => it.active && it.plans.is_empty() && has_plans(it),
        FindingKind::BilledWithoutAccess => !it.active,
        _ => it.active,
    };
    let cause =
        |id: &String| access.entitlements.iter().filter(|it| it.holding_id() == id).max_by_key(|it| is_at_fault(it));
    finding.ids.iter().take(MAX_REMEDIES).filter_map(cause).collect()
}
