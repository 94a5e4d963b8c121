//! The owner in the free-form data of a checkout.

use serde_json::{Map, Value, json};

use crate::json::{Json, Object};

/// The `scope` that marks an entitlement event.
pub(crate) const ENTITLEMENT_SCOPE: &str = "app_entitlement";
/// No seller nests an owner deeper, and each level may be parsed again.
const DEEPEST: usize = 8;

/// How a key must be spelled to be found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    Exact,
    /// Whatever its case, `_` and `-`.
    Loose,
}

pub(crate) struct Found {
    /// As the data spells it.
    pub path: String,
    pub value: String,
}

/// The value of the first of `keys` that is present.
pub(crate) fn first(data: &Object, keys: &[String], spelling: Spelling) -> Option<String> {
    keys.iter().find_map(|key| find(data, key, spelling)).map(|found| found.value)
}

/// A key of that very name, or else a dotted path through objects and through JSON kept in strings.
pub(crate) fn find(data: &Object, path: &str, spelling: Spelling) -> Option<Found> {
    find_within(data, path, spelling, DEEPEST)
}

fn find_within(data: &Object, path: &str, spelling: Spelling, levels: usize) -> Option<Found> {
    let whole = fields(data, path, spelling).find_map(|(key, value)| Some((key, value.text()?)));
    if let Some((key, value)) = whole {
        return Some(Found { path: key.to_owned(), value });
    }
    let levels = levels.checked_sub(1)?;
    path.match_indices('.').find_map(|(dot, _)| {
        fields(data, &path[..dot], spelling).find_map(|(key, value)| {
            let text = value.text();
            let inner = text.as_deref().map_or_else(|| Some(value.object()), |text| Object::parse(text).ok())?;
            let found = find_within(&inner, &path[dot + 1..], spelling, levels)?;
            Some(Found { path: format!("{key}.{}", found.path), ..found })
        })
    })
}

/// The fields called `name`. Of a key that is repeated, only the last counts.
fn fields<'a>(data: &'a Object, name: &'a str, spelling: Spelling) -> impl Iterator<Item = (&'a str, Json<'a>)> {
    const MAX_SPELLINGS: usize = 8;
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|it| !['_', '-'].contains(it)).flat_map(char::to_lowercase)
    }
    let matching = data.fields().filter(move |(key, _)| match spelling {
        Spelling::Exact => *key == name,
        Spelling::Loose => letters(key).eq(letters(name)),
    });
    matching.take(MAX_SPELLINGS).map(|(key, _)| (key, data.get(key)))
}

/// Whom and what a sale is for, as Paidup writes it into a checkout's free-form data.
#[derive(Clone, Debug)]
pub struct Owner {
    pub org_id: String,
    /// The key under which this installation first looks for an owner.
    pub owner_key: String,
    pub app_key: String,
    pub source_tenant_id: Option<String>,
}

impl Owner {
    pub fn custom_data(&self) -> Value {
        let Self { org_id, owner_key, app_key, source_tenant_id } = self;
        let mut data = json!({
            "scope": ENTITLEMENT_SCOPE, "org_id": org_id, "source_tenant_id": source_tenant_id, "app_key": app_key,
        });
        data[owner_key] = org_id.as_str().into();
        data
    }

    /// With the seller's own fields beside it. Fails with a key of `more` that Paidup writes, or would read as an owner.
    pub fn custom_data_with(&self, more: Map<String, Value>, owner_keys: &[String]) -> Result<Value, String> {
        let mut data = self.custom_data();
        let text = Value::from(more.clone()).to_string();
        let given = Object::parse(&text).unwrap_or_default();
        let own_keys = data.as_object().into_iter().flat_map(Map::keys);
        for key in own_keys.chain(owner_keys) {
            let by_name = fields(&given, key, Spelling::Loose).next().map(|(name, _)| name.to_owned());
            if let Some(taken) = by_name.or_else(|| Some(find(&given, key, Spelling::Loose)?.path)) {
                return Err(taken);
            }
        }
        for (key, value) in more {
            data[key] = value;
        }
        Ok(data)
    }
}
