package paths

import (
	"os"
	"path/filepath"
	"testing"

	"calcpack/internal/testkit"
)

func TestSpellingsAreOnePathJustWhereTheDiskSaysSo(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "House/Post.toml", "")
	written := filepath.Join(dir, "House", "Post.toml")
	typed := filepath.Join(dir, "HOUSE", "POST.toml")
	_, err := os.Stat(typed)
	ignoresCase := err == nil
	for name, holds := range map[string]bool{
		"Key":      Key(typed) == Key(written),
		"Same":     Same(typed)(written),
		"Under":    Under(filepath.Dir(typed), written),
		"IsCalled": IsCalled(written, "post.toml"),
		"Whole":    new(Speller).Whole(typed) == new(Speller).Whole(written),
	} {
		if holds != ignoresCase {
			t.Errorf("%s says %t on a disk of which ignoring case is %t", name, holds, ignoresCase)
		}
	}
	if !Under(dir, filepath.Join(dir, "House", "New.toml")) || Under(filepath.Join(dir, "Hou"), written) {
		t.Error("a new file is not under its folder, or part of a name is taken for a folder")
	}
}

func TestASyncedFileIsOrdinaryAndAPipeIsNot(t *testing.T) {
	for mode, want := range map[os.FileMode]bool{
		0o644: true, os.ModeIrregular: true,
		os.ModeNamedPipe: false, os.ModeDevice: false, os.ModeDir: false, os.ModeDir | os.ModeIrregular: false,
	} {
		if IsOrdinary(mode) != want {
			t.Errorf("%v: want %t", mode, want)
		}
	}
}
