//! How a caller describes the table it wants.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Opaque text that must arrive exactly, so any sign that a spreadsheet rewrote it is a problem.
    Id,
    /// An id that names an account. Another provider's id for a customer names none.
    Account,
    /// Prose, put on one line.
    Text,
    /// In lower case.
    Email,
    /// Zero or more.
    Whole,
    YesNo,
    /// Whether something happened: yes or no, or the date on which it did.
    Flag,
    /// Whether a purchase recurs: yes or no, or an interval such as `monthly`.
    Recurrence,
    Status,
    /// The instant at which something ends. A bare date lasts through that day, and "never" is empty.
    End,
}

impl Kind {
    /// Whether every column that fits is read, and not just the one with the best name.
    pub(crate) fn takes_every_column(self) -> bool {
        matches!(self, Self::End | Self::Recurrence | Self::Status | Self::Flag)
    }
}

#[derive(Debug)]
pub struct Column {
    pub name: &'static str,
    /// Other headers that mean it, best first. Case, spaces and punctuation don't count.
    pub aliases: &'static [&'static str],
    pub kind: Kind,
}

#[derive(Debug)]
pub struct Layout {
    /// Each row needs a value from each group. The first that it has must be sound; a later one that isn't is dropped.
    pub required: &'static [&'static [Column]],
    pub optional: &'static [Column],
    /// Optional too, but so rare that a header which is nearly one of them more likely means something else.
    pub rare: &'static [Column],
}

impl Layout {
    pub(crate) fn columns(&self) -> impl Iterator<Item = &'static Column> + use<> {
        self.required.iter().copied().flatten().chain(self.optional).chain(self.rare)
    }
}

/// "org_id, customer_id or email"
pub(crate) fn any_of(group: &[Column]) -> String {
    let names: Vec<_> = group.iter().map(|column| column.name).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}
