//! From a cell's text to its value.

mod calendar;
mod clock;
mod end;
mod id;
mod status;
mod whole;
mod yes_no;

use std::borrow::Cow;

pub use status::Status;
pub(crate) use yes_no::is_an_answer;

use crate::{Kind, body::Body, problem::quoted, record::Format, text};

/// What database tools write for no value.
const NULLS: &[&str] = &["NULL", "null", "\\N", "[NULL]", "<null>", "(null)", "(NULL)", "␀"];
/// What scripts and people write for it. Case counts, since `nan` or `none` may be an id.
const BLANKS: &[&str] = &["None", "NaN", "NaT", "<NA>", "N/A", "n/a", "undefined", "-", "–", "—"];

/// How Stripe's ids for customers start. An app never asks about one.
const FOREIGN_CUSTOMER: &str = "cus_";
const UNKNOWN_STATUS: &str = "is not a status that Paidup knows. Change it to the one that it means, such as active, \
    trialing, past_due, canceled, expired, unpaid, paused or refunded.";

pub(crate) enum Value<'a> {
    Text(Cow<'a, str>),
    Whole(u32),
    YesNo(bool),
    Status(Status),
    End(i64),
}

/// Reads the cells of one column, knowing what the whole column shows.
pub(crate) enum Reader {
    Id(id::Ids),
    Account(id::Ids),
    Text,
    Email,
    Whole(whole::Wholes),
    YesNo(yes_no::Answers),
    Flag(yes_no::Answers),
    Recurrence,
    Status,
    End(end::Ends),
}

impl Reader {
    pub fn for_column(body: &Body, field: usize, notes: &mut Vec<String>) -> Self {
        let cells = body.column(field).filter(|cell| !NULLS.contains(cell) && !BLANKS.contains(cell));
        let header = &body.header;
        match header.fields[field].column.kind {
            Kind::Id => Self::Id(id::Ids::survey(cells, body.format)),
            Kind::Account => Self::Account(id::Ids::survey(cells, body.format)),
            Kind::Text => Self::Text,
            Kind::Email => Self::Email,
            Kind::Whole => Self::Whole(whole::Wholes::survey(cells, body.format)),
            Kind::YesNo => Self::YesNo(yes_no::Answers::survey(cells)),
            Kind::Flag => Self::Flag(yes_no::Answers::survey(cells)),
            Kind::Recurrence => Self::Recurrence,
            Kind::Status => Self::Status,
            Kind::End => {
                let ends = end::Ends::survey(cells, body.format, &header.fields[field].title, header.is_east_asian);
                let news: Vec<_> = ends.notes().filter(|note| !notes.contains(note)).collect();
                notes.extend(news);
                Self::End(ends)
            }
        }
    }

    /// The error is a sentence that starts with the cell.
    pub fn read<'a>(&self, cell: &'a str) -> Result<Option<Value<'a>>, String> {
        self.value(cell).map_err(|cause| format!("{} {cause}", quoted(cell)))
    }

    /// Whether the cell is refused only because it is another provider's, so that another column may do instead.
    pub fn is_foreign(&self, cell: &str) -> bool {
        matches!(self, Self::Account(_)) && cell.starts_with(FOREIGN_CUSTOMER)
    }

    fn value<'a>(&self, cell: &'a str) -> Result<Option<Value<'a>>, Cow<'static, str>> {
        let is_prose = matches!(self, Self::Text);
        if text::unguarded(cell).is_empty() || NULLS.contains(&cell) || BLANKS.contains(&cell) && !is_prose {
            return Ok(None);
        }
        if is_formula_error(cell) {
            return Err(
                "is a spreadsheet's error, not a value. Mend the formula, or widen the column and save again.".into()
            );
        }
        if self.is_foreign(cell) {
            return Err("is another provider's id for a customer, and no org. Give the org or an email.".into());
        }
        Ok(match self {
            Self::Id(ids) | Self::Account(ids) => Some(Value::Text(ids.read(cell)?)),
            Self::Text => {
                Some(text::prose(cell)).filter(|prose| !prose.is_empty()).map(|prose| Value::Text(prose.into()))
            }
            Self::Email => Some(Value::Text(text::email(cell)?.into())),
            Self::Whole(wholes) => Some(Value::Whole(wholes.read(cell)?)),
            Self::YesNo(answers) => Some(Value::YesNo(answers.read(cell)?)),
            Self::Flag(answers) => Some(Value::YesNo(answers.happened(cell)?)),
            Self::Recurrence => Some(Value::YesNo(yes_no::recurs(cell))),
            Self::Status if cell.eq_ignore_ascii_case("none") => None,
            Self::Status => Some(Value::Status(Status::read(cell).ok_or(UNKNOWN_STATUS)?)),
            Self::End(ends) => ends.read(cell)?.map(Value::End),
        })
    }
}

/// Whether `cell` is read as `id`, whatever else its column of a CSV file holds.
pub(crate) fn reads_as_id(cell: &str, id: &str) -> bool {
    // Beside others of its kind, a long number could pass for a rounded one.
    let is_a_long_number = id.len() > id::DIGITS_KEPT && is_digits(id);
    let reader = Reader::Account(id::Ids::survey([cell].into_iter(), Format::Text { separator: ',' }));
    !is_a_long_number && matches!(reader.value(cell), Ok(Some(Value::Text(text))) if text == id)
}

/// `#REF!` and `#NAME?` in any language, the `####` of a narrow column, and LibreOffice's `Err:502`.
fn is_formula_error(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else {
        return cell.strip_prefix("Err:").is_some_and(is_digits);
    };
    let is_shouted = name.ends_with(['!', '?']) && !name.contains(|it: char| it.is_lowercase() || it == ' ');
    is_shouted
        || ["N/A", "NV", "N/D", "N/B", "Н/Д"].contains(&name)
        || name.len() > 1 && name.bytes().all(|byte| byte == b'#')
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
