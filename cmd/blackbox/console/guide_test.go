package console_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// startAsTheGuideDoes takes the guide's first steps, and waits for the demo's last line.
func startAsTheGuideDoes(t *testing.T, terminal *rig.Terminal) *rig.Node {
	steps := rig.Steps(rig.ReadDoc(t, "guide.md"))
	rig.Equal(t, "the step that the test binary stands in for", steps[0].Command, "go build ./cmd/orderlog")
	terminal.Enter(steps[1].Command)
	demo := terminal.Node
	demo.AwaitLog(regexp.MustCompile(`/events\n`))
	rig.Shows(t, demo.Log(), strings.ReplaceAll(steps[1].Output, guideURL, demo.URL))
	return demo
}

// The guide tells its reader to replace these where the demo printed others.
const guideURL, guideData = "http://127.0.0.1:8080", "~/.local/share/orderlog/demo"

// followTheGuide takes its other steps in a second terminal.
func followTheGuide(t *testing.T, demo *rig.Node, terminal *rig.Terminal) {
	pgtest.Program(t, "curl")
	data := demo.AwaitLog(regexp.MustCompile(`Data +(.+)`))[1]
	page := strings.NewReplacer(guideURL, demo.URL, guideData, data).Replace(rig.ReadDoc(t, "guide.md"))
	for _, step := range rig.Steps(page)[2:] {
		rig.Shows(t, terminal.Enter(step.Command), step.Output)
	}
}
