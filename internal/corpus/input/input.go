// Package input finds the documents in what the user names, labels them, and pairs those that have the same text.
package input

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// An Input is a PAULA corpus, a merged project, or tools' files.
type Input struct {
	Options  codec.Options     // They hold the label, and say how to read tools' files.
	Merged   *project.Manifest // This is the manifest at the root of a merged project, or nil.
	Tools    bool
	Units    []*Unit
	Warnings fault.Problems
	Files    *folder.Input
	opened   []*toolFile
	Labelled bool // The user gave the label.
	// TextOnly says that a merged project gives only the names and the texts of its documents.
	TextOnly bool

	// These are for an update.
	Readings  map[string]spelling.Reading // By file, they override what Options say.
	Inherited spelling.Reading            // It is what Readings have taken over from an earlier merge.
	Unchanged map[*Unit]bool              // The project already has these documents as they are.
	Settled   bool                        // A project had this source, so it need not share a document with the others.

	// These serve to find a partner for each document. See Introduce.
	others   Inputs
	texts    *RawTexts
	surveyed []*Unit          // These are the documents before any is cut.
	byName   map[string]*Unit // It indexes surveyed by base name.

	pairsByAllText func() bool // It reports whether editions pair by all their text instead of the reading text.
}

// Open lists the documents of an input without reading them. The caller closes it.
func Open(ctx context.Context, a Argument) (*Input, error) {
	t, err := folder.Open(ctx, a.Path)
	if err != nil {
		return nil, err
	}
	t.FollowLinks = a.FollowLinks
	in := &Input{Options: codec.Options{Label: a.Label}, Files: t, Labelled: a.Label != ""}
	if err := in.survey(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

// Close releases the input. Since it was only read, that cannot lose anything.
func (in *Input) Close() {
	for _, f := range in.opened {
		f.close()
	}
	_ = in.Files.Close()
}

// Path returns the input's path as the user gave it.
func (in *Input) Path() string { return in.Files.Path }

func (in *Input) survey() error {
	if in.Files.Single != "" {
		in.Tools = true
		in.addTool("", in.Files.Single)
		return nil
	}
	survey, err := folder.Discover(in.Files)
	if err != nil {
		return err
	}
	in.Tools, in.Warnings = !survey.PAULA, survey.Warnings
	for _, dir := range survey.Folders {
		if !in.Tools {
			in.Units = append(in.Units, &Unit{Input: in, Path: dir.Path, Document: dir.Document, Folder: dir})
		} else if err := in.addTools(dir); err != nil {
			return err
		}
	}
	if in.Tools {
		in.noteExtras()
		in.Options.AmongTagged = in.tagFinder()
	}
	if len(in.Documents()) == 0 {
		return fault.InFile(in.Path(), "there is no document here: no PAULA text, and no tool's file")
	}
	return in.findManifest()
}

// stem returns a file's name without ".gz" and one extension.
func stem(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	return cmp.Or(strings.TrimRight(strings.TrimSuffix(name, path.Ext(name)), "."), name)
}

// findManifest notes whether the input is merged. A folder of merged documents counts, though it
// has no manifest of its own, as when a user names a part of a merged corpus.
func (in *Input) findManifest() error {
	for _, u := range in.Units {
		if !u.Folder.Merged {
			continue
		}
		data, err := in.Files.Read(path.Join(u.Path, project.ManifestName))
		if err != nil {
			return err
		}
		manifest, err := project.ParseManifest(data)
		if err != nil {
			return fault.Under(u.Place(), fault.From(err))
		}
		if manifest.Bundle != nil {
			u.bundled = manifest.Bundle.Documents
		}
		if u.Path == "" {
			in.takeRoot(manifest)
			return nil
		}
		in.Merged = cmp.Or(in.Merged, &project.Manifest{})
		for _, label := range manifest.Labels() {
			if !slices.Contains(in.Merged.AllLabels, label) {
				in.Merged.AllLabels = append(in.Merged.AllLabels, label)
			}
		}
	}
	return nil
}

// takeRoot takes the order and the bundles of the other folders from the manifest at the root.
func (in *Input) takeRoot(manifest *project.Manifest) {
	in.Merged = manifest
	places := make(map[string]int, len(manifest.Folders))
	for i, folder := range manifest.Folders {
		places[folder] = i + 1
	}
	for _, u := range in.Units {
		u.bundled = cmp.Or(u.bundled, manifest.Bundles[u.Path])
	}
	place := func(u *Unit) int {
		if u.Path == "" {
			return 0
		}
		return cmp.Or(places[u.Path], len(places)+1)
	}
	slices.SortStableFunc(in.Units, func(a, b *Unit) int { return place(a) - place(b) })
}

// Labels returns the labels of the input's sources.
func (in *Input) Labels() []string {
	switch {
	case in.Merged == nil:
		return []string{in.Options.Label}
	case in.Merged.AllLabels != nil:
		return in.Merged.AllLabels
	}
	return in.Merged.Labels()
}

// CheckLabel returns an error unless a name is empty or one of the input's labels.
func (in *Input) CheckLabel(name string) error { return project.CheckChoice(name, in.Labels()) }

// RequireMerged returns an error unless the input is a merged project.
func (in *Input) RequireMerged() error {
	if in.Merged == nil {
		return fault.Wrap(in.Path(), project.ErrNotMerged)
	}
	return nil
}

// Count returns the number of documents, including each member of a bundle.
func (in *Input) Count() (n int) {
	for _, u := range in.Units {
		if u.Document {
			n += max(1, u.bundled)
		}
	}
	return n
}

// IsFolderOfFiles reports whether the input is a folder or a zip of tools' files.
func (in *Input) IsFolderOfFiles() bool { return in.Tools && in.Files.Single == "" }

// HasBundles reports whether the input stores documents together.
func (in *Input) HasBundles() bool { return slices.ContainsFunc(in.Units, (*Unit).IsBundle) }

// Documents returns the units that are documents, or bundles of them.
func (in *Input) Documents() []*Unit {
	return slices.DeleteFunc(slices.Clone(in.Units), func(u *Unit) bool { return !u.Document })
}

// MissingFolders names the folders that the root's manifest lists and the project lacks.
func (in *Input) MissingFolders() fault.Problems {
	has := map[string]bool{}
	for _, u := range in.Units {
		has[u.Path] = u.Folder.Merged
	}
	var problems fault.Problems
	for _, folder := range in.Merged.Folders {
		if !has[folder] {
			problems = append(problems,
				fault.InFile(in.Files.Place(folder), "this folder of the merged corpus, or its manifest, is gone"))
		}
	}
	return problems
}
