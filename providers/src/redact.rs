//! A copy of a body without the buyer's email, name or address, from which the same access is derived.

use crate::{
    custom_data::{self, Spelling},
    json::{self, Json, Object},
};

/// Fields whose name holds one of these are personal.
const PERSONAL: [&str; 12] = [
    "email",
    "name",
    "address",
    "phone",
    "billingdetail",
    "additional_information",
    "first_line",
    "second_line",
    "city",
    "postal_code",
    "contacts",
    "tax_identifier",
];
const NEEDED: [&str; 3] = ["scope", "app_key", "source_tenant_id"];
/// No provider nests this deep; whatever does is dropped unread.
const DEEPEST: usize = 12;

/// A provider's fields that are not judged by their names.
pub(crate) struct Fields {
    /// The seller's own words, which are kept whole.
    pub impersonal: &'static [&'static str],
    /// Of this one, only the keys that access depends on are kept.
    pub free_form: &'static str,
}

pub(crate) fn redact(body: &[u8], fields: &Fields, owner_keys: &[String]) -> Vec<u8> {
    Json::parse(&json::decode(body))
        .map_or_else(|_| "null".to_owned(), |json| copy(json, fields, owner_keys, 0))
        .into_bytes()
}

fn copy(json: Json, fields: &Fields, owner_keys: &[String], depth: usize) -> String {
    if depth > DEEPEST {
        "null".to_owned()
    } else if json.is_array() {
        let items: Vec<_> = json.array().into_iter().map(|item| copy(item, fields, owner_keys, depth + 1)).collect();
        format!("[{}]", items.join(","))
    } else if json.is_object() {
        object(json, |key, value| match key {
            _ if fields.impersonal.contains(&key) => Some(value.raw().to_owned()),
            _ if key == fields.free_form => Some(needed_keys(&value.object(), owner_keys)),
            _ if is_personal(key) => Some("null".to_owned()),
            _ => Some(copy(value, fields, owner_keys, depth + 1)),
        })
    } else {
        json.raw().to_owned()
    }
}

/// An owner that lay inside an object is kept under its dotted path, where it is found just the same.
fn needed_keys(data: &Object, owner_keys: &[String]) -> String {
    let needed = NEEDED.into_iter().filter_map(|key| Some((key.to_owned(), data.text(key)?)));
    let owners = owner_keys.iter().filter_map(|key| {
        custom_data::find(data, key, Spelling::Exact).or_else(|| custom_data::find(data, key, Spelling::Loose))
    });
    serde_json::Value::from_iter(needed.chain(owners.map(|found| (found.path, found.value)))).to_string()
}

fn object(json: Json, field: impl Fn(&str, Json) -> Option<String>) -> String {
    let object = json.object();
    let kept =
        object.fields().filter_map(|(key, value)| Some(format!("{}:{}", serde_json::json!(key), field(key, value)?)));
    format!("{{{}}}", kept.collect::<Vec<_>>().join(","))
}

fn is_personal(key: &str) -> bool {
    let key = key.to_lowercase();
    !key.ends_with("_id") && PERSONAL.iter().any(|word| key.contains(word))
}
