//! The checks that go through HTTP.

use anyhow::{Context, Result, anyhow, bail, ensure};
use providers::http_client;
use reqwest::Method;
use serde_json::{Value, json};

use super::{CREATE_CHECKOUT, EMAIL, Findings, ORG_ID, PASSWORD, Report, SOURCE_ID};
use crate::{commands::sender, settings::Settings};

struct Visitor<'a> {
    api: &'a str,
    token: Option<String>,
}

impl Visitor<'_> {
    async fn ask(&self, method: Method, path: &[&str], query: &[(&str, String)], body: Value) -> Result<(u16, Value)> {
        let mut url = url::Url::parse(self.api)?;
        url.path_segments_mut().map_err(|()| anyhow!("{} can't have a path", self.api))?.extend(path);
        let mut request = sender::client(self.api)?.request(method.clone(), url).query(query);
        if method == Method::POST {
            request = request.json(&body);
        }
        if let Some(token) = &self.token {
            request = request.bearer_auth(token);
        }
        let unreachable = |error| anyhow!("{} Is Paidup running at {}?", http_client::describe(error), self.api);
        let reply = request.send().await.map_err(unreachable)?;
        Ok((reply.status().as_u16(), reply.json().await.unwrap_or_default()))
    }

    /// The reply's `data`, if it is a success.
    async fn data(&self, method: Method, path: &[&str], query: &[(&str, String)], body: Value) -> Result<Value> {
        let (status, reply) = self.ask(method, path, query, body).await?;
        ensure!(
            status == 200 && reply["success"] == true,
            "it answered {status}. {}",
            reply["error"].as_str().unwrap_or("That is not Paidup's reply.")
        );
        Ok(reply["data"].clone())
    }
}

pub(super) async fn refuse_strangers(report: &mut Report, api: &str, provider: billing::ProviderId, way: &str) {
    let stranger = Visitor { api, token: None };
    let checks: [(_, _, &[&str], &[u16]); 3] = [
        (
            "The webhook route refuses an unsigned post",
            Method::POST,
            &["webhooks", provider.as_str()],
            &[400, 403, 429],
        ),
        ("The admin API refuses a stranger", Method::GET, &["admin", "platform", "paddle-webhooks"], &[401, 403]),
        ("The entitlement route refuses a stranger", Method::GET, &["auth", "app-entitlements", "any"], &[401, 403]),
    ];
    for (name, method, path, refusals) in checks {
        let outcome = stranger.ask(method, path, &[], json!({})).await.and_then(|(status, _)| {
            ensure!(
                refusals.contains(&status),
                "it answered {status}, not {}. Check that {api} leads to Paidup.",
                refusals[0]
            );
            Ok(status.to_string())
        });
        report.check(&format!("{name}{way}"), outcome);
    }
}

pub(super) async fn as_a_user(
    report: &mut Report,
    settings: &Settings,
    api: &str,
    findings: &mut Findings,
) -> Result<()> {
    const CHECKOUT: &str = "Create a Paddle transaction";
    let (mut user, org_id) = (Visitor { api, token: None }, settings.text(ORG_ID));
    if settings.text(EMAIL).is_none() && settings.text(PASSWORD).is_none() {
        report.skip("Log in and read the entitlement", format!("{EMAIL} and {PASSWORD}"));
    } else {
        let read = async {
            let login = json!({ "email": settings.required(EMAIL)?, "password": settings.required(PASSWORD)? });
            let session = user.data(Method::POST, &["auth", "login"], &[], login).await.context("the login failed")?;
            user.token = session["token"].as_str().map(str::to_owned);
            let query: Vec<_> = org_id.clone().map(|id| ("orgId", id)).into_iter().collect();
            let entitlement =
                user.data(Method::GET, &["auth", "app-entitlements", app(findings)?], &query, Value::Null).await?;
            findings.active.push(entitlement["active"] == true);
            Ok(format!("its status is {}", entitlement["status"].as_str().unwrap_or_default()))
        };
        report.check("Log in and read the entitlement", read.await);
    }
    if settings.switch(CREATE_CHECKOUT)? {
        let create = async {
            if user.token.is_none() {
                bail!("it needs a login. Set {EMAIL} and {PASSWORD}.");
            }
            let path = ["auth", "app-entitlements", app(findings)?, "checkout"];
            let checkout = user.data(Method::POST, &path, &[], json!({ "orgId": org_id })).await?;
            Ok(checkout["transactionId"].as_str().unwrap_or_default().to_owned())
        };
        report.check(CHECKOUT, create.await);
    } else {
        report.skip(CHECKOUT, CREATE_CHECKOUT);
    }
    if user.token.is_some() {
        // A session that is left behind ends by itself.
        let _ = user.ask(Method::POST, &["auth", "logout"], &[], json!({})).await;
    }
    Ok(())
}

fn app(findings: &Findings) -> Result<&str> {
    findings.app.as_deref().with_context(|| format!("it is not known which app is meant. Set {SOURCE_ID}."))
}
