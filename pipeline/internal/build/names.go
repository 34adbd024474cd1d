package build

import (
	"path/filepath"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/pipeline/internal/member"
)

// checkNames refuses two inputs that would write one file, and an output that would replace an input.
func (r *run) checkNames() error {
	c := &claims{dir: r.Dir, owners: map[string]string{}}
	for _, p := range r.packages {
		for _, path := range p.Files {
			c.owners[claimKey(path)] = "the input " + path
		}
	}
	// Two jobs of one name clash in every format, so one format is enough to try. The formats are sorted,
	// which puts pdf last, and only a PDF can clash with a package or an inserted file too.
	format := r.Formats[len(r.Formats)-1]
	for _, m := range r.jobs {
		if m.Locate != nil {
			at := m.Locate("")
			c.claim(m.Name+"."+format, at, describe(at))
		}
	}
	for _, p := range r.packages {
		c.claim(p.Name+".pdf", p.At, "the package "+p.Dir)
		c.claim(p.Name+member.ScheduleEnding, p.At, "the package "+p.Dir)
	}
	return c.faults.Err()
}

// claims holds what each file of a build is written for.
type claims struct {
	dir    string
	owners map[string]string
	faults fault.List
}

func (c *claims) claim(name string, at fault.Place, owner string) {
	path := filepath.Join(c.dir, name)
	if other, taken := c.owners[claimKey(path)]; taken {
		c.faults.Add(at.Faultf("this and %s would both be %s; rename one, or build them into different folders",
			other, path))
	}
	c.owners[claimKey(path)] = owner
}

// claimKey ignores case, as Windows and macOS do.
func claimKey(path string) string { return paths.Fold(paths.Absolute(path)) }

// describe writes a place as a message starts with it.
func describe(at fault.Place) string {
	withNoMessage := &fault.Fault{Place: at}
	return strings.TrimSuffix(withNoMessage.Error(), ": ")
}
