//! Leases let one node at a time do a job. Each has an expiry in real time, so that it can't outlast a dead node.

use crate::{
    Db, On, Result,
    db::{sql, values},
    new_id, now,
};

#[derive(Clone)]
pub struct Lease {
    name: String,
    /// Unique to this acquisition.
    pub holder: String,
    duration: i64,
}

impl Lease {
    /// `None` while someone else holds it.
    pub async fn acquire(on: impl Into<On<'_>>, name: &str, duration: i64) -> Result<Option<Self>> {
        let lease = Self { name: name.to_owned(), holder: new_id(), duration };
        let upsert = sql("insert into paidup_leases (name, holder, expires_at) values ($1, $2, $3)
            on conflict (name) do update set holder = $2, expires_at = $3 where paidup_leases.expires_at <= $4");
        let changed = upsert.bind_all(values![name, &lease.holder, now() + duration, now()]).run(on).await?;
        Ok((changed > 0).then_some(lease))
    }

    /// Says whether it is still held.
    pub async fn renew(&self, on: impl Into<On<'_>>) -> Result<bool> {
        let update = sql("update paidup_leases set expires_at = $3 where name = $1 and holder = $2");
        Ok(update.bind_all(values![&self.name, &self.holder, now() + self.duration]).run(on).await? > 0)
    }

    /// It does nothing if the lease has passed to someone else.
    pub async fn release(self, on: impl Into<On<'_>>) -> Result<()> {
        let delete = sql("delete from paidup_leases where name = $1 and holder = $2");
        delete.bind(self.name).bind(self.holder).run(on).await.map(drop)
    }
}

pub async fn holder(on: impl Into<On<'_>>, name: &str) -> Result<Option<String>> {
    sql("select holder from paidup_leases where name = $1 and expires_at > $2").bind(name).bind(now()).first(on).await
}

/// `None` if nobody holds it.
pub async fn expiry(on: impl Into<On<'_>>, name: &str) -> Result<Option<billing::Time>> {
    let select = sql("select expires_at from paidup_leases where name = $1 and expires_at > $2");
    select.bind(name).bind(now()).first(on).await
}

pub async fn delete_expired(db: &Db) -> Result<()> {
    sql("delete from paidup_leases where expires_at <= $1").bind(now()).run(db).await.map(drop)
}

#[cfg(test)]
#[tokio::test]
async fn a_lease_has_one_holder_until_it_is_released_or_expires() {
    let folder = tempfile::tempdir().unwrap();
    let db = Db::open(&crate::Database::Sqlite(folder.path().join("paidup.db"))).await.unwrap();
    let acquire = async |name, duration| Lease::acquire(&db, name, duration).await.unwrap();

    let expired = acquire("job", 0).await.unwrap();
    let current = acquire("job", billing::HOUR).await.unwrap();
    assert!(acquire("job", billing::HOUR).await.is_none() && acquire("another", billing::HOUR).await.is_some());
    assert!(current.renew(&db).await.unwrap() && !expired.renew(&db).await.unwrap());

    expired.release(&db).await.unwrap();
    assert_eq!(holder(&db, "job").await.unwrap().as_ref(), Some(&current.holder));
    current.release(&db).await.unwrap();
    assert!(acquire("job", billing::HOUR).await.is_some());
}
