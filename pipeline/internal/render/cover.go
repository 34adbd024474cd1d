package render

import "calcpack/formulas"

// Member is a row of a package's contents and schedule.
type Member struct {
	Title, Calculation, Member, Extent string
	Governing, Ratio, Status           string
	// Sheet is the number in the package of its first page.
	Sheet int
	// Link leads to that page.
	Link string
}

// ForCover returns a package's cover, contents and schedule of members.
func (f Frame) ForCover(status string, members []Member) (Document, error) {
	d := f.data(nil, escape)
	d.Status = status
	for _, m := range members {
		for _, text := range []*string{&m.Title, &m.Calculation, &m.Member, &m.Extent, &m.Governing} {
			*text = escape(*text)
		}
		d.Members = append(d.Members, m)
	}
	markdown, err := f.Template.execute(newPage(Report{Trace: &formulas.Trace{}}), d)
	if err != nil {
		return Document{}, err
	}
	return f.document(nil, markdown, false, nil, nil)
}
