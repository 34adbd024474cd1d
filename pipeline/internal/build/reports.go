package build

import (
	"context"
	"errors"

	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/packaging"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/report"
)

// writeReports writes a job's report in each format.
func (r *run) writeReports(ctx context.Context, m *member.Member) error {
	content, err := report.New(m, r.Flags, r.earlier[m.Package].Job(m.Name))
	if err != nil {
		return err
	}
	for _, format := range r.Formats {
		name := m.Name + "." + format
		file := member.Output{Path: r.out.Path(name)}
		if format == report.PDF {
			file.Written, err = r.writePDF(ctx, m, content, name)
		} else {
			file.Written, err = r.writeText(content, format, name)
		}
		switch {
		case output.IsHeld(err):
			m.Held = errors.Join(m.Held, err)
		case err != nil:
			return err
		default:
			m.Outputs = append(m.Outputs, file)
		}
	}
	return nil
}

func (r *run) writeText(content *report.Report, format, name string) (written bool, err error) {
	text, err := content.Text(format)
	if err != nil {
		return false, err
	}
	return r.out.Write(name, text)
}

func (r *run) writePDF(ctx context.Context, m *member.Member, content *report.Report, name string) (bool, error) {
	mark, current := r.out.Current(name, content.Inputs)
	if current {
		r.note(m, packaging.Built{Mark: mark})
		return false, nil
	}
	// A print that did not wait would open a tab of its own.
	r.warming.Wait()
	data, err := content.PDF(ctx, r.Printer)
	if err != nil {
		return false, err
	}
	mark, _ = pdf.ReadMark(data)
	_, err = r.out.Write(name, data)
	if output.IsHeld(err) {
		r.note(m, packaging.Built{Mark: mark, Unwritten: data})
	} else if err == nil {
		r.note(m, packaging.Built{Mark: mark})
	}
	return err == nil, err
}

func (r *run) note(m *member.Member, built packaging.Built) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.built[m] = built
}
