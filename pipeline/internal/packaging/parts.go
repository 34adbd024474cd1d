package packaging

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/bind"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/pdf"
)

// parts is what is to be bound.
type parts struct {
	all []bind.Part
	// inputs changes whenever one of them does.
	inputs string
}

func (w Writer) parts(ctx context.Context, p *member.Package) parts {
	var all []bind.Part
	var inputs strings.Builder
	for _, m := range p.Members {
		part := bind.Part{Member: audit.NewMember(m.Name, m.Title, m.Kind), Path: m.Path, Section: m.Section}
		mark := w.Built[m].Mark
		if m.Kind.Calculated {
			part.Read = func() ([]byte, error) { return w.readBuilt(m) }
		} else {
			mark = w.insert(ctx, m, &part)
		}
		part.Pages = mark.Pages
		all = append(all, part)
		fmt.Fprintf(&inputs, "%q %q %v\n", m.Name, m.Title, mark)
	}
	return parts{all, inputs.String()}
}

// insert reads a member's file into its part. A bad file gives the member its error, and a good one its warnings.
func (w Writer) insert(ctx context.Context, m *member.Member, part *bind.Part) pdf.Mark {
	content, err := m.Content(ctx)
	m.Err = err
	for _, warning := range content.Warnings {
		m.Warnings = append(m.Warnings, m.Path+": "+warning)
	}
	part.Digest = audit.Digest(content.Source)
	// There is no folder to write to where the whole build has failed already.
	if content.Set != nil && w.PDF && w.Out != nil {
		var mark pdf.Mark
		mark, part.Read, m.Err = w.typeset(ctx, m, content)
		return mark
	}
	part.Read = func() ([]byte, error) { return content.PDF, nil }
	return pdf.Mark{Inputs: part.Digest, Pages: content.Pages}
}

func (w Writer) readBuilt(m *member.Member) ([]byte, error) {
	if data := w.Built[m].Unwritten; data != nil {
		return data, nil
	}
	path := w.Out.Path(m.Name + ".pdf")
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if mark, whole := pdf.ReadMark(data); !whole || mark != w.Built[m].Mark {
		return nil, errors.New(path + " was changed while the package was being built; build it again")
	}
	return data, nil
}
