package print

import (
	"bytes"
	"compress/zlib"
	"io"
	"math"
	"regexp"
	"strconv"
)

var (
	contentStream = regexp.MustCompile(`/Filter /FlateDecode\n/Length \d+>> stream\n`)
	bodyScale     = regexp.MustCompile(`(?m)^([\d.]+) 0 0 [\d.]+ [1-9][\d.]* [\d.]+ cm$`)
)

// mayBeShrunk reads the scale of the first page's body. Given something too wide,
// Chromium shrinks the page, clips what is still left over, and reports success.
// Measuring every page for that would double the time, so it is done only on suspicion.
func mayBeShrunk(pdf []byte) bool {
	// Skia draws at 300 dots to the inch, and CSS has 96.
	const fullSize = 300.0 / 96
	for rest := pdf; ; {
		at := contentStream.FindIndex(rest)
		if at == nil {
			return true
		}
		rest = rest[at[1]:]
		stream, err := zlib.NewReader(bytes.NewReader(rest))
		if err != nil {
			return true
		}
		start, _ := io.ReadAll(io.LimitReader(stream, 8<<10))
		if !bytes.HasPrefix(start, []byte(".23999999 0 0 -.23999999")) {
			continue // a picture
		}
		m := bodyScale.FindSubmatch(start)
		if m == nil {
			return true
		}
		scale, _ := strconv.ParseFloat(string(m[1]), 64)
		return math.Abs(scale-fullSize) > 1e-4
	}
}
