//! A few bodies, for what facts leave out.

use billing::ProviderId;

use crate::{
    Error, IdHash, Result,
    db::{Db, sql},
};

/// The keys of the newest two events of each subject. Refunds are passed over, as they name no price.
pub async fn newest_keys(db: &Db, subjects: Vec<IdHash>) -> Result<Vec<String>> {
    let ranked = "select event_id from (select event_id, row_number() over (partition by subject order by received_at desc) as place
        from paddle_webhook_events where event_type not like 'adjustment.%' and subject";
    sql(ranked).among(subjects).then(") as ranked where place <= 2").all(db).await
}

/// Hands each body to `take`, newest first. Only one is unpacked at a time.
pub async fn each(db: &Db, keys: Vec<String>, with_tests: bool, mut take: impl FnMut(ProviderId, &[u8])) -> Result<()> {
    let rows = sql("select provider, test, body from paddle_webhook_events where event_id").among(keys);
    for (provider, is_test, body) in
        rows.then(" order by received_at desc").all::<(ProviderId, bool, Vec<u8>)>(db).await?
    {
        if with_tests || !is_test {
            take(provider, &zstd::decode_all(body.as_slice()).map_err(Error::corrupt)?);
            tokio::task::yield_now().await;
        }
    }
    Ok(())
}
