package command

import (
	"context"
	"path"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file puts the folders of a pass together with all else that the project has.

func (p *pass) publish(ctx context.Context) error {
	superseded := map[string]bool{}
	for _, f := range p.taken.folders {
		for _, name := range f.superseded {
			superseded[name] = true
		}
	}
	if len(p.plan.Groups) == 0 { // Nothing was merged, so the root stays too.
		clear(superseded)
	}
	if p.isInPlace() && !p.out.IsZip() {
		return p.out.Revise(ctx, superseded)
	}
	folders, err := p.listFolders("")
	if err != nil {
		return err
	}
	err = batch.Each(ctx, p.Pool, folders, func(dir string) (struct{}, fault.Problems, error) {
		return struct{}{}, nil, batch.Fatal(p.copyFolder(ctx, dir, superseded))
	}, func(string, struct{}) error { return nil })
	if err != nil {
		return err
	}
	return p.out.Publish(ctx)
}

// listFolders returns a folder of the project, and all in it but those of a version control system.
func (p *pass) listFolders(dir string) ([]string, error) {
	_, names, err := p.project.Files.List(dir)
	all := []string{dir}
	for _, name := range names {
		if err != nil || folder.IsOfVersionControl(name) && !p.isInPlace() {
			continue
		}
		var inside []string
		inside, err = p.listFolders(path.Join(dir, name))
		all = append(all, inside...)
	}
	return all, err
}

// copyFolder copies the files of a folder that the update has not made anew.
func (p *pass) copyFolder(ctx context.Context, dir string, superseded map[string]bool) error {
	names, _, err := p.project.Files.List(dir)
	if err != nil {
		return err
	}
	var files []standoff.File
	for _, name := range names {
		full := path.Join(dir, name)
		if superseded[full] {
			continue
		}
		if p.out.Has(full) {
			return output.ErrInTheWay(p.project.Files.Place(full))
		}
		file, err := folder.File(p.project.Files, dir, name)
		if err != nil {
			return err
		}
		files = append(files, file)
	}
	if files == nil {
		return nil
	}
	return p.out.Write(ctx, "", dir, standoff.NewDocument(nil, files))
}
