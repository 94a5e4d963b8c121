//! What happens as time passes.

use chrono::TimeDelta;

use super::Account;
use crate::{Result, Time};

impl Account {
    /// Of real time.
    pub fn ahead(&self) -> TimeDelta {
        TimeDelta::microseconds(self.settings.ahead_micros)
    }

    pub(crate) fn set_ahead(&mut self, ahead: TimeDelta) {
        self.settings.ahead_micros = ahead.num_microseconds().unwrap_or(i64::MAX);
    }

    pub(crate) fn next_due(&self) -> Option<Time> {
        self.agenda.first().map(|(at, _)| *at)
    }

    /// About how many renewals fall in the next `span`.
    pub(crate) fn renewals_within(&self, span: TimeDelta) -> i64 {
        let live = self.subscriptions.all().filter(|it| it.next_billed_at().is_some());
        live.map(|it| span.num_minutes() / it.cycle_minutes().max(1)).sum()
    }

    /// Does all that is due by then, each at its own time. The clock never goes back.
    pub fn run_until(&mut self, time: Time) -> Result<()> {
        while self.next_due().is_some_and(|at| at <= time)
            && let Some((at, id)) = self.agenda.pop_first()
        {
            self.now = self.now.max(at);
            self.do_what_is_due(&id, at)?;
        }
        self.now = self.now.max(time);
        Ok(())
    }

    fn do_what_is_due(&mut self, id: &str, at: Time) -> Result<()> {
        if let Some(subscription) = self.subscriptions.find(id).filter(|it| it.due_at() == Some(at)).cloned() {
            match (subscription.dunning, subscription.scheduled) {
                (_, Some(change)) if change.effective_at == at => self.carry_out(subscription, change),
                (Some(dunning), _) => self.retry(subscription, dunning),
                (None, _) => self.renew(subscription),
            }
        } else if let Some(invoice) = self.transactions.find(id).filter(|it| it.due_at() == Some(at)) {
            self.fall_past_due(invoice.clone())
        } else if let Some(refund) = self.adjustments.find(id).filter(|it| it.due_at() == Some(at)) {
            self.approve(refund.clone())
        } else {
            Ok(())
        }
    }

    pub(super) fn fill_agenda(&mut self) {
        let subscriptions = self.subscriptions.all().map(|it| (it.due_at(), &it.id));
        let invoices = self.transactions.all().map(|it| (it.due_at(), &it.id));
        let refunds = self.adjustments.all().map(|it| (it.due_at(), &it.id));
        self.agenda =
            subscriptions.chain(invoices).chain(refunds).filter_map(|(at, id)| Some((at?, id.clone()))).collect();
    }
}
