//! The API reference: the OpenAPI document as one page, with no script.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde_json::Value;

const METHODS: [&str; 5] = ["get", "post", "put", "patch", "delete"];

pub fn render(openapi: &Value) -> String {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (path, item) in members(&openapi["paths"]) {
        for (method, details) in METHODS.into_iter().filter_map(|method| Some((method, item.get(method)?))) {
            let tag = details["tags"][0].as_str().unwrap_or("Other");
            groups.entry(tag.to_owned()).or_default().push(operation(method, path, details));
        }
    }
    let records = members(&openapi["components"]["schemas"]).map(|(name, schema)| record(name, schema)).collect();
    let mut sections: Vec<_> = groups.into_iter().collect();
    sections.push(("Records".to_owned(), records));

    let contents = sections.iter().map(|(name, _)| view! { <a href=format!("#{}", anchor(name))>{name.clone()}</a> });
    let contents: Vec<_> = contents.collect();
    let sections = sections.into_iter().map(|(name, entries)| {
        let id = anchor(&name);
        view! {
            <section class="panel" id=id>
                <h2>{name}</h2>
                {entries}
            </section>
        }
        .into_any()
    });
    let body = view! {
        <main class="reference stack">
            <div class="heading">
                <div>
                    <h1>{format!("Paidup API {}", text(&openapi["info"]["version"]))}</h1>
                    <p>{prose(&openapi["info"]["description"])}</p>
                </div>
                <div class="cluster">
                    <a class="button" href="/api/openapi.json">
                        "openapi.json"
                    </a>
                    <a class="button" href="/">
                        "Console"
                    </a>
                </div>
            </div>
            <nav class="tabs" aria-label="Contents">
                {contents}
            </nav>
            {sections.collect::<Vec<_>>()}
        </main>
    };
    let (head, body) = (app::document::head().to_html(), body.into_any().to_html());
    format!(
        r#"<!DOCTYPE html><html lang="en"><head>{head}<title>API reference · Paidup</title></head><body>{body}</body></html>"#
    )
}

fn operation(method: &str, path: &str, details: &Value) -> AnyView {
    let parameters = list(&details["parameters"]).map(|parameter| {
        let optional = if parameter["required"] == true { "" } else { "?" };
        let name = format!("{}{optional} ({})", text(&parameter["name"]), text(&parameter["in"]));
        row(name, kind(&parameter["schema"]), &parameter["description"])
    });
    let body = details.get("requestBody").map(|body| row("Body".to_owned(), content(body), &body["description"]));
    let replies =
        members(&details["responses"]).map(|(status, it)| row(status.clone(), content(it), &it["description"]));
    let rows: Vec<_> = parameters.chain(body).chain(replies).collect();
    view! {
        <article class="entry">
            <h3 class="cluster">
                <span class="badge" data-tone="plain">
                    {method.to_uppercase()}
                </span>
                <code>{path.to_owned()}</code>
            </h3>
            <p>{prose(&details["summary"])}</p>
            {details.get("description").map(|more| view! { <p class="muted">{prose(more)}</p> })}
            <dl class="members">{rows}</dl>
        </article>
    }
    .into_any()
}

fn record(name: &str, schema: &Value) -> AnyView {
    let parts = || [schema].into_iter().chain(list(&schema["allOf"]));
    let fields = parts().flat_map(|part| {
        members(&part["properties"]).map(move |(name, field)| {
            let optional = if list(&part["required"]).any(|required| required == name) { "" } else { "?" };
            row(format!("{name}{optional}"), kind(field), &field["description"])
        })
    });
    let bases = parts().filter(|part| part.get("properties").is_none() && part.get("allOf").is_none());
    let rows: Vec<_> = bases.map(|base| row("is".to_owned(), kind(base), &Value::Null)).chain(fields).collect();
    view! {
        <article class="entry" id=format!("record-{name}")>
            <h3>{name.to_owned()}</h3>
            <p>{prose(&schema["description"])}</p>
            <dl class="members">{rows}</dl>
        </article>
    }
    .into_any()
}

fn row(name: String, kind: Vec<AnyView>, description: &Value) -> AnyView {
    view! {
        <div>
            <dt>
                <code>{name}</code>
            </dt>
            <dd>
                <code>{kind}</code>
                " "
                {prose(description)}
            </dd>
        </div>
    }
    .into_any()
}

fn content(message: &Value) -> Vec<AnyView> {
    let forms = members(&message["content"]).map(|(media_type, form)| match media_type.as_str() {
        "application/json" => kind(&form["schema"]),
        other => word(other),
    });
    joined(forms, " | ")
}

/// A schema as a type, with links to the records that it names.
fn kind(schema: &Value) -> Vec<AnyView> {
    if let Some(name) = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next()) {
        return vec![view! { <a class="link" href=format!("#record-{name}")>{name.to_owned()}</a> }.into_any()];
    }
    if let Some((keyword, between)) =
        [("oneOf", " | "), ("allOf", " & ")].into_iter().find(|it| schema[it.0].is_array())
    {
        return joined(list(&schema[keyword]).map(kind), between);
    }
    if schema["enum"].is_array() {
        return joined(list(&schema["enum"]).map(|value| word(&value.to_string())), " | ");
    }
    if schema["items"].is_object() {
        return joined([word("["), kind(&schema["items"]), word("]")].into_iter(), "");
    }
    if schema["properties"].is_object() {
        let fields = members(&schema["properties"]).map(|(name, it)| joined([word(name), kind(it)].into_iter(), ": "));
        return joined([word("{"), joined(fields, ", "), word("}")].into_iter(), " ");
    }
    match &schema["type"] {
        Value::String(name) => word(name),
        Value::Array(names) => joined(names.iter().map(|name| word(text(name))), " | "),
        _ => word("any"),
    }
}

fn joined(parts: impl Iterator<Item = Vec<AnyView>>, between: &'static str) -> Vec<AnyView> {
    let mut all = Vec::new();
    for part in parts {
        all.extend((!all.is_empty() && !between.is_empty()).then(|| between.into_any()));
        all.extend(part);
    }
    all
}

/// Descriptions are doc comments, whose only markup is `code`.
fn prose(description: &Value) -> Vec<AnyView> {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned().into_any(),
        _ => view! { <code>{piece.to_owned()}</code> }.into_any(),
    };
    text(description).split('`').enumerate().map(piece).collect()
}

fn word(word: &str) -> Vec<AnyView> {
    vec![word.to_owned().into_any()]
}

fn anchor(name: &str) -> String {
    name.to_lowercase().replace(' ', "-")
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}
