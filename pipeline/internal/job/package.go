package job

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // A schedule's time zone must not depend on the machine having a list of them.

	"github.com/robfig/cron/v3"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/tomlfile"
)

// PackageFile marks a package's folder.
const PackageFile = "package.toml"

// MaxMembers is the limit on a package, and on the rows of a schedule.
const MaxMembers = 5000

// IsTOML reports whether a file is named as a job is.
func IsTOML(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// IsSchedule reports whether a file is named as a member schedule is.
func IsSchedule(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(filepath.Ext(path)))
}

// Ignored reports whether a file is passed over in a folder or a glob: settings, hidden files, and Excel's locks.
func Ignored(path string) bool {
	name := filepath.Base(path)
	return paths.IsCalled(path, WorkspaceFile) || paths.IsCalled(path, PackageFile) ||
		strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")
}

// Package is a set of members that are bound together.
type Package struct {
	// Dir is its folder, and Name the stem of its PDF.
	Dir, Name, Title string
	// GivenTitle is "" where Title is only the folder's name, which no member's report may depend on.
	GivenTitle string
	At         fault.Place
	Settings
	// Entries are what its members are read from, in order, and Files their paths.
	Entries []Entry
	Files   []string
	Front   Front
	// Since names the path of the revision that changes are marked from, if there is one.
	Since Choice
	// Schedule is nil unless the package is to be rebuilt at set times.
	Schedule cron.Schedule
	// Broken is set where the settings cannot be trusted, so that no member can be calculated.
	Broken bool

	// excluded has the key of each path.
	excluded   []Entry
	placements map[Entry]Placement
	// spellings gives, by its key, how each entry was first written.
	spellings map[Entry]Entry
}

// FindPackage returns the nearest folder at or above dir that has a PackageFile, or "".
func FindPackage(dir string) string { return findAbove(dir, PackageFile) }

// ReadPackage reads the package in a folder. It returns what it can even with an error.
func ReadPackage(dir string) (*Package, error) {
	path := filepath.Join(dir, PackageFile)
	name := filepath.Base(new(paths.Speller).Base(paths.Absolute(dir)))
	p := &Package{Dir: dir, Name: name, Title: name, At: fault.In(path), Broken: true}
	root, err := readTOML(path)
	if err != nil {
		return p, err
	}
	p.GivenTitle = readTitle(root)
	p.Title = cmp.Or(p.GivenTitle, p.Name)
	p.Settings = readDefaults(root, FromPackage)
	members := readListed(root)
	p.Front = readFront(root.Table("front"))
	p.Since = p.readSince(root)
	exclude := root.Strings("exclude")
	schedule := root.Table("schedule")
	root.Done()
	p.Broken = root.Err() != nil
	p.Schedule = readCron(schedule)
	p.readMembers(root, members, exclude)
	return p, root.Err()
}

// NextRun returns when a package's [schedule] next asks for a build, or the zero time if it has none.
func NextRun(dir string, after time.Time) (time.Time, error) {
	p, err := ReadPackage(dir)
	if p.Schedule == nil {
		return time.Time{}, err
	}
	// A missing member is the build's to report, and is no reason to stop the clock.
	return p.Schedule.Next(after), nil
}

func readCron(t *tomlfile.Table) cron.Schedule {
	spec, zone := strings.TrimSpace(t.String("cron")), t.String("timezone")
	t.Done()
	place := time.Local
	if zone != "" {
		var err error
		place, err = time.LoadLocation(zone)
		if err != nil {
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
