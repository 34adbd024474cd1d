package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/render"
	"calcpack/pipeline/internal/starter"
)

// Kind is a kind of file that users write.
type Kind string

// The kinds of file.
const (
	KindJob       Kind = "job"
	KindSheet     Kind = "sheet"
	KindTemplate  Kind = "template"
	KindTheme     Kind = "theme"
	KindWorkspace Kind = "workspace"
	KindPackage   Kind = "package"
)

var (
	folders   = map[Kind]string{KindSheet: library.Formulas, KindTemplate: library.Templates, KindTheme: library.Themes}
	plainName = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]*$`)
)

// Starter says what New makes.
type Starter struct {
	Kind Kind
	// Name is a job's file, a workspace's or a package's folder, or the name of a sheet or a theme.
	Name string
	// Calc is a job's sheet. It is wood-beam if left out.
	Calc string
	// Dir is a folder of the workspace that a sheet or a theme is for.
	Dir string
}

// New writes commented starter files and returns their paths. It never replaces a file.
// A sheet or a theme goes in the workspace, which is started in Dir if there is none.
func New(s Starter) ([]string, error) {
	files := map[string][]byte{}
	switch s.Kind {
	case KindWorkspace:
		files[filepath.Join(s.Name, job.WorkspaceFile)] = starter.File(job.WorkspaceFile, "NAME")
	case KindPackage:
		files[filepath.Join(s.Name, job.PackageFile)] = starter.File(job.PackageFile, s.Name)
		if jobs, _ := filepath.Glob(filepath.Join(s.Name, "*.toml")); len(jobs) == 0 {
			return createJob(files, filepath.Join(s.Name, "beam"), s.Calc)
		}
	case KindJob:
		return createJob(files, s.Name, s.Calc)
	case KindSheet:
		return createInWorkspace(s.Dir, s.Kind, s.Name, map[string][]byte{s.Name + ".toml": starter.File("sheet.toml", s.Name)})
	case KindTheme:
		return createInWorkspace(s.Dir, s.Kind, s.Name, map[string][]byte{s.Name + "/theme.toml": starter.File("theme.toml", s.Name)})
	default:
		return nil, fault.In("").Faultf("a %q cannot be started; %s", s.Kind, suggest.Remedy(string(s.Kind), []string{"job", "package", "workspace", "theme", "sheet"}))
	}
	return output.Create(files)
}

func createJob(files map[string][]byte, path, calc string) ([]string, error) {
	if job.KindOf(path) != job.KindJob {
		path += ".toml"
	}
	lib, err := (&library.Shelf{}).For(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	calc = cmp.Or(calc, job.DefaultCalc)
	sheet, err := lib.Sheet(job.Choice{Name: calc, At: fault.Place{Key: "--calc"}})
	if err != nil {
		return nil, err
	}
	files[path] = starter.Job(job.Stem(path), calc, sheet.Sheet)
	return output.Create(files)
}

func createInWorkspace(dir string, kind Kind, name string, inFolder map[string][]byte) ([]string, error) {
	if !plainName.MatchString(name) {
		return nil, fault.In("").Faultf("%q cannot be the name of a %s; use letters, digits and hyphens", name, kind)
	}
	files, home := map[string][]byte{}, job.FindWorkspace(cmp.Or(dir, "."))
	if home == "" {
		home = dir
		files[filepath.Join(dir, job.WorkspaceFile)] = starter.File(job.WorkspaceFile, "NAME")
	}
	for file, data := range inFolder {
		files[filepath.Join(home, folders[kind], file)] = data
	}
	return output.Create(files)
}

// Export copies a built-in sheet, template or theme into the workspace that holds dir, where it can be
// edited. Under its own name it replaces the built-in one. It never replaces a file.
func Export(dir string, kind Kind, name, as string) ([]string, error) {
	folder, builtIn := folders[kind], &library.Library{}
	if folder == "" {
		return nil, fault.In("").Faultf("a %q cannot be exported; %s", kind, suggest.Remedy(string(kind), []string{"sheet", "template", "theme"}))
	}
	known := builtIn.Names(folder)
	if kind == KindTemplate {
		known = slices.Concat(known, builtIn.Names(library.Formulas), []string{render.SharedSections, render.Cover})
	}
	if !slices.Contains(known, name) {
		return nil, fault.In("").Faultf("there is no built-in %s %q; %s", kind, name, suggest.Remedy(name, known))
	}
	as = cmp.Or(as, name)
	sources := []string{name + ".md"}
	switch kind {
	case KindTheme:
		sources, _ = fs.Glob(library.BuiltIn(folder), name+"/*")
	case KindSheet:
		sheet, err := builtIn.Sheet(job.Choice{Name: name})
		if err != nil {
			return nil, err
		}
		sources = slices.Collect(maps.Keys(sheet.Files()))
	}
	lib := &library.Library{Dir: job.FindWorkspace(cmp.Or(dir, "."))}
	files := map[string][]byte{}
	for _, source := range sources {
		target := source
		if rest, named := strings.CutPrefix(source, name); named && strings.ContainsAny(rest[:1], "./") {
			target = as + rest
		} else if lib.Own(folder, source) {
			continue // a file that two sheets share, and that the firm already has
		}
		files[target], _ = fs.ReadFile(library.BuiltIn(folder), source)
	}
	return createInWorkspace(dir, kind, as, files)
}

// Item is a sheet, a template or a theme.
type Item struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	// Own is set for the workspace's own.
	Own bool `json:"own"`
}

// List returns the sheets, templates or themes that a job in dir can use. The error holds the faults of any that do not load.
func List(dir string, kind Kind) ([]Item, error) {
	lib, err := (&library.Shelf{}).For(dir)
	folder := folders[kind]
	if folder == "" {
		return nil, fault.In("").Faultf("a %q cannot be listed; write sheet, template or theme", kind)
	}
	var items []Item
	for _, name := range lib.Names(folder) {
		description, loadErr := lib.Description(folder, name)
		own := lib.Own(folder, name+map[Kind]string{KindSheet: ".toml", KindTemplate: ".md", KindTheme: "/theme.toml"}[kind])
		items, err = append(items, Item{name, description, own}), errors.Join(err, loadErr)
	}
	return items, err
}

// Names returns what a job key could be, given the values of others: the grades of a species, or its sizes.
func Names(dir, calc, key string, given map[string]string) ([]string, error) {
	lib, err := (&library.Shelf{}).For(dir)
	if err != nil {
		return nil, err
	}
	sheet, err := lib.Sheet(job.Choice{Name: cmp.Or(calc, job.DefaultCalc)})
	if err != nil {
		return nil, err
	}
	var j formulas.Job
	for _, other := range slices.Sorted(maps.Keys(given)) {
		j.Values = append(j.Values, formulas.Given{Key: other, Value: given[other], Source: job.FromJob})
	}
	_, err = sheet.Evaluate(j)
	wrong := slices.DeleteFunc(fault.All(err), func(f *Fault) bool { return given[f.Key] == "" || f.Key == key })
	return sheet.Names(j)[key], wrong.Err()
}

// IsSheet reports whether a file is a formula sheet and not a job.
func IsSheet(path string) bool {
	if job.KindOf(path) != job.KindJob {
		return false
	}
	text, _ := textfile.ReadText(nil, path, path)
	if !strings.Contains(text, "input") && !strings.Contains(text, "step") && !strings.Contains(text, "include") {
		return false
	}
	root, err := tomlfile.Parse(path, text)
	return err == nil && job.IsSheet(root)
}

// CheckSheet proves a sheet's units, runs its worked examples, and sets their reports to find mistakes in TeX.
func CheckSheet(path string) ([]formulas.ExampleResult, error) {
	sheet, err := library.SheetAt(path)
	if err != nil {
		return nil, err
	}
	results, err := sheet.RunExamples()
	lib, libErr := (&library.Shelf{}).For(filepath.Dir(path))
	for i := 0; i < len(results) && libErr == nil; i++ {
		m := &member{Job: &job.Job{Path: path, Calc: job.Choice{Name: job.Stem(path)}}, library: lib, sheet: sheet, trace: results[i].Trace}
		var r *report
		if r, libErr = m.report(Options{}, nil); libErr == nil {
			_, libErr = r.ForPrint()
		}
	}
	return results, errors.Join(err, libErr)
}

// Diagnosis is one line of a check of the set-up.
type Diagnosis struct {
	Subject, Finding string
	Err              error
}

// Doctor checks the workspace that holds dir, and prints a test report in the workspace's theme. It writes nothing.
func (b *Builder) Doctor(ctx context.Context, dir string) []Diagnosis {
	lib, err := (&library.Shelf{}).For(dir)
	all := []Diagnosis{{"workspace", "none, so the built-in sheets, templates and themes are used", err}}
	if lib.Dir != "" {
		all[0].Finding = filepath.Join(lib.Dir, job.WorkspaceFile)
	}
	for _, kind := range []Kind{KindSheet, KindTemplate, KindTheme} {
		items, err := List(dir, kind)
		var names []string
		for _, item := range items {
			if names = append(names, item.Name); kind == KindTemplate {
				_, parseErr := lib.Template(job.Choice{Name: item.Name}, job.DefaultCalc)
				err = errors.Join(err, parseErr)
			}
		}
		all = append(all, Diagnosis{string(kind) + "s", strings.Join(names, ", "), err})
	}
	path, err := b.printer.Path()
	var version string
	if err == nil {
		version, err = b.printer.Version(ctx)
	}
	if all = append(all, Diagnosis{"browser", strings.Trim(version+", "+path, ", "), err}); err != nil {
		return all
	}
	size, err := b.printTest(ctx, lib)
	return append(all, Diagnosis{"test report", fmt.Sprintf("printed, %d kB", size/1000), err})
}

func (b *Builder) printTest(ctx context.Context, lib *library.Library) (size int, err error) {
	calc := job.Choice{Name: job.DefaultCalc}
	sheet, err := (&library.Library{}).Sheet(calc)
	if err != nil {
		return 0, err
	}
	examples, err := sheet.RunExamples()
	if err != nil {
		return 0, err
	}
	test := &job.Job{Path: "the test report", Title: "Test", Calc: calc, Settings: job.Settings{Theme: lib.Settings.Theme}}
	r, err := (&member{Job: test, library: lib, sheet: sheet, trace: examples[0].Trace}).report(Options{}, nil)
	if err != nil {
		return 0, err
	}
	data, err := r.pdf(ctx, b.printer)
	return len(data), err
}
