package rig

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A Terminal is where a reader types the commands of a page of the docs. It has
// orderlog on its PATH, and variables last from one command to the next.
type Terminal struct {
	*Rig
	// Dir is the working directory. It starts as one that holds only orderlog.
	Dir string
	// Node is the server that was started last.
	Node *Node
	vars []string
}

// NewTerminal returns a terminal with the rig's settings.
func (r *Rig) NewTerminal() *Terminal {
	dir := r.t.TempDir()
	Check(r.t, os.Symlink(r.Program, filepath.Join(dir, "orderlog")))
	return &Terminal{Rig: r, Dir: dir, vars: append(r.Command().Env, "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))}
}

var serverCommand = regexp.MustCompile(`^(?:\./)?orderlog ((?:serve|demo)\b.*)$`)

// Enter runs some lines, which must all succeed, and returns what they printed.
// A server instead replaces Node, and is left running once it listens.
func (t *Terminal) Enter(lines string) string {
	t.t.Helper()
	if server := serverCommand.FindStringSubmatch(lines); server != nil {
		if t.Node != nil {
			t.Node.Stop()
		}
		t.Node = t.Launch(strings.Fields(server[1]))
		t.Node.AwaitStart()
		return t.Node.Log()
	}
	saved := filepath.Join(t.t.TempDir(), "variables")
	shell := exec.Command("sh", "-aec", lines+"\nenv -0 >\"$1\"", "sh", saved)
	shell.Dir, shell.Env = t.Dir, t.vars
	out, err := shell.CombinedOutput()
	if err != nil {
		t.t.Fatalf("%s: %v\n%s", lines, err, out)
	}
	vars, err := os.ReadFile(saved)
	Check(t.t, err)
	t.vars = strings.FieldsFunc(string(vars), func(r rune) bool { return r == 0 })
	return string(out)
}
