package job

import (
	"path/filepath"

	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
)

// WorkspaceFile marks the top of a firm's workspace.
const WorkspaceFile = "calcpack.toml"

// FindWorkspace returns the nearest folder at or above dir that has a WorkspaceFile, or "".
func FindWorkspace(dir string) string { return findAbove(dir, WorkspaceFile) }

// findAbove answers with a relative path where dir is one, so that messages stay short.
func findAbove(dir, name string) string {
	absolute, err := filepath.Abs(dir)
	for err == nil {
		if paths.IsFile(filepath.Join(dir, name)) {
			return filepath.Clean(dir)
		}
		if filepath.Dir(absolute) == absolute {
			break
		}
		dir = filepath.Join(dir, "..")
		absolute = filepath.Dir(absolute)
	}
	return ""
}

// ReadWorkspace reads the settings in a workspace's folder.
func ReadWorkspace(dir string) (Settings, error) {
	root, err := readTOML(filepath.Join(dir, WorkspaceFile))
	if err != nil {
		return Settings{}, err
	}
	return workspaceIn(root)
}

// ParseWorkspace reads the text of a WorkspaceFile.
func ParseWorkspace(path, text string) (Settings, error) {
	root, err := tomlfile.Parse(path, text)
	if err != nil {
		return Settings{}, err
	}
	return workspaceIn(root)
}

func workspaceIn(root *tomlfile.Table) (Settings, error) {
	s := readDefaults(root, FromWorkspace)
	root.Done()
	return s, root.Err()
}

func readTOML(path string) (*tomlfile.Table, error) {
	text, err := textfile.ReadText(nil, path, path)
	if err != nil {
		return nil, err
	}
	return tomlfile.Parse(path, text)
}

func readDefaults(root *tomlfile.Table, source string) Settings {
	s := readSettings(root)
	s.Values = Givens(root.Table("defaults"), source)
	return s
}
