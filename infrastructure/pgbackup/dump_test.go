//go:build unix

package pgbackup

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/infrastructure/internal/expect"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// standIn makes a bin folder whose pg_dump claims a version and runs a script.
func standIn(t *testing.T, version, script string) (binDir string) {
	t.Helper()
	binDir = t.TempDir()
	text := "#!/bin/sh\n[ \"$1\" = --version ] && exec echo 'pg_dump (PostgreSQL) " + version + "'\n" + script + "\n"
	expect.NoError(t, os.WriteFile(filepath.Join(binDir, "pg_dump"), []byte(text), 0o700))
	return binDir
}

func TestBackupIsForItsOwnersEyesOnly(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "shop.dump")
	expect.NoError(t, os.WriteFile(path, []byte("yesterday"), 0o644))
	expect.NoError(t, Dump(t.Context(), at(newShop(t)), path))
	info, err := os.Stat(path)
	expect.NoError(t, err)
	if info.Mode() != 0o600 || !strings.HasPrefix(read(t, path), "PGDMP") {
		t.Fatalf("mode %v, start %.5q; want 0600 and the custom format", info.Mode(), read(t, path))
	}
}

func TestDumpRefusesWhatWouldBeNoBackup(t *testing.T) {
	t.Parallel()
	source, folder := newShop(t), t.TempDir()
	expect.Error(t, Dump(t.Context(), at(pgtest.NewDatabase(t)), filepath.Join(folder, "a")), "holds no Orderlog data")
	expect.Error(t, Dump(t.Context(), at(source), folder), "not a regular file")
	expect.Error(t, Dump(t.Context(), at(source), filepath.Join(folder, "no", "a")), "no such file or directory")
}

// Tests with a stand-in are not parallel: a script cannot run while another
// test's newly forked child still has it open for writing.

func TestFailedDumpKeepsTheEarlierBackup(t *testing.T) {
	options := at(newShop(t))
	path := backUp(t, options.DatabaseURL)
	earlier := read(t, path)

	options.BinDir = standIn(t, "99.0", "echo half; echo 'connection lost' >&2; exit 1")
	expect.Error(t, Dump(t.Context(), options, path), "connection lost")

	files, err := os.ReadDir(filepath.Dir(path))
	expect.NoError(t, err)
	if len(files) != 1 || read(t, path) != earlier {
		t.Fatalf("the folder holds %v, want only the earlier backup, unchanged", files)
	}
}

func TestPasswordTravelsInTheEnvironmentOnly(t *testing.T) {
	options := at(strings.Replace(newShop(t), "@", ":s%40cret@", 1))
	options.BinDir = standIn(t, "99.0", `echo "$PGPASSWORD"; echo "$@"`)
	path := filepath.Join(t.TempDir(), "seen")
	expect.NoError(t, Dump(t.Context(), options, path))

	password, arguments, _ := strings.Cut(read(t, path), "\n")
	if password != "s@cret" || strings.Contains(arguments, "cret") {
		t.Fatalf("pg_dump got password %q and arguments %q", password, arguments)
	}
}

func TestDumpNamesTheProgramThatItLacks(t *testing.T) {
	options, path := at(newShop(t)), filepath.Join(t.TempDir(), "shop.dump")
	options.BinDir = standIn(t, "14.9", "")
	expect.Error(t, Dump(t.Context(), options, path), "holds version 14")
	options.BinDir = t.TempDir()
	expect.Error(t, Dump(t.Context(), options, path), "holds no program pg_dump")
}
