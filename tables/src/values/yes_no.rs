//! Yes and no, as databases, people and each language's Excel write them.

use std::{collections::HashMap, sync::LazyLock};

use super::{Status, end};
use crate::text::{folded, letters};

const YES: &str = "yes y true t 1 1.0 -1 on active enabled paid trialing trial subscribed checked ✓ ✔ ☑ ✅ ○ ◯ 〇 \
    ja j wahr aktiv oui o vrai actif sí si sì s sim verdadero verdadeiro vero activo ativo attivo waar actief \
    sant sand sann tosi kyllä tak prawda ano pravda igen igaz evet doğru да истина はい 有効 是 예";
const NO: &str = "no n false f 0 0.0 off inactive disabled unpaid canceled cancelled expired paused unchecked ✗ ✘ ☐ ❌ × \
    nein falsch inaktiv non faux inactif não nao falso inactivo inativo inattivo nee onwaar inactief \
    nej nei falskt falsk usann epätosi ei nie fałsz ne nepravda nem hamis hayır yanliş yanlış нет ложь いいえ 無効 否 아니요";

/// What stands in place of an interval for something that is paid once.
const ONCE: &[&str] = &["once", "onetime", "oneoff", "single", "lifetime", "forever", "perpetual", "none", "never"];

pub(crate) struct Answers {
    /// An `x` ticks a box only in a column that has no other yes. Beside `o` it is a no.
    has_other_yes: bool,
}

impl Answers {
    pub fn survey<'a>(mut cells: impl Iterator<Item = &'a str>) -> Self {
        Self { has_other_yes: cells.any(|cell| answer(&word(cell)) == Some(true)) }
    }

    pub fn read(&self, cell: &str) -> Result<bool, &'static str> {
        match word(cell).as_str() {
            "x" if self.has_other_yes => Err("could mean yes or no. Write yes or no."),
            "x" => Ok(true),
            word => answer(word)
                .or_else(|| Status::read(word)?.gives_access())
                .ok_or("is neither yes nor no. Write yes or no, true or false, or 1 or 0."),
        }
    }

    /// A column such as `refunded_at` says yes with a date, and `refunded` may do so with its own name.
    pub fn happened(&self, cell: &str) -> Result<bool, &'static str> {
        match Status::read(cell) {
            Some(Status::Canceled | Status::Refunded | Status::Disputed) => Ok(true),
            Some(_) => Err("is a status, and neither yes nor no. Write yes or no, or a date."),
            None => self.read(cell).or_else(|cause| end::is_a_date(cell).ok_or(cause)),
        }
    }
}

pub(crate) fn is_an_answer(cell: &str) -> bool {
    answer(&word(cell)).is_some()
}

/// Any interval says that it does.
pub(crate) fn recurs(cell: &str) -> bool {
    let word = word(cell);
    let letters: String = letters(&word).collect();
    answer(&word).unwrap_or_else(|| !ONCE.iter().any(|once| letters.starts_with(once)))
}

fn word(cell: &str) -> String {
    folded(cell).trim_end_matches(['.', '\u{fe0f}']).to_owned()
}

fn answer(word: &str) -> Option<bool> {
    static ANSWERS: LazyLock<HashMap<&str, bool>> = LazyLock::new(|| {
        YES.split(' ').map(|word| (word, true)).chain(NO.split(' ').map(|word| (word, false))).collect()
    });
    ANSWERS.get(word).copied()
}
