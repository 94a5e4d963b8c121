//! Finds out how a text file is encoded.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252,
    WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};

use super::not_a_table;
use crate::Problem;

const SAMPLE_BYTES: usize = 64 << 10;

/// The text, and a note where its encoding is a guess.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Option<String>), Problem> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(Problem::of_file("The file is in UTF-32. Save it as UTF-8."));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_utf16(&bytes).unwrap_or(UTF_8), 0));
    bytes.drain(..mark);
    if encoding != UTF_8 {
        return Ok((encoding.decode_without_bom_handling(&bytes).0.into_owned(), None));
    }
    if is_binary(&bytes) {
        return Err(not_a_table("not text or a workbook"));
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error.into_bytes(),
    };
    let (text, encoding) = decode_legacy(&bytes);
    let note = format!("The file is not in UTF-8, and was read as {}. Check letters outside A to Z.", encoding.name());
    Ok((text.into_owned(), Some(note)))
}

/// In UTF-16, every ASCII character has a zero byte on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(1000);
    let mostly =
        |side: usize| pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 2 > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| mostly(*side)).map(|(_, encoding)| encoding)
}

/// Zeros don't count, since fixed-width exports pad with them.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    controls > 2 && controls * 50 > sample.len()
}

fn decode_legacy(bytes: &[u8]) -> (Cow<'_, str>, &'static Encoding) {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE_BYTES)];
    let lines = || bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let (sound, foreign) = lines()
        .filter(|line| !line.is_ascii())
        .fold((0, 0), |(sound, all), line| (sound + usize::from(str::from_utf8(line).is_ok()), all + 1));

    // Rows that one program added to another's file.
    if sound * 4 >= foreign {
        let decode =
            |line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from);
        return (lines().map(decode).collect::<String>().into(), WINDOWS_1252);
    }
    let western = if is_mac_roman(sample) { MACINTOSH } else { WINDOWS_1252 };
    let encoding = other_script(sample).unwrap_or(western);
    (encoding.decode_without_bom_handling(bytes).0, encoding)
}

/// A few accented names can't tell one Latin code page from another, so only a guess at another script is believed.
fn other_script(sample: &[u8]) -> Option<&'static Encoding> {
    if !sample.windows(5).any(|run| run.iter().filter(|byte| !byte.is_ascii()).count() >= 3) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let latin =
        [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2, ISO_8859_4, ISO_8859_13];
    Some(detector.guess(None, Utf8Detection::Deny)).filter(|guess| !latin.contains(guess))
}

/// Excel's "Macintosh" CSV ends lines with CR, and has its accented letters where Windows has rare signs.
fn is_mac_roman(sample: &[u8]) -> bool {
    let letters = sample.iter().filter(|byte| matches!(byte, 0x81..=0x83 | 0x86..=0x90 | 0x9a..=0x9f)).count();
    !sample.contains(&b'\n') && letters > sample.iter().filter(|byte| **byte >= 0xe0).count()
}
