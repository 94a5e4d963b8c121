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
INSERT INTO _sqlx_migrations VALUES (1, 'start', '2026-12-21 09:44:39', 1, X'DB508F9E4C3A8A919B1D33B5F322F2E6674365C7F3D7474DB2D7C773B685887E41293D46B4A4E6D0F2E82BC69ADBC931', 4449692);
INSERT INTO paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1797846279330965, -1491145649328363931, 0, NULL, X'9BA6706164646C65AF6576745F7375625F6164615F393830B4737562736372697074696F6E2E75706461746564CF0006618F5FFE8FC0CF0006618F5FFE8FC0C2C2A763746D5F616461C095A76F72675F616461C0A57465616D73C2AC74656E616E745F7465616D7381AC537562736372697074696F6E99A77375625F616461A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EADF3BCFC0C0C0C0C2', X'28B52FFD606F016D0A0016563F206087AA039622BB424623627A447C4959C8EC470038F5F43480DA711A0400205C3A003300360029690DA3FE3448BF6CF8730204410A0A044A24900219302008070321E0801C8EDE99A0E23D83AEDA7AEB528317636B919AF7BDA867D0B3539D09EE4C013A4CB6171126AD6F9B93B7D3EA8B0DFEBC799365BD9A373997475FD714FE3C55A2AB951AAFFD1C26B97DF4650F927319E9D0A49645B50E853F060D00FAD2AB39E3E3A769CF6954EDB99FF55C7347734B8ECE5279DBBC7E0CE88BF2C6C73E06D345CFA0AFAE17DA18CDDC56A72EC6EAC63F2F705BEDD653B88870E923028A945AD955F6A751DBA95CFCF92AAB358F0E6367C31FC622A36F83031D002B86801F42C0D08725466D46FEAFD530D0A7E5E6C8C6BEC25C0106B7750D8F739E775160CE010B8ED088AC819200C865AEC5701E4107D251420A035E32A85653645D9C07A201C21CD5A928');
INSERT INTO paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1797846279339919, 8501968490077831550, 0, NULL, X'9BA6706164646C65AF6576745F63746D5F6164615F393830B0637573746F6D65722E75706461746564CF0006618F5FFE8FC0CF0006618F5FFE8FC0C2C2A763746D5F616461AF616461406578616D706C652E636F6D95C0C0C0C2C081A8437573746F6D657291A763746D5F616461', X'28B52FFD600900050500F28A211E6035D60108B41005F4CB3717B2249B106BAA184229209E6D0322008073010C1377A1D2EF41D6BA4C610DDFD10B861DEC26EEF3BC00F4D32051AA1D56FDD8E1A3801B529104124132490523118741088E743CDFAA16B7AE251E9D1DD6ABCF37B1B59BA3D6E2CBB3D377745DAA5CEFF38B1DDDC12DB82D4E0F4CD0A5CF37A68EFFE4B575FD09080022E629D087234625860C809267466631349F057006');
INSERT INTO paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1797846279343293, -7575095260625120756, 0, NULL, X'9BA6706164646C65AF6576745F7375625F626F625F393830B4737562736372697074696F6E2E75706461746564CF0006618F5FFE8FC0CF0006618F5FFE8FC0C2C2A763746D5F626F62C095A76F72675F626F62C0A57465616D73C2AC74656E616E745F7465616D7381AC537562736372697074696F6E99A77375625F626F62A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EADF3BCFC0C0C0C0C2', X'28B52FFD606F016D0A0016563F206087AA03962AAE90D188981E115F12413DA020001C126D55E0B7E334080040B83A003300360048690DA3FE3448BFD4F0E70408821414884C2452810C18108483811070400ECF774250F19EC9ABB6DE3AC4E0C5D84A50F3BE17F54C3E75526702EE4C411E2ADB49844AEBDBE6C4DB68F5C5067FDEBCCAB25ECD8B9C4BCFAF6B0A7F9EB424AF1662BCF673A8A4EDE7973D40CEA5A9A1482D8B6A1B0A7F0C1A80FCD2AB3945C74FD39ED3A8DA733FEBB9E68DE6A63CCFD2E36DF3FA31E417E58D8E7D0BA68B9EC9AFAE17DA16CDDC56275D8BD58D7F5EE0B6DAADA7308970E923020A84FAB1FBD89F466D27E5E2CFF7B15AD3F330766AF8C358E4FC32381D002B86801F42C0D08725466D46FEAFD530D0A7E5E6C8C6BEC25C0106B7750D8F739E775160CE010B8ED088AC819200C865AEC5701E4107D251420A035E32A85653645D9C07A201C21CD5A928');
INSERT INTO paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1797846279346751, 6439277104734387738, 0, 'This entitlement event names no owner, and no other event or link does.', X'9BA6706164646C65AE6576745F7375625F63795F393830B4737562736372697074696F6E2E75706461746564CF0006618F5FFE8FC0CF0006618F5FFE8FC0C2C2A663746D5F6379C095C0C0C0C2C081AC537562736372697074696F6E99A67375625F6379A6616374697665C29193A97072695F7465616D73A970726F5F7465616D7305CF000663EADF3BCFC0C0C0C0C2', X'28B52FFD6024015D090066143B1F6087AA03962AAE10D79A5027402F29D9663F02C0A9A7A701DCE334080040B835003000320037CBE9A71ADE9CE09C5350205022811467C080201C0C8480C3391CBD55828BF50AFA6AFBD4A5062F63BB48CDFA5ECC2BE8AAD5BA124F92351EE863B04CF20ABAE63E77A5001D22DA8B086F9E64423A8FBE363D6D5644596FB326E7D4D1D5B58409690D630691D1B5C1CA9169298B4B1D096F0C1600F4A4B759C5839BA53DD719577BEEE61051DA699F5BEE686EC8D1997A3C6DDE1B030AD918CDDCB6552E63BBF1CD0BDCB6DDBE848B0893FE1150A4D40F657DE8CDB2B4D572F1E6FAD84E7574185B35BC612C1600274600FD1230C841095C97915F6735FCF374FC310158DAD3B63094AC6B789CEB23B6B870129A9611DF0BC0B93105D8748B3C100D10E6A84E4501');
INSERT INTO paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1797846279350529, 1297921350760747211, 0, NULL, X'9BA6706164646C65AF6576745F74786E5F6465655F393931B57472616E73616374696F6E2E636F6D706C65746564CF0006626CA83FAFC0CF0006626CA83FAFC0C2C2A763746D5F646565C095A76F72675F646565C0A57465616D73C2AC74656E616E745F7465616D7381AB5472616E73616374696F6E9BA774786E5F646565C0C0CF0006626CA83FAFC0A6506572696F6492CD0B54A3555344909193A97072695F7465616D73A970726F5F7465616D7305CF000664C8277CEFC0C0C2', X'28B52FFD60C401950B0046584521404DDB067893C7A43D44E24CF6B3ACD5F3DA6A1F597399B9EC6948D6A8288A0B02400038003B004FD7C55239C9EA5C93474F3BEC771C8AC35014BCC5FA45FA62EBB42985175DC1300C8024200908A4C440400E057228081003797AA35ABA2CDBF0453A36AE2F02D8BA984EA70CEBD78CACAD345DC3DED19B95D1A5B759556BF8746D2CDFD15557FA5AA53876F4C7A0F6D31D7D50ADA16258BF268F6E709010EBD811C33390EEF436630371F430D7B259CCB5A3756D591A4ED7259D540AAFE6BAF6C542FA63B49727FAE8796E1809F274B5189D82CDFA8BF4B76CCE3599CCA1F998EBB0CD1880D976E26374EDF48F2451AA235423F4E8695CAD61B6DDD6E56B68DED197B62E8D61F9F4D734F63B7A834A3C9D570922002CF61426740205471827BFD530D0A7CBE688CE7A454008208034C56342A8C2353CD9B13E4788C9AED65CDB2D52413AAF1A9D29E0D6A858C82EE880C2EE4A61D84B0ED56A8AAC8BE13282C2A0AC529B06D3D04A03A856ED01');
INSERT INTO paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1797846279353723, 1297921350760747211, 0, NULL, X'9BA6706164646C65AF6576745F61646A5F6465655F393939B261646A7573746D656E742E75706461746564CF0006630D96FAAFC0CF0006630D96FAAFC0C2C2A763746D5F646565C095C0C0C0C2C081AA41646A7573746D656E7499A761646A5F646565A6526566756E64C3C2C392CD0B54A3555344A774786E5F646565C0C0', X'28B52FFD606A00750600628D271F70A7D501D6233F73F14DAC49F34248754130B88571A2231651380FA0EA0901CB156FBA8CC2B86B3636BC2D7218114C9D5252EACABEADB236093E388614908743A653705001011404D0414E5F15DB2B4BA28D8F23164E6F927843386CFA6E93E07312727A49C343EF6E63B68A7B49A24EC3783D4430B5F12E53C897D3CC506F1177384060E0F432B75462B57D2F2E1BB3168B7D4E37677CA997B45E99971100274600CA0A38893E30B63D19D9C1900350A23F9689140601EE42C8B3C5000A66AC5A860339C86CED29CC32');
INSERT INTO edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO paddle_webhook_ingress_logs VALUES (2, 1797846279330069, 1796118279000000, 200, 896, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a297fd-24a2-7e12-80ee-585a8e705950', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (3, 1797846279334411, 1796118279000000, 200, 736, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a297fd-24a6-79da-8956-b5123c728dd5', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (4, 1797846279338200, 1796118279000000, 200, 1719, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a297fd-24aa-76c6-8f40-3350fb706f4b', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (5, 1797846279342485, 1796118279000000, 200, 808, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a297fd-24ae-7efb-94f5-bd7202325426', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (6, 1797846279345095, 1796118279000000, 200, 1656, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a297fd-24b1-75bb-a960-eab1e55162d8', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (7, 1797846279349599, 1797068679000000, 200, 930, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a297fd-24b5-75d1-af79-f21a8ad4edc1', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (8, 1797846279352956, 1797759879000000, 200, 767, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a297fd-24b8-7d63-a620-2a5cd77b2bf2', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (9, 1797846279356440, 1797759879000000, 200, 989, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a297fd-24bc-7389-8409-792167903488', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO paddle_webhook_ingress_logs VALUES (10, 1797846279364841, 1796118279000000, 400, 705, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a297fd-24c4-7b16-802e-77230d11cbbd', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('', 1797843600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('adjustment.updated', 1797843600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('customer.updated', 1797843600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('product.created', 1797843600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO log_totals VALUES ('transaction.completed', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO held_bodies VALUES (10, 1797846279364841, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1797846279;h1=96bf8c81e68e7225ffe690dac3b9e85160b7a133721f4faa4230762652fcd771', X'7B2264617461223A7B2263757272656E745F62696C6C696E675F706572696F64223A7B22656E64735F6174223A22323032362D31322D33315430393A34343A33392E3030305A222C227374617274735F6174223A22323032362D31322D30315430393A34343A33392E3030305A227D2C22637573746F6D5F64617461223A7B226170705F6B6579223A227465616D73222C226F72675F6964223A226F72675F657665222C2273636F7065223A226170705F656E7469746C656D656E74222C22736F757263655F74656E616E745F6964223A2274656E616E745F7465616D73227D2C22637573746F6D65725F6964223A2263746D5F657665222C226964223A227375625F657665222C226974656D73223A5B7B227072696365223A7B2262696C6C696E675F6379636C65223A7B226672657175656E6379223A312C22696E74657276616C223A226D6F6E7468227D2C226964223A227072695F7465616D73222C2270726F647563745F6964223A2270726F5F7465616D73227D2C227175616E74697479223A357D5D2C227363686564756C65645F6368616E6765223A6E756C6C2C22737461747573223A22616374697665222C22757064617465645F6174223A22323032362D31322D30315430393A34343A33392E3030303030305A227D2C226576656E745F6964223A226576745F7375625F6576655F393830222C226576656E745F74797065223A22737562736372697074696F6E2E75706461746564222C226E6F74696669636174696F6E5F6964223A226E74665F7375625F6576655F393830222C226F636375727265645F6174223A22323032362D31322D30315430393A34343A33392E3030303030305A227D');
INSERT INTO counters VALUES (10, 1, 1, 1728, 1);
INSERT INTO state VALUES ('facts', '1 org_id,user_id,userId');
INSERT INTO apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO orgs VALUES ('org_ada', NULL);
INSERT INTO org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO users VALUES ('01a297fd-240c-74ca-9f1a-dfaf29371064', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$0nV+n8jk+yQtuCV6q6h9hg$165M/zKIKo8hx4rkjtAnlch6BPgJq3qhySZYerWpFn8', 1797846279180726);
INSERT INTO users VALUES ('01a297fd-245c-769f-9520-73aca7697518', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$3lIFdPFgaHz3j4zVW8ZzSA$lccbGg+Gl/6D4ejsuevXQ+8cbmKnD35+HwZJSMjKma8', 1797846279260561);
INSERT INTO sessions VALUES ('ba3533db3b0d7f8c058fc698771c4a4a489daec5a54bee8b3674fcafc29e864d', '01a297fd-245c-769f-9520-73aca7697518', 1799055879291019);
INSERT INTO api_keys VALUES ('01a297fd-2486-7584-a85d-ffcb7c98b428', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1797846279303291);
INSERT INTO audit VALUES ('01a297fd-240c-74ca-9f1a-dfb09928f84c', 1797846279180981, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO audit VALUES ('01a297fd-2438-71a1-b44c-d27cfa5498b9', 1797846279224412, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO audit VALUES ('01a297fd-243d-7201-9ec8-8156f1c513b8', 1797846279229363, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO audit VALUES ('01a297fd-245c-769f-9520-73ade1a37700', 1797846279260843, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO audit VALUES ('01a297fd-2487-77e8-87f3-53c4198b012e', 1797846279303495, 'command line', 'key.create', 'stored', 'read');
INSERT INTO audit VALUES ('01a297fd-2499-7723-b206-424775d3f5bc', 1797846279321218, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO audit VALUES ('01a297fd-249d-73a9-a22d-85e265bf5a42', 1797846279325873, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO channels VALUES ('01a297fd-249d-73a9-a22d-85e117008467', NULL, 'http', 'http://127.0.0.1:39425/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1797846279325397);
INSERT INTO messages VALUES ('01a297fd-24ba-7128-a8ad-b764c787d75d', '01a297fd-249d-73a9-a22d-85e117008467', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1797846279353723);
INSERT INTO attempts VALUES ('01a297fd-24ba-7128-a8ad-b764c787d75d', 1797846279379610, 200, '{"code":0,"ok":true}', NULL, 1);
INSERT INTO incidents VALUES ('alert.processing_failed', 1797846279347167);
