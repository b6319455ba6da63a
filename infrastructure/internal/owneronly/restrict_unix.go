//go:build unix

// Package owneronly keeps a file or folder from the machine's other users.
package owneronly

import "os"

// Restrict takes away the rights of the group and of others.
func Restrict(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	return os.Chmod(path, info.Mode()&0o700)
}
