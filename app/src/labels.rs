//! A refusal names a field as the API does. A form's reader knows it by its label.

use crate::Problem;

/// Those whose label is not their name in words are given with it.
#[rustfmt::skip]
const FIELDS: &[(&str, &str)] = &[
    ("account_email", ""), ("admin_emails", ""), ("app_key", ""), ("chat_id", ""), ("customer_id", ""), ("days", ""),
    ("email", ""), ("ends_at", "last day"), ("event_type", ""), ("events", ""), ("features", ""), ("limits", ""),
    ("name", ""), ("note", ""), ("org_id", ""), ("password", ""), ("period_end", ""), ("period_start", ""),
    ("plan", ""), ("plan_key", ""), ("price_ids", ""), ("product_ids", ""), ("quantity", ""), ("rank", ""),
    ("reason", ""), ("retired_price_ids", ""), ("secret", "signing secret"), ("source_tenant_id", ""), ("status", ""),
    ("subscription_id", ""), ("transaction_id", ""), ("type", "event type"), ("url", "URL"),
];

impl Problem {
    /// A field's name is the first word, or else has an underscore.
    pub fn with_labels(self) -> Self {
        let word = |(index, word): (usize, &str)| {
            let name = word.trim_end_matches([',', '.', ':']);
            let label = label(name).filter(|_| index == 0 || name.contains('_'));
            let label = label.map(|label| if index == 0 { crate::words::capitalized(label) } else { label });
            label.map_or_else(|| word.to_owned(), |label| label + &word[name.len()..])
        };
        Self { message: self.message.split(' ').enumerate().map(word).collect::<Vec<_>>().join(" "), ..self }
    }
}

/// Also of `events[0]` and `limits.seats`.
fn label(path: &str) -> Option<String> {
    let (name, part) = path.split_once(['[', '.']).unwrap_or((path, ""));
    let (_, label) = FIELDS.iter().find(|(known, _)| *known == name && !path.contains('@'))?;
    let label = if label.is_empty() { name.replace('_', " ") } else { (*label).to_owned() };
    Some(match part.strip_suffix(']').and_then(|index| index.parse::<u16>().ok()) {
        Some(index) => format!("item {} of the {label}", u32::from(index) + 1),
        None if part.is_empty() => label,
        None => format!("{label}: {}", part.replace(".per_unit", " per unit").replace(".amount", "")),
    })
}

#[test]
fn fields_go_by_their_labels_and_values_stay() {
    for (api, form) in [
        ("admin_emails[1] must be an email address.", "Item 2 of the admin emails must be an email address."),
        ("period_end must be after period_start, or now.", "Period end must be after period start, or now."),
        ("url: no such name.", "URL: no such name."),
        ("limits.seats must be at most 5.", "Limits: seats must be at most 5."),
        ("pri_1 can be in one plan of my_app.", "pri_1 can be in one plan of my_app."),
        ("name.b@example.com is no admin.", "name.b@example.com is no admin."),
    ] {
        assert_eq!(Problem::new(400, api).with_labels().message, form);
    }
}
