package pdf

import (
	"bytes"
	"compress/zlib"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"sync"
	"unicode/utf16"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// made is an object that this package made, which many pages may share: the font of the stamp.
type made struct {
	types.Object
	digest func() []byte
}

// pageLink is a reference to a sheet of the PDF being written, or with 0 to the list of them all.
type pageLink struct {
	types.Object
	sheet int
}

var packers = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

func newStream(data []byte) types.StreamDict {
	var packed bytes.Buffer
	packer, _ := packers.Get().(*zlib.Writer)
	defer packers.Put(packer)
	packer.Reset(&packed)
	_, _ = packer.Write(data)
	_ = packer.Close()
	return types.StreamDict{Dict: types.Dict{"Filter": types.Name("FlateDecode")}, Raw: packed.Bytes(), Content: data}
}

func plainStream(text string) types.StreamDict {
	return types.StreamDict{Dict: types.Dict{}, Raw: []byte(text), Content: []byte(text)}
}

// unpack returns a stream's data. A picture in a format of its own stays as it is.
func unpack(s types.StreamDict) ([]byte, error) {
	if s.Content != nil {
		return s.Content, nil
	}
	for _, filter := range s.FilterPipeline {
		if slices.Contains([]string{"DCTDecode", "JPXDecode", "JBIG2Decode", "CCITTFaxDecode"}, filter.Name) {
			return s.Raw, nil
		}
	}
	if len(s.FilterPipeline) == 0 {
		return s.Raw, nil
	}
	err := s.DecodeWithLimit(maxUnpacked)
	return s.Content, err
}

func textString(text string) types.Object {
	encoded := []byte{0xfe, 0xff}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = append(encoded, byte(unit>>8), byte(unit))
	}
	return types.HexLiteral(hex.EncodeToString(encoded))
}

// spell appends an object in PDF's syntax. Whatever is not a plain value goes to outside.
func spell(out []byte, o types.Object, outside func(out []byte, o types.Object) []byte) []byte {
	switch v := o.(type) {
	case nil:
		return append(out, "null"...)
	case types.Integer:
		return strconv.AppendInt(out, int64(v), 10)
	case types.Float:
		return strconv.AppendFloat(out, float64(v)+0, 'f', -1, 64)
	case types.Name:
		return append(append(out, '/'), types.EncodeName(string(v))...)
	case types.Array:
		out = append(out, '[')
		for _, item := range v {
			out = append(spell(out, item, outside), ' ')
		}
		return append(out, ']')
	case types.Dict:
		out = append(out, "<<"...)
		for _, key := range slices.Sorted(maps.Keys(v)) {
			out = append(spell(out, types.Name(key), outside), ' ')
			out = spell(out, v[key], outside)
		}
		return append(out, ">>"...)
	case types.IndirectRef, types.StreamDict, *made, pageLink:
		return outside(out, o)
	}
	return append(out, o.PDFString()...)
}

// Digests returns a digest of each page: of all that it draws, however that is numbered or packed.
func (f *File) Digests() (digests []string, err error) {
	defer recovered(&err)
	for _, p := range f.Pages {
		d := digester{file: p.file, open: map[int]bool{}}
		digests = append(digests, hex.EncodeToString(d.sum(p.dict)[:16]))
		if d.err != nil {
			return nil, d.err
		}
	}
	return digests, nil
}

type digester struct {
	file *File
	open map[int]bool
	err  error
}

// sum hashes each dictionary, array and stream apart, so that it makes no difference which are written as references.
func (d *digester) sum(o types.Object) []byte {
	var spelt []byte
	switch v := o.(type) {
	case types.IndirectRef:
		return d.follow(v)
	case *made:
		return v.digest()
	case pageLink:
		spelt = []byte("page")
	case types.StreamDict:
		data, err := unpack(v)
		if err != nil {
			// A stream that has been damaged is a page that has changed.
			data = v.Raw
		}
		about := maps.Clone(v.Dict)
		for _, packing := range []string{"Length", "Filter", "DecodeParms", "Length1"} {
			delete(about, packing)
		}
		sum := sha256.Sum256(data)
		spelt = append(sum[:], d.sum(about)...)
	case types.Dict:
		spelt = []byte("<<")
		for _, key := range slices.Sorted(maps.Keys(v)) {
			// These lead back up from an annotation, and draw nothing.
			if key != "Parent" && key != "P" && key != "Popup" && key != "ProcSet" {
				spelt = append(append(append(spelt, key...), 0), d.sum(v[key])...)
			}
		}
	case types.Array:
		spelt = []byte("[")
		for _, item := range v {
			spelt = append(spelt, d.sum(item)...)
		}
	case types.StringLiteral:
		data, _ := types.Unescape(string(v))
		spelt = append([]byte("("), data...)
	case types.HexLiteral:
		data, _ := v.Bytes()
		spelt = append([]byte("("), data...)
	default:
		// A plain value stands for itself.
		return append(spell(nil, o, nil), ' ')
	}
	sum := sha256.Sum256(spelt)
	return sum[:]
}

func (d *digester) follow(ref types.IndirectRef) []byte {
	number := int(ref.ObjectNumber)
	switch {
	case d.file.digests[number] != nil:
	case d.file.pageAt[number] != nil:
		return d.sum(pageLink{})
	case d.open[number]:
		return d.sum(types.Dict{})
	case len(d.open) > maxNesting:
		d.err = fmt.Errorf("its objects are nested more than %d deep", maxNesting)
	default:
		d.open[number] = true
		d.file.digests[number] = d.sum(d.file.resolve(ref))
		delete(d.open, number)
	}
	return d.file.digests[number]
}
