package web

import (
	"bytes"
	"encoding/json"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

type site struct {
	t       testing.TB
	dir     string
	builder *pipeline.Builder
	http.Handler
}

func newSite(t testing.TB, dir string) site {
	folder, err := pipeline.OpenFolder(dir)
	testkit.Must(t, err)
	builder := pipeline.NewBuilder("")
	t.Cleanup(builder.Close)
	return site{t, dir, builder, Handler(Config{Folder: folder, Builder: builder})}
}

// browser returns the path of the browser, or stops the test.
func (s site) browser() string {
	for _, d := range s.builder.Doctor(s.t.Context(), s.t.TempDir()) {
		testkit.Need(s.t, d.Err)
		if d.Subject == "browser" {
			_, path, _ := strings.Cut(d.Finding, ", ")
			return path
		}
	}
	return ""
}

func (s site) do(want int, method, target, body string, headers ...string) string {
	s.t.Helper()
	r := httptest.NewRequest(method, "http://localhost:8080"+target, strings.NewReader(body))
	w := httptest.NewRecorder()
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
		if headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	s.ServeHTTP(w, r)
	if w.Code != want {
		s.t.Fatalf("%s %s gives %d, want %d:\n%.500s", method, target, w.Code, want, w.Body)
	}
	return w.Body.String()
}

func (s site) open(name string) (d pipeline.Draft) {
	testkit.Must(s.t, json.Unmarshal([]byte(s.do(http.StatusOK, "GET", "/api/job?name="+name, "")), &d))
	return d
}

func (s site) send(want int, route string, d pipeline.Draft) string {
	s.t.Helper()
	body, _ := json.Marshal(d)
	return s.do(want, "POST", "/api/"+route, string(body))
}

func TestOtherSitesAreKeptOut(t *testing.T) {
	s := newSite(t, testkit.Write(t, t.TempDir(), "b.toml", testkit.Beam))
	s.do(http.StatusOK, "GET", "/", "", "Host", "[::1]:8080")
	s.do(http.StatusForbidden, "GET", "/", "", "Host", "rebound.example:8080")
	s.do(http.StatusForbidden, "GET", "/", "", "Host", "localhost.example")
	s.do(http.StatusForbidden, "GET", "/api/job?name=b.toml", "", "Origin", "http://localhost:9999")
	s.do(http.StatusForbidden, "POST", "/new", "name=x", "Origin", "null")
	s.do(http.StatusForbidden, "POST", "/new", "name=x", "Sec-Fetch-Site", "cross-site")
	s.do(http.StatusRequestEntityTooLarge, "POST", "/api/preview", `{"text":"`+strings.Repeat("x", maxForm))
	s.Handler = Handler(Config{Builder: s.builder, Remote: true, Hosts: []string{"office"}})
	s.do(http.StatusOK, "GET", "/review", "", "Host", "Office:8080")
	s.do(http.StatusForbidden, "GET", "/review", "", "Host", "rebound.example")
}

func TestPrintsAreLimited(t *testing.T) {
	busy := &server{running: make(chan struct{}, 1), admitted: make(chan struct{}, 1)}
	s := site{t: t}
	s.Handler = busy.heavy(func(http.ResponseWriter, *http.Request) {
		s.do(http.StatusTooManyRequests, "POST", "/", "")
	})
	s.do(http.StatusOK, "POST", "/", "")
}

func TestNothingOutsideTheFolderIsReadOrWritten(t *testing.T) {
	private := strings.Replace(testkit.Beam, "Floor beam", "PRIVATE", 1)
	outer := testkit.Write(t, t.TempDir(),
		"private.toml", private,
		"site/p/package.toml", `members = ["../../private.toml"]`,
		"site/calcpack.toml", "",
		"site/themes/t/theme.toml", "")
	s := newSite(t, filepath.Join(outer, "site"))
	testkit.Symlink(t, outer, filepath.Join(s.dir, "up"))
	testkit.Symlink(t, filepath.Join(outer, "private.toml"), filepath.Join(s.dir, "link.toml"))
	seen := s.do(http.StatusOK, "GET", "/", "") + s.do(http.StatusUnprocessableEntity, "POST", "/package", "name=p")
	for _, name := range []string{
		"../private.toml",
		filepath.Join(outer, "private.toml"),
		"link.toml",
		"up/private.toml",
		"up/new.toml",
		"../new.toml",
		"calcpack.toml",
		"p/package.toml",
		"themes/t/theme.toml",
		".git/x.toml",
	} {
		seen += s.do(http.StatusUnprocessableEntity, "GET", "/api/job?name="+url.QueryEscape(name), "")
		s.do(http.StatusUnprocessableEntity, "POST", "/new", "name="+url.QueryEscape(name))
		s.send(http.StatusUnprocessableEntity, "save", pipeline.Draft{Name: name})
	}
	left, _ := os.ReadDir(outer)
	if strings.Contains(seen, "PRIVATE") || len(left) != 2 || testkit.Read(t, outer, "private.toml") != private {
		t.Error("a file outside the folder was read or written")
	}
}

const jobBeforeEdits = `# Checked on site.
title = "Header"   # as on the plan

[loads]
live = "100 plf"  # office
dead = "10 plf"

[[loads.point]]  # the first
case = "dead"
at = "1 ft"
force = "1 lb"

[[loads.point]]
case = "live"  # the second
at = "2 ft"
force = "2 lb"

[beam]
size = "4x10"
species = "DF"
grade = "#2"
span = "12 ft"
bearing = "3 in"
`

const jobAfterEdits = `# Checked on site.
title = "Header"   # as on the plan
theme = "ruled"

[loads]
live = "120 plf"  # office

# the first

[[loads.point]]
case = "live"  # the second
at = "5 ft"
force = "2 lb"

[[loads.point]]
case = "snow"
at = "1 ft"
force = "1 lb"

[beam]
size = "4x10"
species = "DF"
grade = "#2"
span = "13'-6\""
bearing = ["3 in", "4 in"]
plies = 2

[options]
repetitive = true

[project]
date = 2025-01-31
`

func TestSaveKeepsCommentsAndOrder(t *testing.T) {
	before := strings.ReplaceAll(jobBeforeEdits, "\n", "\r\n")
	s := newSite(t, testkit.Write(t, t.TempDir(), "b.toml", before))
	d := s.open("b.toml")
	s.send(http.StatusOK, "save", d)
	if testkit.Read(t, s.dir, "b.toml") != before {
		t.Error("saving with no edit changed the file")
	}
	delete(d.Values.Keys, "loads.dead")
	for key, text := range map[string]string{
		"loads.live":         "120 plf",
		"beam.span":          `13'-6"`,
		"beam.bearing":       "3 in, 4 in",
		"beam.plies":         "2",
		"options.repetitive": "true",
		"project.date":       "2025-01-31",
		"theme":              "ruled",
		"beam.values.Fb":     "typed, and then hidden",
	} {
		d.Values.Keys[key] = text
	}
	rows := d.Values.Rows["loads.point"]
	rows[1].Cells["at"] = "5 ft"
	rows[0].Was = 0
	rows[0].Cells["case"] = "snow"
	rows[0], rows[1] = rows[1], rows[0]
	s.send(http.StatusOK, "save", d)
	if got := testkit.Read(t, s.dir, "b.toml"); got != strings.ReplaceAll(jobAfterEdits, "\n", "\r\n") {
		t.Errorf("got:\n%s", got)
	}
	// The draft is now of an earlier version.
	testkit.Contains(t, s.send(http.StatusConflict, "save", d), "changed on disk")
}

func TestSaveFollowsDottedAndInlineTables(t *testing.T) {
	const job = "loads.live = '1 plf'\nloads.point = []\n" +
		"beam = { size = '2x4', span = '3 ft', material = 'custom' } # kept\n"
	s := newSite(t, testkit.Write(t, t.TempDir(), "b.toml", job))
	d := s.open("b.toml")
	delete(d.Values.Keys, "beam.span")
	d.Values.Keys["loads.dead"] = "2 plf"
	d.Values.Keys["beam.plies"] = "2"
	d.Values.Keys["beam.values.name"] = "LVL"
	testkit.Must(t, json.Unmarshal([]byte(`{"loads.point": [{"cells": {"case": "dead"}}]}`), &d.Values.Rows))
	s.send(http.StatusOK, "save", d)
	testkit.Contains(t, testkit.Read(t, s.dir, "b.toml"),
		"loads.point = [\n  { case = \"dead\" },\n]\nloads.dead = \"2 plf\"\n",
		`beam = { size = '2x4', material = 'custom', plies = 2, values.name = "LVL" } # kept`)
}

func TestDownloadsAreWhatBuildGivesAndCanBeReviewed(t *testing.T) {
	s := newSite(t, testkit.Write(t, t.TempDir(), "p/package.toml", `members = ["b.toml"]`, "p/b.toml", testkit.Beam))
	s.browser()
	out := t.TempDir()
	_, err := s.builder.Build(t.Context(), []string{filepath.Join(s.dir, "p")}, pipeline.Options{Dir: out})
	testkit.Must(t, err)
	d := s.open("p/b.toml")
	before := s.send(http.StatusOK, "report", d)
	if before != testkit.Read(t, out, "b.pdf") ||
		s.do(http.StatusOK, "POST", "/package", "name=p") != testkit.Read(t, out, "p.pdf") {
		t.Error("a download differs from the build")
	}
	d.Values.Keys["loads.live"] = "900 plf"
	review := func(want int, pdfs ...string) string {
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		for _, data := range pdfs {
			part, _ := form.CreateFormFile("first", "<i>.pdf")
			_, _ = part.Write([]byte(data))
		}
		testkit.Must(t, form.Close())
		return s.do(want, "POST", "/review", body.String(), "Content-Type", form.FormDataContentType())
	}
	testkit.Contains(t, review(http.StatusOK, before), "&lt;i&gt;.pdf", "Consistent")
	after := s.send(http.StatusOK, "report", d)
	testkit.Contains(t, review(http.StatusOK, before, after),
		"<td>Verdict</td><td>OK</td><td>NG</td>", "<td>150 plf</td><td>900 plf</td>")
	testkit.Contains(t, review(http.StatusUnprocessableEntity, "not a PDF"), "damaged")
	review(http.StatusUnprocessableEntity, before, before, before)
}
