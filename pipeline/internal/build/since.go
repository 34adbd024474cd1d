package build

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"calcpack/internal/paths"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/revision"
)

// readEarlier finds the revision that each package, and the jobs in none, are compared with. --since beats since.
// Its error is for the flag. A package's own bad since stops only that package's members.
func (r *run) readEarlier(ctx context.Context) error {
	r.earlier = map[*member.Package]*revision.Earlier{}
	jobsOf := map[*member.Package][]*member.Member{}
	owners := slices.Clone(r.packages)
	for _, m := range r.jobs {
		if jobsOf[m.Package] == nil && !slices.Contains(owners, m.Package) {
			owners = append(owners, m.Package)
		}
		jobsOf[m.Package] = append(jobsOf[m.Package], m)
	}
	if r.Since != "" {
		earlier, err := revision.ReadEarlier(ctx, r.Since, len(r.jobs), r.Loader.Confine)
		for _, p := range owners {
			r.earlier[p] = earlier
		}
		return err
	}
	for _, p := range owners {
		if p == nil || p.Broken || p.Since.Name == "" {
			continue
		}
		earlier, err := r.readSince(ctx, p)
		r.earlier[p] = earlier
		p.Err = errors.Join(p.Err, err)
		for _, m := range jobsOf[p] {
			m.Err = errors.Join(m.Err, err)
		}
	}
	return nil
}

func (r *run) readSince(ctx context.Context, p *member.Package) (*revision.Earlier, error) {
	path, at := p.Since.Name, p.Since.At
	if err := r.Loader.Confine(path); err != nil {
		return nil, err
	}
	if paths.Same(path)(filepath.Join(r.Dir, p.Name+".pdf")) {
		return nil, at.Faultf("this is the PDF that the build replaces; " +
			"copy the one that was submitted to another folder, and name the copy")
	}
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return nil, at.Faultf("there is no file %s; name the PDF that was submitted, by its path from this folder",
			path)
	}
	earlier, err := revision.ReadEarlier(ctx, path, len(p.Jobs()), r.Loader.Confine)
	if err != nil {
		return nil, errors.Join(err, at.Faultf("the package cannot be compared with this; "+
			"name the package's PDF as it was submitted, or remove since"))
	}
	return earlier, nil
}
