package pipeline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
	"calcpack/pipeline/internal/print"
)

// Each benchmark times the real program, and reports a ratio between two things measured in the same run.

// beams writes simple wood beams that all differ. About a fifth of them fail.
func beams(b *testing.B, count int) string {
	dir := filepath.Join(b.TempDir(), "jobs")
	sizes := []string{"4x10", "2x12", "6x12", "4x14"}
	bracings := []string{`"braced"`, `"4 ft"`, `"unbraced"`}
	for i := range count {
		testkit.Write(b, dir, jobFile(i), strings.NewReplacer(
			"Floor beam", fmt.Sprintf("Beam %d", i),
			"4x10", sizes[i%len(sizes)],
			"12 ft", fmt.Sprintf("%d in", 96+i%83),
			"150 plf", fmt.Sprintf("%d plf", 80+i),
			`"braced"`, bracings[i%len(bracings)]).Replace(testkit.Beam))
	}
	return dir
}

func jobFile(i int) string { return fmt.Sprintf("m%04d.toml", i) }

// likeTheHouse has a job from testdata/mix for each member of the example house.
var likeTheHouse = strings.Fields(`roof-snow dead-load dead-load rafter ridge wood-beam stud-wall
	wood-column wood-column wood-column wood-beam wood-beam steel-beam steel-column
	footing footing footing wall-footing`)

// mix writes jobs of every calculation, each with a load of its own.
func mix(b testing.TB, count int) string {
	from := filepath.Join("testdata", "mix")
	dir := testkit.Write(b, filepath.Join(b.TempDir(), "jobs"), "calcpack.toml", testkit.Read(b, from, "calcpack.toml"))
	for i := range count {
		text := testkit.Read(b, from, likeTheHouse[i%len(likeTheHouse)]+".toml")
		text = strings.ReplaceAll(text, "<n>", fmt.Sprintf("%03d", i))
		testkit.Write(b, dir, jobFile(i), fmt.Sprintf("title = \"Member %d\"\n%s", i, text))
	}
	return dir
}

func asPackage(b *testing.B, dir string) string {
	return testkit.Write(b, dir, "package.toml", `members = ["*.toml"]`)
}

// withEach runs a benchmark on the beams, and on the mix.
func withEach(b *testing.B, count int, measure func(b *testing.B, jobs string)) {
	b.Run("beams", func(b *testing.B) { measure(b, beams(b, count)) })
	b.Run("mix", func(b *testing.B) { measure(b, mix(b, count)) })
}

func BenchmarkHundredReports(b *testing.B) {
	program := testkit.Program(b, b.TempDir())
	withEach(b, 100, func(b *testing.B, jobs string) {
		for b.Loop() {
			var out string
			cold := func(template string) func() time.Duration {
				return func() time.Duration {
					out = b.TempDir()
					return timed(b, program, "build", jobs, "-o", out, "--template", template)
				}
			}
			concise, full := inTurns(3, cold("concise"), cold("full"))
			again := median(9, func() time.Duration {
				return timed(b, program, "build", jobs, "-o", out, "--template", "full")
			})
			pages := b.TempDir()
			timed(b, program, "build", jobs, "-o", pages, "--format", "html")
			files, _ := filepath.Glob(filepath.Join(pages, "*.html"))
			plain := printInNewTabs(b, files)
			report(b, map[string]float64{
				"full-s": full.Seconds(), "concise-s": concise.Seconds(), "new-tabs-s": plain.Seconds(),
				"unchanged-s":            again.Seconds(),
				"x-faster-than-new-tabs": plain.Seconds() / full.Seconds(),
				"x-faster-concise":       full.Seconds() / concise.Seconds(),
				"x-faster-unchanged":     full.Seconds() / again.Seconds(),
			})
		}
	})
}

func BenchmarkOneMemberChanged(b *testing.B) {
	program := testkit.Program(b, b.TempDir())
	withEach(b, 100, func(b *testing.B, jobs string) {
		asPackage(b, jobs)
		for b.Loop() {
			var out string
			load := 0
			cold, changed := inTurns(3, func() time.Duration {
				out = b.TempDir()
				return timed(b, program, "build", jobs, "-o", out)
			}, func() time.Duration {
				load++
				testkit.Write(b, jobs, jobFile(41), strings.Replace(testkit.Beam, "150", strconv.Itoa(load), 1))
				return timed(b, program, "build", jobs, "-o", out)
			})
			report(b, map[string]float64{"cold-s": cold.Seconds(), "changed-s": changed.Seconds(),
				"x-faster": cold.Seconds() / changed.Seconds()})
		}
	})
}

