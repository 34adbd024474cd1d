package build

import (
	"context"

	"calcpack/pipeline/internal/member"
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
		if err != nil {
			return err
		}
		m.Outputs = append(m.Outputs, file)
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
	if !current {
		// A print that did not wait would open a tab of its own.
		r.warming.Wait()
		data, err := content.PDF(ctx, r.Printer)
		if err != nil {
			return false, err
		}
		if _, err := r.out.Write(name, data); err != nil {
			return false, err
		}
		mark, _ = pdf.ReadMark(data)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.built[m] = mark
	return !current, nil
}
