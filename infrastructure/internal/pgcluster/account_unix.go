//go:build unix

package pgcluster

import (
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
)

// account is who runs the server, or nil for the caller. PostgreSQL refuses to
// run as root, so root acts as the directory's owner, and first gives away a
// directory that is its own (a new one, or one that root has copied).
func (c Cluster) account() (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	var stat syscall.Stat_t
	if err := syscall.Stat(c.Dir, &stat); err != nil {
		return nil, fmt.Errorf("find the owner of %s: %w", c.Dir, err)
	}
	if stat.Uid != 0 {
		return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}, nil
	}
	account := unprivileged()
	if err := giveAway(c.Dir, account); err != nil {
		return nil, fmt.Errorf("give %s to user %d: %w", c.Dir, account.Uid, err)
	}
	return account, nil
}

func unprivileged() *syscall.Credential {
	for _, name := range []string{"postgres", "nobody"} {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		// Parsed as signed, because nobody is -2 on macOS.
		uid, uidErr := strconv.ParseInt(found.Uid, 10, 64)
		gid, gidErr := strconv.ParseInt(found.Gid, 10, 64)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		}
	}
	const conventionalNobody = 65534
	return &syscall.Credential{Uid: conventionalNobody, Gid: conventionalNobody}
}

// giveAway changes the top folder last, so that an interrupted run is repeated.
func giveAway(dir string, to *syscall.Credential) error {
	var paths []string
	err := filepath.WalkDir(dir+"/", func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	})
	if err != nil {
		return err
	}
	for _, path := range slices.Backward(paths) {
		if err := os.Lchown(path, int(to.Uid), int(to.Gid)); err != nil {
			return err
		}
	}
	return nil
}
