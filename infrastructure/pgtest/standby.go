package pgtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

// NewStandby starts a synchronous standby of c, which is restarted for it. From
// then on a commit on c waits until the standby has it on disk, for as long as
// that takes.
func (c *Cluster) NewStandby() *Cluster {
	c.t.Helper()
	primary := c.server
	c.must(func(ctx context.Context) error { return primary.cluster.Stop(ctx, pgcluster.Fast) })
	s, err := newServerFrom(func(_ context.Context, standby pgcluster.Cluster) error {
		if err := os.CopyFS(standby.Dir, os.DirFS(primary.cluster.Dir)); err != nil {
			return err
		}
		return errors.Join(
			os.Chmod(standby.Dir, 0o700),
			os.WriteFile(filepath.Join(standby.Dir, "standby.signal"), nil, 0o600),
			override(standby, fmt.Sprintf("primary_conninfo = '%s'\nwal_retrieve_retry_interval = 100ms", c.URL())),
			override(primary.cluster, "synchronous_standby_names = '*'"))
	})
	standby := adopt(c.t, s, err)
	c.Start()
	return standby
}

// Promote makes a standby a primary, which waits for no standby of its own.
func (c *Cluster) Promote() {
	c.t.Helper()
	c.must(func(context.Context) error { return c.server.exec("SELECT pg_promote()") })
}

// override replaces the settings that ALTER SYSTEM would write.
func override(cluster pgcluster.Cluster, settings string) error {
	return os.WriteFile(filepath.Join(cluster.Dir, "postgresql.auto.conf"), []byte(settings+"\n"), 0o600)
}
