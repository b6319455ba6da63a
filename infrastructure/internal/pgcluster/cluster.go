// Package pgcluster creates, starts and stops a PostgreSQL cluster: one data
// directory and the server that runs on it.
package pgcluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/orderlog/orderlog/infrastructure/internal/pgbin"
)

// superuser is the role that owns every cluster made here.
const superuser = "orderlog"

// Cluster is a data directory, which need not exist yet, and the programs that
// can run it. Callers see to it that only one of them changes it at a time.
type Cluster struct {
	Dir      string
	Programs pgbin.Install
}

// At picks the programs for the cluster in dir. An existing cluster can only be
// run by the major version that made it.
func At(ctx context.Context, dir, binDir string, logger *slog.Logger) (Cluster, error) {
	major, err := majorOf(dir)
	if err != nil {
		return Cluster{}, err
	}
	need := pgbin.Need{Programs: []string{"postgres", "initdb", "pg_ctl"}, Major: major}
	programs, err := pgbin.Find(ctx, need, binDir, logger)
	if err != nil && major != 0 {
		err = fmt.Errorf("the data in %s was written by PostgreSQL %d: %w", dir, major, err)
	}
	return Cluster{Dir: dir, Programs: programs}, err
}

// Exists reports whether the cluster has been created.
func (c Cluster) Exists() bool {
	_, err := os.Lstat(c.Dir)
	return !errors.Is(err, fs.ErrNotExist)
}

// majorOf is the version that made the cluster in dir, or zero if there is none.
func majorOf(dir string) (int, error) {
	if !(Cluster{Dir: dir}).Exists() {
		return 0, nil
	}
	text, err := os.ReadFile(filepath.Join(dir, "PG_VERSION"))
	if err != nil {
		return 0, fmt.Errorf("%s is not a readable PostgreSQL data directory: %w", dir, err)
	}
	major, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || major < pgbin.OldestMajor {
		return 0, fmt.Errorf("%s has PG_VERSION %q, not %d or later", dir, text, pgbin.OldestMajor)
	}
	return major, nil
}
