package main

import (
	"fmt"
	"os/exec"
	"strings"
)

// release compares placing with another binary, each on a database that it made itself.
func (b *bench) release(own *database) error {
	const work = "Place, against another release"
	if b.Release == "" {
		report(work, "left out: it needs --release", "", "")
		return nil
	}
	version, err := exec.CommandContext(b.ctx, b.Release, "version").Output()
	if err != nil {
		return fmt.Errorf("ask %s for its version: %w", b.Release, err)
	}
	return b.withDatabase("release_other", func(other *database) error {
		other.program = b.Release
		_, err := b.compare(work, "%.0f a second", []string{strings.TrimSpace(string(version))}, inTurn(
			func() (float64, error) { return own.rateAlone(placeOne) },
			func() (float64, error) { return other.rateAlone(placeOne) }))
		return err
	})
}
