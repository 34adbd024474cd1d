package load

import (
	"os"
	"path/filepath"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/internal/wildcard"
	"calcpack/pipeline/internal/job"
)

// found is what a path that was asked for leads to.
type found struct {
	path, tab string
	isPackage bool
	// beside are the spreadsheets in a folder of jobs, which is read without them.
	beside []string
	err    error
}

// expand turns a folder of jobs into its files.
func expand(path string, speller *paths.Speller) []found {
	if paths.IsCalled(path, job.PackageFile) && paths.IsFile(path) {
		return []found{{path: filepath.Dir(path), isPackage: true}}
	}
	if !paths.IsFolder(path) {
		file, tab := wildcard.CutTab("", path)
		return []found{{path: speller.Base(file), tab: tab}}
	}
	if paths.IsFile(filepath.Join(path, job.PackageFile)) {
		return []found{{path: filepath.Clean(path), isPackage: true}}
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return []found{{path: path, err: textfile.Unreadable(path, err)}}
	}
	var files []found
	var beside []string
	for _, e := range entries {
		switch file := filepath.Join(path, e.Name()); {
		case e.IsDir() || job.Ignored(file):
		case job.IsTOML(file):
			files = append(files, found{path: file})
		case job.IsSchedule(file):
			beside = append(beside, file)
		}
	}
	if files == nil {
		return []found{{path: path, err: fault.In(path).Faultf("this folder has no job files and no %s; "+
			"name a folder that has, or start one with calcpack new", job.PackageFile)}}
	}
	files[0].beside = beside
	return files
}
