package report

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/render"
	"calcpack/pipeline/internal/theme"
)

// WarmUp gets some of a printer's tabs ready for reports that look like a job's.
func WarmUp(ctx context.Context, printer *print.Printer, m *member.Member, flags Flags, tabs int) {
	if chosen, err := m.Library.Theme(flags.ChooseTheme(m.Theme)); err == nil {
		printer.Warm(ctx, blankPage(chosen), tabs)
	}
}

func blankPage(t *theme.Theme) print.Page {
	return print.Page{ShellID: t.Digest, Shell: func() string { return render.Shell("", inASCII(t.CSS()), "") }}
}

// inASCII writes other characters as CSS escapes. Given even one, the browser doubles every byte of the fonts.
func inASCII(css string) string {
	var out strings.Builder
	out.Grow(len(css))
	written := 0
	for i := 0; i < len(css); i++ {
		start := i
		if css[i] == '\\' && i+1 < len(css) {
			i++
		}
		if css[i] < utf8.RuneSelf {
			continue
		}
		r, size := utf8.DecodeRuneInString(css[i:])
		out.WriteString(css[written:start])
		fmt.Fprintf(&out, `\%x `, r)
		written = i + size
		i = written - 1
	}
	out.WriteString(css[written:])
	return out.String()
}
