//go:build !windows

package inuse

import (
	"errors"
	"syscall"
)

// BlocksReading reports whether an error says that another program lets nobody read the file.
// Here that happens only on a share that Windows machines use too.
func BlocksReading(err error) bool { return errors.Is(err, syscall.EBUSY) }

// BlocksReplacing is the same for renaming over a file or removing it.
func BlocksReplacing(err error) bool { return BlocksReading(err) }
