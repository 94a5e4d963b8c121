SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public._sqlx_migrations (
    version bigint NOT NULL,
    description text NOT NULL,
    installed_on timestamp with time zone DEFAULT now() NOT NULL,
    success boolean NOT NULL,
    checksum bytea NOT NULL,
    execution_time bigint NOT NULL
);
CREATE TABLE public.access_known (
    subject bigint NOT NULL,
    digest bigint NOT NULL,
    account text NOT NULL,
    recheck_at bigint
);
CREATE TABLE public.access_pending (
    seq bigint NOT NULL,
    subject bigint NOT NULL,
    quiet bigint NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    key_hash text NOT NULL,
    name text NOT NULL,
    scope text NOT NULL,
    hint text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.apps (
    app_key text NOT NULL,
    source_tenant_id text,
    entry text NOT NULL
);
CREATE TABLE public.attempts (
    message_id text NOT NULL COLLATE pg_catalog."C",
    attempted_at bigint NOT NULL,
    http_status bigint,
    response_body text,
    error text,
    millis bigint NOT NULL
);
CREATE TABLE public.audit (
    id text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    target text NOT NULL,
    detail text
);
CREATE TABLE public.channels (
    id text NOT NULL COLLATE pg_catalog."C",
    name text,
    kind text NOT NULL,
    url text NOT NULL,
    events text NOT NULL,
    environment text NOT NULL,
    chat_id text,
    secret text,
    enabled bigint NOT NULL,
    disabled_reason text,
    not_before bigint NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.counters (
    last_seq bigint NOT NULL,
    channels_version bigint NOT NULL,
    rejected_streak bigint NOT NULL,
    held_bytes bigint NOT NULL,
    access_version bigint NOT NULL
);
CREATE TABLE public.edges (
    source bigint NOT NULL,
    target bigint NOT NULL
);
CREATE TABLE public.held_bodies (
    seq bigint NOT NULL,
    received_at bigint NOT NULL,
    size bigint NOT NULL,
    provider text NOT NULL,
    address text NOT NULL,
    diagnosis text,
    header text NOT NULL,
    body bytea NOT NULL
);
CREATE TABLE public.incidents (
    name text NOT NULL,
    last_failure_at bigint NOT NULL
);
CREATE TABLE public.links (
    id text NOT NULL,
    subject bigint NOT NULL,
    org_id text NOT NULL,
    app_key text
);
CREATE TABLE public.log_search (
    id bigint NOT NULL,
    bits bytea NOT NULL
);
CREATE TABLE public.log_totals (
    event_type text NOT NULL COLLATE pg_catalog."C",
    hour bigint NOT NULL,
    provider text NOT NULL,
    signature_status text NOT NULL,
    handler text NOT NULL,
    has_error bigint NOT NULL,
    total bigint NOT NULL
);
CREATE TABLE public.messages (
    id text NOT NULL COLLATE pg_catalog."C",
    channel_id text NOT NULL,
    event_type text NOT NULL,
    event_key text,
    data text,
    is_sample bigint NOT NULL,
    status text NOT NULL,
    attempts bigint NOT NULL,
    failures bigint NOT NULL,
    next_attempt_at bigint,
    created_at bigint NOT NULL
);
CREATE TABLE public.org_admins (
    org_id text NOT NULL,
    email text NOT NULL
);
CREATE TABLE public.orgs (
    org_id text NOT NULL,
    name text
);
CREATE TABLE public.paddle_webhook_events (
    event_id text NOT NULL COLLATE pg_catalog."C",
    provider text NOT NULL,
    event_type text,
    received_at bigint NOT NULL,
    subject bigint NOT NULL,
    test bigint NOT NULL,
    erased bigint NOT NULL,
    processing_error text,
    fact bytea,
    body bytea NOT NULL
)
WITH (toast_tuple_target='8160');
CREATE TABLE public.paddle_webhook_ingress_logs (
    seq bigint NOT NULL,
    received_at bigint NOT NULL,
    occurred_at bigint,
    http_status bigint NOT NULL,
    handling_micros bigint NOT NULL,
    duplicate bigint NOT NULL,
    test bigint NOT NULL,
    search text NOT NULL,
    id text NOT NULL,
    provider text NOT NULL,
    route text NOT NULL,
    signature_status text NOT NULL,
    handler text NOT NULL COLLATE pg_catalog."C",
    event_key text COLLATE pg_catalog."C",
    event_id text,
    event_type text COLLATE pg_catalog."C",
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
);
CREATE TABLE public.sessions (
    token_hash text NOT NULL,
    user_id text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.state (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.sync_runs (
    id text NOT NULL COLLATE pg_catalog."C",
    started_at bigint NOT NULL,
    alive_at bigint NOT NULL,
    finished_at bigint,
    is_full bigint NOT NULL,
    examined bigint NOT NULL,
    recovered bigint NOT NULL,
    error text
);
CREATE TABLE public.users (
    id text NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    password_hash text NOT NULL,
    created_at bigint NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'start', '2026-12-21 12:48:44.756452+00', true, '\xbb42a8f05fbd3f65d18fd75825102bb3e9845715b47dea612c453b3684417ca6592f880d722aa34ed97f35e929d2703d', 23628621);
INSERT INTO public.api_keys VALUES ('01a298a5-afd0-739a-bcff-2573e413ea3f', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1797857325014067);
INSERT INTO public.apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.attempts VALUES ('01a298a5-b044-7026-982c-a8a937a1c485', 1797857325164222, 200, '{"code":0,"ok":true}', NULL, 2);
INSERT INTO public.audit VALUES ('01a298a5-af54-75f3-a83e-8580f5ac7236', 1797857324884083, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO public.audit VALUES ('01a298a5-af77-75b0-9f1b-6e5f512171b4', 1797857324919278, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.audit VALUES ('01a298a5-af7f-7756-9cdb-edc14289eb0f', 1797857324927515, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO public.audit VALUES ('01a298a5-af9d-7685-b460-7c3f299fa3b6', 1797857324957760, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO public.audit VALUES ('01a298a5-afd7-71b1-8932-81db2c63d7bb', 1797857325015286, 'command line', 'key.create', 'stored', 'read');
INSERT INTO public.audit VALUES ('01a298a5-aff6-715b-9da4-b1d094eecec2', 1797857325046415, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO public.audit VALUES ('01a298a5-b005-74b8-b4da-ae700afd1d2a', 1797857325061341, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO public.channels VALUES ('01a298a5-b004-73d1-9781-ef968dec02e3', NULL, 'http', 'http://127.0.0.1:35137/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1797857325060201);
INSERT INTO public.counters VALUES (10, 1, 1, 1728, 2);
INSERT INTO public.edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO public.edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO public.edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO public.edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO public.edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO public.edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO public.edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO public.edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO public.edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO public.held_bodies VALUES (10, 1797857325136047, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1797857325;h1=d5addf90814dc5b8d3e93676608878e0b4d51db0ebd18eb5770d3c116499ebe7', '\x7b2264617461223a7b2263757272656e745f62696c6c696e675f706572696f64223a7b22656e64735f6174223a22323032362d31322d33315431323a34383a34352e3030305a222c227374617274735f6174223a22323032362d31322d30315431323a34383a34352e3030305a227d2c22637573746f6d5f64617461223a7b226170705f6b6579223a227465616d73222c226f72675f6964223a226f72675f657665222c2273636f7065223a226170705f656e7469746c656d656e74222c22736f757263655f74656e616e745f6964223a2274656e616e745f7465616d73227d2c22637573746f6d65725f6964223a2263746d5f657665222c226964223a227375625f657665222c226974656d73223a5b7b227072696365223a7b2262696c6c696e675f6379636c65223a7b226672657175656e6379223a312c22696e74657276616c223a226d6f6e7468227d2c226964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73227d2c227175616e74697479223a357d5d2c227363686564756c65645f6368616e6765223a6e756c6c2c22737461747573223a22616374697665222c22757064617465645f6174223a22323032362d31322d30315431323a34383a34352e3030303030305a227d2c226576656e745f6964223a226576745f7375625f6576655f393830222c226576656e745f74797065223a22737562736372697074696f6e2e75706461746564222c226e6f74696669636174696f6e5f6964223a226e74665f7375625f6576655f393830222c226f636375727265645f6174223a22323032362d31322d30315431323a34383a34352e3030303030305a227d');
INSERT INTO public.incidents VALUES ('alert.processing_failed', 1797857325112373);
INSERT INTO public.links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO public.log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('customer.updated', 1797854400000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797854400000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797854400000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797854400000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('', 1797854400000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', 1797854400000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1797854400000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('adjustment.updated', 1797854400000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1797854400000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', 1797854400000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797854400000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797854400000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.messages VALUES ('01a298a5-b044-7026-982c-a8a937a1c485', '01a298a5-b004-73d1-9781-ef968dec02e3', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1797857325123084);
INSERT INTO public.org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO public.orgs VALUES ('org_ada', NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1797857325078750, -1491145649328363931, 0, 0, NULL, '\x9ba6706164646c65af6576745f7375625f6164615f393830b4737562736372697074696f6e2e75706461746564cf00066191f2632540cf00066191f2632540c2c2a763746d5f616461c095a76f72675f616461c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f616461a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663ed71a06540c0c0c0c2', '\x28b52ffd606f01750a0016963f2150875607a68ea594da482c67815452163a80c355552fd422f8fde080a3aa2aac013a00330036006a690da31e3d47bf6c787482e3380a0743421852820c2000840421042447f2f44e0517ef9df4d5d85ba716cc14852554f3be17f54e7a76ae3b01ee4e413a5cb613112ead6f9b93b7d5ea8b0d1ebd7997559a35af722e9fbeae293c7aae4c5f4c2d5e3b3a5c72fbe9cd1e28e732c950b556896b190a8f0c9e437ad3ac3963e3e869cf695cedb923f6dc7346735b9eae24f3b6991d21e98df2c6c63e85a28dde495f652fda14cddc58a73205ebc6472f7063edd8539888b0e91f0801a59ad965f6e859dbb95c3cfa32ac359f0e6367c32345899cbe0b0e1d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1797857325096776, 8501968490077831550, 0, 0, NULL, '\x9ba6706164646c65af6576745f63746d5f6164615f393830b0637573746f6d65722e75706461746564cf00066191f2632540cf00066191f2632540c2c2a763746d5f616461af616461406578616d706c652e636f6d95c0c0c0c2c081a8437573746f6d657291a763746d5f616461', '\x28b52ffd600900050500f28a211e7025d601c851a115e493a3c14b492af64e5f7b91484468d1c64be9ff1b028a127721d2ef41d6ba0c610ddfcf09851dec25eef39c10f4d15150aa1956fd98e19f820b206260e461642a020a34a4622024949e6f558b5b57127fce0cebd5e797d8dacb4f6bf1e5d9e9fbb92e55aef7f9c57eeee012dc12a7030ca04b9f6f4c1dbfc96beb7a13080022e629d087234625860c809267466631349f057006');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1797857325103034, -7575095260625120756, 0, 0, NULL, '\x9ba6706164646c65af6576745f7375625f626f625f393830b4737562736372697074696f6e2e75706461746564cf00066191f2632540cf00066191f2632540c2c2a763746d5f626f62c095a76f72675f626f62c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f626f62a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663ed71a06540c0c0c0c2', '\x28b52ffd606f01750a0016963f215069ab03a68ea594da48eca6038524c1d58249667acb9003c7fc86e0939999500339003400360069690da31e3d463fd5f0e805866118108714382472101c0005e428042006f27cab0417ef9dfc6aecad4b0a668ac292d4bcef45bd9357add69dee8e411e2edb49844bebdb66c5db69f5c5068fdebccb2acd9a3739a79e5fd7141e3d69497eb1a478ede87051dbcf378b909c53016aa169ad12d72e141e1d3c887cd3ac59c584a3a73da771b5e78ed873cf17cd6d795e51ccdb667674e41be58d09fb128a367a27bfca5eda12cddc582b6509d68d8f6ee0c6dab1a73089b0e91b02032935b3cbecd1b3b6d572f1e8cbb056f53c8cad1a1e294ae4fc2a381d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1797857325109803, 6439277104734387738, 0, 0, 'This entitlement event names no owner, and no other event or link does.', '\x9ba6706164646c65ae6576745f7375625f63795f393830b4737562736372697074696f6e2e75706461746564cf00066191f2632540cf00066191f2632540c2c2a663746d5f6379c095c0c0c0c2c081ac537562736372697074696f6e99a67375625f6379a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663ed71a06540c0c0c0c2', '\x28b52ffd60240165090066543b2050875607a646539a6b2d560a904a4af6011caeaa7aa116c1ef07071c5555610d3500300032003fcdd14f35fc39c1711c858301210c2841061000428210029223397aab0417eb19f4d5f6a94b0b5ec636919af5bd9867d055ab75265f92351ee853b05cf20cbae63e77a6001d2ada89087fbe64523a8fbe363d6d5645596fb326e7d4d1d5b58449690d630691d175c18a9169298b4b19097f0c9a03fad2dbace2c14fd39eeb8cab3df773a828edb4cf35673437e5e84c359e36ef0f8202d914cddcb655ae62bbf1cf0bdcb6ddbe84890897fe811048a91bcadad09f6669abe5e2cfb5b19deae830b66af8c3581600274600fd1230c841095c97915f6735fcf374fc310158dad3b63094ac6b789ceb23b6b870129a9611df0bc0b93105d8748b3c100d10e6a84e4501');
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1797857325117411, 1297921350760747211, 0, 0, NULL, '\x9ba6706164646c65af6576745f74786e5f6465655f393931b57472616e73616374696f6e2e636f6d706c65746564cf0006626f3aa44540cf0006626f3aa44540c2c2a763746d5f646565c095a76f72675f646565c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6e9ba774786e5f646565c0c0cf0006626f3aa44540a6506572696f6492cd0b54a3555344909193a97072695f7465616d73a970726f5f7465616d7305cf000664cab9e18540c0c2', '\x28b52ffd60c401950b0046584521404ddb06f633e6a53d44e24cf6b3acd5f3da6a1f590374f29abb90ac5151141704400038003b004fd7c55235c9ea1c93474f3bec771c8ac35010bcc57a277db175da54c28bae6018068040402a0848c881801c0ae4500c2006f2f446b55451b6e14e3a36ae3b01d8ba964ea70bebd78cacad341dc3ded19b7551a5b759556bf8746d2cdfd15557fa5a953876f4b7a0f6d31b7d50ada15a583f268f6e709010ebd811c32390def436230371f430d79259ccb5a3754d51184e57259b5409afe6ba766721fd2ddacb137df43c378c05f274b5185d82cdfa4efa5336ce3199cca1f998ebb0cd1880d976e26374ddf48fc542a98e508dd0a3a7713586d9765b97af8179475fdaaab485e5d31fd3d8efe80d2af174de2422002cf61426740205471827bfd530d0a7cbe688ce7a454008208034c56342a8c2353cd9b13e4788c9aed65cdb2d52413aaf1a9d29e0d6a858c82ee880c2ee4a61d84b0ed56a8aac8be13282c2a0ac529b06d3d04a03a856ed01');
INSERT INTO public.paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1797857325123084, 1297921350760747211, 0, 0, NULL, '\x9ba6706164646c65af6576745f61646a5f6465655f393939b261646a7573746d656e742e75706461746564cf00066310295f4540cf00066310295f4540c2c2a763746d5f646565c095c0c0c0c2c081aa41646a7573746d656e7499a761646a5f646565a6526566756e64c3c2c392cd0b54a3555344a774786e5f646565c0c0', '\x28b52ffd606a007d060062cd271f6067ab0306b5bfb9fca5f69532214500844a3de940a86a347761320800e05ccb1d6fba9003b96b3e2ebcad7218134c6d18865267f66d99f559d8001510870c38643210a0444806024042c9e9ab627b654bf47192c4c3e95d146f07874ddf7d1646c8484e376998e8dd7dcc96716f59d46918af8709a63ede654af9729a21eaade20e05060a9c5ee69652acb6efc5e563d6e2b1cfe9e6902f7593d62b73131100274600ca0a38893e30b63d19d9c1900350a23f9689140601ee42c8b3c5000a66ac5a860339c86ced29cc32');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (2, 1797857325070357, 1796129325000000, 200, 8393, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a298a5-b00e-78d2-b9af-6140f3035264', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (3, 1797857325087985, 1796129325000000, 200, 1709, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a298a5-b01f-748c-9137-50a74a611681', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (4, 1797857325095509, 1796129325000000, 200, 1267, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a298a5-b027-7be7-af86-7ff5aa141feb', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (5, 1797857325101566, 1796129325000000, 200, 1468, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a298a5-b02d-7ff6-869a-e1cdfea9a68b', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (6, 1797857325107602, 1796129325000000, 200, 2201, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a298a5-b033-7c11-a61a-2446e5594251', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (7, 1797857325115931, 1797079725000000, 200, 1480, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a298a5-b03b-790e-b6ac-e085b17b98ff', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (8, 1797857325121726, 1797770925000000, 200, 1358, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a298a5-b041-7d8c-8066-416f6f52dc86', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (9, 1797857325129960, 1797770925000000, 200, 1090, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a298a5-b049-7605-8d13-b349dbd90493', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (10, 1797857325136047, 1796129325000000, 400, 3214, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a298a5-b050-7a85-a6d9-c39fb5484d09', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO public.sessions VALUES ('88b4d7585e0ea918284e2b6d5b7bbf9881c75118da711842b4fa4e8ee8874a3c', '01a298a5-af9c-714f-908c-f35b5054b870', 1799066924985371);
INSERT INTO public.state VALUES ('facts', '1 org_id,user_id,userId');
INSERT INTO public.state VALUES ('policy', '604800000000 true false');
INSERT INTO public.users VALUES ('01a298a5-af51-7045-b966-6128a3c85476', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$40wZKw2JdZwhCtdyzGihzw$+Bg3nyd3kkx3J3KbSfO4bojXQ831ziyR76vWVSK5g5A', 1797857324881903);
INSERT INTO public.users VALUES ('01a298a5-af9c-714f-908c-f35b5054b870', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$33/9YAdtyEplejeBTBEFtA$Zaad/RWnLIHMuH1UuQeNEa3NUpLQzMvKog2hqQ3DaOk', 1797857324956565);
ALTER TABLE ONLY public._sqlx_migrations
    ADD CONSTRAINT _sqlx_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.access_known
    ADD CONSTRAINT access_known_pkey PRIMARY KEY (subject);
ALTER TABLE ONLY public.access_pending
    ADD CONSTRAINT access_pending_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_key_hash_key UNIQUE (key_hash);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (app_key);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_source_tenant_id_key UNIQUE (source_tenant_id);
ALTER TABLE ONLY public.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.edges
    ADD CONSTRAINT edges_pkey PRIMARY KEY (source, target);
ALTER TABLE ONLY public.held_bodies
    ADD CONSTRAINT held_bodies_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.incidents
    ADD CONSTRAINT incidents_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.log_search
    ADD CONSTRAINT log_search_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.log_totals
    ADD CONSTRAINT log_totals_pkey PRIMARY KEY (event_type, hour, provider, signature_status, handler, has_error);
ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.org_admins
    ADD CONSTRAINT org_admins_pkey PRIMARY KEY (org_id, email);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (org_id);
ALTER TABLE ONLY public.paddle_webhook_events
    ADD CONSTRAINT paddle_webhook_events_pkey PRIMARY KEY (event_id);
ALTER TABLE ONLY public.paddle_webhook_ingress_logs
    ADD CONSTRAINT paddle_webhook_ingress_logs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.state
    ADD CONSTRAINT state_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sync_runs
    ADD CONSTRAINT sync_runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE INDEX access_known_due ON public.access_known USING btree (recheck_at) WHERE (recheck_at IS NOT NULL);
CREATE INDEX access_pending_by_subject ON public.access_pending USING btree (subject);
CREATE INDEX attempts_by_message ON public.attempts USING btree (message_id);
CREATE INDEX events_by_subject ON public.paddle_webhook_events USING btree (subject);
CREATE INDEX events_failed ON public.paddle_webhook_events USING btree (event_id) WHERE (processing_error IS NOT NULL);
CREATE INDEX held_by_address ON public.held_bodies USING btree (address, seq, size);
CREATE INDEX held_by_time ON public.held_bodies USING btree (received_at, provider, diagnosis);
CREATE INDEX links_by_subject ON public.links USING btree (subject);
CREATE INDEX log_by_handler ON public.paddle_webhook_ingress_logs USING btree (handler, received_at, seq);
CREATE INDEX log_by_time ON public.paddle_webhook_ingress_logs USING btree (received_at, seq);
CREATE INDEX log_by_type ON public.paddle_webhook_ingress_logs USING btree (event_type, received_at, seq);
CREATE INDEX log_errors ON public.paddle_webhook_ingress_logs USING btree (received_at, seq) WHERE (error IS NOT NULL);
CREATE INDEX log_failed ON public.paddle_webhook_ingress_logs USING btree (event_key) WHERE (processing_error IS NOT NULL);
CREATE INDEX log_other_providers ON public.paddle_webhook_ingress_logs USING btree (received_at, seq) WHERE (provider <> 'paddle'::text);
CREATE INDEX messages_by_channel ON public.messages USING btree (channel_id, id);
CREATE INDEX messages_by_time ON public.messages USING btree (created_at);
CREATE INDEX messages_due ON public.messages USING btree (channel_id, next_attempt_at, id) WHERE (status = 'pending'::text);
CREATE INDEX messages_failed ON public.messages USING btree (channel_id) WHERE (status = 'failed'::text);
CREATE INDEX org_admins_by_email ON public.org_admins USING btree (email);
CREATE INDEX totals_valid_types ON public.log_totals USING btree (event_type) WHERE ((hour = '-1'::integer) AND (signature_status = 'valid'::text));
