package rig

import (
	"os"
	"time"
)

// exitWithParent keeps a node from outliving a test binary that was killed.
func exitWithParent() {
	parent := os.Getppid()
	go func() {
		for os.Getppid() == parent {
			time.Sleep(time.Second)
		}
		os.Exit(1)
	}()
}
