package print

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

const (
	// profilePrefix starts the name of the temporary folder that chromedp makes for a browser.
	profilePrefix = "chromedp-runner"
	// A profile is calcpack's if it holds ownMark, and is in use while its lockFile is locked.
	// The mark is written second, so that no profile is ever marked, in use and unlocked.
	lockFile = "calcpack.lock"
	ownMark  = "calcpack.owner"
)

// profile is a browser's temporary folder. chromedp removes it, unless calcpack is killed.
type profile struct {
	mu   sync.Mutex
	dir  string
	lock *flock.Flock
}

// claim marks the profile that a browser's arguments name. The system drops the lock when this process ends.
func (p *profile) claim(args []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, arg := range args {
		if dir, found := strings.CutPrefix(arg, "--user-data-dir="); found {
			p.dir = dir
		}
	}
	if p.dir == "" {
		return
	}
	p.lock = flock.New(filepath.Join(p.dir, lockFile))
	if locked, _ := p.lock.TryLock(); locked {
		_ = os.WriteFile(filepath.Join(p.dir, ownMark), nil, 0o600)
	}
}

// release closes the lock's file, because Windows cannot remove a folder with an open file in it.
func (p *profile) release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.lock != nil {
		_ = p.lock.Close()
	}
}

// remove takes away what chromedp could not. On Windows, a browser's last processes may hold its files for a while.
func (p *profile) remove() {
	p.release()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.dir != "" {
		removeProfile(p.dir)
	}
}

// removeProfile marks again a profile that will not go yet, so that a later run takes it.
func removeProfile(dir string) {
	if os.RemoveAll(dir) != nil {
		_ = os.WriteFile(filepath.Join(dir, ownMark), nil, 0o600)
	}
}

// removeAbandonedProfiles removes what killed runs have left in a temporary folder. Another program's stay.
func removeAbandonedProfiles(temporary string) {
	entries, _ := os.ReadDir(temporary)
	for _, entry := range entries {
		dir := filepath.Join(temporary, entry.Name())
		if entry.IsDir() && strings.HasPrefix(entry.Name(), profilePrefix) && isAbandoned(dir) {
			removeProfile(dir)
		}
	}
}

func isAbandoned(dir string) bool {
	if _, err := os.Lstat(filepath.Join(dir, ownMark)); err != nil {
		return false
	}
	lock := flock.New(filepath.Join(dir, lockFile))
	free, _ := lock.TryLock()
	_ = lock.Close()
	return free
}
