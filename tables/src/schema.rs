//! A layout, together with what the person who brought a file says of it.

use crate::{
    Column, Layout, Problem,
    header::key,
    layout::any_of,
    problem::{listed, quoted},
    text,
};

pub struct Schema {
    pub(crate) layout: &'static Layout,
    aliases: Vec<(&'static Column, String)>,
    /// Headers that were given for a column, in place of a guess. An empty one stands for none.
    named: Vec<(&'static Column, String)>,
    defaults: Vec<(&'static Column, String)>,
    pub(crate) by_prefix: Option<ByPrefix>,
}

/// A column that is known by how its values start, whatever its header.
pub(crate) struct ByPrefix {
    pub column: &'static Column,
    /// Best first.
    pub prefixes: Vec<&'static str>,
}

impl From<&'static Layout> for Schema {
    fn from(layout: &'static Layout) -> Self {
        Self { layout, aliases: Vec::new(), named: Vec::new(), defaults: Vec::new(), by_prefix: None }
    }
}

impl Schema {
    /// They rank after the column's own, and stand in for it in a row where it is empty.
    pub fn with_aliases(mut self, column: &'static Column, aliases: &[String]) -> Self {
        self.aliases.extend(aliases.iter().map(|alias| (column, alias.clone())));
        self
    }

    /// The text for rows that have none of their own in the column.
    pub fn with_default(mut self, column: &'static Column, value: Option<&str>) -> Self {
        let value = value.map(text::prose).filter(|value| !value.is_empty());
        self.defaults.extend(value.map(|value| (column, value)));
        self
    }

    pub fn with_prefixes(mut self, column: &'static Column, prefixes: Vec<&'static str>) -> Self {
        self.by_prefix = Some(ByPrefix { column, prefixes });
        self
    }

    /// Each choice is written `ends_at=Renews at`. With nothing after the `=`, the column is not read.
    pub fn with_choices(mut self, choices: &[String]) -> Result<Self, Problem> {
        for choice in choices.iter().map(|choice| text::trim(choice)).filter(|choice| !choice.is_empty()) {
            let (name, title) = choice.split_once(['=', '＝']).ok_or_else(|| {
                Problem::of_file(format!("{} names no header. Write it as ends_at=Renews at.", quoted(choice)))
            })?;
            let column = self.column_called(name)?;
            let title = text::trim(title).trim_matches(['"', '\'', '“', '”', '‘', '’']);
            if self.is_named(column) && !column.kind.takes_every_column() {
                return Err(Problem::of_file(format!("{} is given a header twice. Keep one.", column.name)));
            }
            self.named.push((column, title.to_owned()));
        }
        Ok(self)
    }

    fn column_called(&self, name: &str) -> Result<&'static Column, Problem> {
        let is_called = |column: &&Column| self.usual_names(column).any(|usual| key(usual) == key(name));
        self.layout.columns().find(is_called).ok_or_else(|| {
            let names = listed(self.layout.columns().map(|column| column.name.to_owned()));
            Problem::of_file(format!("{} is not a column of this table, which has {names}.", quoted(name)))
        })
    }

    fn usual_names<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = &'a str> {
        [column.name].into_iter().chain(column.aliases.iter().copied()).chain(texts_of(&self.aliases, column))
    }

    /// The headers that mean it, best first.
    pub(crate) fn names<'a>(&'a self, column: &'a Column) -> Vec<&'a str> {
        match self.is_named(column) {
            true => texts_of(&self.named, column).filter(|title| !title.is_empty()).collect(),
            false => self.usual_names(column).collect(),
        }
    }

    pub(crate) fn fallbacks<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = &'a str> {
        texts_of(&self.aliases, column)
    }

    pub(crate) fn is_named(&self, column: &Column) -> bool {
        texts_of(&self.named, column).next().is_some()
    }

    /// The headers that were given, each with its column.
    pub(crate) fn named(&self) -> impl Iterator<Item = (&'static Column, &str)> {
        self.named.iter().map(|(column, title)| (*column, title.as_str())).filter(|(_, title)| !title.is_empty())
    }

    pub(crate) fn default<'a>(&'a self, column: &Column) -> Option<&'a str> {
        self.defaults.iter().find(|(it, _)| it.name == column.name).map(|(_, value)| value.as_str())
    }

    /// The groups of which the file itself must have a column.
    pub(crate) fn required(&self) -> impl Iterator<Item = &'static [Column]> {
        self.layout.required.iter().copied().filter(|group| group.iter().all(|column| self.default(column).is_none()))
    }

    /// Those of them that `has` none of, as "org_id or email".
    pub(crate) fn missing(&self, has: impl Fn(&Column) -> bool) -> Vec<String> {
        self.required().filter(|group| !group.iter().any(&has)).map(any_of).collect()
    }
}

fn texts_of<'a>(all: &'a [(&'static Column, String)], column: &'a Column) -> impl Iterator<Item = &'a str> {
    all.iter().filter(move |(it, _)| it.name == column.name).map(|(_, text)| text.as_str())
}
