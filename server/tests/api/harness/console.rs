//! The console's server functions, called as its forms and its WASM call them.

use super::{Client, Reply, Value};

impl Client {
    pub fn post_form(&self, function: &str, fields: &str) -> Reply {
        self.with_header("Content-Type", "application/x-www-form-urlencoded").send("POST", function, fields)
    }

    /// Gives the form's outcome, such as `{ "Done": "…" }`.
    #[track_caller]
    pub fn submit(&self, function: &str, fields: &[(&str, &str)]) -> Value {
        let fields = url::form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let reply = self.with_header("Accept", "application/json").post_form(&format!("/console/{function}"), &fields);
        assert_eq!(reply.status, 200, "{}", reply.body);
        reply.json()
    }

    /// As [`Self::submit`], having said yes to its question.
    #[track_caller]
    pub fn confirm(&self, function: &str, fields: &[(&str, &str)]) -> Value {
        self.submit(function, &[fields, &[("confirmed", "true")]].concat())
    }

    /// What a page says, without its markup and scripts. `address` follows `/superadmin/`.
    #[track_caller]
    pub fn page_text(&self, address: &str) -> String {
        let reply = self.get(&format!("/superadmin/{address}"));
        assert_eq!(reply.status, 200, "{address}");
        let main = reply.body.split_once("<main").and_then(|(_, rest)| rest.split_once("</main>")).unwrap().0;
        let texts = main.split('<').filter_map(|tag| Some(tag.split_once('>')?.1));
        let words: Vec<_> = texts.flat_map(str::split_whitespace).collect();
        words.join(" ").replace("&#x27;", "'").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
    }
}
