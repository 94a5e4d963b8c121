//! Values on their way into and out of either engine. Every column is an integer, text or bytes.

use billing::Time;
use rusqlite::types::FromSql;
use sqlx::{Row as _, postgres::PgRow};

use crate::{Error, IdHash, Result};

#[derive(Clone)]
pub(crate) enum Value {
    Int(Option<i64>),
    Text(Option<String>),
    Bytes(Option<Vec<u8>>),
    Ints(Vec<i64>),
    Texts(Vec<String>),
}

/// An array of [`Value`]s from values of mixed types.
macro_rules! values {
    ($($value:expr),* $(,)?) => { [$($crate::db::Value::from($value)),*] };
}
pub(crate) use values;

macro_rules! into_value {
    ($($type:ty => $variant:ident($convert:expr);)*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Some(value).into()
            }
        }

        impl From<Option<$type>> for Value {
            fn from(value: Option<$type>) -> Self {
                Self::$variant(value.map($convert))
            }
        }
    )*};
}

into_value! {
    i64 => Int(i64::from);
    u16 => Int(i64::from);
    u32 => Int(i64::from);
    bool => Int(i64::from);
    usize => Int(|size| size.try_into().unwrap_or(i64::MAX));
    Time => Int(Time::micros);
    IdHash => Int(|hash| hash.0);
    billing::ProviderId => Text(|id| id.to_string());
    &str => Text(storable);
    &String => Text(|text| storable(text));
    String => Text(|text| if text.contains('\0') { storable(&text) } else { text });
    &[u8] => Bytes(<[u8]>::to_vec);
    Vec<u8> => Bytes(Vec::from);
}

/// PostgreSQL's text can't hold NUL.
fn storable(text: &str) -> String {
    if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { text.to_owned() }
}

impl From<&Option<String>> for Value {
    fn from(text: &Option<String>) -> Self {
        text.as_deref().into()
    }
}

impl From<Vec<i64>> for Value {
    fn from(list: Vec<i64>) -> Self {
        Self::Ints(list)
    }
}

impl From<Vec<IdHash>> for Value {
    fn from(list: Vec<IdHash>) -> Self {
        Self::Ints(list.into_iter().map(|hash| hash.0).collect())
    }
}

impl From<Vec<String>> for Value {
    fn from(list: Vec<String>) -> Self {
        Self::Texts(list)
    }
}

/// A row, read from left to right.
pub(crate) struct Row {
    cells: Cells,
    position: usize,
}

enum Cells {
    Sqlite(Vec<rusqlite::types::Value>),
    Postgres(PgRow),
}

impl TryFrom<&rusqlite::Row<'_>> for Row {
    type Error = Error;

    fn try_from(row: &rusqlite::Row) -> Result<Self> {
        let cells = (0..row.as_ref().column_count()).map(|column| row.get(column)).collect::<Result<_, _>>()?;
        Ok(Self { cells: Cells::Sqlite(cells), position: 0 })
    }
}

impl From<PgRow> for Row {
    fn from(row: PgRow) -> Self {
        Self { cells: Cells::Postgres(row), position: 0 }
    }
}

impl Row {
    /// The next column, or the next several.
    pub fn take<T: FromRow>(&mut self) -> Result<T> {
        T::from_row(self)
    }
}

pub(crate) trait FromRow: Sized + Send {
    fn from_row(row: &mut Row) -> Result<Self>;
}

/// Reads `$type` from a column stored as `$stored`.
macro_rules! from_column {
    ($($($type:ty),+ => $stored:ty, $convert:expr;)*) => {$($(
        impl FromRow for Option<$type> {
            fn from_row(row: &mut Row) -> Result<Self> {
                let stored: Option<$stored> = match &row.cells {
                    Cells::Sqlite(cells) => {
                        let cell = cells.get(row.position).ok_or_else(|| Error::internal("a row is too short"))?;
                        FromSql::column_result(cell.into()).map_err(Error::corrupt)?
                    },
                    Cells::Postgres(cells) => cells.try_get(row.position)?,
                };
                row.position += 1;
                let unknown = || Error::corrupt(concat!("the database holds an unknown ", stringify!($type)));
                stored.map(|stored| $convert(stored).ok_or_else(unknown)).transpose()
            }
        }

        impl FromRow for $type {
            fn from_row(row: &mut Row) -> Result<Self> {
                row.take::<Option<$type>>()?.ok_or_else(|| Error::corrupt("a column is null that must not be"))
            }
        }
    )+)*};
}

from_column! {
    i64 => i64, Some;
    u16 => i64, |number| u16::try_from(number).ok();
    bool => i64, |flag| Some(flag != 0);
    Time => i64, |micros| Some(Time::from_micros(micros));
    IdHash => i64, |hash| Some(IdHash(hash));
    String => String, Some;
    Vec<u8> => Vec<u8>, Some;
    billing::ProviderId, billing::Handler, wire::Diagnosis, wire::SignatureStatus, wire::Role, wire::Scope,
    wire::ChannelKind, wire::Environment, wire::MessageStatus => String, named;
}

fn named<T: serde::de::DeserializeOwned>(name: String) -> Option<T> {
    T::deserialize(serde::de::value::StringDeserializer::<serde::de::value::Error>::new(name)).ok()
}

macro_rules! tuples {
    ($(($($part:ident),+))*) => {$(
        impl<$($part: FromRow),+> FromRow for ($($part,)+) {
            fn from_row(row: &mut Row) -> Result<Self> {
                Ok(($(row.take::<$part>()?,)+))
            }
        }
    )*};
}

tuples! { (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E) (A, B, C, D, E, F) }
