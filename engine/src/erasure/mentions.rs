//! Whether free text names someone.

use store::fold_name;

/// Whether `name` stands in `text` whole, and not as part of a longer word or email. Case and accents don't matter.
pub(super) fn mentions(text: &str, name: &str) -> bool {
    let (text, name) = (fold_name(text), fold_name(name));
    // From here on come scripts that put no spaces between words.
    let is_letter = |it: char| it.is_alphanumeric() && it < '\u{2e80}';
    let is_email = name.contains('@');
    text.match_indices(&name).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + name.len()..]);
        let goes_back = before.ends_with(|it| is_letter(it) || it == '_' || is_email && ".-+".contains(it));
        let goes_on = after.starts_with(|it| is_letter(it) || it == '_')
            || is_email && after.strip_prefix(['.', '-']).is_some_and(|rest| rest.starts_with(is_letter));
        !goes_back && !goes_on
    })
}

#[test]
fn only_a_whole_name_or_email_is_a_mention() {
    for (text, name) in
        [("Asked by ANN.", "Ann"), ("for jose ruiz", "José Ruiz"), ("<al@x.io>.", "al@x.io"), ("给王小明的", "王小明")]
    {
        assert!(mentions(text, name), "{text}");
    }
    for (text, name) in [("Annual planning", "Ann"), ("org_ann", "Ann"), ("sal@x.io s.al@x.io al@x.io.uk", "al@x.io")] {
        assert!(!mentions(text, name), "{text}");
    }
}
