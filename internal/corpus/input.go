// Package corpus runs the commands over whole inputs: it finds their documents, pairs them, and
// streams them through a pool of workers, so that memory follows the largest document.
package corpus

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format"
	"github.com/tokmerge/tokmerge/internal/load"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/tree"
)

// An Input is PAULA, merged or not, or tools' files.
type Input struct {
	Options  format.Options    // its Label, and how to read tools' files
	Merged   *project.Manifest // at the root, if it is a merged project
	Tools    bool
	Units    []*Unit
	Warnings fault.Problems
	tree     *tree.Tree
	labelled bool // by the user
}

// A Unit is a document of an input, or the other files of one of its folders.
type Unit struct {
	Input    *Input
	Path     string // a tool's file has its name here without the extension
	Document bool
	folder   load.Folder
	file     string   // a tool's
	extras   []string // among tools' files: the names of the others
}

// Open surveys an input, and reads none of its documents. The caller closes it.
func Open(name string, options format.Options) (*Input, error) {
	t, err := tree.Open(name)
	if err != nil {
		return nil, err
	}
	in := &Input{Options: options, tree: t, labelled: options.Label != ""}
	if err := in.survey(); err != nil {
		in.Close()
		return nil, err
	}
	return in, nil
}

// Close releases the input. Since it was only read, that cannot lose anything.
func (in *Input) Close() { _ = in.tree.Close() }

// Path returns the input's path as the user gave it.
func (in *Input) Path() string { return in.tree.Path }

func (in *Input) survey() error {
	if in.tree.Single != "" {
		in.Tools, in.Units = true, []*Unit{{Input: in, Document: true, file: in.tree.Single}}
		return nil
	}
	survey, err := load.Discover(in.tree)
	if err != nil {
		return err
	}
	in.Tools, in.Warnings = !survey.PAULA, survey.Warnings
	for _, folder := range survey.Folders {
		if !in.Tools {
			in.Units = append(in.Units, &Unit{Input: in, Path: folder.Path, Document: folder.Document, folder: folder})
		} else if err := in.addTools(folder); err != nil {
			return err
		}
	}
	if len(in.Documents()) == 0 {
		return fault.InFile(in.Path(), "there is no document here: no PAULA text, and no tool's file")
	}
	return in.findManifest()
}

func (in *Input) addTools(folder load.Folder) error {
	names, err := folder.Names(in.tree)
	if err != nil {
		return err
	}
	rest := &Unit{Input: in, Path: folder.Path, folder: folder}
	seen := map[string]string{}
	for _, name := range names {
		upper := strings.ToUpper(name)
		if name[0] == '.' || strings.Contains(name, "/") || strings.HasPrefix(upper, "README") || strings.HasPrefix(upper, "LICEN") || upper == "THUMBS.DB" {
			rest.extras = append(rest.extras, name)
			continue
		}
		if other := seen[stem(name)]; other != "" {
			return fault.InFile(in.tree.Place(folder.Path), "%s and %s would be one document; give each tool a folder of its own", other, name)
		}
		seen[stem(name)] = name
		in.Units = append(in.Units, &Unit{Input: in, Path: path.Join(folder.Path, stem(name)), Document: true, file: path.Join(folder.Path, name)})
	}
	if rest.extras != nil {
		in.Units = append(in.Units, rest)
	}
	return nil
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
		if !u.folder.Merged {
			continue
		}
		data, err := in.tree.Read(path.Join(u.Path, project.ManifestName))
		if err != nil {
			return err
		}
		manifest, err := project.ParseManifest(data)
		if err != nil {
			return fault.Under(u.Place(), fault.From(err))
		}
		if u.Path == "" {
			in.Merged = manifest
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

// CheckLabel returns an error unless a name is empty, one of the input's labels, or one of others.
func (in *Input) CheckLabel(name string, others ...string) error {
	if all := slices.Concat(in.Labels(), others); name != "" && !slices.Contains(all, name) {
		return fmt.Errorf("there is no source %q; there are %s", name, strings.Join(all, ", "))
	}
	return nil
}

// RequireMerged returns an error unless the input is a merged project.
func (in *Input) RequireMerged() error {
	if in.Merged == nil {
		return fault.InFile(in.Path(), "%v", project.ErrNotMerged)
	}
	return nil
}

// Documents returns the units that are documents.
func (in *Input) Documents() []*Unit {
	return slices.DeleteFunc(slices.Clone(in.Units), func(u *Unit) bool { return !u.Document })
}

// Name returns what a document is called in results: its path, or else the input's name.
func (u *Unit) Name() string {
	if u.Path != "" {
		return u.Path
	}
	name := u.Input.Path()
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	if name = filepath.Base(name); u.Input.tree.Single != "" || strings.HasSuffix(name, ".zip") {
		return stem(name)
	}
	return name
}

// Place returns the path by which a message names the unit.
func (u *Unit) Place() string { return u.Input.tree.Place(cmp.Or(u.file, u.Path)) }

// locate gives the problems in err the unit's place. A tool's file has no layers on disk to name.
func (u *Unit) locate(err error) fault.Problems {
	problems := fault.From(err)
	for i := range problems {
		if p := &problems[i]; u.file != "" && p.File != "" {
			p.File, p.Line = "", 0
		}
	}
	return fault.Under(u.Place(), problems)
}

// names returns the names of the unit's files, within its folder.
func (u *Unit) names() ([]string, error) {
	if u.Input.Tools {
		return u.extras, nil
	}
	return u.folder.Names(u.Input.tree)
}

// rawFiles returns the unit's files unparsed, with a tool's file unpacked. If rooted, they are named
// from the input's root.
func (u *Unit) rawFiles(rooted bool) ([]standoff.File, error) {
	if u.file != "" {
		data, name, err := u.Input.tree.Unpacked(u.file)
		return []standoff.File{{Name: path.Base(name), Data: data}}, err
	}
	names, err := u.names()
	files := make([]standoff.File, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		if files[i], err = load.File(u.Input.tree, u.Path, names[i]); rooted {
			files[i].Name = strings.TrimSuffix("/"+u.Path, "/") + "/" + names[i]
		}
	}
	return files, err
}

// readTool reads a tool's file, and returns its name.
func (u *Unit) readTool() (*format.File, string, fault.Problems, error) {
	files, err := u.rawFiles(false)
	if err != nil {
		return nil, "", nil, err
	}
	file, err := format.Read(files[0].Data, u.Input.Options)
	if err != nil {
		return nil, "", nil, u.locate(err)
	}
	warnings := file.Warnings
	if file.StandIns() > 0 {
		warnings = append(warnings, fault.Problem{Warning: true,
			Message: "the file has control characters that XML cannot hold; the layers show them as signs such as ␁, and split gives them back"})
	}
	return file, files[0].Name, fault.Under(u.Place(), warnings), nil
}
