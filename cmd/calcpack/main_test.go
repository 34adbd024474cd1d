package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"calcpack": main,
		// explorer ARGS… starts calcpack as a shortcut on Windows does. It is known by its parent's name.
		"explorer": func() {
			command := exec.Command("calcpack", os.Args[1:]...)
			command.Stdout = os.Stdout
			command.Stderr = os.Stderr
			_ = command.Run()
			os.Exit(command.ProcessState.ExitCode())
		},
		// exits N ARGS… runs calcpack, and fails unless that is its exit status.
		"exits": func() {
			if want, _ := strconv.Atoi(os.Args[1]); run(os.Args[2:], os.Stdout, os.Stderr) != want {
				fmt.Fprintln(os.Stderr, "the exit status is not", want)
				os.Exit(1)
			}
		},
	})
}

func needBrowser(t *testing.T) {
	builder := pipeline.NewBuilder("")
	defer builder.Close()
	for _, d := range builder.Doctor(t.Context(), t.TempDir()) {
		testkit.Need(t, d.Err)
	}
}

func scripts(t *testing.T, dir string) {
	needBrowser(t)
	testscript.Run(t, testscript.Params{Dir: dir, Setup: func(env *testscript.Env) error {
		env.Setenv("JOBS", filepath.Join(testkit.Root(), "jobs"))
		env.Setenv("HOME", env.WorkDir)
		env.Setenv("CALCPACK_BROWSER", os.Getenv("CALCPACK_BROWSER"))
		return os.WriteFile(filepath.Join(env.WorkDir, "beam.toml"), []byte(testkit.Beam), 0o666)
	}})
}

func TestCommands(t *testing.T) { scripts(t, "testdata") }

var guideBlock = regexp.MustCompile("(?s)(?:`([\\w./-]+)`:\n\n)?```(\\w+)\n(.*?)```")

// A guide is run as a reader would follow it: each block under a file's name is written, and each shell block is run.
func TestGuides(t *testing.T) {
	dir := t.TempDir()
	for _, guide := range []string{"branding", "sheets"} {
		var commands, files strings.Builder
		for i, m := range guideBlock.FindAllStringSubmatch(testkit.Read(t, testkit.Root(), "docs", guide+".md"), -1) {
			switch file, language, text := m[1], m[2], m[3]; {
			case file != "":
				fmt.Fprintf(&commands, "mkdir %s\ncp block%d %s\n", filepath.Dir(file), i, file)
				fmt.Fprintf(&files, "-- block%d --\n%s", i, text)
			case language == "sh":
				commands.WriteString(text)
			case language == "text":
				for line := range strings.Lines(text) {
					quoted := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(line)), "'", "''")
					fmt.Fprintf(&commands, "stdout '%s'\n", quoted)
				}
			}
		}
		testkit.Contains(t, commands.String(), "calcpack build")
		testkit.Write(t, dir, guide+".txtar", commands.String()+files.String())
	}
	scripts(t, dir)
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, command := range (&app{}).root().Commands() {
		var out strings.Builder
		status := run([]string{command.Name(), "--help"}, &out, &out)
		if status != exitDone || !strings.Contains(out.String(), "Examples:\n  calcpack "+command.Name()) {
			t.Errorf("%s --help exits %d and says:\n%s", command.Name(), status, out.String())
		}
	}
}
