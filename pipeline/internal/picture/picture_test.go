package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/testkit"
)

// printed returns the bytes that a page would show for a file.
func printed(t *testing.T, content string) ([]byte, error) {
	t.Helper()
	path := filepath.Join(testkit.Write(t, t.TempDir(), "site.jpg", content), "site.jpg")
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	urls, err := URLs([]File{file}, fault.In("job.toml"))
	if err != nil {
		return nil, err
	}
	_, encoded, _ := strings.Cut(urls[0], ",")
	return base64.StdEncoding.DecodeString(encoded)
}

func shown(t *testing.T, content string) (image.Image, string) {
	t.Helper()
	data, err := printed(t, content)
	testkit.Must(t, err)
	m, format, err := image.Decode(bytes.NewReader(data))
	testkit.Must(t, err)
	return m, format
}

func encoded(t *testing.T, m image.Image) string {
	t.Helper()
	var out bytes.Buffer
	testkit.Must(t, png.Encode(&out, m))
	return out.String()
}

func TestAPhotoIsTurnedUpright(t *testing.T) {
	// The middle of the red quarter, and the size, as a viewer shows them. 9 is no orientation.
	wide, tall := image.Pt(80, 40), image.Pt(40, 80)
	for orientation, want := range map[byte][2]image.Point{
		1: {{20, 10}, wide}, 2: {{60, 10}, wide}, 3: {{60, 30}, wide}, 4: {{20, 30}, wide},
		5: {{10, 20}, tall}, 6: {{30, 20}, tall}, 7: {{30, 60}, tall}, 8: {{10, 60}, tall}, 9: {{20, 10}, wide},
	} {
		m, _ := shown(t, testkit.Photo(t, 80, 40, orientation))
		found := m.At(want[0].X, want[0].Y)
		red, green, _, _ := found.RGBA()
		if m.Bounds().Size() != want[1] || red < 0xe000 || green > 0x2000 {
			t.Errorf("orientation %d gave %v, with %v at %v", orientation, m.Bounds(), found, want[0])
		}
	}
}

func TestAPhotoIsScaledAlikeEveryTimeAndLosesItsNotes(t *testing.T) {
	photo := testkit.Photo(t, 4032, 3024, 6)
	first, err := printed(t, photo)
	testkit.Must(t, err)
	_, second, err := printRaster(formatJPEG, []byte(photo))
	testkit.Must(t, err)
	if !bytes.Equal(first, second) || bytes.Contains(first, []byte("Exif")) {
		t.Error("the photo differs between runs, or keeps the camera's notes")
	}
	if m, _ := shown(t, photo); m.Bounds().Size() != image.Pt(1500, 2000) {
		t.Errorf("its size is %v", m.Bounds())
	}
}

func TestAPlanStaysAPNGAndKeepsItsThinLines(t *testing.T) {
	plan := image.NewGray(image.Rect(0, 0, 12000, 8))
	for i := range plan.Pix {
		if i%12000%401 != 0 {
			plan.Pix[i] = 255
		}
	}
	m, format := shown(t, encoded(t, plan))
	lines := 0
	for x := range m.Bounds().Dx() {
		if gray, _, _, _ := m.At(x, 0).RGBA(); gray < 0xe000 {
			lines++
		}
	}
	if format != formatPNG || m.Bounds().Dx() != longestLineArt || lines != 30 {
		t.Errorf("got a %s of %v with %d of 30 lines", format, m.Bounds(), lines)
	}
}

func TestAPhotoSavedAsPNGPrintsAsJPEGOnWhite(t *testing.T) {
	noise := image.NewNRGBA(image.Rect(0, 0, 1200, 1000))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix[len(noise.Pix)/10:])
	m, format := shown(t, encoded(t, noise))
	if corner := color.GrayModel.Convert(m.At(0, 0)); format != formatJPEG || corner != (color.Gray{Y: 255}) {
		t.Errorf("got a %s whose transparent corner is %v", format, corner)
	}
}

