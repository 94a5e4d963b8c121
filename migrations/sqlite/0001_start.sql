-- Times are microseconds since 1970 in UTC, and flags are 0 or 1, so that both engines share every query.

-- The ledger: the only truth. `subject`, `fact` and `processing_error` are derived from `body`, which is zstd.
create table paddle_webhook_events (
    event_id text primary key,
    provider text not null,
    event_type text,
    received_at integer not null,
    subject integer not null,
    test integer not null,
    erased integer not null,
    processing_error text,
    fact blob,
    body blob not null
) strict;
create index events_by_subject on paddle_webhook_events (subject);
create index events_failed on paddle_webhook_events (event_id) where processing_error is not null;

-- Leads from the hash of an org, email or id to subjects that may belong to it.
create table edges (
    source integer not null,
    target integer not null,
    primary key (source, target)
) strict, without rowid;

create table paddle_webhook_ingress_logs (
    seq integer primary key,
    received_at integer not null,
    occurred_at integer,
    http_status integer not null,
    handling_micros integer not null,
    duplicate integer not null,
    test integer not null,
    search text not null,
    id text not null,
    provider text not null,
    route text not null,
    signature_status text not null,
    handler text not null,
    event_key text,
    event_id text,
    event_type text,
    notification_id text,
    scope text,
    origin text,
    org_id text,
    source_tenant_id text,
    app_key text,
    customer_id text,
    subscription_id text,
    transaction_id text,
    error text,
    processing_error text,
    diagnosis text,
    rescued_as text,
    sender_address text
) strict;
create index log_by_time on paddle_webhook_ingress_logs (received_at);
create index log_by_handler on paddle_webhook_ingress_logs (handler, received_at);
create index log_by_type on paddle_webhook_ingress_logs (event_type, received_at);
create index log_errors on paddle_webhook_ingress_logs (received_at) where error is not null;
create index log_other_providers on paddle_webhook_ingress_logs (received_at) where provider <> 'paddle';
create index log_failed on paddle_webhook_ingress_logs (event_key) where processing_error is not null;

-- Counts of log rows. An `event_type` of '' stands for every type, and an `hour` of -1 for all time.
create table log_totals (
    event_type text not null,
    hour integer not null,
    provider text not null,
    signature_status text not null,
    handler text not null,
    has_error integer not null,
    total integer not null,
    primary key (event_type, hour, provider, signature_status, handler, has_error)
) strict, without rowid;
create index totals_valid_types on log_totals (event_type) where hour = -1 and signature_status = 'valid';

-- Bloom filters over the log's `search` column.
create table log_search (
    id integer primary key,
    bits blob not null
) strict;

-- Rejected bodies, kept for rescue. They outlive their log rows.
create table held_bodies (
    seq integer primary key,
    received_at integer not null,
    size integer not null,
    provider text not null,
    address text not null,
    diagnosis text,
    header text not null,
    body blob not null
) strict;
create index held_by_address on held_bodies (address, seq, size);
create index held_by_time on held_bodies (received_at, provider, diagnosis);

-- One row. Every transaction that changes the log or queues a message locks it first.
create table counters (
    last_seq integer not null,
    channels_version integer not null,
    rejected_streak integer not null,
    held_bytes integer not null,
    access_version integer not null
) strict;
insert into counters values (0, 0, 0, 0, 0);

create table state (
    name text primary key,
    value text not null
) strict;

create table apps (
    app_key text primary key,
    source_tenant_id text unique,
    entry text not null
) strict;

create table orgs (
    org_id text primary key,
    name text
) strict;

create table org_admins (
    org_id text not null,
    email text not null,
    primary key (org_id, email)
) strict;
create index org_admins_by_email on org_admins (email);

create table links (
    id text primary key,
    subject integer not null,
    org_id text not null,
    app_key text
) strict;
create index links_by_subject on links (subject);

create table users (
    id text primary key,
    email text not null unique,
    role text not null,
    password_hash text not null,
    created_at integer not null
) strict;

create table sessions (
    token_hash text primary key,
    user_id text not null,
    expires_at integer not null
) strict;

create table api_keys (
    id text primary key,
    key_hash text not null unique,
    name text not null,
    scope text not null,
    hint text not null,
    created_at integer not null
) strict;

create table audit (
    id text primary key,
    at integer not null,
    actor text not null,
    action text not null,
    target text not null,
    detail text
) strict;

create table channels (
    id text primary key,
    name text,
    kind text not null,
    url text not null,
    events text not null,
    environment text not null,
    chat_id text,
    secret text,
    enabled integer not null,
    disabled_reason text,
    not_before integer not null,
    created_at integer not null
) strict;

-- The outbox. A message about a ledger event names it in `event_key`; any other carries its `data`.
create table messages (
    id text primary key,
    channel_id text not null,
    event_type text not null,
    event_key text,
    data text,
    is_sample integer not null,
    status text not null,
    attempts integer not null,
    failures integer not null,
    next_attempt_at integer,
    created_at integer not null
) strict;
create index messages_by_channel on messages (channel_id, id);
create index messages_due on messages (channel_id, next_attempt_at, id) where status = 'pending';
create index messages_failed on messages (channel_id) where status = 'failed';
create index messages_by_time on messages (created_at);

create table attempts (
    message_id text not null,
    attempted_at integer not null,
    http_status integer,
    response_body text,
    error text,
    millis integer not null
) strict;
create index attempts_by_message on attempts (message_id);

create table incidents (
    name text primary key,
    last_failure_at integer not null
) strict;

-- Subjects whose access may have changed, and what was last known of each subscription or purchase.
create table access_pending (
    seq integer primary key,
    subject integer not null,
    quiet integer not null
) strict;
create index access_pending_by_subject on access_pending (subject);

create table access_known (
    subject integer primary key,
    digest integer not null,
    account text not null,
    recheck_at integer
) strict;
create index access_known_due on access_known (recheck_at) where recheck_at is not null;

create table sync_runs (
    id text primary key,
    started_at integer not null,
    alive_at integer not null,
    finished_at integer,
    is_full integer not null,
    examined integer not null,
    recovered integer not null,
    error text
) strict;
