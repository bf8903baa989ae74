package corpus

import (
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format"
	"github.com/tokmerge/tokmerge/internal/load"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
)

// A member is a unit of a group that has been read.
type member struct {
	unit     *Unit
	doc      *standoff.Document // of a tool's file, only once it is placed
	tool     *format.File
	name     string // of the tool's file
	record   *project.Imported
	warnings fault.Problems
}

// label returns what messages of a merge call the member. A merged project has no label of its own.
func (m *member) label() string {
	if m.unit.folder.Merged {
		return m.unit.Place()
	}
	return m.unit.Input.Options.Label
}

func (m *member) read(keepGoing bool) (err error) {
	switch u := m.unit; {
	case u.file != "":
		m.tool, m.name, m.warnings, err = u.readTool()
	case keepGoing && !u.Input.Tools:
		m.doc, m.warnings, err = load.ReadSalvaging(u.Input.tree, u.folder)
	default:
		m.doc, _, _, err = u.read()
	}
	return err
}

// tryAll does something for each member, and returns the faults of all.
func tryAll(members []*member, do func(*member) error) error {
	faults := make([]fault.Problems, len(members))
	parallel.Each(len(members), func(i int) { faults[i] = fault.From(do(members[i])) })
	return slices.Concat(faults...).Err()
}

// mergeGroup reads and merges one group. The result has no Document, which need not outlive its
// writing.
func (m *merging) mergeGroup(g *group) (_ *merge.Result, _ *standoff.Document, warnings fault.Problems, err error) {
	if len(g.units) == 0 {
		return nil, project.Assemble(new(project.Manifest), nil, nil), nil, nil
	}
	members := make([]*member, len(g.units))
	for i, u := range g.units {
		members[i] = &member{unit: u}
	}
	if err := tryAll(members, func(mb *member) error { return mb.read(m.KeepGoing) }); err != nil {
		return nil, nil, nil, err
	}
	options := m.Options
	if g.document {
		if options.Text, warnings, err = m.placeTools(g, members); err != nil {
			return nil, nil, nil, err
		}
	}
	sources := make([]merge.Source, len(members))
	var labels []string
	for i, mb := range members {
		if err := mb.takeStrays(g.strays); err != nil {
			return nil, nil, nil, err
		}
		sources[i], warnings = merge.Source{Label: mb.label(), Document: (*paula.Document)(mb.doc)}, append(warnings, mb.warnings...)
		if manifest, err := project.ManifestOf(mb.doc); err == nil {
			labels = append(labels, manifest.Labels()...)
		}
		labels = append(labels, mb.label())
	}
	if options.Tokens != merge.Terms && options.Tokens != merge.Maximal && !slices.Contains(labels, options.Tokens) {
		options.Tokens = "" // the chosen source lacks this document
	}
	if g.document && len(members) < len(m.inputs) {
		warnings = append(warnings, m.unpaired(g))
	}

	result, err := merge.Merge(sources, options)
	if err != nil {
		return nil, nil, warnings, locateIn(members, fault.From(err))
	}
	doc, err := recordOrigins((*standoff.Document)(result.Document), members)
	warnings, result.Document, result.Warnings = append(warnings, locateIn(members, result.Warnings)...), nil, nil
	return result, doc, warnings, err
}

func (m *merging) unpaired(g *group) fault.Problem {
	var lacking []string
	for _, in := range m.inputs {
		if !g.has(in) {
			lacking = append(lacking, in.Path())
		}
	}
	return fault.InFile(g.units[0].Place(), "this document has no partner in %s, and is carried along", strings.Join(lacking, ", ")).AsWarning()
}

// placeTools makes documents of the tools' files. It returns the text that the merge must share, or
// "" if that is the first source's.
func (m *merging) placeTools(g *group, members []*member) (shared string, warnings fault.Problems, err error) {
	var texts []string
	if m.Texts != nil {
		if shared, warnings, err = m.Texts.of(g, m.documents == 1); err != nil {
			return "", nil, err
		}
		texts = []string{shared}
	} else {
		var insist bool
		if texts, insist, warnings = sharedTexts(members); insist {
			shared = texts[0]
		}
	}
	var recording sync.Mutex
	return shared, warnings, tryAll(members, func(mb *member) error {
		if mb.tool == nil {
			return nil
		}
		return mb.place(texts, m.Align == merge.Exact, &recording)
	})
}

// takeStrays adds the files of the member's input that have no folder in the merged corpus.
func (m *member) takeStrays(strays []*Unit) error {
	for _, u := range strays {
		if u.Input == m.unit.Input {
			files, err := u.rawFiles(true)
			if err != nil {
				return err
			}
			m.doc = m.doc.WithFiles(files...)
		}
	}
	return nil
}

// locateIn turns the labels in a merge's problems into places on disk.
func locateIn(members []*member, problems fault.Problems) fault.Problems {
	for i, p := range problems {
		at := max(0, slices.IndexFunc(members, func(m *member) bool { return m.label() == p.Source }))
		p.Source = ""
		problems[i] = members[at].unit.locate(p)[0]
	}
	return problems
}

// recordOrigins notes in the manifest where each source lay in its input, and what file it was.
func recordOrigins(doc *standoff.Document, members []*member) (*standoff.Document, error) {
	if !slices.ContainsFunc(members, func(m *member) bool { return m.record != nil || m.unit.Path != "" }) {
		return doc, nil
	}
	manifest, err := project.ManifestOf(doc)
	if err != nil {
		return nil, err
	}
	for _, m := range members {
		source := manifest.Source(m.label())
		if source == nil || m.unit.folder.Merged {
			continue
		}
		if source.Path, source.Import = m.unit.Path, m.record; m.record == nil {
			continue
		}
		// The layers are tokmerge's own, so their spelling is not worth keeping.
		source.Path = parent(m.unit.file)
		source.Files = slices.DeleteFunc(source.Files, func(f project.File) bool {
			return f.Text == nil && f.Tokens == nil && !path.IsAbs(f.Name)
		})
		for i := range source.Files {
			switch f := &source.Files[i]; {
			case f.Text != nil:
				f.Text = &project.TextStyle{Edits: f.Text.Edits}
			case f.Tokens != nil:
				f.Tokens.Frame = project.Frame{}
			}
		}
	}
	return doc.WithFiles(manifest.File()), nil
}
