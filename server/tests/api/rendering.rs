//! The console's pages, as the server draws them.

use crate::harness::*;

#[test]
fn pages_drawn_at_the_same_time_are_each_whole_and_their_own() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let pages = [("accounts", "Accounts"), ("settings/password", "Password"), ("settings/keys", "API keys")];
    std::thread::scope(|scope| {
        for (path, title) in pages.repeat(3) {
            let admin = &admin;
            scope.spawn(move || {
                for _ in 0..60 {
                    let page = admin.get(&format!("/superadmin/{path}"));
                    assert_mentions(&page.body, &[&format!("<title>{title} · Paidup</title>"), "</html>"]);
                }
            });
        }
    });
}
