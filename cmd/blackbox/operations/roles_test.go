package operations_test

import (
	"errors"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// withRoles sets up a new database as the manual says, and returns the rigs of
// its two roles. Roles belong to the whole server, so their names get the database's.
func withRoles(t *testing.T, settings ...string) (owner, service *rig.Rig, grant func()) {
	admin := rig.New(t)
	address, err := url.Parse(admin.DatabaseURL)
	rig.Check(t, err)
	database := strings.TrimPrefix(address.Path, "/")
	rename := strings.NewReplacer("orderlog_owner", database+"_owner", "orderlog_service", database+"_service").Replace
	admin.SQL("REVOKE ALL ON DATABASE " + database + " FROM PUBLIC")
	admin.SQL(rename(rig.ReadDoc(t, "roles.sql")))
	as := func(role string) *rig.Rig {
		admin.SQL("ALTER ROLE " + rename(role) + " PASSWORD 'test'")
		address.User = url.UserPassword(rename(role), "test")
		return rig.NewOn(t, address.String(), settings...)
	}
	owner, service = as("orderlog_owner"), as("orderlog_service")
	return owner, service, func() { owner.SQL(rename(rig.ReadDoc(t, "grants.sql"))) }
}

func TestTheServiceRoleDoesAllItsWork(t *testing.T) {
	t.Parallel()
	owner, service, grant := withRoles(t)
	rig.Contains(t, service.Run("serve").Stderr, "permission denied", "orderlog migrate")
	owner.MustRun("migrate")
	grant()

	node := service.Start()
	path := refundAnOrder(node, "1001")
	node.As(node.NewKey("reader")).Get("/readyz").OK()
	awaitMetric(t, node.Client, "orderlog_database_up", 1)
	node.MustRun("rebuild")
	rig.Equal(t, "name once erased", node.Post(path+"/erase", "").Order().Customer.Name, "")
	node.MustRun("verify", "--write-seal", filepath.Join(t.TempDir(), "seal"))
	owner.MustRun("migrate")
	grant()
	refundAnOrder(node, "1002")
	rig.Equal(t, "the node was denied something", strings.Contains(node.Log(), "42501"), false)

	file := filepath.Join(t.TempDir(), "orders.dump")
	service.MustRun("backup", file)
	owner, service, grant = withRoles(t)
	owner.MustRun("restore", file)
	grant()
	service.MustRun("rebuild")
	rig.Contains(t, service.MustRun("history", "1002"), "RefundCompleted")
}

func TestTheServiceRoleCannotChangeTheLog(t *testing.T) {
	t.Parallel()
	owner, service, grant := withRoles(t)
	owner.MustRun("migrate")
	grant()
	refundAnOrder(service.Start(), "1001")

	const denied, refusedByTrigger = "42501", "23001"
	conn := service.Connect()
	for statement, want := range map[string]string{
		"UPDATE orderlog.events SET data = '{}'":                  denied,
		"UPDATE orderlog.events SET personal = '{}'":              refusedByTrigger,
		"DELETE FROM orderlog.events":                             denied,
		"TRUNCATE orderlog.events":                                denied,
		"DROP TABLE orderlog.events":                              denied,
		"DROP SCHEMA orderlog CASCADE":                            denied,
		"ALTER TABLE orderlog.events DISABLE TRIGGER USER":        denied,
		"ALTER TABLE orderlog.events ADD COLUMN note text":        denied,
		"DROP FUNCTION orderlog.refuse_change CASCADE":            denied,
		"ALTER FUNCTION orderlog.append RENAME TO append_no_more": denied,
		"CREATE TABLE orderlog.extra ()":                          denied,
		"SET session_replication_role = replica":                  denied,
		"DELETE FROM orderlog.migrations":                         denied,
	} {
		_, err := conn.Exec(t.Context(), statement)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != want {
			t.Errorf("%s: got %v, want SQLSTATE %s", statement, err, want)
		}
	}
}
