//! The variables that every command reads.

super::variables! {
    ADDR: "PAIDUP_ADDR", "addr" "HOST:PORT" = "127.0.0.1:3000", "Where to listen; a host alone takes its port from PORT";
    PUBLIC_URL: "PAIDUP_PUBLIC_URL", "public-url" "URL", "Base of links; https makes cookies Secure";
    DATABASE_URL: "DATABASE_URL", "database-url" "URL", "sqlite://FILE or postgres://…; else a file in the data directory";
    DATABASE_CONNECTIONS: "PAIDUP_DATABASE_CONNECTIONS", "database-connections" "COUNT" = "16",
        "The most that a node opens to PostgreSQL";
    DATA_DIR: "PAIDUP_DATA_DIR", "data-dir" "DIR" = "paidup-data", "Where the default database lives";
    ENV: "PAIDUP_ENV", "env" "NAME" = "production", "With sandbox, test traffic changes access";
    WEBHOOK_SECRET: "PADDLE_WEBHOOK_SECRET" | "PADDLE_NOTIFICATION_WEBHOOK_SECRET", "webhook-secret" "SECRETS",
        "The secret key of each Paddle destination";
    TOLERANCE: "PADDLE_SIGNATURE_TOLERANCE", "signature-tolerance" "SECONDS" = "300", "How far a signature's time may be off";
    API_KEY: "PADDLE_API_KEY", "paddle-api-key" "KEY", "For sync and checkout";
    API_URL: "PADDLE_API_URL", "paddle-api-url" "URL", "Paddle's API; else it follows from the key";
    WAFFO_STORE_ID: "WAFFO_STORE_ID", "waffo-store-id" "IDS", "Your Waffo stores";
    WAFFO_PROD_KEY: "WAFFO_WEBHOOK_PROD_PUBLIC_KEY", "waffo-prod-public-key" "KEY", "Waffo's production key";
    WAFFO_TEST_KEY: "WAFFO_WEBHOOK_TEST_PUBLIC_KEY", "waffo-test-public-key" "KEY", "Waffo's test key";
    WAFFO_KEY: "WAFFO_WEBHOOK_PUBLIC_KEY", "waffo-public-key" "KEY", "Waffo's key of this environment";
    WAFFO_MERCHANT_ID: "WAFFO_MERCHANT_ID", "waffo-merchant-id" "ID", "Your Waffo merchant, for sync";
    WAFFO_PRIVATE_KEY: "WAFFO_PRIVATE_KEY", "waffo-private-key" "KEY", "That merchant's API key";
    WAFFO_API_URL: "WAFFO_API_URL", "waffo-api-url" "URL", "Waffo's API, for tests";
    ADMIN_SECRET: "ADMIN_SECRET", "admin-secret" "SECRET", "Enables the X-Admin-Secret header";
    OWNER_KEYS: "PAIDUP_OWNER_KEYS", "owner-keys" "KEYS" = "org_id,user_id,userId", "Keys of custom_data that name the owner";
    GRACE_DAYS: "PAIDUP_GRACE_DAYS", "grace-days" "DAYS" = "7", "Access kept after a failed renewal";
    INVOICE_GRACE_DAYS: "PAIDUP_INVOICE_GRACE_DAYS", "invoice-grace-days" "DAYS",
        "Access kept after a renewal's invoice is overdue, or never to end it; by default, as after a failed renewal";
    REFUND_REVOKES: "PAIDUP_REFUND_REVOKES", "refund-revokes" "BOOL" = "true", "Whether a full refund ends access";
    REJECT_LIMIT: "PAIDUP_REJECT_LIMIT", "reject-limit" "COUNT" = "600", "Rejects per address and minute; 0 is no limit";
    ALLOWED_IPS: "PAIDUP_ALLOWED_IPS", "allowed-ips" "RANGES", "Who may post to the Paddle route";
    TRUSTED_PROXIES: "PAIDUP_TRUSTED_PROXIES", "trusted-proxies" "RANGES", "Whose X-Forwarded-For is believed";
    RETENTION_DAYS: "PAIDUP_RETENTION_DAYS", "retention-days" "DAYS" = "90", "Age of the oldest log row kept; 0 keeps all";
    SYNC_INTERVAL: "PAIDUP_SYNC_INTERVAL", "sync-interval" "SECONDS" = "900", "Time between syncs; 0 is off";
    CHANNEL_ALLOW: "PAIDUP_CHANNEL_ALLOW", "channel-allow" "RANGES", "Loopback or private ranges that channels may reach";
    RETRY_SCHEDULE: "PAIDUP_RETRY_SCHEDULE", "retry-schedule" "SECONDS" = "5,300,1800,7200,18000,36000,50400,72000,86400",
        "Time between a message's attempts";
    QUEUE_SIZE: "PAIDUP_QUEUE_SIZE", "queue-size" "COUNT" = "4096", "Deliveries that may wait for the writer";
    READ_TIMEOUT: "PAIDUP_READ_TIMEOUT", "read-timeout" "SECONDS" = "10", "Time allowed for a request's head, and for its body";
    LOG: "PAIDUP_LOG", "log" "LEVEL", "off, error, warn, info, debug or trace; else info, or warn on the emulator";
    LOG_FORMAT: "PAIDUP_LOG_FORMAT", "log-format" "FORMAT", "text or json; else text on a terminal and json elsewhere";
}

/// Set by the host. It has no flag, as `--addr` takes a port.
pub const PORT: &super::Variable = &super::Variable { names: &["PORT"], flag: "", value: "", default: None, help: "" };
