//! The form in which people's names are stored for search, and looked for.

use unicode_normalization::UnicodeNormalization;

use crate::db::Query;

/// In lower case and without accents, so that `Søren Müller` is found as `soren muller`.
pub fn fold_name(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for letter in text.nfkd().flat_map(char::to_lowercase) {
        // These letters don't come apart into a plain one and its accent.
        match letter {
            '\u{300}'..='\u{36f}' => {}
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'þ' => folded.push_str("th"),
            'đ' | 'ð' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            'ł' => folded.push('l'),
            'ø' => folded.push('o'),
            'ς' => folded.push('σ'),
            '’' => folded.push('\''),
            other => folded.push(other),
        }
    }
    folded
}

/// The words of a search, which may come in any order: `Lovelace, Ada` finds Ada Lovelace.
pub fn search_words(text: &str) -> Vec<String> {
    const MAX_WORDS: usize = 10;
    let folded = fold_name(text);
    let words = folded.split_whitespace().map(|word| word.trim_matches([',', ';', '"'])).filter(|it| !it.is_empty());
    let words: Vec<_> = words.take(MAX_WORDS).map(str::to_owned).collect();
    if words.is_empty() { vec![folded] } else { words }
}

/// Appends the test that `column`, which holds folded text as bytes, has every word of `text`.
pub(crate) fn has_words(query: Query, column: &str, text: &str) -> Query {
    let tests = search_words(text).into_iter().fold(query.then(" (true"), |query, word| {
        let part = query.next_placeholder();
        query.then(" and").contains_bytes(column, &part).bind(word.into_bytes())
    });
    tests.then(")")
}

#[test]
fn accents_and_case_are_dropped_and_other_scripts_are_kept() {
    let names =
        ["José MÜLLER", "Jose\u{301}", "Søren Łukasz Weiß", "Nguyễn Đức", "İpek O’Brien", "ΟΔΟΣ οδός", "王小明"];
    let folded = ["jose muller", "jose", "soren lukasz weiss", "nguyen duc", "ipek o'brien", "οδοσ οδοσ", "王小明"];
    assert_eq!(names.map(fold_name), folded);
}
