FROM golang:1.26-trixie AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /orderlog ./cmd/orderlog

FROM debian:trixie-slim
# PostgreSQL serves as the private database when DATABASE_URL is not set, and
# brings pg_dump. Its major version is fixed because a data folder needs the one
# that made it.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates postgresql-common tini \
    && echo 'create_main_cluster = false' >> /etc/postgresql-common/createcluster.conf \
    && apt-get install -y --no-install-recommends postgresql-17 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --create-home orderlog \
    && install -d -o orderlog -g orderlog -m 0700 /var/lib/orderlog
COPY --from=build /orderlog /usr/local/bin/orderlog

USER 10001:10001
ENV ORDERLOG_LISTEN=0.0.0.0:8080 \
    ORDERLOG_DATA_DIR=/var/lib/orderlog
VOLUME /var/lib/orderlog
EXPOSE 8080
# tini collects the private PostgreSQL's process when it ends.
ENTRYPOINT ["tini", "--", "orderlog"]
CMD ["serve"]
