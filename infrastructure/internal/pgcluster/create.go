package pgcluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Spec describes a new cluster.
type Spec struct {
	// Settings are lines for postgresql.conf.
	Settings []string
	// PasswordFile holds the superuser's password. Without it, whoever can
	// reach the server is trusted. The server's user must be able to read it.
	PasswordFile string
	// Disposable skips flushing the new files to disk.
	Disposable bool
}

// Create builds the cluster beside its place and renames it into place, so a
// kill at any moment leaves either a whole cluster or none.
func (c Cluster) Create(ctx context.Context, spec Spec) error {
	parent, prefix := filepath.Dir(c.Dir), filepath.Base(c.Dir)+".unfinished-"
	removeUnfinished(parent, prefix)
	defer removeUnfinished(parent, prefix)

	// The name is new each time: a killed caller's initdb may still be writing.
	dir, err := os.MkdirTemp(parent, prefix)
	if err != nil {
		return err
	}
	draft := Cluster{Dir: dir, Programs: c.Programs}
	if err := draft.run(ctx, "initdb", spec.initdbArguments()); err != nil {
		return fmt.Errorf("create a PostgreSQL cluster in %s: %w", parent, err)
	}
	if err := draft.configure(spec.Settings); err != nil {
		return fmt.Errorf("write PostgreSQL's settings: %w", err)
	}
	if err := os.Rename(dir, c.Dir); err != nil {
		return err
	}
	return syncFolder(parent)
}

func (s Spec) initdbArguments() []string {
	arguments := []string{"--username", Superuser, "--encoding=UTF8", "--locale=C", "--data-checksums", "--no-instructions"}
	if s.Disposable {
		arguments = append(arguments, "--no-sync")
	}
	if s.PasswordFile == "" {
		return append(arguments, "--auth=trust")
	}
	return append(arguments, "--auth=scram-sha-256", "--pwfile", s.PasswordFile)
}

func (c Cluster) configure(settings []string) error {
	file, err := os.OpenFile(filepath.Join(c.Dir, "postgresql.conf"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(file, "\n# Chosen by Orderlog\n%s\n", strings.Join(settings, "\n"))
	return errors.Join(err, file.Sync(), file.Close())
}

// removeUnfinished does its best: what stays behind wastes space, nothing more.
func removeUnfinished(parent, prefix string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.RemoveAll(filepath.Join(parent, entry.Name()))
		}
	}
}
