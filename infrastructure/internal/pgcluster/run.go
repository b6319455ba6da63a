package pgcluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// inCluster begins an argument that names a file in the data directory.
const inCluster = "{cluster}/"

// inherited is all that the programs see of the caller's environment. PG*
// variables would change their behaviour, and the service's secrets are not theirs.
var inherited = []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "SYSTEMROOT", "WINDIR", "COMSPEC", "TEMP", "TMP"}

// run runs initdb or pg_ctl on the data directory, as the server's user.
func (c Cluster) run(ctx context.Context, program string, arguments []string) error {
	cmd := exec.CommandContext(ctx, c.Programs.Path(program))
	dir, release, err := c.prepare(cmd)
	if err != nil {
		return err
	}
	defer release()
	for _, argument := range arguments {
		if name, ok := strings.CutPrefix(argument, inCluster); ok {
			argument = filepath.Join(dir, name)
		}
		cmd.Args = append(cmd.Args, argument)
	}
	cmd.Env = append(environment(), "PGDATA="+dir)
	// On Windows the server inherits pg_ctl's output, and never closes it.
	cmd.WaitDelay = time.Second

	out, err := cmd.CombinedOutput()
	switch {
	case err == nil, errors.Is(err, exec.ErrWaitDelay):
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, fs.ErrPermission) && os.Geteuid() == 0:
		return fmt.Errorf("PostgreSQL refuses to run as root, and its own user cannot run %s on %s: %w", program, c.Dir, err)
	default:
		return fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(out))
	}
}

func environment() []string {
	variables := []string{"LC_ALL=C", "TZ=UTC"}
	for _, name := range inherited {
		if value, ok := os.LookupEnv(name); ok {
			variables = append(variables, name+"="+value)
		}
	}
	return variables
}