func BenchmarkHouseAfterItsSnowChanges(b *testing.B) {
	program, dir := testkit.Program(b, b.TempDir()), b.TempDir()
	testkit.Must(b, os.CopyFS(dir, os.DirFS(example(""))))
	house := filepath.Join(dir, "house")
	for b.Loop() {
		out := b.TempDir()
		cold := timed(b, program, "build", house, "-o", out)
		edited := time.Now()
		testkit.Edit(b, filepath.Join(house, "snow.toml"), `"50 psf"`, `"45 psf"`)
		changed := timed(b, program, "build", house, "-o", out)
		testkit.Edit(b, filepath.Join(house, "snow.toml"), `"45 psf"`, `"50 psf"`)
		files, _ := filepath.Glob(filepath.Join(out, "*.pdf"))
		reports := slices.DeleteFunc(files, func(file string) bool { return filepath.Base(file) == "house.pdf" })
		printed := 0
		for _, file := range reports {
			if info, err := os.Stat(file); err == nil && info.ModTime().After(edited) {
				printed++
			}
		}
		report(b, map[string]float64{"cold-s": cold.Seconds(), "changed-s": changed.Seconds(),
			"members": float64(len(reports)), "printed": float64(printed)})
	}
}

func BenchmarkColdStart(b *testing.B) {
	browser, err := print.Find("")
	testkit.Must(b, err)
	program := testkit.Program(b, b.TempDir())
	job := example("deck-beam.toml")
	pages := b.TempDir()
	timed(b, program, "build", job, "-o", pages, "--format", "html")
	for b.Loop() {
		ours := median(9, func() time.Duration { return timed(b, program, "build", job, "-o", b.TempDir()) })
		theirs := median(9, func() time.Duration {
			return timed(b, browser, append(browserFlags(), "--user-data-dir="+b.TempDir(), "--no-pdf-header-footer",
				"--print-to-pdf="+filepath.Join(pages, "own.pdf"), filepath.Join(pages, "deck-beam.html"))...)
		})
		report(b, map[string]float64{"calcpack-s": ours.Seconds(), "browser-s": theirs.Seconds(),
			"x-the-browser's-time": ours.Seconds() / theirs.Seconds()})
	}
}

func BenchmarkCheckOne(b *testing.B) {
	program := testkit.Program(b, b.TempDir())
	job := filepath.Join(beams(b, 1), jobFile(0))
	for b.Loop() {
		check, version := inTurns(51,
			func() time.Duration { return timed(b, program, "check", job) },
			func() time.Duration { return timed(b, program, "version") })
		report(b, map[string]float64{"check-s": check.Seconds(), "version-s": version.Seconds(),
			"x-the-time": check.Seconds() / version.Seconds()})
	}
}

func BenchmarkCheckThousand(b *testing.B) {
	program := testkit.Program(b, b.TempDir())
	withEach(b, 1000, func(b *testing.B, jobs string) {
		for b.Loop() {
			taken := median(5, func() time.Duration { return timed(b, program, "check", jobs) })
			report(b, map[string]float64{"ms/job": taken.Seconds()})
		}
	})
}

func BenchmarkThousandMembers(b *testing.B) {
	program := testkit.Program(b, b.TempDir())
	small, large := asPackage(b, mix(b, 100)), asPackage(b, mix(b, 1000))
	for b.Loop() {
		// The long run has short ones on both sides, because a shared machine's speed drifts.
		twoShort := func() time.Duration {
			return timed(b, program, "build", small, "-o", b.TempDir()) +
				timed(b, program, "build", small, "-o", b.TempDir())
		}
		before := twoShort()
		thousand, memory := measured(b, true, program, "build", large, "-o", b.TempDir())
		hundred := (before + twoShort()) / 4
		report(b, map[string]float64{"100-s": hundred.Seconds(), "1000-s": thousand.Seconds(),
			"x-the-time": thousand.Seconds() / hundred.Seconds(), "peak-MB": memory})
	}
}

func BenchmarkSize(b *testing.B) {
	for _, name := range []string{"deck-beam", "deck-overhang", "two-span-glulam"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := pipeline.Sizes(filepath.Join(testkit.Root(), "jobs", name+".toml"), 8)
				testkit.Must(b, err)
			}
		})
	}
}
