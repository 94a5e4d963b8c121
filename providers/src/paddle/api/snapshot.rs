//! An entity that the API gave, in the form of an event.

use serde_json::json;

use crate::{api::EventBody, envelope::SNAPSHOT_ORIGIN, json::Object};

/// Its id depends on the entity's last change alone, so that a second run stores nothing.
pub(super) fn snapshot(event_type: &str, entity: &str) -> Option<EventBody> {
    let fields = Object::parse(entity).ok()?;
    let changed_at = fields.get("updated_at").time().or_else(|| fields.get("created_at").time());
    let event_id = json!(format!("sync_{}_{}", fields.text("id")?, changed_at.unwrap_or_default().micros()));
    let occurred_at = json!(changed_at.map(|it| it.exact()));
    let head = format!(r#""event_id":{event_id},"event_type":"{event_type}","occurred_at":{occurred_at}"#);
    Some(format!(r#"{{{head},"origin":"{SNAPSHOT_ORIGIN}","data":{entity}}}"#).into_bytes())
}

/// Of a transaction that has completed, or of an invoice that has been issued.
pub(super) fn transaction_snapshot(entity: &str) -> Option<EventBody> {
    let fields = Object::parse(entity).ok()?;
    let (status, is_invoice) = (fields.text("status")?, fields.text("collection_mode").as_deref() == Some("manual"));
    let is_wanted =
        status == "completed" || is_invoice && ["billed", "past_due", "paid", "canceled"].contains(&&*status);
    is_wanted.then(|| snapshot(&format!("transaction.{status}"), entity))?
}
