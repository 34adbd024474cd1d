package edit

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"io/fs"
	"path/filepath"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/output"
)

const (
	// ownTheme is the theme that is made for an office that has none of its own.
	ownTheme  = "office"
	themeFile = "theme.toml"
	// letterhead starts the form's keys that belong in the theme's file.
	letterhead = "letterhead."
	logoKey    = "company.logo"
)

// settingsFile is one of the office's files. One that does not exist yet has no data.
type settingsFile struct {
	path, text string
	data       []byte
}

func readSettingsFile(path string) (settingsFile, error) {
	file := settingsFile{path: path}
	data, err := textfile.Read(nil, path, path, textfile.MaxSize)
	if errors.Is(err, fs.ErrNotExist) {
		return file, nil
	}
	if err != nil {
		return file, err
	}
	file.data = data
	file.text, err = textfile.Decode(data, path)
	return file, err
}

func (s settingsFile) values() (map[string]string, error) {
	values, err := job.ReadValues(s.path, s.text)
	return values.Keys, err
}

// office is the workspace's settings and the theme that they choose.
type office struct {
	dir, themeName  string
	settings, theme settingsFile
	// base is the built-in theme in use, where the office has none of its own yet.
	base string
	// logo is a picture that is not yet in the theme's folder, and logoName what it will be called there.
	logo     []byte
	logoName string
}

func (f Folder) office() (o office, err error) {
	o.dir = cmp.Or(job.FindWorkspace(f.Dir), f.Dir)
	o.settings, err = readSettingsFile(filepath.Join(o.dir, job.WorkspaceFile))
	if err != nil {
		return o, err
	}
	values, err := o.settings.values()
	if err != nil {
		return o, err
	}
	o.themeName = cmp.Or(values["theme"], job.DefaultTheme)
	if !filepath.IsLocal(o.themeName) || !paths.IsFile(o.inTheme(themeFile)) {
		o.base = o.themeName
		o.themeName = ownTheme
	}
	o.theme, err = readSettingsFile(o.inTheme(themeFile))
	return o, err
}

func (o office) inTheme(name string) string {
	return filepath.Join(o.dir, library.Themes, o.themeName, name)
}

func (o office) version() string { return audit.Digest(o.settings.data) + audit.Digest(o.theme.data) }

// OpenOffice reads the office's settings for editing.
func (f Folder) OpenOffice() (editor.OfficeDraft, error) {
	o, err := f.office()
	if err != nil {
		return editor.OfficeDraft{}, err
	}
	values, err := o.settings.values()
	themeValues, themeErr := o.theme.values()
	if err := errors.Join(err, themeErr); err != nil {
		return editor.OfficeDraft{}, err
	}
	if o.theme.data == nil && o.base != job.DefaultTheme {
		themeValues["extends"] = o.base
	}
	for key, text := range themeValues {
		values[letterhead+key] = text
	}
	fields := officeFields(library.Drafted(o.dir, job.Settings{}, library.ThemeDraft{}), o.themeName, values)
	return editor.OfficeDraft{Version: o.version(), Values: values, Fields: fields.forPage()}, nil
}

// with returns the office as a draft would leave it. Keys that the form does not show are kept as they are.
func (o office) with(d editor.OfficeDraft) (office, error) {
	settings, err := o.settings.values()
	theme, themeErr := o.theme.values()
	if err := errors.Join(err, themeErr); err != nil {
		return o, err
	}
	fields := officeFields(library.Drafted(o.dir, job.Settings{}, library.ThemeDraft{}), o.themeName, settings)
	for _, field := range fields {
		if key, inTheme := strings.CutPrefix(field.Key, letterhead); inTheme {
			theme[key] = d.Values[field.Key]
		} else {
			settings[field.Key] = d.Values[field.Key]
		}
	}
	settings["theme"] = o.themeName
	if d.Logo != nil {
		o.logo = d.Logo
		o.logoName = logoName(d.Logo)
		theme[logoKey] = o.logoName
	}
	o.settings.text, err = job.Apply(o.settings.path, o.settings.text, fields.ofFile(""), job.Values{Keys: settings})
	o.theme.text, themeErr = job.Apply(o.theme.path, o.theme.text, fields.ofFile(letterhead), job.Values{Keys: theme})
	return o, errors.Join(err, themeErr)
}

// logoName comes from the picture itself, so that a new logo never replaces an old one.
func logoName(data []byte) string {
	_, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		format = "svg"
	}
	return "logo-" + audit.ShortHash(data) + "." + format
}

// library is the workspace as the office's texts have it, saved or not.
func (o office) library() (*library.Library, error) {
	settings, err := job.ParseWorkspace(o.settings.path, o.settings.text)
	draft := library.ThemeDraft{Name: o.themeName, Files: map[string][]byte{themeFile: []byte(o.theme.text)}}
	if o.logo != nil {
		draft.Files[o.logoName] = o.logo
	}
	return library.Drafted(o.dir, settings, draft), err
}

// SaveOffice writes a draft's values into the office's files.
func (f Folder) SaveOffice(d editor.OfficeDraft) (editor.OfficeDraft, error) {
	saving.Lock()
	defer saving.Unlock()
	o, err := f.office()
	if err != nil {
		return d, err
	}
	if !paths.Inside(f.Dir, o.settings.path) || !paths.Inside(f.Dir, o.theme.path) {
		return d, fault.In(o.dir).Faultf("the office's settings are outside the folder being served; " +
			"start calcpack on the folder that holds them")
	}
	if o.version() != d.Version {
		return d, editor.ErrChanged
	}
	o, err = o.with(d)
	if err == nil {
		_, err = o.example()
	}
	if err == nil {
		err = o.write()
	}
	if err != nil {
		return d, err
	}
	return f.OpenOffice()
}

// write puts each file in place before the one that names it.
func (o office) write() error {
	if o.logo != nil {
		if err := output.Replace(o.inTheme(o.logoName), o.logo); err != nil {
			return err
		}
	}
	for _, file := range []settingsFile{o.theme, o.settings} {
		data := []byte(file.text)
		if bytes.Contains(file.data, []byte("\r")) {
			data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
		}
		if file.data != nil && bytes.Equal(data, file.data) {
			continue
		}
		if err := output.Replace(file.path, data); err != nil {
			return err
		}
	}
	return nil
}
