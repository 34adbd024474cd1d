package inuse

import (
	"errors"
	"testing"
)

func TestOnlyABlockedFileIsTriedAgain(t *testing.T) {
	errBlocked, errFull := errors.New("blocked"), errors.New("full")
	for name, c := range map[string]struct {
		results []error
		tries   int
		want    error
	}{
		"it is let go":    {[]error{errBlocked, errBlocked, nil}, 3, nil},
		"the disk's full": {[]error{errFull}, 1, errFull},
		"it stays open":   {[]error{errBlocked}, 8, errBlocked},
	} {
		tries := 0
		err := Retry(func(err error) bool { return errors.Is(err, errBlocked) }, func() error {
			tries++
			return c.results[min(tries, len(c.results))-1]
		})
		if !errors.Is(err, c.want) || tries != c.tries {
			t.Errorf("%s: got %v after %d tries, want %v after %d", name, err, tries, c.want, c.tries)
		}
	}
}
