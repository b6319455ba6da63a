-- +goose Up

-- The read models' tables are made by their projections, in orderlog_read.
-- A rebuild fills new ones in orderlog_next, and then moves them across.
CREATE SCHEMA orderlog_read;
CREATE SCHEMA orderlog_next;

-- A projection's checkpoint. It moves in the transaction that writes the rows.
CREATE TABLE orderlog.projections (
    name     text    PRIMARY KEY,
    version  integer NOT NULL,
    position bigint  NOT NULL,
    -- Why the event after the position cannot be projected.
    error    text    NOT NULL DEFAULT ''
);

-- A rebuild that is under way, or that failed. It is apart from the checkpoint
-- so that reporting progress never waits for the checkpoint's lock.
CREATE TABLE orderlog.rebuilds (
    name    text        PRIMARY KEY,
    done    bigint      NOT NULL,
    total   bigint      NOT NULL,
    -- Renewed every second, so an old one means that the rebuild was killed.
    seen_at timestamptz NOT NULL,
    error   text        NOT NULL
);
