// Package suggest words the remedy for a name that is not known.
package suggest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestList is how many names a message lists before it counts the rest.
const longestList = 16

// Nearest returns the known name that typed is most likely a slip for, or "".
func Nearest(typed string, known []string) string {
	if len(typed) > 200 {
		return ""
	}
	typed = strings.ToLower(typed)
	best, limit := "", max(2, len(typed)/4)
	if len(typed) <= 3 {
		limit = 1
	}
	for _, name := range known {
		d := levenshtein.ComputeDistance(typed, strings.ToLower(name))
		// Two letters swapped are one slip, not two.
		if d == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(typed))), slices.Sorted(slices.Values([]byte(strings.ToLower(name))))) {
			d = 1
		}
		if d <= limit {
			best, limit = name, d-1
		}
	}
	if best != "" || len(typed) < 4 {
		return best
	}
	holding := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return !strings.Contains(strings.ToLower(name), typed)
	})
	if len(holding) == 1 {
		return holding[0]
	}
	return ""
}

// Remedy says "did you mean …?" where a known name is near, and else lists the names.
func Remedy(typed string, known []string) string {
	if near := Nearest(typed, known); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	if len(known) == 0 {
		return "remove it"
	}
	return "write " + OneOf(known)
}

// OneOf lists names in quotes: "a", "b" or "c".
func OneOf(names []string) string {
	quoted := make([]string, 0, len(names))
	for _, name := range names[:min(len(names), longestList)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if more := len(names) - longestList; more > 0 {
		quoted = append(quoted, fmt.Sprintf("one of %d others", more))
	}
	if len(quoted) < 2 {
		return strings.Join(quoted, "")
	}
	return strings.Join(quoted[:len(quoted)-1], ", ") + " or " + quoted[len(quoted)-1]
}
