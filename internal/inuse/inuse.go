// Package inuse deals with a file that another program has open. Windows lets nobody replace or remove such a file,
// and virus scanners and sync clients open every new one for a moment.
package inuse

import "time"

// The pauses double from the first to the last, and come to about a second and a quarter.
const firstPause, lastPause = 10 * time.Millisecond, 640 * time.Millisecond

// Retry does something again, briefly, while its error says that a file is blocked.
func Retry(blocked func(error) bool, do func() error) error {
	err := do()
	for pause := firstPause; blocked(err) && pause <= lastPause; pause *= 2 {
		time.Sleep(pause)
		err = do()
	}
	return err
}
