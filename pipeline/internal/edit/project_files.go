package edit

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/picture"
)

// addUpload keeps a file only once it has been read as a build would read it.
func (p *project) addUpload(ctx context.Context, c editor.Change) (editor.Receipt, error) {
	if err := checkUploadName(c.File); err != nil {
		return editor.Receipt{}, err
	}
	e := job.Entry{Path: filepath.Join(p.Dir, c.File)}
	if err := p.onTrial(e.Path, c.Data, func(trial string) error { return p.checkContent(ctx, trial) }); err != nil {
		return editor.Receipt{}, err
	}
	said := "Added " + c.File + "."
	switch taken := existing(p.Dir, c.File); {
	case taken == "":
		p.pending.create(e.Path, c.Data)
	case !paths.IsFile(taken):
		return editor.Receipt{}, refuse("The project has a folder named %s. Rename your file.", c.File)
	case !c.Replace:
		return editor.Receipt{Taken: true, Item: noItem}, nil
	default:
		e.Path = taken
		said = "Replaced " + c.File + "."
		p.pending.replace(taken, c.Data, versionOf(taken))
	}
	if at := slices.IndexFunc(p.items, func(i item) bool { return i.entry.Path == e.Path }); at >= 0 {
		return editor.Receipt{Said: said, Item: at}, nil
	}
	if strings.EqualFold(filepath.Ext(e.Path), ".xlsx") {
		e.Tab = job.AllTabs
	}
	at, err := p.list(e, c.Before)
	return editor.Receipt{Said: said, Item: at}, err
}

func checkUploadName(name string) error {
	k := kind.Of(name)
	switch {
	case picture.Refusal(name) != "":
		return refuse("%s: %s", name, picture.Refusal(name))
	case k != kind.PDF && k != kind.Picture && !job.IsSchedule(name):
		return refuse("%s cannot go in a package. Choose a PDF, a PNG, JPEG or SVG picture, "+
			"or an XLSX or CSV spreadsheet.", name)
	}
	return checkFileName(name)
}

func (p *project) checkContent(ctx context.Context, path string) error {
	if job.IsSchedule(path) {
		return p.checkSchedule(path)
	}
	content, err := kind.Of(path).Read(ctx, path, p.Dir)
	if err == nil && content.Set != nil {
		_, err = content.Set()
	}
	return err
}

// checkSchedule lets a fault in a row pass, since the project's page shows it beside that member.
func (p *project) checkSchedule(path string) error {
	if strings.EqualFold(filepath.Ext(path), ".xlsx") {
		path += "#" + job.AllTabs
	}
	for _, t := range p.loader.Load(path) {
		if m := t.Member; m != nil && m.Locate == nil {
			return m.Err
		}
	}
	return nil
}

// OpenText reads a text page for editing.
func (f Folder) OpenText(name string) (editor.Text, error) {
	path, err := f.path(name)
	if err != nil {
		return editor.Text{}, err
	}
	if kind.Of(path) != kind.Text || inLibrary(filepath.Dir(path)) {
		return editor.Text{}, fault.In(name).Faultf("this is not a text page; choose one from the project's list")
	}
	text, version, err := readVersioned(path)
	return editor.Text{Text: text, Version: version}, err
}

func (p *project) addText(ctx context.Context, c editor.Change) (editor.Receipt, error) {
	title, stem, err := titleAndStem(c.Title)
	if err != nil {
		return editor.Receipt{}, err
	}
	path := freePath(p.Dir, stem, ".md")
	text := "# " + markdownMark.ReplaceAllString(title, `\$0`) + "\n\n" + strings.TrimSpace(c.Text) + "\n"
	if err := p.checkText(ctx, path, text); err != nil {
		return editor.Receipt{}, err
	}
	p.pending.create(path, []byte(text))
	at, err := p.list(job.Entry{Path: path}, c.Before)
	return editor.Receipt{Said: "Added " + title + ".", Item: at}, err
}

// markdownMark fits what would make a title into emphasis, a link or mathematics.
var markdownMark = regexp.MustCompile("[\\\\*_`$#&\\[\\]]")

func (p *project) saveText(ctx context.Context, c editor.Change) (editor.Receipt, error) {
	i, err := p.itemAt(c.Item, editor.TextItem)
	if err != nil {
		return editor.Receipt{}, err
	}
	if err := p.checkText(ctx, i.entry.Path, c.Text); err != nil {
		return editor.Receipt{}, err
	}
	p.pending.rewrite(i.entry.Path, c.Text, c.TextVersion)
	return editor.Receipt{Said: "Saved " + p.titleOf(*i) + ".", Item: c.Item}, nil
}

func (p *project) checkText(ctx context.Context, path, text string) error {
	return p.onTrial(path, []byte(text), func(trial string) error { return p.checkContent(ctx, trial) })
}

// onTrial lets check read some data under a hidden name beside a path, before anything takes it for that file.
func (p *project) onTrial(path string, data []byte, check func(trial string) error) error {
	trial := filepath.Join(filepath.Dir(path), "."+rand.Text()+filepath.Ext(path))
	if err := p.confineWrite(trial); err != nil {
		return err
	}
	defer func() { _ = os.Remove(trial) }()
	if err := output.Replace(trial, data); err != nil {
		return err
	}
	err := check(trial)
	if err == nil || !fault.Only(err) {
		return err
	}
	return refuse("%s", strings.ReplaceAll(err.Error(), trial, filepath.Base(path)))
}
