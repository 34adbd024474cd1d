// Package output writes files so that a reader, a crash or a full disk never meets half of one.
package output

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
)

// private is the folder, inside an output folder, for its lock, its notes and unfinished files.
const private = ".calcpack"

// Folder is an output folder that this process has to itself.
type Folder struct {
	Dir  string
	lock *flock.Flock
}

func failed(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: cannot be written (%w); check the folder, its permissions and the free space", path, err)
}

// Open makes a folder if need be, and waits until no other build is writing to it.
func Open(ctx context.Context, dir string) (*Folder, error) {
	if err := os.MkdirAll(filepath.Join(dir, private), 0o777); err != nil {
		return nil, failed(dir, err)
	}
	f := &Folder{dir, flock.New(filepath.Join(dir, private, "lock"), flock.SetPermissions(0o666))}
	if _, err := f.lock.TryLockContext(ctx, 50*time.Millisecond); ctx.Err() != nil {
		return nil, errors.Join(ctx.Err(), f.lock.Close())
	} else if err != nil {
		return nil, failed(dir, err)
	}
	// Only a build that was killed leaves these.
	entries, _ := os.ReadDir(filepath.Join(dir, private))
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), unfinished) {
			_ = os.Remove(filepath.Join(dir, private, e.Name()))
		}
	}
	return f, nil
}

// Close lets other builds in.
func (f *Folder) Close() { _ = f.lock.Close() }

// Path is where a file of the folder is.
func (f *Folder) Path(name string) string { return filepath.Join(f.Dir, name) }

// Note is the name, within the folder, of a note that builds keep for themselves.
func Note(name string) string { return filepath.Join(private, name) }

// Write gives a file its contents, and reports whether that changed it. A file that is already right is not touched.
func (f *Folder) Write(name string, data []byte) (changed bool, err error) {
	if old, err := os.ReadFile(f.Path(name)); err == nil && bytes.Equal(old, data) {
		return false, nil
	}
	return true, f.Stream(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream replaces a file with what fill writes, unless fill fails.
func (f *Folder) Stream(name string, fill func(io.Writer) error) error {
	return replace(f.Path(name), filepath.Join(f.Dir, private), fill)
}

// Replace writes one file that is not in an output folder.
func Replace(path string, data []byte) error {
	return replace(path, filepath.Dir(path), func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

const unfinished = ".unfinished"

func replace(path, scratch string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return failed(path, err)
	}
	// os.CreateTemp would ignore the umask, and leave a report that colleagues cannot read.
	name := filepath.Join(scratch, "."+rand.Text()+unfinished)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failed(path, err)
	}
	defer func() { _ = os.Remove(name) }()
	if old, err := os.Stat(path); err == nil && paths.IsOrdinary(old.Mode()) {
		_ = file.Chmod(old.Mode().Perm())
	}
	err = fill(file)
	if err == nil {
		err = file.Sync()
	}
	err = cmp.Or(err, file.Close())
	if err == nil {
		err = Rename(name, path)
	}
	if _, system := errors.AsType[syscall.Errno](err); system && !fault.Only(err) {
		return failed(path, err)
	}
	return err
}

// Create writes new files, all or none. It never replaces one.
func Create(files map[string][]byte) (written []string, err error) {
	names := slices.Sorted(maps.Keys(files))
	var faults fault.List
	for _, path := range names {
		if _, err := os.Lstat(path); err == nil {
			const taken = "this file is already there, and is left as it is; choose another name, or move it"
			faults.Add(fault.In(path).Faultf(taken))
		}
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	for i, path := range names {
		if err := createOne(path, files[path]); err != nil {
			for _, made := range names[:i] {
				_ = os.Remove(made)
			}
			return nil, failed(path, err)
		}
	}
	return names, nil
}

func createOne(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	err = cmp.Or(err, file.Close())
	if err != nil {
		_ = os.Remove(path)
	}
	return err
}
