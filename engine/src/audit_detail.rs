//! What a change changed, for the audit trail.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};

/// `days: 365 → 30; features: api, sso → api`. What is new or removed is given whole. `None` if nothing differs.
pub(crate) fn of_change<T: Serialize>(old: Option<T>, new: Option<T>) -> Option<String> {
    let (old, new) = (json!(old), json!(new));
    let names: BTreeSet<_> = [&old, &new].into_iter().filter_map(Value::as_object).flat_map(|it| it.keys()).collect();
    let parts = names.into_iter().filter_map(|name| {
        let (label, from, to) = (name.replace('_', " "), words(&old[name]), words(&new[name]));
        (from != to).then(|| match (&old, &new) {
            (Value::Null, _) => format!("{label}: {to}"),
            (_, Value::Null) => format!("{label} was {from}"),
            _ => format!("{label}: {from} → {to}"),
        })
    });
    parts.reduce(|all, next| format!("{all}; {next}"))
}

fn words(value: &Value) -> String {
    let parts: Vec<_> = match value {
        Value::Null => Vec::new(),
        Value::String(text) => vec![text.clone()],
        Value::Array(items) => items.iter().map(words).collect(),
        Value::Object(fields) => fields.iter().map(|(name, value)| format!("{name} {}", words(value))).collect(),
        other => vec![other.to_string()],
    };
    if parts.is_empty() { "none".to_owned() } else { parts.join(", ") }
}
