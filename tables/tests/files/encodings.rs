use encoding_rs::{Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::{assert_refused, read, rows};

fn saved(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

#[test]
fn unicode_is_read_with_or_without_its_mark() {
    for text in ["\u{feff}org_id\treason\r\nacme\tZoë 株式会社\r\n", "org_id\treason\r\nacme\tZoë 株式会社\r\n"]
    {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for file in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            let read = read(file);
            assert_eq!((read.rows.concat(), read.notes), ("2 acme|Zoë 株式会社".to_owned(), String::new()));
        }
    }
}

#[test]
fn excels_code_pages_are_told_apart() {
    for (encoding, reason) in [
        (WINDOWS_1252, "Zoë"),
        (WINDOWS_1252, "Größe für 20 €"),
        (WINDOWS_1252, "Client préféré « été »"),
        (WINDOWS_1252, "Migração – Åse’s"),
        (SHIFT_JIS, "旧システムから移行したポイント"),
        (GBK, "从旧的支付系统迁移过来的客户"),
        (WINDOWS_1251, "Перенос из старой системы"),
    ] {
        let read = read(saved(encoding, &format!("org_id;reason\r\nacme;{reason}\r\n")));
        assert_eq!(read.rows, [format!("2 acme|{reason}")]);
        assert!(read.notes.contains(encoding.name()), "{}", read.notes);
    }
    assert_eq!(rows(saved(MACINTOSH, "org_id,reason\rmüller,René\r")), ["2 müller|René"]);
    assert_eq!(rows(saved(WINDOWS_1252, "org_id,reason\rmüller,René\r")), ["2 müller|René"]);
}

#[test]
fn a_row_added_in_another_encoding_spoils_no_other() {
    let file = ["org_id\nmüller\n".as_bytes(), &saved(WINDOWS_1252, "rené\n")].concat();
    assert_eq!(rows(file), ["2 müller", "3 rené"]);
}

#[test]
fn what_is_no_table_is_named() {
    assert_refused("", &["empty"]);
    assert_refused("\u{feff} \r\n,,\r\n", &["empty"]);
    assert_refused("%PDF-1.7\n", &["a PDF"]);
    assert_refused([0x1f, 0x8b, 8, 0], &["gzip"]);
    assert_refused(r#"[{"org_id": "acme"}]"#, &["JSON"]);
    assert_refused("<html><table><tr><td>org_id</td></tr></table>", &["a web page"]);
    assert_refused((0..=255).collect::<Vec<u8>>(), &["not text"]);
}
