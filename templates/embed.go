// Package templates holds the built-in templates. They are the same files that a firm would write.
package templates

import "embed"

// FS has NAME.md for each template.
//
//go:embed *.md
var FS embed.FS
