package pipeline

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
)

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
