package edit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"calcpack/internal/editor"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/output"
)

// Each change to a project leaves a numbered folder, with a note and a copy of every file that it replaced.
// Undoing it adds a copy of every file that the undoing replaces, so no content is ever lost.
const (
	stepsFolder = "changes"
	stepNote    = "change.json"
	undoneNote  = "undone.json"
)

// step is the note of one change.
type step struct {
	id    string
	Said  string     `json:"said"`
	Files []stepFile `json:"files"`
}

// stepFile gives a file's digests, where "" stands for no file. Its name starts from the project's folder.
type stepFile struct {
	Name   string `json:"name"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func (p *project) stepPath(parts ...string) string {
	return filepath.Join(p.Dir, output.Note(stepsFolder), filepath.Join(parts...))
}

// copyPath numbers the copies, since two files in different folders may have one name.
func (p *project) copyPath(id, when string, n int, path string) string {
	return p.stepPath(id, fmt.Sprintf("%s-%d-%s", when, n+1, filepath.Base(path)))
}

// stepNumbers lists the changes, the latest first.
func (p *project) stepNumbers() (numbers []int) {
	entries, _ := os.ReadDir(p.stepPath())
	for _, entry := range entries {
		if n, err := strconv.Atoi(entry.Name()); err == nil {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	slices.Reverse(numbers)
	return numbers
}

// commit writes the pending files, once it has kept what they replace.
func (p *project) commit(said string) error {
	if err := p.readBefore(p.pending); err != nil {
		return err
	}
	changes := slices.DeleteFunc(p.pending, func(c fileChange) bool {
		return c.before != nil && c.after != nil && bytes.Equal(c.before, c.after)
	})
	if len(changes) == 0 {
		return nil
	}
	s := step{id: "1", Said: said}
	if numbers := p.stepNumbers(); len(numbers) > 0 {
		s.id = strconv.Itoa(numbers[0] + 1)
	}
	for _, c := range changes {
		s.Files = append(s.Files, stepFile{Name: p.nameOf(c.path), Before: c.version, After: digestOf(c.after)})
	}
	note, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	if err := p.keepCopies(s.id, "before", changes); err != nil {
		return err
	}
	changes.create(p.stepPath(s.id, stepNote), note)
	return changes.apply()
}

func (p *project) keepCopies(id, when string, changes batch) error {
	if err := p.confineWrite(p.stepPath(id, stepNote)); err != nil {
		return err
	}
	for n, c := range changes {
		if c.before == nil {
			continue
		}
		if err := output.Replace(p.copyPath(id, when, n, c.path), c.before); err != nil {
			return err
		}
	}
	return nil
}

// lastStep returns the latest change that has not been undone, unless its files have been edited since.
func (p *project) lastStep() (step, error) {
	for _, n := range p.stepNumbers() {
		s := step{id: strconv.Itoa(n)}
		note, err := os.ReadFile(p.stepPath(s.id, stepNote))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil || json.Unmarshal(note, &s) != nil {
			break
		}
		for _, file := range s.Files {
			if path := filepath.Join(p.Dir, file.Name); p.confineWrite(path) != nil || versionOf(path) != file.After {
				return step{}, refuse("%s has been edited since, and undoing would lose that edit.", file.Name)
			}
		}
		return s, nil
	}
	return step{}, refuse("There is nothing to undo.")
}

func (p *project) undo(id string) (editor.Receipt, error) {
	s, err := p.lastStep()
	if err != nil {
		return editor.Receipt{}, err
	}
	if s.id != id {
		return editor.Receipt{}, editor.ErrChanged
	}
	changes, err := p.reverse(s)
	if err != nil {
		return editor.Receipt{}, err
	}
	if err := p.readBefore(changes); err != nil {
		return editor.Receipt{}, err
	}
	if err := p.keepCopies(s.id, "after", changes); err != nil {
		return editor.Receipt{}, err
	}
	if err := changes.apply(); err != nil {
		return editor.Receipt{}, err
	}
	err = output.Rename(p.stepPath(s.id, stepNote), p.stepPath(s.id, undoneNote))
	return editor.Receipt{Said: "Undone: " + s.Said, Item: noItem}, err
}

// reverse plans the changes that take a step back.
func (p *project) reverse(s step) (changes batch, err error) {
	for n, file := range s.Files {
		path := filepath.Join(p.Dir, file.Name)
		if file.Before == "" {
			changes.remove(path, file.After)
			continue
		}
		kept := p.copyPath(s.id, "before", n, path)
		data, err := os.ReadFile(kept)
		if err != nil {
			return nil, textfile.Unreadable(kept, err)
		}
		if digestOf(data) != file.Before {
			return nil, refuse("The copy that was kept of %s is damaged, so this cannot be undone.", file.Name)
		}
		changes.replace(path, data, file.After)
	}
	return changes, nil
}
