//! Giving a payment back in full, once.

use std::sync::Arc;

use billing::{
    ProviderId,
    access::{Lookup, PaymentRecord},
    fact::{About, Action, Adjustment, Fact},
    lifecycle::{Request, standing_refund},
};
use providers::{
    ApiError,
    api::{EventBody, Purpose},
};
use wire::{Impact, Refund, RefundRequest, RefundStatus};

use super::{
    Lifecycle,
    change::{Order, SECOND_LOOKS},
    lock::{Lock, outcome_unknown},
    target::{not_changeable, refused},
    trail::Author,
};
use crate::{Error, Result, auth::Caller, preview::Proposal, text};

const REFUND_STANDS: &str = "The refund stands, but the cancel failed. Ask again.";
const CANCEL: Request = Request::Cancel { now: true, may_cut_paid_time: true };

impl Lifecycle {
    /// The refund goes first: a cancel that was followed by a refused refund would take away what was paid for.
    pub async fn refund(self: &Arc<Self>, by: &Caller, id: &str, request: RefundRequest) -> Result<Refund> {
        let (author, reason) = (Author::of_support(by, &request.reason)?, request.reason.trim().to_owned());
        let (payment, account) = self.payment(id).await?;
        let cancel = match to_cancel(&payment, &request) {
            Some(id) => {
                let (target, _) = self.support_target(id).await?;
                Some(Order { author: author.clone(), target, request: CANCEL, expected_due_now: None })
            }
            None => None,
        };
        let (this, own, owner) = (self.clone(), payment.clone(), account.clone());
        let work = async move {
            let lock =
                Lock::acquire(&this.db, own.subscription_id.as_ref().unwrap_or(&own.transaction_id), None).await?;
            let outcome = async {
                let (adjustment, is_new) = this.refund_under(&lock, &author, &own, &owner, &reason).await?;
                let Some(order) = cancel else { return Ok((adjustment, is_new)) };
                Ok((
                    adjustment,
                    this.carry_out_under(&lock, &order).await.map_err(|it| it.after(REFUND_STANDS))? || is_new,
                ))
            };
            let outcome = outcome.await;
            lock.finish(outcome).await
        };
        let (adjustment, changed) = self.uninterrupted(work).await?;
        let statement = self.statement(&account).await?;
        Ok(Refund {
            changed,
            status: if adjustment.approved { RefundStatus::Approved } else { RefundStatus::Pending },
            adjustment_id: adjustment.id,
            canceled: payment
                .subscription_id
                .and_then(|id| statement.subscription(&id))
                .is_some_and(|it| it.is_canceled()),
        })
    }

    /// What [`Self::refund`] would do to access, once the provider has approved it.
    pub async fn refund_impact(&self, by: &Caller, id: &str, request: &RefundRequest) -> Result<Impact> {
        Author::of_support(by, &request.reason)?;
        let ((payment, _), now) = (self.payment(id).await?, self.config.clock.now());
        let adjustment = Adjustment {
            id: "proposed".into(),
            action: Action::Refund,
            approved: true,
            full: true,
            transaction_id: Some(payment.transaction_id.clone()),
            subscription_id: payment.subscription_id.clone(),
            ..Adjustment::default()
        };
        let mut proposal = Proposal::of_facts([Fact::proposed(payment.provider, now, About::Adjustment(adjustment))]);
        if let Some(id) = to_cancel(&payment, request) {
            self.fact_after(id, &CANCEL).await?.into_iter().for_each(|fact| proposal.add_fact(fact));
        }
        proposal.impact(&self.loader).await
    }

    /// With the account that it belongs to.
    pub async fn payment(&self, id: &str) -> Result<(PaymentRecord, Lookup)> {
        let id = text::required("id", id)?;
        let unknown = || Error::NotFound("The ledger has no completed payment with that id.".into());
        let access = self.loader.access(&Lookup::Transaction(id.clone()), None, None).await?;
        let account = access.entitlements.first().ok_or_else(unknown)?.account();
        let payments = self.statement(&account).await?.payments;
        let payment = payments.into_iter().find(|it| it.transaction_id == id).ok_or_else(unknown)?;
        self.api_of(payment.provider)?;
        Ok((payment, account))
    }

    /// Gives the refund, and whether it is new.
    async fn refund_under(
        &self,
        lock: &Lock,
        author: &Author,
        payment: &PaymentRecord,
        account: &Lookup,
        reason: &str,
    ) -> Result<(Adjustment, bool)> {
        let (standing, snapshots) = self.read_refund(payment).await?;
        self.recovery.store_snapshots(snapshots).await?;
        if let Some(refund) = standing {
            return Ok((refund, false));
        }
        let (id, what) = (&payment.transaction_id, format!("{} of {}", payment.refundable, payment.total));
        let entry = author.begin(&self.db, "transaction.refund", id, account, what).await?;
        let outcome = self.send_refund(lock, payment, reason).await;
        entry.finish(&self.db, &outcome).await;
        Ok((outcome?, true))
    }

    async fn send_refund(&self, lock: &Lock, payment: &PaymentRecord, reason: &str) -> Result<Adjustment> {
        lock.renew().await?;
        let cause = match self.api_of(payment.provider)?.refund(&payment.transaction_id, reason).await {
            Ok(reply) => match self.adjustments(payment.provider, std::slice::from_ref(&reply)).pop() {
                Some(refund) if refund.approved || refund.pending => return self.store(reply).await.map(|()| refund),
                _ => ApiError::BadReply("The provider's reply has no refund that is pending or approved.".into()),
            },
            Err(cause @ (ApiError::OutcomeUnknown { .. } | ApiError::BadReply(_))) => cause,
            Err(error) => return Err(refused(error)),
        };
        for pause in SECOND_LOOKS {
            tokio::time::sleep(pause).await;
            if let Ok((Some(refund), snapshots)) = self.read_refund(payment).await {
                for snapshot in snapshots {
                    self.store(snapshot).await?;
                }
                return Ok(refund);
            }
        }
        Err(outcome_unknown(&cause))
    }

    /// The refund that the provider has of all of it, if any, and snapshots of all that was read.
    async fn read_refund(&self, payment: &PaymentRecord) -> Result<(Option<Adjustment>, Vec<EventBody>)> {
        let found = self.api_of(payment.provider)?.read_transaction(&payment.transaction_id, Purpose::Change).await?;
        let snapshots = found.map(|it| it.snapshots).unwrap_or_default();
        let transaction = snapshots.iter().find_map(|it| match self.fact_of(payment.provider, it)?.about {
            About::Transaction(transaction) => Some(transaction),
            _ => None,
        });
        let transaction =
            transaction.ok_or_else(|| not_changeable("The provider has no such payment for this API key."))?;
        let standing = standing_refund(&transaction, &self.adjustments(payment.provider, &snapshots))?.cloned();
        Ok((standing, snapshots))
    }

    fn adjustments(&self, provider: ProviderId, snapshots: &[EventBody]) -> Vec<Adjustment> {
        let adjustment = |snapshot: &EventBody| match self.fact_of(provider, snapshot)?.about {
            About::Adjustment(adjustment) => Some(adjustment),
            _ => None,
        };
        snapshots.iter().filter_map(adjustment).collect()
    }
}

/// The id of the subscription that is to be canceled too.
fn to_cancel<'a>(payment: &'a PaymentRecord, request: &RefundRequest) -> Option<&'a str> {
    payment.subscription_id.as_deref().filter(|_| request.cancel == Some(true))
}