// claiming returns a PNG whose header gives another size.
func claiming(t *testing.T, side uint32) string {
	data := []byte(testkit.PNG(t, 2, 2))
	binary.BigEndian.PutUint32(data[16:], side)
	binary.BigEndian.PutUint32(data[20:], side)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

func TestWhatCannotBeShownIsRefusedWithItsRemedy(t *testing.T) {
	photo := testkit.Photo(t, 400, 400, 1)
	linking := strings.Replace(testkit.SVG, "<text", `<image href="other.png"/><text`, 1)
	for _, c := range [][2]string{
		{"", "the file is empty"},
		{"\x00\x00\x00\x18ftypheic\x00\x00\x00\x00", "cannot be shown as a picture; export it as JPEG"},
		{"RIFF\xc3\xa9\x00\x00WEBPVP8 ", "WebP"},
		{"GIF89a", "GIF picture"},
		{"II*\x00", "TIFF"},
		{"%PDF-1.7", "list it in the package's members"},
		{"just words", "no <svg> element); save it again as PNG, JPEG or SVG"},
		{photo[:len(photo)/2], "cannot be shown"},
		{photo[:30], "cannot be shown"},
		{claiming(t, 60_000), "60000 by 60000 pixels, above the limit of 110 million"},
		{linking, `it links to "other.png" instead of embedding it`},
		{testkit.SVG + strings.Repeat(" ", maxSVGBytes), "limit of 20 MB"},
	} {
		_, err := printed(t, c[0])
		if err == nil || !fault.Only(err) {
			t.Fatalf("%.20q gave %v", c[0], err)
		}
		testkit.Contains(t, err.Error(), "site.jpg: ", c[1])
	}
}

func TestAPictureMustBeInItsFolder(t *testing.T) {
	root := testkit.Write(t, t.TempDir(), "outside.png", "x", "house/Photos/Site.JPG", "x",
		"house/floor/a[1].png", "x", "house/floor/phone.heic", "x")
	from := filepath.Join(root, "house", "floor", "b.toml")
	finder := Finder{From: from, Package: filepath.Join(root, "house")}
	for _, name := range []string{"../Photos/Site.JPG", `..\photos\site.jpg`, "a[1].png"} {
		_, err := finder.Find(name, fault.In(from))
		testkit.Must(t, err)
	}
	refused := map[string]string{
		"../../outside.png":                "outside the package's folder",
		filepath.Join(root, "outside.png"): "a web address or a full path",
		"https://example.invalid/a.png":    "a web address or a full path",
		"data:image/png;base64,AAAA":       "a web address or a full path",
		"*.png":                            "there is no picture",
		"":                                 "there is no picture",
		"phone.heic":                       "export it as JPEG",
	}
	link := filepath.Join(root, "house", "floor", "link.png")
	if os.Symlink(filepath.Join(root, "outside.png"), link) == nil && paths.IsFile(link) {
		refused["link.png"] = "outside the package's folder"
	}
	for name, want := range refused {
		if _, err := finder.Find(name, fault.In(from)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", name, err, want)
		}
	}
	if _, err := (Finder{From: from}).Find("../Photos/Site.JPG", fault.In(from)); err == nil {
		t.Error("a job in no package took a picture from outside its folder")
	}
}

func TestOnePagesPicturesHaveALimitTogether(t *testing.T) {
	large := testkit.SVG + strings.Repeat(" ", 1<<20)
	file, err := Open(filepath.Join(testkit.Write(t, t.TempDir(), "a.svg", large), "a.svg"))
	testkit.Must(t, err)
	var files []File
	for range MaxCount {
		files = append(files, file)
	}
	if _, err := URLs(files, fault.In("notes.md")); err == nil || !strings.Contains(err.Error(), "limit of 48 MB") {
		t.Errorf("got %v", err)
	}
}
