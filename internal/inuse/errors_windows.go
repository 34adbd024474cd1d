package inuse

import (
	"errors"

	"golang.org/x/sys/windows"
)

// BlocksReading reports whether an error says that another program lets nobody read the file.
func BlocksReading(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// BlocksReplacing is the same for renaming over a file or removing it. Windows says "access denied" for most of these.
func BlocksReplacing(err error) bool {
	return BlocksReading(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED) ||
		errors.Is(err, windows.ERROR_USER_MAPPED_FILE)
}
