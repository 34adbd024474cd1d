package report

import "testing"

func TestCSSInASCIIMeansTheSame(t *testing.T) {
	for css, want := range map[string]string{
		`a::before { content: "— b" }`: `a::before { content: "\2014  b" }`,
		`.\é { content: "\\é\"" }\`:    `.\e9  { content: "\\\e9 \"" }\`,
	} {
		if got := inASCII(css); got != want {
			t.Errorf("%s gives %s, want %s", css, got, want)
		}
	}
}
