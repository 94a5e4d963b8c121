//! Paddle's lists: filters, order and pages.

use serde_json::{Value, json};

use super::{
    reply::{Reply, page},
    request::Query,
};
use crate::{Error, Result, Time};

/// A field of an entity, as its view has it.
pub(super) type Field<'a, T> = (&'static str, &'a dyn Fn(&T) -> Value);
/// A time of an entity. It can be ordered by, and compared as in `updated_at[GTE]`.
pub(super) type TimeField<T> = (&'static str, TimeOf<T>);

type TimeOf<T> = fn(&T) -> Option<Time>;
type Filter<'a, T> = Box<dyn Fn(&T) -> bool + 'a>;

pub(super) struct List<'a, T> {
    pub id: fn(&T) -> &str,
    /// The usual page, and the largest.
    pub per_page: (usize, usize),
    pub fields: &'a [Field<'a, T>],
    pub times: &'a [TimeField<T>],
    /// Those that Paddle has for it. What is archived is left out unless `status` asks for it.
    pub statuses: &'static [&'static str],
}

impl<'a, T> List<'a, T> {
    pub fn new(id: fn(&T) -> &str, fields: &'a [Field<'a, T>]) -> Self {
        Self { id, per_page: (50, 200), fields, times: &[], statuses: &["active", "archived"] }
    }

    pub fn page<'e>(&self, query: &Query, all: impl IntoIterator<Item = &'e T>, view: impl Fn(&T) -> Value) -> Reply
    where
        T: 'e,
    {
        let filters = self.filters(query)?;
        let mut found: Vec<_> = all.into_iter().filter(|it| filters.iter().all(|admits| admits(it))).collect();
        let (time, is_ascending) = self.order(query.get("order_by").unwrap_or("id[DESC]"))?;
        found.sort_by_key(|it| (time.map(|of| of(it)), (self.id)(it)));
        if !is_ascending {
            found.reverse();
        }
        let start = query.get("after").map_or(0, |after| match time {
            None => {
                found.partition_point(|it| if is_ascending { (self.id)(it) <= after } else { (self.id)(it) >= after })
            }
            Some(_) => found.iter().position(|it| (self.id)(it) == after).map_or(found.len(), |place| place + 1),
        });
        let per_page = match query.get("per_page").map(str::parse::<usize>) {
            None => self.per_page.0,
            Some(Ok(asked @ 1..)) => asked.min(self.per_page.1),
            Some(_) => return Err(Error::field("per_page", "must be a whole number from 1")),
        };
        let shown = &found[start..found.len().min(start + per_page)];

        let last = shown.last().map(|it| (self.id)(it)).or(query.get("after"));
        let mut next = form_urlencoded::Serializer::new(String::new());
        next.extend_pairs(query.pairs.iter().filter(|(name, _)| name != "after"));
        next.extend_pairs(last.map(|id| ("after", id)));
        let pagination = json!({
            "per_page": per_page, "next": format!("{}?{}", query.url, next.finish()),
            "has_more": start + shown.len() < found.len(), "estimated_total": found.len(),
        });
        Ok(page(shown.iter().map(|it| view(it)).collect(), pagination))
    }

    fn order(&self, order_by: &str) -> Result<(Option<TimeOf<T>>, bool)> {
        let (name, is_ascending) = match order_by.split_once('[') {
            Some((name, "ASC]")) => (name, true),
            Some((name, "DESC]")) => (name, false),
            _ => return Err(Error::field("order_by", "must be a field and a direction, such as id[ASC]")),
        };
        match self.times.iter().find(|(it, _)| *it == name) {
            None if name != "id" => Err(Error::not_implemented(&format!("ordering this list by {name}"))),
            time => Ok((time.map(|(_, of)| *of), is_ascending)),
        }
    }

    fn filters<'q>(&'q self, query: &'q Query) -> Result<Vec<Filter<'q, T>>> {
        let mut filters = Vec::<Filter<T>>::new();
        let field = |name: &str| self.fields.iter().find(|(it, _)| *it == name).map(|(_, of)| *of);
        if let Some(status) = field("status").filter(|_| query.get("status").is_none()) {
            filters.push(Box::new(move |it| status(it) != "archived"));
        }
        for (name, wanted) in &query.pairs {
            let is_wanted = move |text: &str| wanted.split(',').any(|it| it == text);
            let (time_name, comparison) = name.split_once('[').unwrap_or((name, ""));
            if name == "status" && !wanted.split(',').all(|it| self.statuses.contains(&it)) {
                return Err(Error::field(name, format!("must be one of {}", self.statuses.join(", "))));
            }
            if name == "id" {
                filters.push(Box::new(move |it| is_wanted((self.id)(it))));
            } else if let Some(of) = field(name) {
                filters.push(Box::new(move |it| match of(it) {
                    Value::String(text) => is_wanted(&text),
                    Value::Array(any) => any.iter().filter_map(Value::as_str).any(is_wanted),
                    other => is_wanted(&other.to_string()),
                }));
            } else if let Some((_, of)) = self.times.iter().find(|(it, _)| *it == time_name) {
                let compare = time_filter(name, comparison, wanted)?;
                filters.push(Box::new(move |it| of(it).is_some_and(&compare)));
            } else if !["after", "per_page", "order_by", "include"].contains(&name.as_str()) {
                return Err(Error::not_implemented(&format!("the filter {name} on this list")));
            }
        }
        Ok(filters)
    }
}

fn time_filter(name: &str, comparison: &str, text: &str) -> Result<impl Fn(Time) -> bool + use<>> {
    let bound = text.parse::<Time>().or_else(|_| format!("{text}Z").parse());
    let bound = bound.map_err(|_| Error::field(name, "must be a time in RFC 3339"))?;
    let compare: fn(&Time, &Time) -> bool = match comparison {
        "" => Time::eq,
        "LT]" => Time::lt,
        "LTE]" => Time::le,
        "GT]" => Time::gt,
        "GTE]" => Time::ge,
        _ => return Err(Error::field(name, "must compare by LT, LTE, GT or GTE")),
    };
    Ok(move |time| compare(&time, &bound))
}
