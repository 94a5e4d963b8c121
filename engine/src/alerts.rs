//! One alert for each incident.

use billing::Time;
use providers::ApiError;
use serde_json::{Value, json};
use store::{
    Db, WriteTx,
    channels::{Listeners, Outbox, Payload, incidents},
};
use wire::{Alert, paths};

use crate::{Config, Error, Result, now};

/// `scope` tells apart incidents of one kind, such as those of two channels.
pub(crate) async fn raise(
    tx: &mut WriteTx,
    outbox: &mut Outbox<'_>,
    alert: Alert,
    scope: &str,
    cause: &str,
    link: &str,
) -> Result<()> {
    if !incidents::prolong(tx, alert, scope).await? {
        incidents::open(tx, alert, scope).await?;
        outbox.broadcast(alert.as_str(), None, Payload::Data(&data(alert, cause, link, now()).to_string()));
    }
    Ok(())
}

pub(crate) fn data(alert: Alert, cause: &str, link: &str, since: Time) -> Value {
    let title = match alert {
        Alert::SignaturesFailing => "Webhook signatures are failing",
        Alert::ProcessingFailed => "An event could not be processed",
        Alert::EventsMissed => "Events never arrived by webhook",
        Alert::ChannelFailing => "A channel is failing",
        Alert::SyncFailing => "Recovery of missed events is failing",
        Alert::AccountsFlagged => "Accounts need a look",
    };
    json!({ "title": title, "cause": cause, "link": link, "since": since })
}

pub(crate) async fn send(db: &Db, config: &Config, alert: Alert, scope: &str, cause: &str, path: &str) -> Result<()> {
    let mut tx = db.lock().await?;
    let listeners = Listeners::load(&mut tx).await?;
    let mut outbox = Outbox::new(&listeners, now());
    raise(&mut tx, &mut outbox, alert, scope, cause, &config.link(path)).await?;
    outbox.save(&mut tx).await?;
    tx.commit().await?;
    Ok(())
}

/// Raises an alert if `outcome` says that a provider refused the API key.
pub(crate) async fn if_key_refused<T>(db: &Db, config: &Config, outcome: Result<T>) -> Result<T> {
    if let Err(Error::Provider(ApiError::KeyRefused(cause))) = &outcome {
        send(db, config, Alert::SyncFailing, "", cause, paths::RECOVERY).await?;
    }
    outcome
}
