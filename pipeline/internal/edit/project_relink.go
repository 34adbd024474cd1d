package edit

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/member"
)

// mention is a place where a link names a member.
type mention struct {
	at         fault.Place
	from       *member.Member
	name, step string
	isReaction bool
}

// mentionsIn lists the links among some values, as a member's sheet reads them.
func (p *project) mentionsIn(values *job.Job, m *member.Member) (found []mention) {
	if m.Library == nil || !values.MayLink() {
		return nil
	}
	sheet, err := m.Library.Sheet(m.Calc)
	if err != nil {
		return nil
	}
	for _, link := range values.Links(sheet.Fields()) {
		from, name, step := calculate.Resolve(p.Package, link)
		found = append(found, mention{link.At(), from, name, step, link.IsReaction()})
	}
	return found
}

// takersFrom returns the titles of the other members that take loads from some.
func (p *project) takersFrom(sources []*member.Member) (titles []string) {
	isSource := func(found mention) bool { return slices.Contains(sources, found.from) }
	for _, m := range p.Jobs() {
		if !slices.Contains(sources, m) && slices.ContainsFunc(p.mentionsIn(m.Job, m), isSource) {
			titles = append(titles, m.Title)
		}
	}
	return titles
}

// mentionsOf finds the links to a member, by file. It looks in removed jobs too, since they may be put back.
func (p *project) mentionsOf(source *member.Member) map[string][]mention {
	jobs := p.Jobs()
	for _, name := range p.outside() {
		if job.IsTOML(name) {
			jobs = append(jobs, member.Jobs(p.loader.Load(filepath.Join(p.Dir, name)))...)
		}
	}
	// A default that every member overrides is among no member's values.
	defaults := &job.Job{Settings: p.Settings}
	byFile := map[string][]mention{}
	for _, m := range jobs {
		for _, found := range slices.Concat(p.mentionsIn(m.Job, m), p.mentionsIn(defaults, m)) {
			if found.from == source && !slices.Contains(byFile[found.at.File], found) {
				byFile[found.at.File] = append(byFile[found.at.File], found)
			}
		}
	}
	return byFile
}

// relink makes every link to a member use its new stem, or refuses.
func (p *project) relink(source *member.Member, stem string) error {
	for _, m := range p.Jobs() {
		if m.Err != nil || job.IsSchedule(m.Path) && m.Faults != nil {
			return refuse("%s cannot be read, so its links cannot be followed. Correct it or remove it first.",
				p.nameOf(m.Path))
		}
	}
	byFile := p.mentionsOf(source)
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		mentions := slices.DeleteFunc(byFile[file], func(found mention) bool { return found.name == stem })
		var err error
		switch {
		case len(mentions) == 0:
		case file == p.file:
			p.text, err = relinkTOML(p.text, mentions, stem)
		case file == source.Path:
			err = refuse("%s takes a load from itself. Remove that load, and then rename it.", source.Title)
		case paths.IsCalled(file, job.WorkspaceFile):
			err = refuse("The office's defaults take a load from %q, and other projects share them. "+
				"Move that default into this project, or keep the name.", mentions[0].name)
		case job.IsTOML(file):
			err = p.relinkJob(file, mentions, stem)
		default:
			err = p.relinkSchedule(file, mentions, stem)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *project) relinkJob(file string, mentions []mention, stem string) error {
	text, version, err := readVersioned(file)
	if err != nil {
		return err
	}
	text, err = relinkTOML(text, mentions, stem)
	p.pending.rewrite(file, text, version)
	return err
}

func relinkTOML(text string, mentions []mention, stem string) (_ string, err error) {
	for _, found := range mentions {
		value := stem
		if !found.isReaction {
			value = "from " + tomlfile.Join(stem, found.step)
		}
		text, err = setKey(found.at.File, text, found.at.Key, tomlfile.Quote(value))
		if err != nil {
			return "", err
		}
	}
	return text, nil
}

// relinkSchedule changes only the bytes of each name, so that a CSV file keeps its encoding, quotes and separators.
// A workbook is never written, because saving it could lose what only Excel understands.
func (p *project) relinkSchedule(file string, mentions []mention, stem string) error {
	cannot := func(found mention) error {
		return refuse("Row %d of %s takes a load from %q, and calcpack cannot change it there. "+
			"In Excel, take that link out; then rename the member, and link to %q.",
			found.at.Line, p.nameOf(file), found.name, stem)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return textfile.Unreadable(file, err)
	}
	isASCII := utf8.RuneCountInString(stem) == len(stem)
	if strings.EqualFold(filepath.Ext(file), ".xlsx") || !isASCII && !utf8.Valid(data) {
		return cannot(mentions[0])
	}
	type rowAndName struct {
		row  int
		name string
	}
	links := map[rowAndName]int{}
	for _, found := range mentions {
		links[rowAndName{found.at.Line, found.name}]++
	}
	rows := rowsByLine(data)
	for _, found := range mentions {
		key := rowAndName{found.at.Line, found.name}
		if links[key] == 0 {
			continue
		}
		row, count := renameInRow(rows[key.row], key.name, stem)
		// Where more cells look like the link than are one, there is no telling which.
		if count != links[key] {
			return cannot(found)
		}
		rows[key.row] = row
		delete(links, key)
	}
	var edited []byte
	for _, line := range slices.Sorted(maps.Keys(rows)) {
		edited = append(edited, rows[line]...)
	}
	p.pending.replace(file, edited, audit.Digest(data))
	return nil
}

// quotedCell fits a cell in quotes, which may hold new lines. An inch mark inside a plain cell opens none.
var quotedCell = regexp.MustCompile(`(?m)(?:^|[,;|\t]) *"(?:[^"]|"")*"`)

// rowsByLine cuts a CSV file into its rows, by the line on which each starts.
func rowsByLine(data []byte) map[int][]byte {
	masked := quotedCell.ReplaceAllFunc(data, func(cell []byte) []byte { return bytes.Repeat([]byte("x"), len(cell)) })
	rows := map[int][]byte{}
	line := 1
	for maskedRow := range bytes.Lines(masked) {
		row := data[:len(maskedRow)]
		data = data[len(row):]
		rows[line] = row
		line += bytes.Count(row, []byte("\n"))
	}
	return rows
}

// renameInRow replaces a name that fills a cell or follows "from", and counts how often it did.
func renameInRow(row []byte, name, stem string) (edited []byte, count int) {
	before := regexp.MustCompile(`(?i)(?:(?:^|[,;|\t])[ "]*|\bfrom(?:[_ ]member)?[\s=]+)$`)
	after := regexp.MustCompile(`^(?:\.\pL\w*)? *(?:[,;|\t"\r\n]|$)`)
	done := 0
	for _, span := range regexp.MustCompile(regexp.QuoteMeta(name)).FindAllIndex(row, -1) {
		if before.Match(row[:span[0]]) && after.Match(row[span[1]:]) {
			edited = slices.Concat(edited, row[done:span[0]], []byte(stem))
			done = span[1]
			count++
		}
	}
	return append(edited, row[done:]...), count
}
