package edit

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"calcpack/internal/paths"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
)

// Stamp changes when any file that a job's report could depend on does.
func (f Folder) Stamp(name string) string {
	path, err := f.jobPath(name)
	if err != nil {
		return ""
	}
	digest := sha256.New()
	if dir := job.FindPackage(filepath.Dir(path)); dir != "" && paths.Inside(f.Dir, dir) {
		listFiles(digest, dir)
	}
	listFile(digest, path)
	listFigures(digest, path)
	if workspace := job.FindWorkspace(filepath.Dir(path)); workspace != "" {
		listFile(digest, filepath.Join(workspace, job.WorkspaceFile))
		for _, folder := range library.Folders {
			listFiles(digest, filepath.Join(workspace, folder))
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

func listFiles(out io.Writer, root string) {
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root && job.Ignored(entry.Name()) {
			return fs.SkipDir
		}
		listFile(out, path)
		return nil
	})
}

func listFile(out io.Writer, path string) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		_, _ = fmt.Fprintln(out, path, info.Size(), info.ModTime().UnixNano())
	}
}
