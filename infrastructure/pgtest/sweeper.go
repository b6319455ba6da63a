package pgtest

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/orderlog/orderlog/infrastructure/internal/pgcluster"
)

const sweeperVariable = "ORDERLOG_PGTEST_SWEEPER"

// A sweeper destroys a cluster whose test binary was killed, timed out or
// panicked. It is a second copy of that binary, which reads the cluster's
// description from its input and then waits for the input to close.
type sweeper struct {
	cmd *exec.Cmd
}

func init() {
	if os.Getenv(sweeperVariable) == "" {
		return
	}
	var cluster pgcluster.Cluster
	if json.NewDecoder(os.Stdin).Decode(&cluster) != nil {
		os.Exit(1)
	}
	_, _ = io.Copy(io.Discard, os.Stdin)
	if destroy(cluster) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

func startSweeper(cluster pgcluster.Cluster) (*sweeper, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), sweeperVariable+"=1")
	pgcluster.Detach(cmd)
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, fmt.Errorf("start the sweeper: %w", err)
	}
	s := &sweeper{cmd: cmd}
	if err := json.NewEncoder(input).Encode(cluster); err != nil {
		s.dismiss()
		return nil, fmt.Errorf("instruct the sweeper: %w", err)
	}
	return s, nil
}

func (s *sweeper) dismiss() {
	_ = s.cmd.Process.Kill()
	_ = s.cmd.Wait() // reports only the kill
}
