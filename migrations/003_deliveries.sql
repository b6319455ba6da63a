-- +goose Up

-- A reaction's checkpoint. It moves in the transaction that enqueues the
-- deliveries. Rebuilds never touch this table, so they cause no effects.
CREATE TABLE orderlog.reactions (
    name        text   PRIMARY KEY,
    position    bigint NOT NULL,
    -- The only types of event that it gets. None means all that it wants.
    event_types text[]
);

-- One reaction's work for one event. River's job only says when to try it, so
-- River's cleaning up can never lose a dead letter.
CREATE TABLE orderlog.deliveries (
    id          bigint      GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    position    bigint      NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now(),
    updated_at  timestamptz NOT NULL DEFAULT now(),
    next_try_at timestamptz,
    attempts    integer     NOT NULL DEFAULT 0,
    -- Goes up when the delivery gets a new job, which makes older jobs void.
    round       integer     NOT NULL DEFAULT 0,
    -- The failures in this round, which set the back-off.
    failures    integer     NOT NULL DEFAULT 0,
    -- How many later events have joined a merged delivery in this round.
    joined      integer     NOT NULL DEFAULT 0,
    merged      boolean     NOT NULL DEFAULT false,
    discarded   boolean     NOT NULL DEFAULT false,
    handler     text        NOT NULL,
    order_id    text        COLLATE "C" NOT NULL,
    state       text        NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'retrying', 'dead', 'done')),
    last_error  text        NOT NULL DEFAULT ''
);

CREATE INDEX deliveries_by_order ON orderlog.deliveries (order_id);
CREATE INDEX deliveries_open ON orderlog.deliveries (state, id) WHERE state <> 'done';
CREATE UNIQUE INDEX deliveries_merged ON orderlog.deliveries (handler, order_id) WHERE merged AND state <> 'done';
