package output

import (
	"errors"
	"os"

	"calcpack/internal/inuse"
	"calcpack/internal/paths"
)

// heldError is the error for a file that another program would not let go of.
type heldError struct {
	path     string
	readOnly bool
}

func (e *heldError) Error() string {
	if e.readOnly {
		return e.path + ": this file is read-only, so it is left as it was; clear that in its properties, and try again"
	}
	return e.path + ": another program has this file open, so it is left as it was; close it there, and try again"
}

// IsHeld reports whether an error is only that a file is open in another program, or is read-only.
func IsHeld(err error) bool {
	_, held := errors.AsType[*heldError](err)
	return held
}

// Rename is os.Rename, which waits briefly for another program to close either file.
func Rename(from, to string) error {
	return unlessHeld(to, func() error { return os.Rename(from, to) })
}

// Remove is the same for os.Remove.
func Remove(path string) error {
	return unlessHeld(path, func() error { return os.Remove(path) })
}

func unlessHeld(path string, change func() error) error {
	err := inuse.Retry(inuse.BlocksReplacing, change)
	if !inuse.BlocksReplacing(err) {
		return err
	}
	info, statErr := os.Stat(path)
	if statErr != nil || !paths.IsOrdinary(info.Mode()) {
		return err
	}
	const ownerMayWrite = 0o200
	return &heldError{path: path, readOnly: info.Mode()&ownerMayWrite == 0}
}
