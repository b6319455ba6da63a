-- +goose Up

-- Money that moved at a provider, and that no order could account for. A notice
-- holds ids, an amount and Orderlog's own words, so erasure need not reach it.
-- A dismissed one is kept, so that the provider's next message cannot raise it again.
CREATE TABLE orderlog.notices (
    id           bigint      GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    created_at   timestamptz NOT NULL DEFAULT now(),
    dismissed_at timestamptz,
    provider     text        NOT NULL,
    reference    text        COLLATE "C" NOT NULL,
    kind         text        NOT NULL,
    order_id     text        COLLATE "C" NOT NULL,
    amount       numeric     NOT NULL,
    currency     text        NOT NULL,
    detail       text        NOT NULL,
    UNIQUE (provider, reference, kind)
);

CREATE INDEX notices_open ON orderlog.notices (id) WHERE dismissed_at IS NULL;
