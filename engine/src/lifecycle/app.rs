//! What an app's billing page asks for one org. `app` is an app's key or its source tenant id.

use std::sync::Arc;

use billing::{
    Time,
    access::{Lookup, SubscriptionRecord},
    catalog::{App, find_app},
    lifecycle::{Change, Request, choose},
};
use wire::{
    BillingChange, BillingSummary, CancelRequest, ChangePreview, ChangeRequest, Effective, InvoiceLink, InvoiceRequest,
    PauseRequest, PaymentMethodCheckout, SubscriptionRequest,
};

use super::{
    Lifecycle,
    change::Order,
    target::{Ledger, Target, named_app, no_such_subscription},
    trail::Author,
};
use crate::{CacheView, Error, Result, alerts, auth::Caller, text};

/// The app and the org that a route names.
#[derive(Clone, Copy)]
pub struct OrgOfApp<'a> {
    pub app: &'a str,
    pub org_id: &'a str,
}

/// Whether only a subscription that is not canceled will do.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Running,
    Any,
}

impl Lifecycle {
    /// It never waits for a provider.
    pub async fn summary(&self, view: &CacheView, of: OrgOfApp<'_>) -> Result<BillingSummary> {
        let app = named_app(&view.apps, of.app)?;
        let ledger = self.ledger_by(view.apps.clone(), &org(of)?).await?;
        Ok(self.summarize(&ledger, Some(app), choose(&ledger.statement.subscriptions, &app.app_key)))
    }

    pub async fn preview(&self, of: OrgOfApp<'_>, request: ChangeRequest) -> Result<ChangePreview> {
        let (change, _) = self.checked_change(of, &request).await?;
        let (target, _) = self.target(of, request.subscription_id.as_deref(), Wanted::Running).await?;
        alerts::if_key_refused(&self.db, &self.config, self.preview_of(&target, &change).await).await
    }

    pub async fn change(self: &Arc<Self>, by: &Caller, of: OrgOfApp<'_>, body: ChangeRequest) -> Result<BillingChange> {
        let (request, expected_due_now) = self.checked_change(of, &body).await?;
        let ChangeRequest { subscription_id, actor, .. } = body;
        self.ask(by, of, SubscriptionRequest { subscription_id, actor }, request, expected_due_now).await
    }

    pub async fn cancel(self: &Arc<Self>, by: &Caller, of: OrgOfApp<'_>, body: CancelRequest) -> Result<BillingChange> {
        let CancelRequest { when, subscription_id, actor } = body;
        let request = Request::Cancel { now: when == Some(Effective::Now), may_cut_paid_time: true };
        self.ask(by, of, SubscriptionRequest { subscription_id, actor }, request, None).await
    }

    pub async fn pause(self: &Arc<Self>, by: &Caller, of: OrgOfApp<'_>, body: PauseRequest) -> Result<BillingChange> {
        let PauseRequest { resume_at, subscription_id, actor } = body;
        let resume_at = resume_at.map(|at| self.future("resume_at", at)).transpose()?;
        self.ask(by, of, SubscriptionRequest { subscription_id, actor }, Request::Pause { resume_at }, None).await
    }

    pub async fn undo(
        self: &Arc<Self>,
        by: &Caller,
        of: OrgOfApp<'_>,
        body: SubscriptionRequest,
    ) -> Result<BillingChange> {
        self.ask(by, of, body, Request::Undo, None).await
    }

    pub async fn resume(
        self: &Arc<Self>,
        by: &Caller,
        of: OrgOfApp<'_>,
        body: SubscriptionRequest,
    ) -> Result<BillingChange> {
        self.ask(by, of, body, Request::Resume, None).await
    }

    pub async fn payment_method(
        &self,
        by: &Caller,
        of: OrgOfApp<'_>,
        body: SubscriptionRequest,
    ) -> Result<PaymentMethodCheckout> {
        let author = Author::of_app(by, body.actor.as_deref())?;
        let (target, _) = self.target(of, body.subscription_id.as_deref(), Wanted::Running).await?;
        alerts::if_key_refused(&self.db, &self.config, self.payment_method_of(&author, &target).await).await
    }

    pub async fn invoice(&self, of: OrgOfApp<'_>, body: InvoiceRequest) -> Result<InvoiceLink> {
        let id = text::required("transaction_id", &body.transaction_id)?;
        let ledger = self.ledger(&org(of)?).await?;
        let app = named_app(&ledger.apps, of.app)?;
        if let Some(named) = text::optional("subscription_id", body.subscription_id.as_deref())? {
            named_subscription(&ledger, app, &named)?;
        }
        let provider = ledger.statement.transactions.get(&id);
        let provider = provider.ok_or_else(|| Error::NotFound("The org has no transaction with that id.".into()))?;
        alerts::if_key_refused(&self.db, &self.config, self.invoice_of(*provider, &id).await).await
    }

