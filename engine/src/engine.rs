//! The features, wired together.

use std::sync::Arc;

use store::{Database, Db};
use tokio::sync::Semaphore;

use crate::{
    Config, Result,
    access::AccessChecks,
    accounts::Accounts,
    auth::{Auth, CredentialUses},
    catalog::CatalogAdmin,
    channels::Channels,
    deliveries::Deliveries,
    emulation::Emulation,
    erasure::Erasure,
    grants::Grants,
    imports::Imports,
    intake::Intake,
    lifecycle::Lifecycle,
    loader::Loader,
    maintenance::Maintenance,
    recovery::Recovery,
    standings::Standings,
    subscriptions::Subscriptions,
};

/// Scans of the log or the ledger at one time. More could use up the connections that other pages need.
const MAX_SCANS: usize = 3;

/// A route, a console page and a command each call one method of one of these. No feature knows the engine.
pub struct Engine {
    pub config: Arc<Config>,
    pub access: Arc<AccessChecks>,
    pub accounts: Arc<Accounts>,
    pub auth: Arc<Auth>,
    pub catalog: Arc<CatalogAdmin>,
    pub channels: Arc<Channels>,
    pub credential_uses: Arc<CredentialUses>,
    pub deliveries: Arc<Deliveries>,
    pub emulation: Arc<Emulation>,
    pub erasure: Arc<Erasure>,
    pub grants: Arc<Grants>,
    pub imports: Arc<Imports>,
    pub intake: Arc<Intake>,
    pub lifecycle: Arc<Lifecycle>,
    pub maintenance: Arc<Maintenance>,
    pub recovery: Arc<Recovery>,
    pub standings: Arc<Standings>,
    pub subscriptions: Arc<Subscriptions>,
    pub(crate) db: Db,
    pub(crate) loader: Arc<Loader>,
}

impl Engine {
    /// Connects, and brings the schema up to date.
    pub async fn open(database: &Database, config: Config) -> Result<Arc<Self>> {
        Self::new(Db::open(database).await?, Arc::new(config))
    }

    /// Connects to a database that must exist, and changes nothing in it. A read-only role will do.
    pub async fn inspect(database: &Database, config: Config) -> Result<Arc<Self>> {
        Self::new(Db::inspect(database).await?, Arc::new(config))
    }

    /// Each feature is given only those made before it, so no two depend on each other.
    fn new(db: Db, config: Arc<Config>) -> Result<Arc<Self>> {
        let loader = Arc::new(Loader::new(db.clone(), config.clone()));
        let scans = Arc::new(Semaphore::new(MAX_SCANS));
        let credential_uses = Arc::new(CredentialUses::new(db.clone(), config.clone()));
        let auth = Arc::new(Auth::new(db.clone(), config.clone(), credential_uses.clone()));
        let access = Arc::new(AccessChecks::new(loader.clone(), auth.clone())?);
        let intake = Arc::new(Intake::new(db.clone(), config.clone(), loader.clone(), credential_uses.clone())?);
        let standings = Arc::new(Standings::new(db.clone(), config.clone(), loader.clone(), scans.clone()));
        let grants = Arc::new(Grants::new(db.clone(), config.clone(), loader.clone()));
        let accounts =
            Arc::new(Accounts::new(db.clone(), config.clone(), loader.clone(), scans.clone(), standings.clone()));
        let catalog = Arc::new(CatalogAdmin::new(db.clone(), config.clone(), loader.clone(), scans.clone()));
        let channels = Arc::new(Channels::new(db.clone(), config.clone(), loader.clone()));
        let deliveries = Arc::new(Deliveries::new(
            db.clone(),
            config.clone(),
            loader.clone(),
            scans.clone(),
            accounts.clone(),
            intake.clone(),
        ));
        let recovery = Arc::new(Recovery::new(db.clone(), config.clone(), loader.clone(), intake.clone()));
        let subscriptions = Arc::new(Subscriptions::new(db.clone(), config.clone(), loader.clone(), recovery.clone()));
        let lifecycle = Arc::new(Lifecycle::new(db.clone(), config.clone(), loader.clone(), recovery.clone()));
        let erasure = Arc::new(Erasure::new(db.clone(), config.clone(), loader.clone(), recovery.clone()));
        let imports = Arc::new(Imports::new(
            db.clone(),
            config.clone(),
            loader.clone(),
            scans.clone(),
            catalog.clone(),
            grants.clone(),
        ));
        let emulation = Arc::new(Emulation::new(db.clone(), config.clone()));
        let maintenance = Arc::new(Maintenance::new(db.clone(), config.clone(), loader.clone()));
        Ok(Arc::new(Self {
            config,
            access,
            accounts,
            auth,
            catalog,
            channels,
            credential_uses,
            deliveries,
            emulation,
            erasure,
            grants,
            imports,
            intake,
            lifecycle,
            maintenance,
            recovery,
            standings,
            subscriptions,
            db,
            loader,
        }))
    }

    pub async fn close(&self) {
        self.db.close().await;
    }
}
