//! Flags, the environment and `.env`.

use crate::harness::*;

#[test]
fn dot_env_is_read_as_people_write_it() {
    let mut paidup = Paidup::stopped();
    for (file, secret) in [
        ("\u{feff}PADDLE_WEBHOOK_SECRET=pdl_a+b/c=\r\n\r\n", "pdl_a+b/c="),
        ("# Paddle\nexport PADDLE_WEBHOOK_SECRET = \"in quotes\" # live\n", "in quotes"),
        ("  PADDLE_WEBHOOK_SECRET='a$b#c'  ", "a$b#c"),
        ("PADDLE_WEBHOOK_SECRET=\nPADDLE_NOTIFICATION_WEBHOOK_SECRET=older_name\n", "older_name"),
    ] {
        paidup.write(".env", file);
        paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", "")]);
        assert_eq!(paidup.deliver_signed_by(secret, &active("ada")).status, 200, "{file:?}");
    }
}

#[test]
fn a_pasted_value_loses_its_quotes_and_stray_spaces() {
    let paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", " \"pasted\"\r\n"), ("PAIDUP_GRACE_DAYS", " 3 ")]);
    assert_eq!(paidup.deliver_signed_by("pasted", &subscription("ada", -1, "past_due")).status, 200);
    assert_eq!(paidup.access("org_id=org_ada")["entitlements"][0]["until"], json!(day(2)));
}

#[test]
fn a_flag_beats_the_environment_which_beats_dot_env() {
    let mut paidup = Paidup::stopped();
    paidup.write(".env", "PADDLE_WEBHOOK_SECRET=from_the_file\n");
    paidup.set(&[("PAIDUP_ADDR", "not an address")]);
    paidup.launch(&["serve", "--addr", "127.0.0.1:0"]);
    paidup.wait_until_listening();
    assert_eq!(
        [SECRET, "from_the_file"].map(|secret| paidup.deliver_signed_by(secret, &active("ada")).status),
        [200, 400]
    );
}

#[test]
fn a_bad_value_stops_start_up_and_is_named() {
    let paidup = Paidup::stopped();
    for (name, value) in [
        ("PAIDUP_ADDR", "127.0.0.1:port"),
        ("PAIDUP_ADDR", "3000"),
        ("PAIDUP_DATABASE_CONNECTIONS", "2"),
        ("PAIDUP_PUBLIC_URL", "billing example"),
        ("DATABASE_URL", "mysql://root:hunter2@127.0.0.1/paidup"),
        ("PAIDUP_ENV", "staging"),
        ("PADDLE_SIGNATURE_TOLERANCE", "5m"),
        ("PADDLE_API_URL", "not a url"),
        ("WAFFO_WEBHOOK_PROD_PUBLIC_KEY", "not a key"),
        ("PAIDUP_GRACE_DAYS", "-1"),
        ("PAIDUP_INVOICE_GRACE_DAYS", "forever"),
        ("PAIDUP_INVOICE_GRACE_DAYS", "-1"),
        ("PAIDUP_REFUND_REVOKES", "perhaps"),
        ("PAIDUP_REJECT_LIMIT", "many"),
        ("PAIDUP_ALLOWED_IPS", "paddle"),
        ("PAIDUP_TRUSTED_PROXIES", "127.0.0.1/40"),
        ("PAIDUP_RETENTION_DAYS", "1.5"),
        ("PAIDUP_SYNC_INTERVAL", "hourly"),
        ("PAIDUP_CHANNEL_ALLOW", "everything"),
        ("PAIDUP_RETRY_SCHEDULE", "5,soon"),
    ] {
        assert_omits(&paidup.run_with(&["serve"], &[(name, value)]).fails_with(&[name]).output, &["hunter2"]);
    }
}

#[test]
fn a_port_in_use_is_named() {
    let (_listener, url) = silent_port();
    let address = url.trim_start_matches("http://");
    Paidup::stopped().run_with(&["serve"], &[("PAIDUP_ADDR", address)]).fails_with(&[address]);
}

#[test]
fn the_default_data_directory_is_for_its_owner_only() {
    use std::os::unix::fs::PermissionsExt;

    let paidup = Paidup::start_with(&[("DATABASE_URL", "")]);
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.file("paidup-data").metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn a_host_alone_takes_its_port_from_port() {
    let port = free_port().to_string();
    let mut paidup = Paidup::start_with(&[("PAIDUP_ADDR", "localhost"), ("PORT", &port)]);
    assert_eq!(paidup.address(), format!("127.0.0.1:{port}"));
    paidup.run_with(&["health"], &[("PAIDUP_ADDR", "0.0.0.0")]).succeeds();
    paidup.run_with(&["serve"], &[("PAIDUP_ADDR", "127.0.0.1"), ("PORT", "http")]).fails_with(&["PORT must be"]);

    // Another program's PORT, in a shared `.env`, must not move an address that has a port.
    paidup.restart_with(&[("PAIDUP_ADDR", "127.0.0.1:0"), ("PORT", "http")]);
}

#[test]
fn an_unset_variable_comes_from_the_file_that_name_file_names() {
    let mut paidup = Paidup::stopped();
    paidup.set(&[("PADDLE_WEBHOOK_SECRET", ""), ("PADDLE_WEBHOOK_SECRET_FILE", "secret")]);
    for content in [
        "a$b#c=\n".into(),
        "\u{feff}\"a$b#c=\" \r\n\r\n".into(),
        "older\ra$b#c=\r".into(),
        "PADDLE_WEBHOOK_SECRET=a$b#c=".into(),
        "\u{feff}a$b#c=\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    ] {
        paidup.write("secret", &content);
        paidup.restart();
        assert_eq!(paidup.deliver_signed_by("a$b#c=", &active("ada")).status, 200, "{content:?}");
    }
    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", SECRET), ("PADDLE_WEBHOOK_SECRET_FILE", "absent")]);
    paidup.accept(&[active("ada")]);
}

#[test]
fn a_file_that_gives_no_value_stops_start_up_and_is_named_without_its_content() {
    let paidup = Paidup::stopped();
    paidup.write("words", "hunter2");
    paidup.write("latin1", b"hunter2\xe9");
    for (path, cause) in [
        ("hunter2", "No such file"),
        (".", "directory"),
        ("/dev/zero", "1 MiB"),
        ("latin1", "UTF-8"),
        ("words", "whole number"),
    ] {
        let refusal = paidup.run_with(&["serve"], &[("PAIDUP_GRACE_DAYS_FILE", path)]);
        assert_omits(&refusal.fails_with(&["PAIDUP_GRACE_DAYS_FILE", cause]).output, &["hunter2"]);
    }
    paidup.write("blank", "\n");
    let no_url = [("DATABASE_URL", ""), ("DATABASE_URL_FILE", "blank"), ("PAIDUP_GRACE_DAYS_FILE", "blank")];
    paidup.run_with(&["serve"], &no_url).fails_with(&["DATABASE_URL_FILE is empty"]);
}
