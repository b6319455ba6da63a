-- +goose Up

-- The log, and the only source of truth. Positions run 1, 2, 3 with no gaps, in
-- the order of commit. The JSON is kept as text, because it is never queried.
CREATE TABLE orderlog.events (
    position       bigint      PRIMARY KEY,
    id             uuid        NOT NULL,
    occurred_at    timestamptz NOT NULL,
    recorded_at    timestamptz NOT NULL,
    version        integer     NOT NULL,
    schema_version smallint    NOT NULL,
    order_id       text        COLLATE "C" NOT NULL,
    type           text        NOT NULL,
    metadata       json        NOT NULL,
    data           json        NOT NULL,
    -- Merged into data on reading. Null if there is none, or once it is erased.
    personal       json,
    UNIQUE (order_id, version)
);

-- Both the key and the request are digests. The first answer is the order at
-- this version.
CREATE TABLE orderlog.idempotency_keys (
    key         uuid        PRIMARY KEY,
    created_at  timestamptz NOT NULL,
    version     integer     NOT NULL,
    -- Cut to its first half when the order's personal data is erased.
    fingerprint bytea       NOT NULL,
    order_id    text        COLLATE "C" NOT NULL
);

-- +goose StatementBegin
CREATE FUNCTION orderlog.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'orderlog.events is append-only: % is refused', TG_OP
        USING ERRCODE = 'restrict_violation', HINT = 'Only the personal part may be cleared.';
END $$;
-- +goose StatementEnd

CREATE TRIGGER no_removal BEFORE DELETE OR TRUNCATE ON orderlog.events
    FOR EACH STATEMENT EXECUTE FUNCTION orderlog.refuse_change();

CREATE TRIGGER no_rewriting
    BEFORE UPDATE OF position, id, occurred_at, recorded_at, version, schema_version, order_id, type, metadata, data
    ON orderlog.events FOR EACH STATEMENT EXECUTE FUNCTION orderlog.refuse_change();

CREATE TRIGGER only_clearing BEFORE UPDATE OF personal ON orderlog.events
    FOR EACH ROW WHEN (NEW.personal IS NOT NULL) EXECUTE FUNCTION orderlog.refuse_change();

-- The position of the last event, or 0. With max(), a plan that was cached while
-- the log was empty would read the whole index.
-- +goose StatementBegin
CREATE FUNCTION orderlog.head() RETURNS bigint LANGUAGE plpgsql STABLE SET enable_seqscan = off AS $$
BEGIN
    RETURN coalesce((SELECT position FROM orderlog.events ORDER BY position DESC LIMIT 1), 0);
END $$;
-- +goose StatementEnd

-- Appends a batch. The first five arrays have an element per append, and the
-- others one per event. No two appends of a batch share an order or a key.
--
-- An append is accepted if its order is at the expected version and its key is
-- unused. The accepted events take the positions after "head", in array order.
--
-- The settings pin the plans to the indexes. Plans are cached, and one that was
-- made while the log was empty would otherwise scan all of it. The arrays are
-- unnested in select lists, because in FROM each would fill a table of its own.
-- +goose StatementBegin
CREATE FUNCTION orderlog.append(
    order_ids text[], expected_versions integer[], new_versions integer[], keys uuid[], fingerprints bytea[],
    append_numbers integer[], ids uuid[], versions integer[], types text[], schema_versions smallint[],
    occurred_ats timestamptz[], metadatas json[], datas json[], personals json[],
    OUT accepted boolean[], OUT head bigint, OUT stamp timestamptz
) LANGUAGE plpgsql SET enable_seqscan = off SET plan_cache_mode = force_generic_plan SET jit = off AS $$
BEGIN
    -- Any other level would read the head from before the wait for the lock.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE EXCEPTION 'orderlog.append needs the isolation level READ COMMITTED';
    END IF;
    -- An acknowledged event is on disk, whatever the server's default is.
    IF current_setting('synchronous_commit') = 'off' THEN
        PERFORM set_config('synchronous_commit', 'on', true);
    END IF;

    -- Held until commit, so the next batch sees this one's positions.
    PERFORM pg_advisory_xact_lock(7400, 1);
    head := orderlog.head();
    stamp := clock_timestamp();

    accepted := ARRAY(
        SELECT a.expected = coalesce(
                   (SELECT version FROM orderlog.events WHERE order_id = a.order_id ORDER BY version DESC LIMIT 1), 0)
           AND (SELECT true FROM orderlog.idempotency_keys WHERE key = a.key) IS NULL
        FROM (SELECT unnest(order_ids), unnest(expected_versions), unnest(keys)) AS a (order_id, expected, key));

    INSERT INTO orderlog.events
        (position, id, occurred_at, recorded_at, version, schema_version, order_id, type, metadata, data, personal)
    SELECT head + row_number() OVER (), e.id, e.occurred_at, stamp, e.version, e.schema_version,
           order_ids[e.append], e.type, e.metadata, e.data, e.personal
    FROM (SELECT unnest(append_numbers), unnest(ids), unnest(versions), unnest(types), unnest(schema_versions),
                 unnest(occurred_ats), unnest(metadatas), unnest(datas), unnest(personals))
        AS e (append, id, version, type, schema_version, occurred_at, metadata, data, personal)
    WHERE accepted[e.append];

    -- The caller may go on to acknowledge events that it found here, and those can
    -- be visible before a synchronous standby has them. Only a commit that wrote
    -- waits for the standby, and locking a row is the least that counts as writing.
    IF NOT FOUND THEN
        PERFORM FROM orderlog.events WHERE position = head FOR KEY SHARE;
    END IF;

    INSERT INTO orderlog.idempotency_keys (key, fingerprint, created_at, version, order_id)
    SELECT a.key, a.fingerprint, stamp, a.version, a.order_id
    FROM (SELECT unnest(keys), unnest(fingerprints), unnest(new_versions), unnest(order_ids), unnest(accepted))
        AS a (key, fingerprint, version, order_id, ok)
    WHERE a.ok AND a.key IS NOT NULL;

    -- The event that says so and the clearing commit together.
    IF 'PersonalDataErased' = ANY (types) THEN
        UPDATE orderlog.events SET personal = NULL
        WHERE personal IS NOT NULL AND order_id = ANY (ARRAY(
            SELECT order_ids[e.append] FROM unnest(append_numbers, types) AS e (append, type)
            WHERE e.type = 'PersonalDataErased' AND accepted[e.append]));
    END IF;
END $$;
-- +goose StatementEnd
