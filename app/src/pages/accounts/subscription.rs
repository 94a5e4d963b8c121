//! What lies ahead of a subscription, and what the viewer can do about it.

use billing::Time;
use serde::{Deserialize, Serialize};

use crate::pages::repairs::Actions;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Subscription {
    pub renews_at: Option<Time>,
    pub trial_ends_at: Option<Time>,
    pub resumes_at: Option<Time>,
    /// What it has from before a downgrade, in words.
    pub keeps: Option<String>,
    /// What it is billed for, if it keeps more.
    pub billed_for: Option<String>,
    /// `Cancel` or `Pause`, if one is scheduled.
    pub scheduled: Option<String>,
    pub is_invoiced: bool,
    pub actions: Option<Actions>,
}

/// By their ids. `options` are those of the statement's first subscriptions.
#[cfg(feature = "ssr")]
pub fn subscriptions(
    statement: &billing::access::Statement,
    options: &[engine::SupportOptions],
    remedies: &crate::pages::repairs::Remedies,
) -> std::collections::HashMap<String, Subscription> {
    use billing::fact::Status;
    use wire::Effective;

    let all = statement.subscriptions.iter().enumerate().map(|(index, record)| {
        let state = &record.state;
        let actions = options.get(index).map(|can| {
            let cancels = [(can.cancel_at_period_end, Effective::PeriodEnd), (can.cancel_now, Effective::Now)];
            Actions {
                subscription_id: state.id.clone(),
                cancels: cancels.into_iter().filter_map(|(is_open, when)| is_open.then_some(when)).collect(),
                scheduled: state.scheduled().filter(|_| can.undo),
                trial_ends_at: state.trial_ends_at().filter(|_| can.extend_trial),
                has_payment_method: can.payment_method,
            }
        });
        let gives_access = record.entitlements.iter().any(|it| it.active);
        let kept =
            record.kept.iter().filter(|kept| gives_access && !kept.items.iter().all(|it| state.items.contains(it)));
        let kept = kept.map(|it| engine::name_items(&it.items, &remedies.apps));
        let keeps =
            kept.reduce(|all, next| format!("{all}; {next}")).map(|all| format!("{all}, until the period ends"));
        let subscription = Subscription {
            renews_at: state.renews_at().filter(|_| state.status == Some(Status::Active)),
            trial_ends_at: state.trial_ends_at(),
            resumes_at: state.resumes_at,
            billed_for: keeps.is_some().then(|| engine::name_items(&state.items, &remedies.apps)),
            keeps,
            scheduled: state.scheduled().map(|it| if it == Status::Paused { "Pause" } else { "Cancel" }.to_owned()),
            is_invoiced: state.is_invoiced,
            actions,
        };
        (state.id.clone(), subscription)
    });
    all.collect()
}
