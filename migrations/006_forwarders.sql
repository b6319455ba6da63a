-- +goose Up

-- How far the log has been copied to a broker, and which node is copying it.
CREATE TABLE orderlog.forwarders (
    name         text        PRIMARY KEY,
    -- Every event up to here is confirmed by the broker, or is a dead letter.
    position     bigint      NOT NULL CHECK (position >= 0),
    -- Goes up when a node takes the lease, and when a person sets the position.
    -- A node can move the position only in the term that it was given.
    term         bigint      NOT NULL DEFAULT 0,
    holder       text        NOT NULL DEFAULT '',
    leased_until timestamptz NOT NULL DEFAULT '-infinity',
    last_error   text        NOT NULL DEFAULT ''
);
