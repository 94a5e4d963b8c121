CREATE TABLE _sqlx_migrations (
    version BIGINT PRIMARY KEY,
    description TEXT NOT NULL,
    installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
    success BOOLEAN NOT NULL,
    checksum BLOB NOT NULL,
    execution_time BIGINT NOT NULL
);
CREATE TABLE paddle_webhook_events (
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
CREATE INDEX events_by_subject on paddle_webhook_events (subject);
CREATE INDEX events_failed on paddle_webhook_events (event_id) where processing_error is not null;
CREATE TABLE edges (
    source integer not null,
    target integer not null,
    primary key (source, target)
) strict, without rowid;
CREATE TABLE paddle_webhook_ingress_logs (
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
CREATE INDEX log_by_time on paddle_webhook_ingress_logs (received_at);
CREATE INDEX log_by_handler on paddle_webhook_ingress_logs (handler, received_at);
CREATE INDEX log_by_type on paddle_webhook_ingress_logs (event_type, received_at);
CREATE INDEX log_errors on paddle_webhook_ingress_logs (received_at) where error is not null;
CREATE INDEX log_other_providers on paddle_webhook_ingress_logs (received_at) where provider <> 'paddle';
CREATE INDEX log_failed on paddle_webhook_ingress_logs (event_key) where processing_error is not null;
CREATE TABLE log_totals (
    event_type text not null,
    hour integer not null,
    provider text not null,
    signature_status text not null,
    handler text not null,
    has_error integer not null,
    total integer not null,
    primary key (event_type, hour, provider, signature_status, handler, has_error)
) strict, without rowid;
CREATE INDEX totals_valid_types on log_totals (event_type) where hour = -1 and signature_status = 'valid';
CREATE TABLE log_search (
    id integer primary key,
    bits blob not null
) strict;
CREATE TABLE held_bodies (
    seq integer primary key,
    received_at integer not null,
    size integer not null,
    provider text not null,
    address text not null,
    diagnosis text,
    header text not null,
    body blob not null
) strict;
CREATE INDEX held_by_address on held_bodies (address, seq, size);
CREATE INDEX held_by_time on held_bodies (received_at, provider, diagnosis);
CREATE TABLE counters (
    last_seq integer not null,
    channels_version integer not null,
    rejected_streak integer not null,
    held_bytes integer not null,
    access_version integer not null
) strict;
CREATE TABLE state (
    name text primary key,
    value text not null
) strict;
CREATE TABLE apps (
    app_key text primary key,
    source_tenant_id text unique,
    entry text not null
) strict;
CREATE TABLE orgs (
    org_id text primary key,
    name text
) strict;
CREATE TABLE org_admins (
    org_id text not null,
    email text not null,
    primary key (org_id, email)
) strict;
CREATE INDEX org_admins_by_email on org_admins (email);
CREATE TABLE links (
    id text primary key,
    subject integer not null,
    org_id text not null,
    app_key text
) strict;
CREATE INDEX links_by_subject on links (subject);
CREATE TABLE users (
    id text primary key,
    email text not null unique,
    role text not null,
    password_hash text not null,
    created_at integer not null
) strict;
CREATE TABLE sessions (
    token_hash text primary key,
    user_id text not null,
    expires_at integer not null
) strict;
CREATE TABLE api_keys (
    id text primary key,
    key_hash text not null unique,
    name text not null,
    scope text not null,
    hint text not null,
    created_at integer not null
) strict;
CREATE TABLE audit (
    id text primary key,
    at integer not null,
    actor text not null,
    action text not null,
    target text not null,
    detail text
) strict;
CREATE TABLE channels (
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
CREATE TABLE messages (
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
CREATE INDEX messages_by_channel on messages (channel_id, id);
CREATE INDEX messages_due on messages (channel_id, next_attempt_at, id) where status = 'pending';
CREATE INDEX messages_failed on messages (channel_id) where status = 'failed';
CREATE INDEX messages_by_time on messages (created_at);
CREATE TABLE attempts (
    message_id text not null,
    attempted_at integer not null,
    http_status integer,
    response_body text,
    error text,
    millis integer not null
) strict;
CREATE INDEX attempts_by_message on attempts (message_id);
CREATE TABLE incidents (
    name text primary key,
    last_failure_at integer not null
) strict;
CREATE TABLE access_pending (
    seq integer primary key,
    subject integer not null,
    quiet integer not null
) strict;
CREATE INDEX access_pending_by_subject on access_pending (subject);
CREATE TABLE access_known (
    subject integer primary key,
    digest integer not null,
    account text not null,
    recheck_at integer
) strict;
CREATE INDEX access_known_due on access_known (recheck_at) where recheck_at is not null;
CREATE TABLE sync_runs (
    id text primary key,
    started_at integer not null,
    alive_at integer not null,
    finished_at integer,
    is_full integer not null,
    examined integer not null,
    recovered integer not null,
    error text
) strict;
INSERT INTO _sqlx_migrations VALUES (1, 'start', '2026-12-21 10:01:05', 1, X'0B0037265F9BB82BFB9826CE0B306C33CB5AC5A9CB2DA1C84E779B07752C72EF57BC91512C670CB8F925EA37FBC136D9', 7427397);
INSERT INTO paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1797847265795392, -1491145649328363931, 0, 0, NULL, X'9BA6706164646C65AF6576745F7375625F6164615F393830B4737562736372697074696F6E2E75706461746564CF0006618F9AC3BA40CF0006618F9AC3BA40C2C2A763746D5F616461C095A76F72675F616461C0A57465616D73C2AC74656E616E745F7465616D7381AC537562736372697074696F6E99A77375625F616461A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EB1A00FA40C0C0C0C2', X'28B52FFD606F015D0A0016D63E206069AA0396125A21A311B15D3F7A4952526824009CAAF5351E2926830000CE0538003300360009690DA3DE2CA75F36BC79C139C78038E838E81C040740E17014020EE770F4CE0415EF1574D5D65B9716BC185B89D4BCEF45BD829E9DEA4AEE8A013A44B6131122AD6F9B93B7D3EA8B0DDEBC799165BD9A373997475FD714DE3C55A2AB9516AFDD1C22B97DF46411927319C9D0A49645B50C8537070B023DE9D59C31E16669CF6954EDB99BF5DC724673438ECEB2F1B679DD1CE889F2C6847D0AA6895E415F5D2FDA14CDDC56A72EC5EAC63737705BEDD653988830E91F818194BAB1DBD89B456DA772F1E6DB58AD7974183B1BDE3016197D171C1D002B86801F42C0D08725466D46FEAFD530D0A7E5E6C8C6BEC25C0106B7750D8F739E775160CE010B8ED088AC819200C865AEC5701E4107D251420A035E32A85653645D9C07A201C21CD5A928');
INSERT INTO paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1797847265803877, 8501968490077831550, 0, 0, NULL, X'9BA6706164646C65AF6576745F63746D5F6164615F393830B0637573746F6D65722E75706461746564CF0006618F9AC3BA40CF0006618F9AC3BA40C2C2A763746D5F616461AF616461406578616D706C652E636F6D95C0C0C0C2C081A8437573746F6D657291A763746D5F616461', X'28B52FFD600900E50400F28A201B80B73AC631B6C5F7CBB7DE849421CBC01896C02356FC17589819238A12958248BF0759AF62086BF87E6E28EC602F515DCF09A29F82414ACD70EAC70CFF246E4803908A5213155016072A02471ED7F7A6C5BD2B893F6786B5DAEB97D8DBCB4F6BF1E9D9EDFBF9AE4DAED5F58BFDDC4165704BDC1E98B06BAF6F6C1DBFD16FEF7A13080022E629D087234625860C809267466631349F057006');
INSERT INTO paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1797847265807454, -7575095260625120756, 0, 0, NULL, X'9BA6706164646C65AF6576745F7375625F626F625F393830B4737562736372697074696F6E2E75706461746564CF0006618F9AC3BA40CF0006618F9AC3BA40C2C2A763746D5F626F62C095A76F72675F626F62C0A57465616D73C2AC74656E616E745F7465616D7381AC537562736372697074696F6E99A77375625F626F62A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EB1A00FA40C0C0C0C2', X'28B52FFD606F01650A0016163F205069AB03A68EA594DA48ECA6038524C1D58249667ACB50C8C06E083E9999093538003400360029690DA3FE34A89F6AF8F30284900181D240890C0203A070300A01077478BE55828BF74C7E35F6D62505330461476ADEF7A29EC9AB56EB4CEE8C411E26DB478449EBDB66C5DB69F5C5067FDEBCC922CD9A3739A79E5FD714FEFC68477EB1A478EDE73051DBCF2F8B909C53016AA1692D12D72E14FE1C3488FCD2AC59C5849FA63DA771B5E77ED873CD17CD2D791E51CADB66F663E417E58D09FB12882E7A26BFCA5EDA12CDDC582B6509D68D7F6EE0C6DAB1A7F08870E9238181945AD955F6A759DB6AB9F8F35558AB7A1EC6560D7F1024727E151C1D002B86801F42C0D08725466D46FEAFD530D0A7E5E6C8C6BEC25C0106B7750D8F739E775160CE010B8ED088AC819200C865AEC5701E4107D251420A035E32A85653645D9C07A201C21CD5A928');
INSERT INTO paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1797847265811804, 6439277104734387738, 0, 0, 'This entitlement event names no owner, and no other event or link does.', X'9BA6706164646C65AE6576745F7375625F63795F393830B4737562736372697074696F6E2E75706461746564CF0006618F9AC3BA40CF0006618F9AC3BA40C2C2A663746D5F6379C095C0C0C0C2C081AC537562736372697074696F6E99A67375625F6379A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EB1A00FA40C0C0C0C2', X'28B52FFD60240155090066D43A1F6087AA03962AAE90D1885027402F29D9663F02C0A90DBF34AC701A0400205C34003000320037CBE9A71ADEBCE09C53381C741C740E820380603808018663387AAB0417EB15F4D5F6A94B0A5EC616919AF5BD9857D055AB75254F923532F425582679055D739FBB62800E116D4484374F32219D475F9B9E362BA2ACB7599373EAE8EA5AC284B486310391D155C16A9169298B4B17096F0E96037AD2DBAC22E36669CF75C6D59EBB39449476DAE7962F9A1B7274A61A4F9BF7E64001D912CDDCB6556E62BBF1CD0BDCB6DDBE84880893FE111848A91BCADAD09B6569ABE5E2CDB5B19DEAE830B66A78C3581600274600FD1230C841095C97915F6735FCF374FC310158DAD3B63094AC6B789CEB23B6B870129A9611DF0BC0B93105D8748B3C100D10E6A84E4501');
INSERT INTO paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1797847265816671, 1297921350760747211, 0, 0, NULL, X'9BA6706164646C65AF6576745F74786E5F6465655F393931B57472616E73616374696F6E2E636F6D706C65746564CF0006626CE304DA40CF0006626CE304DA40C2C2A763746D5F646565C095A76F72675F646565C0A57465616D73C2AC74656E616E745F7465616D7381AB5472616E73616374696F6E9BA774786E5F646565C0C0CF0006626CE304DA40A6506572696F6492CD0B54A3555344909193A97072695F7465616D73A970726F5F7465616D7305CF000664C862421A40C0C2', X'28B52FFD60C4017D0B0046984420404DDB067893C7A43D44E24CF6B3ACD5F3DA6A1F5983FEADA91B8D18154571413E0038003B004FD7C55231C9EADC923F4D3BEC671809032506DE62FD227DB175DA14C27B8E8010020840C9400919068791388C84C0818EA737AAA549B20B5FA463E3FA22D8BA944EA70AEBD78CACAD34DDC2DECF9B55D1A4B759556BF8746D2CDFCF5557FA5A8538F6F3A7A0F6D3196D50ADA15258BF257F4E507010EBD88F421390CEF436E3E2F0D330D77259CCB59F752D49164ED724995408AFE6BAF64542FA53B49723FAA7698E90E278BA5A8C0EC166FD45FA4B36CE2D998CA1F998CBB0CD1880D976E26374CDF40D8542A97E507DD09FA671B585D9765B976F61793F5FDA9A3485E5D3DFD2D8EFE70B0AF1745E2422002CF61426740205471827BFD530D0A7CBE688CE7A454008208034C56342A8C2353CD9B13E4788C9AED65CDB2D52413AAF1A9D29E0D6A858C82EE880C2EE4A61D84B0ED56A8AAC8BE13282C2A0AC529B06D3D04A03A856ED01');
INSERT INTO paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1797847265820343, 1297921350760747211, 0, 0, NULL, X'9BA6706164646C65AF6576745F61646A5F6465655F393939B261646A7573746D656E742E75706461746564CF0006630DD1BFDA40CF0006630DD1BFDA40C2C2A763746D5F646565C095C0C0C0C2C081AA41646A7573746D656E7499A761646A5F646565A6526566756E64C3C2C392CD0B54A3555344A774786E5F646565C0C0', X'28B52FFD606A006D0600624D271E80A7CD019FE3364A9A5ED2EAFA26B6CC9145EA6C0CF118B6FD2FBA3033468A215FA91224395B3E2E7CED72F70C9A3E8E23A537FBB5CDFA246C800A00080B84A8204006C128080106328C7E26DDA732CFC78AF210A397397C1DDCAD6CF74918A1C3301A81764A9EDDC7BA0D6B0C9346BBF7BC3368FA7857D37265B426A9EDC2EE04060A8C5E652A1DD4DAD69EF2B1AE876C337AB1E42A8D40E7538D081100274600CA0A38893E30B63D19D9C1900350A23F9689140601EE42C8B3C5000A66AC5A860339C86CED29CC32');
INSERT INTO edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO paddle_webhook_ingress_logs VALUES (2, 1797847265794145, 1796119265000000, 200, 1247, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2980c-3202-7610-bf88-3ee0b323ab69', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (3, 1797847265798998, 1796119265000000, 200, 1092, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2980c-3206-75a2-a745-07226c4f8e6e', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (4, 1797847265803154, 1796119265000000, 200, 723, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a2980c-320b-741f-aa38-1864d8587486', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (5, 1797847265806632, 1796119265000000, 200, 822, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a2980c-320e-7a7c-93cb-40c1099343b3', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (6, 1797847265810453, 1796119265000000, 200, 1351, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a2980c-3212-761d-988d-04077e2959b4', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (7, 1797847265815733, 1797069665000000, 200, 938, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a2980c-3217-7167-80ef-e16d7a278863', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (8, 1797847265819631, 1797760865000000, 200, 712, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a2980c-321b-7b22-bdf5-4e1c2261f504', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (9, 1797847265825543, 1797760865000000, 200, 1227, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a2980c-3221-75e8-8a2b-ad540fad76d3', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (10, 1797847265842922, 1796119265000000, 400, 3987, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a2980c-3232-7e2b-ab54-de351be1fe01', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('', 1797847200000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('adjustment.updated', 1797847200000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('customer.updated', 1797847200000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('product.created', 1797847200000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO log_totals VALUES ('transaction.completed', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO held_bodies VALUES (10, 1797847265842922, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1797847265;h1=d05eddda3de79981b5610131726080f7870fc4c598e337f987b7c99a1b911f11', X'7B2264617461223A7B2263757272656E745F62696C6C696E675F706572696F64223A7B22656E64735F6174223A22323032362D31322D33315431303A30313A30352E3030305A222C227374617274735F6174223A22323032362D31322D30315431303A30313A30352E3030305A227D2C22637573746F6D5F64617461223A7B226170705F6B6579223A227465616D73222C226F72675F6964223A226F72675F657665222C2273636F7065223A226170705F656E7469746C656D656E74222C22736F757263655F74656E616E745F6964223A2274656E616E745F7465616D73227D2C22637573746F6D65725F6964223A2263746D5F657665222C226964223A227375625F657665222C226974656D73223A5B7B227072696365223A7B2262696C6C696E675F6379636C65223A7B226672657175656E6379223A312C22696E74657276616C223A226D6F6E7468227D2C226964223A227072695F7465616D73222C2270726F647563745F6964223A2270726F5F7465616D73227D2C227175616E74697479223A357D5D2C227363686564756C65645F6368616E6765223A6E756C6C2C22737461747573223A22616374697665222C22757064617465645F6174223A22323032362D31322D30315431303A30313A30352E3030303030305A227D2C226576656E745F6964223A226576745F7375625F6576655F393830222C226576656E745F74797065223A22737562736372697074696F6E2E75706461746564222C226E6F74696669636174696F6E5F6964223A226E74665F7375625F6576655F393830222C226F636375727265645F6174223A22323032362D31322D30315431303A30313A30352E3030303030305A227D');
INSERT INTO counters VALUES (10, 1, 1, 1728, 2);
INSERT INTO state VALUES ('facts', '1 org_id,user_id,userId');
INSERT INTO state VALUES ('policy', '604800000000 true false');
INSERT INTO apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO orgs VALUES ('org_ada', NULL);
INSERT INTO org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO users VALUES ('01a2980c-3128-72a3-816c-09ea0b836871', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$oSIGFrVXbzItDSIJw5NkEg$c+41yhopDv5Es46jtWkIj3fthK8/3knPwkMXpN97V9w', 1797847265576702);
INSERT INTO users VALUES ('01a2980c-31a5-76ce-9c2b-e4f06a0040b1', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$sKvi+eFj7ZLc+WGbsKBKRw$KaXk5Gix8M6WD/Y4uFhoc56lZK3nvKmcMZiwPxchcUA', 1797847265701131);
INSERT INTO sessions VALUES ('ff785c5d77a22015f1bd3754a748a8a5ef06cf7ff7ff32b9e3e8d1e79e00a941', '01a2980c-31a5-76ce-9c2b-e4f06a0040b1', 1799056865749652);
INSERT INTO api_keys VALUES ('01a2980c-31e9-7650-bd24-93b087a32987', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1797847265770257);
INSERT INTO audit VALUES ('01a2980c-3128-72a3-816c-09eba231ba17', 1797847265576893, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO audit VALUES ('01a2980c-3168-7134-a02b-e7bbf9d1878f', 1797847265640532, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO audit VALUES ('01a2980c-3172-76dd-af8c-bc1453d30ae6', 1797847265650904, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO audit VALUES ('01a2980c-31a5-76ce-9c2b-e4f1a480a20e', 1797847265701377, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO audit VALUES ('01a2980c-31ea-77f2-ac85-98836052f026', 1797847265770559, 'command line', 'key.create', 'stored', 'read');
INSERT INTO audit VALUES ('01a2980c-31f8-70d7-97e7-d0625c83b8a6', 1797847265784147, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO audit VALUES ('01a2980c-31fd-7188-89ba-a84819080273', 1797847265789211, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO channels VALUES ('01a2980c-31fc-7308-abb3-6992fa32b19d', NULL, 'http', 'http://127.0.0.1:34813/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1797847265788839);
INSERT INTO messages VALUES ('01a2980c-321c-76ef-bb7b-44e44cc5405d', '01a2980c-31fc-7308-abb3-6992fa32b19d', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1797847265820343);
INSERT INTO attempts VALUES ('01a2980c-321c-76ef-bb7b-44e44cc5405d', 1797847265862859, 200, '{"code":0,"ok":true}', NULL, 1);
INSERT INTO incidents VALUES ('alert.processing_failed', 1797847265812379);
