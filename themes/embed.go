// Package themes holds the built-in themes. They are the same files that a firm would write.
package themes

import "embed"

// FS has a folder for each theme.
//
//go:embed */*
var FS embed.FS
