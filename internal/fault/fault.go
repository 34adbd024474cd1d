// Package fault describes bad input: where it is, what is wrong, and what to write.
//
// An error that holds no Fault is a failure of the machine. The commands'
// exit codes and the scheduler's retries both rest on that difference.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Place is a spot in a user's file. Any part may be unknown.
type Place struct {
	File string
	Line int
	Key  string
}

// Fault is one mistake in a user's file.
type Fault struct {
	Place
	// Message says what is wrong and, after a semicolon, what to write.
	Message string
	// Excerpt is shown under the message, often with a caret.
	Excerpt string
}

// Faultf returns a fault at p.
func (p Place) Faultf(format string, args ...any) *Fault {
	return &Fault{Place: p, Message: fmt.Sprintf(format, args...)}
}

// In returns the place that is a whole file.
func In(file string) Place { return Place{File: file} }

// Error gives "file:line: key: message".
func (f *Fault) Error() string {
	var b strings.Builder
	if f.File != "" {
		b.WriteString(f.File)
		if f.Line > 0 {
			b.WriteString(":" + strconv.Itoa(f.Line))
		}
		b.WriteString(": ")
	}
	if f.Key != "" {
		b.WriteString(f.Key + ": ")
	}
	b.WriteString(f.Message)
	for line := range strings.Lines(f.Excerpt) {
		b.WriteString("\n    " + strings.TrimSuffix(line, "\n"))
	}
	return b.String()
}

// Caret shows text with a mark under the character at a byte offset.
func Caret(text string, offset int) string {
	const reach = 60
	text = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(text)
	offset = min(max(offset, 0), len(text))
	before, after := []rune(text[:offset]), []rune(text[offset:])
	if len(before) > reach {
		before = append([]rune("…"), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], '…')
	}
	return string(before) + string(after) + "\n" + strings.Repeat(" ", len(before)) + "^"
}

// List gathers faults, so that a user sees them all at once.
type List []*Fault

// Add appends the faults in err, leaving out repeats. An error that is no
// fault is kept as one with no place.
func (l *List) Add(err error) {
	if err == nil {
		return
	}
	found := All(err)
	if len(found) == 0 {
		found = List{{Message: err.Error()}}
	}
	for _, f := range found {
		if !slices.ContainsFunc(*l, func(g *Fault) bool { return *f == *g }) {
			*l = append(*l, f)
		}
	}
}

// Err returns the faults as one error, each file's in line order, or nil.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	first := map[string]int{}
	for i, f := range slices.Backward(l) {
		first[f.File] = i
	}
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b *Fault) int {
		if a.File != b.File {
			return first[a.File] - first[b.File]
		}
		return a.Line - b.Line
	})
	errs := make([]error, len(sorted))
	for i, f := range sorted {
		errs[i] = f
	}
	return errors.Join(errs...)
}

// All returns every fault that err holds.
func All(err error) List {
	var found List
	walk(err, func(leaf error) {
		if f, ok := errors.AsType[*Fault](leaf); ok {
			found = append(found, f)
		}
	})
	return found
}

// Only reports whether err is bad input and nothing else.
func Only(err error) bool {
	only := err != nil
	walk(err, func(leaf error) {
		if _, ok := errors.AsType[*Fault](leaf); !ok {
			only = false
		}
	})
	return only
}

// walk visits the errors that were joined to make err.
func walk(err error, visit func(error)) {
	for e := err; e != nil; e = errors.Unwrap(e) {
		if joined, ok := e.(interface{ Unwrap() []error }); ok {
			for _, part := range joined.Unwrap() {
				walk(part, visit)
			}
			return
		}
	}
	if err != nil {
		visit(err)
	}
}
