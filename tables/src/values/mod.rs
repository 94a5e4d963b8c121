//! From a cell's text to its value.

mod calendar;
mod clock;
mod end;
mod id;
mod whole;
mod yes_no;

use std::borrow::Cow;

use crate::{Kind, body::Body, problem::quoted, text};

/// What database tools write for no value.
const NULLS: &[&str] = &["NULL", "null", "\\N", "[NULL]", "<null>", "(null)", "(NULL)", "␀"];
/// What scripts and people write for it. Case counts, since `nan` or `none` may be an id.
const BLANKS: &[&str] = &["None", "NaN", "NaT", "<NA>", "N/A", "n/a", "undefined", "-", "–", "—"];

pub(crate) enum Value<'a> {
    Text(Cow<'a, str>),
    Whole(u32),
    YesNo(bool),
    End(i64),
}

/// Reads the cells of one column, knowing what the whole column shows.
pub(crate) enum Reader {
    Id(id::Ids),
    Text,
    Email,
    Whole(whole::Wholes),
    YesNo(yes_no::Answers),
    End(end::Ends),
}

impl Reader {
    pub fn for_column(body: &Body, field: usize, notes: &mut Vec<String>) -> Self {
        let cells = body.column(field).filter(|cell| !NULLS.contains(cell) && !BLANKS.contains(cell));
        let header = &body.header;
        match header.fields[field].column.kind {
            Kind::Id => Self::Id(id::Ids::survey(cells, body.format)),
            Kind::Text => Self::Text,
            Kind::Email => Self::Email,
            Kind::Whole => Self::Whole(whole::Wholes::survey(cells, body.format)),
            Kind::YesNo => Self::YesNo(yes_no::Answers::survey(cells)),
            Kind::End => {
                let ends = end::Ends::survey(cells, body.format, &header.fields[field].title, header.is_east_asian);
                notes.extend(ends.notes());
                Self::End(ends)
            }
        }
    }

    /// The error is a sentence that starts with the cell.
    pub fn read<'a>(&self, cell: &'a str) -> Result<Option<Value<'a>>, String> {
        self.value(cell).map_err(|cause| format!("{} {cause}", quoted(cell)))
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
        Ok(match self {
            Self::Id(ids) => Some(Value::Text(ids.read(cell)?)),
            Self::Text => {
                Some(text::prose(cell)).filter(|prose| !prose.is_empty()).map(|prose| Value::Text(prose.into()))
            }
            Self::Email => Some(Value::Text(text::email(cell)?.into())),
            Self::Whole(wholes) => Some(Value::Whole(wholes.read(cell)?)),
            Self::YesNo(answers) => Some(Value::YesNo(answers.read(cell)?)),
            Self::End(ends) => ends.read(cell)?.map(Value::End),
        })
    }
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
