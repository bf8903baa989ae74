package command

import (
	"cmp"
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/codec/edition"
	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// This file merges inputs in memory. The graphs are those that the project of the command merge would give.

// addMerged pairs the documents of the inputs. Each is merged when a pass comes to it.
func (d *documents) addMerged(ctx context.Context) (err error) {
	r, given := d.run, d.given
	d.plan, err = r.plan(ctx, given.Inputs, given.Texts, given.forScores)
	if err != nil {
		return err
	}
	for _, in := range given.Inputs {
		r.WarnAll(in.Warnings)
	}
	for _, in := range d.plan.inputs {
		in.Options.Transient = true // A graph is never split.
	}
	d.count = documentsIn(d.plan.Groups)
	m := &merger{
		Options:   merge.Options{Tokens: d.plan.tokens, Align: given.Align, Offsets: cmp.Or(r.Unit, d.plan.offsets)},
		forScores: given.forScores, progress: r.Progress,
	}
	var folders []*input.Group
	for _, group := range d.plan.Groups {
		switch {
		case group.Document:
			resolve := func() (*graph.Graph, fault.Problems, error) { return m.graphOf(group) }
			d.items = append(d.items, &item{
				path: group.Path, name: group.Names()[0], count: group.Count(), resolve: resolve,
			})
		case !given.forScores && slices.ContainsFunc(group.Units, mayHaveMetadata):
			folders = append(folders, group)
		}
	}
	m.single = len(d.items) == 1
	return d.addMergedFolders(ctx, m, folders)
}

func mayHaveMetadata(u *input.Unit) bool { return !u.Input.Tools }

// addMergedFolders merges the metadata of the folders that hold documents.
func (d *documents) addMergedFolders(ctx context.Context, m *merger, folders []*input.Group) error {
	return batch.Each(ctx, d.run.Pool, folders, m.mergeGroup, func(group *input.Group, result *merge.Result) error {
		d.corpora[group.Path] = graph.Container{
			Name: cmp.Or(group.Path, d.given.name()),
			Meta: graph.MetadataOf(public.Stored(result.Document), ""),
		}
		return nil
	})
}

func (m *merger) graphOf(group *input.Group) (*graph.Graph, fault.Problems, error) {
	members, err := readMembers(group, m.keepGoing)
	if err != nil {
		return nil, nil, err
	}
	editions := editionsAmong(members)
	result, warnings, err := m.mergeMembers(group, members)
	if err != nil {
		return nil, warnings, err
	}
	g, err := graph.New(public.Stored(result.Document), graph.Plain{})
	if err != nil {
		return nil, warnings, group.Units[0].Locate(err).Err()
	}
	for _, source := range g.Sources {
		source.Content = editions[source.Label]
	}
	return g, warnings, nil
}

// editionsAmong returns the files of inline XML by their labels. Their layers do not tell how the XML was spelled.
func editionsAmong(members []*member) map[string]string {
	editions := map[string]string{}
	for _, mb := range members {
		if origin := mb.doc.Origin(); origin != nil && edition.IsXML(&origin.Record) {
			editions[mb.label()] = origin.Content
		}
	}
	return editions
}

// keptBytes is about how much memory the graphs may take that wait for a second pass. The documents that find no
// room are merged again.
const keptBytes = 128 << 20

// expectSecondPass has the first pass keep what it merges. An input that is only read is quick to read again.
func (d *documents) expectSecondPass() {
	if d.given.needsMerge() {
		d.room = keptBytes
	}
}

// keep keeps a graph for the next pass, if there is room.
func (d *documents) keep(it *item, g *graph.Graph) {
	if size := memoryOf(g); size <= d.room {
		d.room -= size
		it.kept = g
	}
}

// memoryOf estimates the bytes that a graph holds on to, with its document.
func memoryOf(g *graph.Graph) int {
	const forLayer, forItem = 2 << 10, 64
	size := len(g.Body)
	for _, source := range g.Sources {
		size += len(source.Content)
	}
	for _, l := range g.Doc.Layers() {
		size += forLayer + forItem*l.Items().Total()
	}
	return size
}
