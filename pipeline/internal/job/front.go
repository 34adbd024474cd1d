package job

import (
	"path/filepath"
	"strings"

	"calcpack/internal/paths"
	"calcpack/internal/tomlfile"
)

// Front says which pieces stand before a package's members.
type Front struct {
	Cover, Changes, Contents, Criteria, LoadPath bool
}

// WholeFront is what a package has unless it turns something off.
var WholeFront = Front{Cover: true, Changes: true, Contents: true, Criteria: true, LoadPath: true}

func readFront(t *tomlfile.Table) Front {
	wanted := func(key string) bool {
		on, given := t.Bool(key)
		return on || !given
	}
	front := Front{
		Cover: wanted("cover"), Changes: wanted("changes"), Contents: wanted("contents"),
		Criteria: wanted("criteria"), LoadPath: wanted("load_path"),
	}
	t.Done()
	return front
}

// readSince returns the path of the earlier revision, which no glob takes as a member.
func (p *Package) readSince(root *tomlfile.Table) Choice {
	path := filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(root.String("since")), `\`, "/"))
	if path == "" {
		return Choice{}
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.Dir, path)
	}
	// The package's own folder, or one above it, would exclude every member.
	if !paths.Under(path, p.Dir) {
		p.excluded = append(p.excluded, Entry{Path: path}.Key())
	}
	return Choice{path, root.At("since")}
}
