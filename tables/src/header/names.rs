//! Matches a header's titles with the names that a column goes by.

use unicode_normalization::UnicodeNormalization;

use super::Field;
use crate::{Column, Kind, Schema};

pub(super) const MAX_TITLE_BYTES: usize = 200;
/// What tables put before a purchase's own columns, as in `stripe_current_period_end` or `plan_status`.
const PREFIXES: &[&str] = &[
    "stripe",
    "paddle",
    "lemonsqueezy",
    "subscription",
    "plan",
    "billing",
    "membership",
    "license",
    "access",
    "premium",
    "pro",
];

pub(super) struct Title<'a> {
    pub position: usize,
    pub text: &'a str,
    /// Whole, and without a table's name before it or a remark after it: `users.email`, `Ends at (UTC)`.
    keys: [String; 2],
}

impl<'a> Title<'a> {
    pub fn new(position: usize, text: &'a str) -> Self {
        if text.len() > MAX_TITLE_BYTES {
            return Self { position, text, keys: Default::default() };
        }
        let bare = text.split(['(', '[', '（']).next().unwrap_or(text);
        let is_qualified = !bare.contains(['@', ' ']);
        let keys = [key(text), key(bare.rsplit('.').next().filter(|_| is_qualified).unwrap_or(bare))];
        Self { position, text, keys }
    }

    pub fn is(&self, name: &str) -> bool {
        self.keys.contains(&key(name))
    }

    fn is_one_of(&self, names: &[String]) -> bool {
        let bare = self.keys[1].as_str();
        let mut forms = std::iter::successors(Some(bare), |key| PREFIXES.iter().find_map(|it| key.strip_prefix(it)));
        names.contains(&self.keys[0]) || forms.any(|form| names.iter().any(|name| name == form))
    }

    /// Stripe exports a seller's own notes as `email (metadata)`. They may name the owner, but are no column of Stripe's.
    fn is_metadata(&self) -> bool {
        self.keys[0].ends_with("metadata") && self.keys[0] != self.keys[1]
    }

    fn field(&self, column: &'static Column, twins: Vec<usize>) -> Field {
        Field { column, title: self.text.replace(char::is_control, " "), position: self.position, twins }
    }
}

pub(super) struct Names(Vec<Wanted>);

struct Wanted {
    column: &'static Column,
    /// As keys, best first.
    names: Vec<String>,
    /// Those that stand in where a row's own cell is empty.
    fallbacks: Vec<String>,
    /// The names were given for it, and are no guess.
    is_named: bool,
}

impl Names {
    pub fn of(schema: &Schema) -> Self {
        let wanted = |column| Wanted {
            column,
            names: schema.names(column).into_iter().map(key).collect(),
            fallbacks: schema.fallbacks(column).map(key).collect(),
            is_named: schema.is_named(column),
        };
        Self(schema.layout.columns().map(wanted).collect())
    }

    pub fn fields(&self, titles: &[Title]) -> Vec<Field> {
        let fields = self.0.iter().flat_map(|wanted| {
            let free = titles.iter().filter(|title| wanted.is_named || self.may_guess(wanted.column, title));
            wanted.fields(&free.collect::<Vec<_>>())
        });
        fields.collect()
    }

    /// A title that was given for one column is guessed for no other. A status is still one, whatever else it is for.
    fn may_guess(&self, column: &Column, title: &Title) -> bool {
        let mut given = self.0.iter().filter(|wanted| wanted.is_named).flat_map(|wanted| &wanted.names);
        let is_reserved = column.kind != Kind::Status && given.any(|name| title.keys.contains(name));
        !is_reserved && (column.kind == Kind::Account || !title.is_metadata())
    }
}

impl Wanted {
    fn fields(&self, titles: &[&Title]) -> Vec<Field> {
        let in_form = |name: &String, form: usize| {
            let mut named = titles.iter().filter(|title| title.keys[form] == *name);
            Some(named.next()?.field(self.column, named.map(|twin| twin.position).collect()))
        };
        let called = |name: &String| in_form(name, 0).or_else(|| in_form(name, 1));
        if self.is_named {
            return self.names.iter().filter_map(called).collect();
        }
        if self.column.kind.takes_every_column() {
            let fitting = titles.iter().filter(|title| title.is_one_of(&self.names));
            return fitting.map(|title| title.field(self.column, Vec::new())).collect();
        }
        let mut fields: Vec<Field> = Vec::new();
        for field in self.names.iter().find_map(called).into_iter().chain(self.fallbacks.iter().filter_map(called)) {
            if fields.iter().all(|earlier| earlier.position != field.position) {
                fields.push(field);
            }
        }
        fields
    }
}

/// Decomposing first drops the accents.
pub(crate) fn key(title: &str) -> String {
    title.nfkd().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
