package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"calcpack/internal/testkit"
)

// loaded is a package whose default load fails its one member, which passes without it.
func loaded(t *testing.T, packageFile string) office {
	needBrowser(t)
	beam := strings.NewReplacer(`title = "Floor beam"`, "", `live = "150 plf"`, "").Replace(testkit.Beam)
	return office{t, testkit.Write(t, t.TempDir(), "jobs/House/Beam.toml", beam,
		"jobs/House/"+packageFile, "members = ['BEAM.toml', '*.toml']\ndefaults.loads.live = '900 plf'")}
}

func (o office) namesIn(dir string) (names []string) {
	entries, err := os.ReadDir(filepath.Join(o.dir, dir))
	testkit.Must(o.t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestAJobKeepsItsPackageHoweverItsPathIsTyped(t *testing.T) {
	o := loaded(t, "package.toml")
	absolute := filepath.Join(o.dir, `jobs\House\Beam.toml`)
	for _, typed := range []string{
		`jobs\House\Beam.toml`, `jobs\house\BEAM.toml`, `JOBS/HOUSE/beam.TOML`, `.\jobs\..\jobs\house\beam.toml`,
		strings.ToLower(absolute), strings.ToUpper(absolute), strings.TrimPrefix(absolute, filepath.VolumeName(o.dir)),
	} {
		testkit.Contains(t, o.run(exitDiffers, "check", typed), "NG  ", "Beam.toml: Beam,")
	}
}

func TestAFileNamedInTwoCasesCountsOnce(t *testing.T) {
	o := loaded(t, "Package.toml")
	testkit.Write(t, o.dir, "Loose.toml", testkit.Beam)
	for _, typed := range [][]string{
		{`jobs\house`},
		{`jobs\house`, `JOBS\HOUSE\`, `jobs\House\PACKAGE.TOML`},
		{`jobs\house\beam.toml`, `JOBS\HOUSE\BEAM.TOML`},
		{"loose.toml", "LOOSE.TOML", filepath.Join(strings.ToUpper(o.dir), "Loose.toml")},
	} {
		out, _ := o.command(append([]string{"check"}, typed...)...).CombinedOutput()
		if strings.Count(string(out), " bending ") != 1 || strings.Contains(string(out), "warning") {
			t.Errorf("%q gives:\n%s", typed, out)
		}
	}
}

func TestReportsAreNamedAsTheDiskSpellsTheirJobs(t *testing.T) {
	o := loaded(t, "package.toml")
	testkit.Write(t, o.dir, "Loose.toml", testkit.Beam)
	o.run(0, "build", `JOBS\HOUSE`, "LOOSE.TOML")
	want := []string{".calcpack", "Beam.pdf", "House-schedule.csv", "House.pdf", "Loose.pdf"}
	if got := o.namesIn("out"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if again := o.run(0, "build", `jobs\house`, "loose.toml", "-o", "OUT"); strings.Count(again, "(current)") != 4 {
		t.Errorf("typed otherwise, it was built again:\n%s", again)
	}
}

func TestTheQueueKnowsAPackageByOnePath(t *testing.T) {
	o := loaded(t, "Package.toml")
	o.run(0, "schedule", "jobs", "-o", "Reports", "--once")
	o.run(0, "schedule", "JOBS", "-o", "reports", "--once")
	if all, some := o.results(), o.results("-o", "REPORTS"); all != "NG" || some != "NG" {
		t.Errorf("the queue has %q, and for the output folder %q", all, some)
	}
}

func TestAPathWithASpaceIsQuotedForWindows(t *testing.T) {
	if got := shellWord(`My Jobs\deck.toml`); got != `"My Jobs\deck.toml"` {
		t.Errorf("got %s", got)
	}
}
