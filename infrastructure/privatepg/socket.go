package privatepg

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

const (
	socketPort = 5432 // only names the socket's file
	socketFile = "/.s.PGSQL.5432"
	// maxSocketPath is macOS's limit. Linux allows four bytes more.
	maxSocketPath = 103
)

// socketSettings put the socket in the cluster's folder, which has mode 0700.
// The server names it by a relative path, so no length limit applies there.
var socketSettings = []string{"listen_addresses = ''", "unix_socket_directories = '.'", "unix_socket_permissions = 0700"}

func (e *endpoint) resolveSocket() (err error) {
	dir := filepath.Join(e.dataDir, clusterFolder)
	if !canNameSocket(dir) {
		if e.shortcut, err = newShortcut(dir); err != nil {
			return fmt.Errorf("make a short path to the socket in %s: %w", dir, err)
		}
		dir = e.shortcut.path()
	}
	e.address.SocketDir, e.address.Port = dir, socketPort
	return nil
}

// canNameSocket also refuses a comma, which clients read as a list of hosts.
func canNameSocket(dir string) bool {
	return len(dir+socketFile) <= maxSocketPath && !strings.Contains(dir, ",")
}

// A shortcut is a link to the socket's folder from a private folder under /tmp.
// TMPDIR is passed over, as it may be too long itself.
type shortcut struct {
	// lock on the private folder keeps systemd-tmpfiles from removing it as old.
	lock *flock.Flock
}

func newShortcut(target string) (*shortcut, error) {
	folder, err := os.MkdirTemp("/tmp", "orderlog-")
	if err != nil {
		return nil, err
	}
	s := &shortcut{lock: flock.New(folder, flock.SetFlag(os.O_RDONLY))}
	if err := errors.Join(s.lock.RLock(), os.Symlink(target, s.path())); err != nil {
		s.remove()
		return nil, err
	}
	return s, nil
}

func (s *shortcut) path() string { return filepath.Join(s.lock.Path(), clusterFolder) }

// remove does its best: what stays behind is one link in /tmp.
func (s *shortcut) remove() {
	_ = s.lock.Unlock()
	_ = os.RemoveAll(s.lock.Path())
}
