package job

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // A schedule's time zone must not depend on the machine having a list of them.

	"github.com/robfig/cron/v3"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"calcpack/internal/fault"
	"calcpack/internal/tomlfile"
)

// PackageFile marks a package's folder.
const PackageFile = "package.toml"

// MaxMembers is the limit on a package, and on the rows of a schedule.
const MaxMembers = 5000

// Kind is what a file holds, by its name.
type Kind int

// The kinds of file.
const (
	KindOther Kind = iota
	KindJob
	KindSchedule
	KindPDF
)

// KindOf tells a file's kind from its extension.
func KindOf(path string) Kind {
	return map[string]Kind{".toml": KindJob, ".csv": KindSchedule, ".tsv": KindSchedule, ".xlsx": KindSchedule, ".pdf": KindPDF}[strings.ToLower(filepath.Ext(path))]
}

// Ignored reports whether a file is passed over in a folder or a glob: settings, hidden files, and Excel's locks.
func Ignored(name string) bool {
	return name == WorkspaceFile || name == PackageFile || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")
}

// Package is a set of members that are bound together.
type Package struct {
	// Dir is its folder, and Name the stem of its PDF.
	Dir, Name, Title string
	At               fault.Place
	Settings
	// Files are its members' files, in order.
	Files []string
	// Schedule is nil unless the package is to be rebuilt at set times.
	Schedule cron.Schedule
	// Broken is set where the settings cannot be trusted, so that no member can be calculated.
	Broken bool
}

// FindPackage returns the nearest folder at or above dir that has a PackageFile, or "".
func FindPackage(dir string) string { return findAbove(dir, PackageFile) }

// ReadPackage reads the package in a folder. It returns what it can even with an error.
func ReadPackage(dir string) (*Package, error) {
	path := filepath.Join(dir, PackageFile)
	absolute, _ := filepath.Abs(dir)
	p := &Package{Dir: dir, Name: filepath.Base(absolute), Title: filepath.Base(absolute), At: fault.In(path), Broken: true}
	root, err := readTOML(path)
	if err != nil {
		return p, err
	}
	p.Title, p.Settings = cmp.Or(readTitle(root), p.Name), readDefaults(root, FromPackage)
	patterns := root.Strings("members")
	schedule := root.Table("schedule")
	root.Done()
	p.Broken = root.Err() != nil
	if p.Schedule = readCron(schedule); len(patterns) == 0 {
		root.Faultf("members", `missing; write the files in order, such as members = ["joists.csv", "*.toml"]`)
	}
	for i, pattern := range patterns {
		files, err := p.match(pattern)
		if err != nil {
			root.Faultf(tomlfile.Item("members", i+1), "%v", err)
		}
		// A file stands where it is first named, so "girder.toml", "*.toml" puts the girder first.
		p.Files = append(p.Files, slices.DeleteFunc(files, func(file string) bool { return slices.Contains(p.Files, file) })...)
	}
	return p, root.Err()
}

func (p *Package) match(pattern string) ([]string, error) {
	pattern = strings.ReplaceAll(pattern, `\`, "/")
	path := filepath.Join(p.Dir, pattern)
	if filepath.IsAbs(pattern) {
		path = pattern
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() && KindOf(path) != KindOther {
		return []string{path}, nil
	} else if err == nil {
		return nil, fmt.Errorf(`%q is not a job, a schedule or a PDF; name a .toml, .csv, .xlsx or .pdf file, or a glob such as "floor/*.toml"`, pattern)
	}
	// The folder's own name may hold brackets or stars, and is no part of the pattern.
	literal := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(p.Dir)
	if !filepath.IsAbs(pattern) {
		path = filepath.Join(literal, pattern)
	}
	files, _ := filepath.Glob(path)
	files = slices.DeleteFunc(files, func(file string) bool { return KindOf(file) == KindOther || Ignored(filepath.Base(file)) })
	if len(files) == 0 {
		return nil, fmt.Errorf("no file matches %q; correct the name, or remove it", pattern)
	}
	// B2 comes before B10.
	slices.SortStableFunc(files, collate.New(language.English, collate.Numeric).CompareString)
	return files, nil
}

func readCron(t *tomlfile.Table) cron.Schedule {
	spec, zone := strings.TrimSpace(t.String("cron")), t.String("timezone")
	t.Done()
	place := time.Local
	if zone != "" {
		var err error
		if place, err = time.LoadLocation(zone); err != nil {
			t.Faultf("timezone", `%q is not a time zone; write one such as "America/Denver" or "UTC"`, zone)
			return nil
		}
	}
	if spec == "" {
		if zone != "" {
			t.Faultf("cron", `missing; write when to rebuild, such as "0 5 * * *" or "@daily"`)
		}
		return nil
	}
	schedule, err := parseCron(spec, place)
	if err != nil {
		t.Faultf("cron", `%v; write five fields such as "0 5 * * 1-5", or "@daily", or "@every 10m"`, err)
	}
	return schedule
}
