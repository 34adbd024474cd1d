package pdf

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	stampFontName = "CalcpackStamp"
	stampSize     = 8.0
	// The stamp sits in the bottom margin, under the right end of the title block.
	stampFromRight, stampFromBottom = 43.2, 19.0
	firstChar, lastChar             = ' ', 'z'
)

type stampFont struct {
	*made
	widths []float64
}

// theStampFont is embedded, as building departments ask of every font.
var theStampFont = sync.OnceValue(func() stampFont {
	parsed, _ := sfnt.Parse(liberationsansregular.TTF)
	var f stampFont
	var widths types.Array
	for r := firstChar; r <= lastChar; r++ {
		glyph, _ := parsed.GlyphIndex(nil, r)
		advance, _ := parsed.GlyphAdvance(nil, glyph, fixed.I(1000), font.HintingNone)
		f.widths, widths = append(f.widths, float64(advance.Round())/1000), append(widths, types.Integer(advance.Round()))
	}
	file := newStream(liberationsansregular.TTF)
	file.Dict["Length1"] = types.Integer(len(liberationsansregular.TTF))
	name := types.Name("LiberationSans")
	descriptor := share(types.Dict{"Type": types.Name("FontDescriptor"), "FontName": name, "Flags": types.Integer(32), "ItalicAngle": types.Integer(0),
		"FontBBox": types.NewIntegerArray(-544, -303, 1302, 980), "Ascent": types.Integer(905), "Descent": types.Integer(-212),
		"CapHeight": types.Integer(688), "StemV": types.Integer(80), "FontFile2": file})
	f.made = share(types.Dict{"Type": types.Name("Font"), "Subtype": types.Name("TrueType"), "BaseFont": name, "Encoding": types.Name("WinAnsiEncoding"),
		"FirstChar": types.Integer(firstChar), "LastChar": types.Integer(lastChar), "Widths": widths, "FontDescriptor": descriptor})
	return f
})

func share(o types.Object) *made {
	return &made{o, sync.OnceValue(func() []byte { return (&digester{}).sum(o) })}
}

// Stamp writes "Sheet n of N" at the bottom right of the page as it is read, whatever its size and rotation.
func (p *Page) Stamp(sheet, sheets int) {
	f, stamp, text := p.file, theStampFont(), fmt.Sprintf("Sheet %d of %d", sheet, sheets)
	width := 0.0
	for _, r := range text {
		width += stampSize * stamp.widths[r-firstChar]
	}
	box := f.array(p.dict["CropBox"])
	if len(box) != 4 {
		box = f.array(p.dict["MediaBox"])
	}
	if len(box) != 4 {
		box = types.NewIntegerArray(0, 0, 612, 792)
	}
	x0, y0, x1, y1 := f.number(box[0]), f.number(box[1]), f.number(box[2]), f.number(box[3])
	left, right, bottom, top := min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1)
	// Each turns the axes to the reader's, with the origin at the reader's bottom right.
	matrix := [4][6]float64{{1, 0, 0, 1, right, bottom}, {0, 1, -1, 0, right, top}, {-1, 0, 0, -1, left, top}, {0, -1, 1, 0, left, bottom}}[(int(f.number(p.dict["Rotate"]))/90%4+4)%4]
	drawing := fmt.Sprintf("\nQ q %s cm 0 g BT /%s %g Tf 0 Tc 0 Tw 100 Tz %.2f %g Td (%s) Tj ET Q\n",
		strings.Trim(fmt.Sprintf("%.2f", matrix), "[]"), stampFontName, stampSize, -stampFromRight-width, stampFromBottom, text)

	contents := types.Array{plainStream("q\n")}
	if several := f.array(p.dict["Contents"]); several != nil {
		contents = append(contents, several...)
	} else if p.dict["Contents"] != nil {
		contents = append(contents, p.dict["Contents"])
	}
	resources, fonts := types.Dict{}, types.Dict{}
	maps.Copy(resources, f.dict(p.dict["Resources"]))
	maps.Copy(fonts, f.dict(resources["Font"]))
	fonts[stampFontName], resources["Font"] = stamp.made, fonts
	p.dict["Contents"], p.dict["Resources"] = append(contents, plainStream(drawing)), resources
}

// sheetScheme makes a link that Chromium will write, for a page that is not in its document.
const sheetScheme = "calcpack:sheet-"

// SheetLink is the address of a sheet of the package, for a link on its cover.
func SheetLink(sheet int) string { return sheetScheme + strconv.Itoa(sheet) }

// LinkSheets turns each link to a SheetLink into one to that page of the package.
func (f *File) LinkSheets(sheets int) {
	for _, p := range f.Pages {
		for _, annotation := range f.array(p.dict["Annots"]) {
			d := f.dict(annotation)
			number, ours := strings.CutPrefix(f.text(f.dict(d["A"])["URI"]), sheetScheme)
			if sheet, err := strconv.Atoi(number); ours && err == nil && sheet >= 1 && sheet <= sheets {
				delete(d, "A")
				d["Dest"] = types.Array{pageLink{sheet: sheet}, types.Name("XYZ"), nil, nil, nil}
			}
		}
	}
}
