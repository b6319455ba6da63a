-- +goose Up

-- Release 1.1.0, in one transaction that nodes of 1.0.0 can run beside. The log gains types
-- of event that they cannot read, and this newer schema is what takes them out of service.

-- 1. What is new. This locks nothing that a node uses.

-- How far each gateway's own lists have been compared with the orders.
CREATE TABLE orderlog.sweeps (
    provider    text        PRIMARY KEY,
    -- When a worker last set out. The others leave it an hour.
    claimed_at  timestamptz NOT NULL DEFAULT '-infinity',
    swept_to    timestamptz,
    finished_at timestamptz,
    error       text        NOT NULL DEFAULT ''
);

-- Each parcel's tracker at the tracking service. Its id and link lead to the
-- tracking number, so erasure deletes the row.
CREATE TABLE orderlog.trackers (
    order_id     text        COLLATE "C" NOT NULL,
    shipment_id  text        COLLATE "C" NOT NULL,
    -- The order's version that gave the parcel the number which was registered.
    version      integer     NOT NULL,
    tracker_id   text        COLLATE "C" NOT NULL,
    link         text        NOT NULL,
    -- Set once no scan can matter any more.
    settled      boolean     NOT NULL DEFAULT false,
    next_poll_at timestamptz NOT NULL,
    poll_until   timestamptz NOT NULL,
    PRIMARY KEY (order_id, shipment_id)
);

CREATE INDEX trackers_open ON orderlog.trackers (tracker_id) WHERE NOT settled;
CREATE INDEX trackers_polled ON orderlog.trackers (next_poll_at) WHERE NOT settled AND next_poll_at <= poll_until;

-- What operators did outside any order's history. A row holds ids, names of keys and
-- Orderlog's own words, so erasure need not reach it.
CREATE TABLE orderlog.audit (
    id        bigint      GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at        timestamptz NOT NULL DEFAULT now(),
    operator  text        NOT NULL,
    via       text        NOT NULL,
    action    text        NOT NULL,
    subject   text        NOT NULL,
    order_id  text        COLLATE "C" NOT NULL DEFAULT '',
    detail    text        NOT NULL DEFAULT '',
    -- The row is written before the action, and confirmed after it.
    confirmed boolean     NOT NULL DEFAULT false
);

-- One row, once ShipStation has been switched on.
CREATE TABLE orderlog.shipstation (
    single       boolean     PRIMARY KEY DEFAULT true CHECK (single),
    switched_on  boolean     NOT NULL DEFAULT true,
    polled_at    timestamptz,
    -- The longest hold on new orders that a poll may still have to end, and when it was last in use.
    hold         interval    NOT NULL DEFAULT '0',
    hold_used_at timestamptz NOT NULL DEFAULT '-infinity'
);

-- The first position that was recorded at or after a time, or the one after the head.
-- Positions have no gaps, so halving finds it, and appending pays for no further index.
-- +goose StatementBegin
CREATE FUNCTION orderlog.position_at(moment timestamptz) RETURNS bigint
LANGUAGE plpgsql STABLE SET enable_seqscan = off AS $$
DECLARE
    low    bigint := 1;
    high   bigint := orderlog.head() + 1;
    middle bigint;
BEGIN
    WHILE low < high LOOP
        middle := (low + high) / 2;
        IF (SELECT recorded_at FROM orderlog.events WHERE position = middle) < moment THEN
            low := middle + 1;
        ELSE
            high := middle;
        END IF;
    END LOOP;
    RETURN low;
END $$;
-- +goose StatementEnd

-- The events that were recorded from one time up to another, but for imported ones.
-- recorded_at rises with the position only while the server's clock does. So the search
-- reaches an hour further each way, and is exact if the clock never went back by more.
-- +goose StatementBegin
CREATE FUNCTION orderlog.recorded_between(since timestamptz, until timestamptz)
RETURNS TABLE ("position" bigint, order_id text, version integer)
LANGUAGE plpgsql STABLE SET enable_seqscan = off SET jit = off AS $$
DECLARE
    low  bigint := orderlog.position_at(since - interval '1 hour');
    high bigint := orderlog.position_at(until + interval '1 hour');
BEGIN
    RETURN QUERY SELECT e.position, e.order_id, e.version FROM orderlog.events AS e
    WHERE e.position >= low AND e.position < high AND e.recorded_at >= since AND e.recorded_at < until
      AND e.metadata ->> 'origin' IS DISTINCT FROM 'import';
END $$;
-- +goose StatementEnd

-- Where the log lives. A dump that is loaded elsewhere gives another table or
-- another cluster. A point-in-time recovery, like a failover, starts a new timeline.
-- +goose StatementBegin
CREATE FUNCTION orderlog.home() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    events oid := to_regclass('orderlog.events');
BEGIN
    RETURN concat_ws('/', events, (pg_control_system()).system_identifier, left(pg_walfile_name(pg_current_wal_lsn()), 8));
EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_function OR object_not_in_prerequisite_state THEN
    RETURN events; -- Some hosts tell no more.
END $$;
-- +goose StatementEnd

-- One row: the log's last known home, and the latest restore.
CREATE TABLE orderlog.recovery (
    home          text    NOT NULL,
    restored_at   timestamptz,
    position      bigint  NOT NULL DEFAULT 0,
    expiry_paused boolean NOT NULL DEFAULT false
);

