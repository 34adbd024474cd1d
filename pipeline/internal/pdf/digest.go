package pdf

import (
	"bytes"
	"compress/zlib"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// Digests returns a digest of each page: of all that it draws, however that is numbered or packed.
//
// Where objects form a cycle, their digests depend on which is reached first. So every call starts afresh,
// as a later reader does, and the writer keeps such objects as they are. Released records rest on these sums.
func (f *File) Digests() (digests []string, err error) {
	defer recovered(&err)
	d := digester{file: f, open: map[int]bool{}, done: map[int][]byte{}}
	for _, p := range f.Pages {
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
	done map[int][]byte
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
		return d.stream(v, dataSum(v))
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

func dataSum(s types.StreamDict) []byte {
	if sum, ok := flateSum(s); ok {
		return sum
	}
	data, err := unpack(s)
	if err != nil {
		// A stream that has been damaged is a page that has changed.
		data = s.Raw
	}
	sum := sha256.Sum256(data)
	return sum[:]
}

// inflater is kept from stream to stream, because making one takes longer than most streams do.
type inflater struct {
	reader io.ReadCloser
	buffer [32 << 10]byte
}

var inflaters = sync.Pool{New: func() any { return &inflater{} }}

// flateSum is a quick way to dataSum for a sound stream that is only deflated, as the browser's all are.
func flateSum(s types.StreamDict) (sum []byte, ok bool) {
	filters := s.FilterPipeline
	if s.Content != nil || len(filters) != 1 || filters[0].Name != "FlateDecode" || filters[0].DecodeParms != nil {
		return nil, false
	}
	in, _ := inflaters.Get().(*inflater)
	var err error
	if resetter, used := in.reader.(zlib.Resetter); used {
		err = resetter.Reset(bytes.NewReader(s.Raw), nil)
	} else {
		in.reader, err = zlib.NewReader(bytes.NewReader(s.Raw))
	}
	if err != nil {
		return nil, false
	}
	defer inflaters.Put(in)
	hash := sha256.New()
	size, err := io.CopyBuffer(hash, io.LimitReader(in.reader, maxUnpacked), in.buffer[:])
	return hash.Sum(nil), err == nil && size < maxUnpacked
}

func (d *digester) stream(s types.StreamDict, data []byte) []byte {
	about := maps.Clone(s.Dict)
	for _, packing := range []string{"Length", "Filter", "DecodeParms", "Length1"} {
		delete(about, packing)
	}
	sum := sha256.Sum256(slices.Concat(data, d.sum(about)))
	return sum[:]
}

func (d *digester) follow(ref types.IndirectRef) []byte {
	number := int(ref.ObjectNumber)
	switch {
	case d.done[number] != nil:
	case d.file.pageAt[number] != nil:
		return d.sum(pageLink{})
	case d.open[number]:
		return d.sum(types.Dict{})
	case len(d.open) > maxNesting:
		d.err = fmt.Errorf("its objects are nested more than %d deep", maxNesting)
	default:
		d.open[number] = true
		d.done[number] = d.numbered(number, d.file.resolve(ref))
		delete(d.open, number)
	}
	return d.done[number]
}

// numbered remembers the sum of a stream's data from one call to the next, as unpacking is the slow part.
func (d *digester) numbered(number int, o types.Object) []byte {
	s, ok := o.(types.StreamDict)
	if !ok {
		return d.sum(o)
	}
	if d.file.dataSums[number] == nil {
		d.file.dataSums[number] = dataSum(s)
	}
	return d.stream(s, d.file.dataSums[number])
}
