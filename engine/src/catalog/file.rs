//! The catalog as a TOML file, to review in git and carry from sandbox to live.

use std::{collections::BTreeMap, io::Read};

use billing::{
    catalog::{App, Downgrades},
    plan::Plan,
};
use serde::Deserialize;
use serde_json::json;
use toml::Spanned;
use wire::{AppEntry, PlanEntry};

use super::{checked_app, checked_plan, checks};
use crate::{Error, Result, text};

const MAX_BYTES: usize = 5 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    apps: Option<BTreeMap<Spanned<String>, AppTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AppTable {
    name: Option<String>,
    source_tenant_id: Option<String>,
    price_ids: Option<Vec<String>>,
    product_ids: Option<Vec<String>>,
    downgrades: Option<Downgrades>,
    #[serde(default)]
    plans: BTreeMap<Spanned<String>, PlanEntry>,
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<App>> {
    let text = decoded(bytes)?;
    let at = |offset: usize, cause: &str| {
        let number = line_at(text.as_bytes(), offset);
        let line = text.lines().nth(number - 1).unwrap_or_default().trim().replace(char::is_control, " ");
        Error::invalid(format!("Line {number} ({line:.80}): {}", cause.replace(char::is_control, " ")))
    };
    let file: File =
        toml::from_str(&text).map_err(|error| at(error.span().map_or(0, |span| span.start), error.message()))?;
    // A failed export leaves an empty file, which must not empty the catalog.
    let tables = file
        .apps
        .ok_or_else(|| Error::invalid("The file has no [apps.KEY] table. To remove every app, write [apps] alone."))?;

    let mut apps = Vec::new();
    for (key, AppTable { name, source_tenant_id, price_ids, product_ids, downgrades, plans }) in tables {
        let entry = AppEntry { app_key: None, name, source_tenant_id, price_ids, product_ids, downgrades };
        let mut app = checked_app(key.get_ref(), &entry).map_err(|error| at(key.span().start, &error.to_string()))?;
        for (key, entry) in plans {
            let in_plan = |cause: &str| at(key.span().start, cause);
            if entry.plan_key.as_ref().is_some_and(|given| given != key.get_ref()) {
                return Err(in_plan("plan_key differs from the table's name. Remove it."));
            }
            app.plans.push(checked_plan(key.get_ref(), &entry).map_err(|error| in_plan(&error.to_string()))?);
        }
        apps.push(app);
    }
    checks::settle(&mut apps).map_err(|error| Error::invalid(error.to_string()))?;
    Ok(apps)
}

/// PowerShell saves what `catalog export` prints as UTF-16.
fn decoded(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::invalid(format!("The file is larger than {} MB.", MAX_BYTES >> 20)));
    }
    let mut utf8 = Vec::new();
    text::decode(bytes).and_then(|mut text| text.read_to_end(&mut utf8)).map_err(Error::internal)?;
    let text = str::from_utf8(&utf8).map_err(|error| {
        Error::invalid(format!(
            "Line {}: this is not UTF-8. Save the file as UTF-8.",
            line_at(&utf8, error.valid_up_to())
        ))
    })?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn line_at(text: &[u8], offset: usize) -> usize {
    text.iter().take(offset).filter(|byte| **byte == b'\n').count() + 1
}

/// A table of the file. Its values are in TOML, and those that are empty are left out.
pub(super) struct Table {
    pub name: String,
    pub fields: Vec<(&'static str, String)>,
}

pub(super) fn tables(apps: &[App]) -> Vec<Table> {
    let mut tables = Vec::new();
    for App { app_key, name, source_tenant_id, price_ids, product_ids, downgrades, plans } in apps {
        let app = format!("apps.{}", key(app_key));
        let fields = [
            ("name", json!(name)),
            ("source_tenant_id", json!(source_tenant_id)),
            ("price_ids", json!(price_ids)),
            ("product_ids", json!(product_ids)),
            ("downgrades", json!(Some(downgrades).filter(|it| **it != Downgrades::default()))),
        ];
        tables.push(table(app.clone(), fields));
        for Plan {
            plan_key,
            name,
            kind,
            price_ids,
            retired_price_ids,
            product_ids,
            features,
            limits,
            per_unit,
            rank,
            days,
        } in plans
        {
            let fields = [
                ("name", json!(name)),
                ("kind", json!(kind)),
                ("rank", json!(Some(rank).filter(|rank| **rank != 0))),
                ("days", json!(days)),
                ("price_ids", json!(price_ids)),
                ("retired_price_ids", json!(retired_price_ids)),
                ("product_ids", json!(product_ids)),
                ("features", json!(features)),
                ("limits", json!(limits)),
                ("per_unit", json!(per_unit)),
            ];
            tables.push(table(format!("{app}.plans.{}", key(plan_key)), fields));
        }
    }
    tables
}

/// Limits stay on one line. Under a heading of their own, a `days` that someone adds below would become one of them.
fn table(name: String, fields: impl IntoIterator<Item = (&'static str, serde_json::Value)>) -> Table {
    let inline =
        |(field, value): (_, serde_json::Value)| Some((field, toml::Value::deserialize(value).ok()?.to_string()));
    Table {
        name,
        fields: fields.into_iter().filter_map(inline).filter(|(_, value)| value != "[]" && value != "{}").collect(),
    }
}

fn key(name: &str) -> String {
    let is_bare = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    // JSON's strings are also TOML's.
    if is_bare { name.to_owned() } else { json!(name).to_string() }
}

pub(super) fn write(apps: &[App]) -> String {
    let written = |Table { name, fields }| {
        fields.iter().fold(format!("[{name}]\n"), |text, (field, value)| format!("{text}{field} = {value}\n"))
    };
    if apps.is_empty() {
        "[apps]\n".to_owned()
    } else {
        tables(apps).into_iter().map(written).collect::<Vec<_>>().join("\n")
    }
}
