package pgbackup

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/orderlog/orderlog/infrastructure/internal/durable"
	"github.com/orderlog/orderlog/infrastructure/internal/owneronly"
)

// Dump writes a consistent copy of Orderlog's schemas to path, in pg_dump's
// custom format with mode 0600. The service may be running. An earlier file at
// path is replaced only by a complete new one.
func Dump(ctx context.Context, options Options, path string) error {
	if err := dump(ctx, options, path); err != nil {
		return fmt.Errorf("back up to %s: %w", path, err)
	}
	return nil
}

func dump(ctx context.Context, options Options, path string) error {
	db, err := survey(ctx, options)
	if err != nil {
		return err
	}
	if !slices.Contains(db.schemas, mainSchema) {
		return fmt.Errorf("the database holds no Orderlog data: it has no schema %q", mainSchema)
	}
	pgDump, err := db.tool(ctx, "pg_dump")
	if err != nil {
		return err
	}
	arguments := []string{"--format=custom", "--schema=" + mainSchema, "--schema=" + mainSchema + "_*"}
	return writeWhole(path, func(file *os.File) error {
		return pgDump.run(ctx, file, slices.Concat(pgDump.connection, arguments)...)
	})
}

func writeWhole(path string, write func(*os.File) error) error {
	// The rename would replace a device or a link, not write through it.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return errors.New("it exists and is not a regular file")
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".unfinished-")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }() // already gone after the rename
	if err = owneronly.Restrict(draft.Name()); err == nil {
		err = write(draft)
	}
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return durable.Rename(draft.Name(), path)
}
