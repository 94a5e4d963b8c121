//! One alert for each incident. An incident opens at a failure, and closes after an hour without one.

use billing::{HOUR, Time};
use serde_json::{Value, json};
use wire::Alert;

use super::{Listeners, Outbox, outbox::Payload};
use crate::{
    Engine, Result,
    db::{Conn, sql},
    now, state,
};

pub(crate) const KEY_EXPIRY: &str = "Paddle says that an API key is about to expire, or has. If it is PADDLE_API_KEY, \
    replace it: without it there is no sync and no checkout.";

/// `scope` tells apart incidents of one kind, such as those of two channels. `tx` must hold the counters' lock.
pub(crate) async fn raise(
    tx: &mut Conn,
    outbox: &mut Outbox<'_>,
    alert: Alert,
    scope: &str,
    cause: &str,
    link: &str,
) -> Result<()> {
    if !prolong(tx, alert, scope).await? {
        sql("insert into incidents (name, last_failure_at) values ($1, $2) on conflict (name) do update set last_failure_at = $2")
            .bind(format!("{alert}{scope}"))
            .bind(now())
            .run(tx)
            .await?;
        outbox.broadcast(alert.as_str(), None, Payload::Data(&data(alert, cause, link, now()).to_string()));
    }
    Ok(())
}

/// Keeps an open incident open, and says whether there is one.
pub(crate) async fn prolong(tx: &mut Conn, alert: Alert, scope: &str) -> Result<bool> {
    let update = sql("update incidents set last_failure_at = $2 where name = $1 and last_failure_at > $3");
    Ok(update.bind(format!("{alert}{scope}")).bind(now()).bind(now() - HOUR).run(tx).await? > 0)
}

pub(super) fn data(alert: Alert, cause: &str, link: &str, since: Time) -> Value {
    let title = match alert {
        Alert::SignaturesFailing => "Webhook signatures are failing",
        Alert::ProcessingFailed => "An event could not be processed",
        Alert::EventsMissed => "Events never arrived by webhook",
        Alert::ChannelFailing => "A channel is failing",
        Alert::SyncFailing => "Recovery from Paddle is failing",
    };
    json!({ "title": title, "cause": cause, "link": link, "since": since })
}

impl Engine {
    pub(crate) async fn alert(&self, alert: Alert, scope: &str, cause: &str, path: &str) -> Result<()> {
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let listeners = Listeners::load(&mut tx).await?;
        let mut outbox = Outbox::new(&listeners, now());
        raise(&mut tx, &mut outbox, alert, scope, cause, &self.config.link(path)).await?;
        let queued = outbox.save(&mut tx).await?;
        tx.commit().await?;
        queued.wake(&self.signals);
        Ok(())
    }
}
