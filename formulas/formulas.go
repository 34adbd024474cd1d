// Package formulas turns a job's raw values into a trace, by a formula sheet.
//
// It knows nothing of HTML or browsers. Everything that a report needs is in
// the Trace, down to each step's TeX and each diagram's geometry, so no later
// stage computes. Programs that build reports should use package pipeline.
package formulas

import (
	"cmp"
	"embed"
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"calcpack/formulas/internal/engine"
	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/sheet"
	"calcpack/internal/fault"
	"calcpack/internal/releases"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
)

//go:embed sheets tables
var embedded embed.FS

// BuiltIn returns calcpack's own sheets and tables, laid out as a firm's formulas folder is.
// The parts of release 0.1.0 can be opened too, for the sheets that include them.
func BuiltIn() fs.FS { return builtIn{} }

type builtIn struct{}

func (builtIn) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	name = strings.TrimPrefix(name, releases.BuiltInPrefix)
	if releases.IsFirstPart(name) {
		return releases.FirstFormulas().Open(name)
	}
	if name != "tables" && !strings.HasPrefix(name, "tables/") {
		name = path.Join("sheets", name)
	}
	return embedded.Open(name)
}

// Sheet is a loaded calculation. It is safe for concurrent use.
type Sheet struct {
	name  string
	sheet *sheet.Sheet
	// own marks the files that the firm wrote or edited.
	own map[string]bool
	// lacking says which corrections its files are too old to have.
	lacking []string
}

// Load reads the sheet NAME.toml and the files that it names, and proves its units.
// Messages call each file what shown returns for it.
func Load(files fs.FS, name string, shown func(file string) string) (*Sheet, error) {
	return LoadAs("", files, name, shown)
}

// LoadAs is Load by the rules of an earlier release, such as "0.1.0", with the faults that have since been
// corrected. It is for verifying that release's reports, and not for design.
func LoadAs(release string, files fs.FS, name string, shown func(file string) string) (*Sheet, error) {
	loaded, err := sheet.Load(sheet.Source{FS: files, Shown: shown, Release: release}, name+".toml")
	if err != nil {
		return nil, err
	}
	s := &Sheet{name: name, sheet: loaded, own: map[string]bool{}}
	for file, text := range loaded.Files {
		if releases.Shipped().File(file, text) == "" && !isBuiltIn(file, text) {
			s.own[file] = true
		}
	}
	if slices.ContainsFunc(slices.Collect(maps.Keys(loaded.Files)), releases.IsFirstPart) {
		// Release 0.1.0 called every ratio CSI, and the tables in its parts still do.
		loaded.RatioSymbol = cmp.Or(loaded.RatioSymbol, `\text{CSI}`)
	}
	s.lacking = s.lackingCorrections(releases.CopiedFrom(files), releases.Corrections())
	return s, nil
}

// isBuiltIn reads calcpack's file as the sheet's was read, so that their line ends agree.
func isBuiltIn(file, text string) bool {
	ours, err := textfile.ReadText(BuiltIn(), file, file)
	return err == nil && ours == text
}

// WithOwnFiles returns the sheet with just these files counted as the firm's own.
// It is for a sheet from a report's record, which another version of calcpack may have made.
func (s *Sheet) WithOwnFiles(files []string) *Sheet {
	marked := &Sheet{name: s.name, sheet: s.sheet, own: map[string]bool{}, lacking: s.lacking}
	for _, file := range files {
		marked.own[file] = true
	}
	return marked
}

// Extends names the sheets that this one is built on, the base first.
func (s *Sheet) Extends() (names []string) {
	for _, file := range s.sheet.Extends {
		names = append(names, strings.TrimSuffix(path.Base(file), ".toml"))
	}
	return names
}

// Title is what the sheet calls its calculation.
func (s *Sheet) Title() string { return s.sheet.Title }

// Description says in a line what the sheet is for.
func (s *Sheet) Description() string { return s.sheet.Description }

// Keys lists the job keys that the sheet reads.
func (s *Sheet) Keys() []string { return slices.Clone(s.sheet.Keys) }

// Files returns the text of each file that the sheet was loaded from, by name.
func (s *Sheet) Files() map[string]string { return maps.Clone(s.sheet.Files) }

// Job is the raw values of one calculation.
type Job struct {
	Title  string
	Values []Given
	// Locate gives the place of a key that the job lacks, and with "" the place of the job. It may be nil.
	Locate func(key string) Place
	// Links say where values came from that another member gave. The trace cites them.
	Links []Link
	// Starter is set for a job that began with the sheet's example values. The trace warns while they remain.
	Starter bool
}

// Given is a value as a TOML file, a schedule or a form gave it.
type Given struct {
	// Key is dotted: "beam.size".
	Key string
	// Value is a string, int64, float64 or bool, or a list of those or of tables.
	Value any
	// Source is "job", "package" or "workspace". A value that is inherited is
	// passed over where the sheet has no use for it; the job's own is an error.
	Source string
	At     Place
	// Lines holds the line of each thing inside a list, by its path from the key: "[2].at".
	Lines map[string]int
	// Origins, if set, holds for each row of a list the number of the row that it was written as.
	Origins []int
}

// Place is a file, a line and a key, for messages.
type Place = fault.Place

func (s *Sheet) bind(job Job) *engine.Inputs {
	givens := make([]engine.Given, len(job.Values))
	for i, g := range job.Values {
		if g.At == (Place{}) {
			g.At.Key = g.Key
		}
		entry := tomlfile.Entry{Key: g.Key, Value: g.Value, At: g.At, Lines: g.Lines, Origins: g.Origins}
		givens[i] = engine.Given{Entry: entry, Source: g.Source}
	}
	if job.Locate == nil {
		job.Locate = func(key string) Place { return Place{Key: key} }
	}
	return engine.Bind(s.sheet, givens, job.Locate)
}

// Evaluate calculates a job. Its error holds every fault in the job's values.
func (s *Sheet) Evaluate(job Job) (*Trace, error) {
	frame, err := engine.Start(s.bind(job))
	if err != nil {
		return nil, err
	}
	trace, err := s.trace(job.Title, frame)
	if err != nil {
		return nil, err
	}
	trace.cite(job.Links)
	if job.Starter {
		trace.Warnings = append(s.exampleWarnings(job), trace.Warnings...)
	}
	return trace, nil
}

// Rework does a printed line's arithmetic as a pocket calculator would, and
// reports whether it gives the printed result to within one in the last digit.
func Rework(substituted, result string) (got float64, agrees bool, err error) {
	return rework(expr.Decimal, substituted, result)
}

// Rework is the package's Rework, by the rules of the release that the sheet was loaded for.
func (s *Sheet) Rework(substituted, result string) (got float64, agrees bool, err error) {
	return rework(s.sheet.Rules.Arithmetic, substituted, result)
}

func rework(arithmetic expr.Arithmetic, substituted, result string) (got float64, agrees bool, err error) {
	var numbers [2]float64
	for i, text := range []string{substituted, result} {
		tree, err := expr.Parse(text)
		if err != nil {
			return 0, false, err
		}
		x, plain := arithmetic.Work(tree)
		if !plain {
			return 0, false, errors.New(text + " is not plain arithmetic")
		}
		numbers[i] = x
	}
	return numbers[0], withinLastDigit(numbers[0], numbers[1], result), nil
}
