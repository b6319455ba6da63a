package console

import "github.com/orderlog/orderlog/internal/authz"

// A concern is something on the overview that needs a person's attention.
type concern struct {
	// Tone is "bad" where something has failed, and "warn" where it only waits.
	Tone string
	// Title counts the things: "2 refunds failed".
	Title  string
	Detail string
	// Path is the page on which to deal with it.
	Path string
}

// A watch looks for concerns. It runs whenever the overview is shown.
type watch struct {
	needs authz.Permission
	look  func(*visit) ([]concern, error)
}

func (c *console) watch(needs authz.Permission, look func(*visit) ([]concern, error)) {
	c.watches = append(c.watches, watch{needs: needs, look: look})
}

func (c *console) concerns(v *visit) ([]concern, error) {
	var all []concern
	for _, w := range c.watches {
		if !v.may(w.needs) {
			continue
		}
		found, err := w.look(v)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}
