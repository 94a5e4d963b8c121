//! The form in which people's names are stored for search, and looked for.

use unicode_normalization::UnicodeNormalization;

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

#[test]
fn accents_and_case_are_dropped_and_other_scripts_are_kept() {
    let names =
        ["José MÜLLER", "Jose\u{301}", "Søren Łukasz Weiß", "Nguyễn Đức", "İpek O’Brien", "ΟΔΟΣ οδός", "王小明"];
    let folded = ["jose muller", "jose", "soren lukasz weiss", "nguyen duc", "ipek o'brien", "οδοσ οδοσ", "王小明"];
    assert_eq!(names.map(fold_name), folded);
}