-- A restore leaves this comment on a schema that is too old for the table.
INSERT INTO orderlog.recovery (home)
SELECT CASE obj_description('orderlog'::regnamespace, 'pg_namespace') WHEN 'restored' THEN '' ELSE orderlog.home() END;
COMMENT ON SCHEMA orderlog IS NULL;

-- 2. The locks for part 3, all or none. The log and the deliveries are not among them.

-- +goose StatementBegin
DO $$
DECLARE
    -- A new database has no read models yet. Every request needs the keys, so they come last.
    tables text := concat_ws(', ',
        to_regclass('orderlog_read.orders'), to_regclass('orderlog_read.refunds'), to_regclass('orderlog_read.sales'),
        'orderlog.notices', 'orderlog.forwarders', 'orderlog.api_keys');
BEGIN
    -- This mode holds up no query, and so may wait long enough for autovacuum to give way.
    EXECUTE 'LOCK ' || tables || ' IN SHARE UPDATE EXCLUSIVE MODE';

    -- Queries queue behind a wait for the full lock. So a try that meets a long reader, such
    -- as pg_dump, gives back all that it has taken. Its six waits add up to less than the
    -- default deadlock_timeout, so a node that locks in another order is never the one to fail.
    SET LOCAL lock_timeout = '150ms';
    LOOP
        BEGIN
            EXECUTE 'LOCK ' || tables || ' IN ACCESS EXCLUSIVE MODE';
            EXIT;
        EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
            PERFORM pg_sleep(0.5);
        END;
    END LOOP;
    SET LOCAL lock_timeout = 0;
END $$;
-- +goose StatementEnd

-- 3. What changes. No table is rewritten, and only the keys and the notices are scanned,
-- so the time under the locks does not grow with the orders.

ALTER TABLE orderlog.api_keys
    DROP CONSTRAINT api_keys_role_check,
    ADD CONSTRAINT api_keys_role_check CHECK (role IN ('admin', 'support', 'store', 'reader', 'follower')),
    -- Set from an invitation until it is accepted. Nobody holds the key meanwhile.
    ADD COLUMN unclaimed boolean NOT NULL DEFAULT false;

-- A one-time link that gives a key a new secret. Only the token's hash is kept. A row
-- outlives its link, so that a form which is sent again cannot bring the link back.
CREATE TABLE orderlog.invitations (
    hash        bytea       PRIMARY KEY,
    key_hash    bytea       NOT NULL REFERENCES orderlog.api_keys ON UPDATE CASCADE ON DELETE CASCADE,
    invited_by  text        NOT NULL,
    expires_at  timestamptz NOT NULL,
    accepted_at timestamptz
);

-- A standing notice follows from its order's state. When its cause ends it is
-- dismissed and gets a topic that nothing else has, so the same cause can raise it again.
ALTER TABLE orderlog.notices
    ADD COLUMN standing  boolean NOT NULL DEFAULT false,
    ADD COLUMN refund_id text    NOT NULL DEFAULT '',
    ADD COLUMN topic     text    COLLATE "C" NOT NULL DEFAULT '',
    DROP CONSTRAINT notices_provider_reference_kind_key,
    ADD UNIQUE (provider, reference, kind, topic);

CREATE INDEX notices_standing ON orderlog.notices (order_id) WHERE standing;

-- The event at a forwarder's offset, or zero until it has sent one.
ALTER TABLE orderlog.forwarders ADD COLUMN event_id uuid NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000';

-- The read models of 1.0.0 serve, and follow the log, until their rebuild ends.
-- These columns let today's code read and write them meanwhile.
ALTER TABLE IF EXISTS orderlog_read.orders
    ADD COLUMN IF NOT EXISTS fees           text    NOT NULL DEFAULT '0',
    ADD COLUMN IF NOT EXISTS charged_back   text    NOT NULL DEFAULT '0',
    ADD COLUMN IF NOT EXISTS written_off    text    NOT NULL DEFAULT '0',
    ADD COLUMN IF NOT EXISTS balance        text    NOT NULL DEFAULT '0',
    ADD COLUMN IF NOT EXISTS tax_given_back text    NOT NULL DEFAULT '0',
    ADD COLUMN IF NOT EXISTS holds          text    NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS has_balance    boolean NOT NULL DEFAULT false,
    ADD COLUMN IF NOT EXISTS return_status  text    NOT NULL DEFAULT 'none',
    -- Null marks a row that 1.0.0 wrote, whose other new columns mean nothing.
    ADD COLUMN IF NOT EXISTS ready_to_ship  boolean;

ALTER TABLE IF EXISTS orderlog_read.refunds
    ADD COLUMN IF NOT EXISTS held_back  text    NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS tax        numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS moved_at   timestamptz[],
    -- Null marks a row that 1.0.0 wrote, whose tax means nothing.
    ADD COLUMN IF NOT EXISTS counted_at timestamptz;

-- No answer shows these before the rebuild has replaced the table.
ALTER TABLE IF EXISTS orderlog_read.sales
    ADD COLUMN IF NOT EXISTS country        text    NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS rate           text    NOT NULL DEFAULT '',
    ADD COLUMN IF NOT EXISTS postings       bigint  NOT NULL DEFAULT 1,
    ADD COLUMN IF NOT EXISTS credits        numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS shipping       numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS fees           numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS charged_back   numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS charged_net    numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS charged_tax    numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS given_back_net numeric NOT NULL DEFAULT 0,
    ADD COLUMN IF NOT EXISTS given_back_tax numeric NOT NULL DEFAULT 0;
