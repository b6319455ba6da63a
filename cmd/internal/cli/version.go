package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

const release = "1.1.0"

type versionCommand struct {
	jsonFlag
}

func (c *versionCommand) Run() error {
	version := struct {
		Version string `json:"version"`
		Commit  string `json:"commit"`
		Go      string `json:"go"`
	}{Version: release, Go: runtime.Version()}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			if setting.Key == "vcs.revision" {
				version.Commit = setting.Value
			}
		}
	}
	if c.JSON {
		return printJSON(version)
	}
	fmt.Printf("orderlog %s (%s)\n", version.Version, list(version.Commit, version.Go))
	return nil
}
