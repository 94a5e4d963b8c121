//! Loading saved events.

use crate::harness::*;

fn events_of(buyer: &str) -> [Value; 2] {
    [customer(buyer, -20, &format!("{buyer}.zoë@example.com")), active(buyer)]
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn lines(buyer: &str, end: &str) -> String {
    events_of(buyer).map(|event| format!("{event}{end}")).concat()
}

#[test]
fn files_are_read_as_people_save_them_and_a_second_import_changes_nothing() {
    let paidup = Paidup::start();
    let notifications =
        events_of("notifications").map(|event| json!({ "id": "ntf_1", "type": event["event_type"], "payload": event }));
    let files = [
        ("array", format!("{:#}", json!(events_of("array"))).replace('\n', "\r\n").into_bytes()),
        ("lines", format!("\n{}", lines("lines", "\r\n \r\n")).into_bytes()),
        ("bom", format!("\u{feff}{}", lines("bom", "\n")).into_bytes()),
        ("page", json!({ "data": events_of("page"), "meta": { "pagination": {} } }).to_string().into_bytes()),
        ("notifications", json!({ "data": notifications, "meta": {} }).to_string().into_bytes()),
        ("little", utf16(&format!("\u{feff}{}", lines("little", "\r\n")), u16::to_le_bytes)),
        ("big", utf16(&format!("\u{feff}{}", json!(events_of("big"))), u16::to_be_bytes)),
        ("little-unmarked", utf16(&lines("little-unmarked", "\n"), u16::to_le_bytes)),
        ("big-unmarked", utf16(&lines("big-unmarked", "\n"), u16::to_be_bytes)),
    ];
    paidup.write("single", format!("{:#}", active("single")));
    let mut arguments = vec!["import", "single"];
    for (name, content) in &files {
        paidup.write(name, content);
        arguments.push(name);
    }
    for _ in 0..2 {
        paidup.run(&arguments).succeeds();
        assert_eq!(paidup.total(""), 19);
    }
    assert_eq!(paidup.reasons("single"), ["active"]);
    for (name, _) in &files {
        assert_eq!(paidup.access(&format!("email={name}.zo%C3%AB@example.com"))["active"], true, "{name}");
    }
}

#[test]
fn standard_input_is_a_file_too() {
    let paidup = Paidup::start();
    paidup.pipe(&lines("ada", "\n"), &["import", "-"]).succeeds();
    assert_eq!((paidup.reasons("ada").concat().as_str(), paidup.newest()["route"].text()), ("active", "import"));
}

#[test]
fn a_bad_record_is_reported_with_its_place_and_the_rest_are_loaded() {
    let paidup = Paidup::start();
    paidup.write(
        "saved.jsonl",
        format!("{}\n\n{{\"event_id\": \"cut off\n{}\n{{\"hello\": 1}}\n", active("ada"), active("bob")),
    );
    paidup.write("more.json", active("cy").to_string());
    paidup.run(&["import", "saved.jsonl", "absent.json", "more.json"]).fails_with(&[
        "saved.jsonl",
        "line 3",
        "line 5",
        "absent.json",
    ]);
    assert_eq!(["ada", "bob", "cy"].map(|buyer| paidup.reasons(buyer).concat()), ["active"; 3]);
}

#[test]
fn a_record_that_would_be_misread_is_left_out_until_it_is_mended() {
    let paidup = Paidup::start();
    let undated = active("ada").with("occurred_at", "1 May");
    let latin1 = format!("{}\n{undated}", events_of("ada")[0]).chars().map(|it| it as u8).collect::<Vec<_>>();
    paidup.write("saved.jsonl", latin1);
    paidup.run(&["import", "saved.jsonl"]).fails_with(&["line 1: The record is not UTF-8", "line 2", "occurred_at"]);
    assert_eq!(paidup.total(""), 0);

    paidup.write("saved.jsonl", lines("ada", "\n"));
    paidup.run(&["import", "saved.jsonl"]).succeeds();
    assert_eq!(paidup.access("email=ada.zo%C3%AB@example.com")["active"], true);
}

#[test]
fn a_time_may_have_an_offset_without_a_colon() {
    let paidup = Paidup::start();
    let canceled = subscription("ada", -1, "canceled").with("occurred_at", "2026-05-02T17:00:00+0100");
    let renewed = active("ada").with("occurred_at", "2026-05-02T16:30:00Z");
    paidup.pipe(&format!("{renewed}\n{canceled}"), &["import", "-"]).succeeds();
    let at = |time| paidup.access(&format!("org_id=org_ada&at=2026-05-02T{time}Z"))["entitlements"][0]["reason"].take();
    assert_eq!(["16:15:00", "16:45:00"].map(at), ["canceled", "active"]);
}

#[test]
fn a_file_that_holds_no_event_is_named_and_is_no_failure() {
    let paidup = Paidup::stopped();
    for content in ["", "\u{feff}\r\n", "[]", r#"{"data": [], "meta": {}}"#] {
        paidup.write("saved.json", content);
        assert_mentions(&paidup.run(&["import", "saved.json"]).succeeds().output, &["saved.json: It holds no event"]);
    }
}