    async fn ask(
        self: &Arc<Self>,
        by: &Caller,
        of: OrgOfApp<'_>,
        body: SubscriptionRequest,
        request: Request,
        expected_due_now: Option<i64>,
    ) -> Result<BillingChange> {
        let author = Author::of_app(by, body.actor.as_deref())?;
        let wanted = if matches!(request, Request::Cancel { .. }) { Wanted::Any } else { Wanted::Running };
        let (target, is_canceled) = self.target(of, body.subscription_id.as_deref(), wanted).await?;
        let order = Order { author, target: target.clone(), request, expected_due_now };
        let changed = !is_canceled && self.carry_out(order).await?;
        let ledger = self.ledger(&target.account).await?;
        let app = target.app_key.as_deref().and_then(|key| find_app(&ledger.apps, key));
        let choice = app.and_then(|app| choose(&ledger.statement.subscriptions, &app.app_key));
        Ok(BillingChange { changed, summary: self.summarize(&ledger, app, choice) })
    }

    /// Also says whether it is canceled for certain.
    async fn target(&self, of: OrgOfApp<'_>, id: Option<&str>, wanted: Wanted) -> Result<(Target, bool)> {
        let account = org(of)?;
        let ledger = self.ledger(&account).await?;
        let (app, all) = (named_app(&ledger.apps, of.app)?, &ledger.statement.subscriptions);
        let of_app = || all.iter().filter(|it| it.entitlement_to(&app.app_key).is_some());
        // A cancel that was only scheduled may have been taken back unheard, so the provider has to be asked.
        let is_over = |it: &SubscriptionRecord| it.is_final || it.is_canceled() && !self.can_change(it.provider);
        let record = match (id.map(|id| text::required("subscription_id", id)).transpose()?, choose(all, &app.app_key))
        {
            (Some(id), _) => Some(named_subscription(&ledger, app, &id)?),
            (None, Some(choice)) if choice.is_tied => return Err(Error::SeveralSubscriptions),
            (None, Some(choice)) => Some(choice.subscription),
            (None, None) => of_app().min_by_key(|it| is_over(it)),
        };
        let record = record.filter(|it| wanted == Wanted::Any || !is_over(it));
        let record =
            record.ok_or(Error::NoSubscription("The org has no subscription to this app that is not canceled."))?;
        Ok((Target::new(record, account, Some(&app.app_key)), is_over(record)))
    }

    /// With `expected_due_now`. It asks no provider.
    async fn checked_change(&self, of: OrgOfApp<'_>, body: &ChangeRequest) -> Result<(Request, Option<i64>)> {
        let name = |field, value: &Option<String>| value.as_deref().map(|it| text::required(field, it)).transpose();
        let change = Change {
            plan: name("plan", &body.plan)?,
            interval: body.interval,
            price_id: name("price_id", &body.price_id)?,
            quantity: body.quantity.map(|it| text::units("quantity", it)).transpose()?,
            add_ons: body.add_ons.clone().unwrap_or_default(),
        };
        change.check(named_app(&self.loader.apps().await?, of.app)?)?;
        for (key, quantity) in change.add_ons.iter().filter(|(_, quantity)| **quantity > 0) {
            text::units(&format!("add_ons: {key}"), *quantity)?;
        }
        let amount = |text: &str| text.trim().parse().ok().filter(|amount: &i64| *amount >= 0);
        let unreadable =
            || Error::invalid("expected_due_now must be an amount in the currency's smallest unit, such as \"2500\".");
        let expected = body.expected_due_now.as_deref().map(|text| amount(text).ok_or_else(unreadable));
        Ok((Request::Change(change), expected.transpose()?))
    }

    pub(super) fn future(&self, field: &str, at: Time) -> Result<Time> {
        if at > self.config.clock.now() {
            Ok(at)
        } else {
            Err(Error::invalid(format!("{field} must be in the future.")))
        }
    }
}

fn org(of: OrgOfApp) -> Result<Lookup> {
    let id = Some(of.org_id.trim()).filter(|id| !id.is_empty());
    id.map(|id| Lookup::Org(id.to_owned())).ok_or_else(|| Error::invalid("org_id must not be empty."))
}

fn named_subscription<'a>(ledger: &'a Ledger, app: &App, id: &str) -> Result<&'a SubscriptionRecord> {
    let found = ledger.statement.subscription(id).filter(|it| it.entitlement_to(&app.app_key).is_some());
    found.ok_or_else(no_such_subscription)
}
