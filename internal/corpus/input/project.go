package input

import (
	"context"
	"errors"
	"io/fs"
	"path"

	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// This file opens a project that is to be updated, without reading its documents.

// OpenProject lists the folders that the manifest at the root of a project names. The caller closes it.
func OpenProject(ctx context.Context, a Argument) (*Input, error) {
	files, err := folder.Open(ctx, a.Path)
	if err != nil {
		return nil, err
	}
	files.FollowLinks = a.FollowLinks
	in := &Input{Files: files}
	if err := in.listFromRoot(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

func (in *Input) listFromRoot() error {
	data, err := in.Files.Read(project.ManifestName)
	if in.Files.Single != "" || errors.Is(err, fs.ErrNotExist) {
		return fault.InFile(in.Path(), "%v; name the project first, and make a new one with tokmerge merge",
			project.ErrNotMerged)
	} else if err != nil {
		return err
	}
	root, err := project.ParseManifest(data)
	if err != nil {
		return fault.Under(in.Path(), fault.From(err))
	}
	paths := append([]string{""}, root.Folders...)
	in.Units = make([]*Unit, len(paths))
	parallel.Each(len(paths), func(i int) {
		has := func(name string) bool { return in.Files.Size(path.Join(paths[i], name)) > 0 }
		dir := folder.Folder{Path: paths[i], Document: has(project.TextNumber(0).Text())}
		dir.Merged = dir.Document || has(project.ManifestName)
		in.Units[i] = &Unit{Input: in, Path: dir.Path, Document: dir.Document, Folder: dir}
	})
	if root.Bundle != nil {
		in.Units[0].bundled = root.Bundle.Documents
	}
	in.takeRoot(root)
	return nil
}

// Survey lists all folders of a project that OpenProject has opened, whether its root names them or not.
func (in *Input) Survey() error {
	in.Units = nil
	return in.survey()
}

// SharedText returns the first text of a merged folder.
func (u *Unit) SharedText() (string, error) {
	name := project.TextNumber(0).Text()
	doc, err := folder.ReadOnly(u.Input.Files, u.Folder, name)
	if err != nil {
		return "", err
	}
	if doc.Layer(name) == nil {
		return "", u.Locate(fault.InFile(name, "this text is missing"))
	}
	return doc.Layer(name).Items().Text, nil
}
