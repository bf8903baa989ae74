package command

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
)

// This file writes into the new manifests what a merge of the restored sources cannot know.

// passOn gives a source's entry in a manifest what the earlier ones knew of the same bytes.
func (p *pass) passOn(g *input.Group, entry *project.Source) {
	source := p.source(entry.Label)
	at := slices.IndexFunc(g.Units, func(u *input.Unit) bool { return u.Input.Options.Label == entry.Label })
	places, _ := g.Units[at].Places()
	file := source.Files[places[0].Path]
	if file == nil || !g.Document {
		return
	}
	if file.Intact && entry.Import != nil {
		p.keepPlaces(entry, places)
	}
	passed := map[*revise.Former]bool{}
	for _, place := range places {
		for _, s := range source.stretchesOver(place) {
			for _, piece := range p.oldPieces(source, s, place) {
				if s.Change == input.Kept && !passed[piece.former] {
					piece.former.PassOn(entry)
					passed[piece.former] = true
				}
			}
		}
	}
}

// keepPlaces has the record of a file that was split out and merged again describe the original.
func (p *pass) keepPlaces(entry *project.Source, places []input.Place) {
	revise.KeepDigestOfFile(entry.Import, p.taken.files[fileKey{entry.Label, places[0].Path}].digest())
	if !entry.Import.IsCut() {
		return
	}
	var pieces []oldPiece
	for _, place := range places {
		over := p.taken.over(entry.Label, place)
		if len(over) != 1 || over[0].Place != place {
			return // The file is cut otherwise now.
		}
		pieces = append(pieces, over[0])
	}
	for i, piece := range pieces {
		piece.former.KeepPlace(entry.Import, i, piece.at)
	}
}

// amendRoot makes a manifest that of the root.
func (p *pass) amendRoot(root *project.Manifest) {
	x := index{choices: p.choices, labels: p.labels, plan: p.plan, bundles: map[string]int{}}
	for _, label := range p.labels {
		if p.isInFolder(label) {
			x.choices.InFolders = append(x.choices.InFolders, label)
		}
	}
	for _, d := range p.derivations {
		x.derived = append(x.derived, d.Label)
	}
	for _, g := range p.plan.Groups[1:] {
		x.folders = append(x.folders, g.Path)
		if g.IsBundle() {
			x.bundles[g.Path] = g.Count()
		}
	}
	if p.isPartial {
		x.folders = mergeFolders(p.staying(), x.folders)
	}
	x.amend(root)
}

func (p *pass) isInFolder(label string) bool {
	source := p.source(label)
	if source == nil {
		return slices.Contains(p.project.Merged.Choices.InFolders, label) && !p.drops(label)
	}
	return source.isFolderOfFiles
}

// mergeFolders puts the paths of new folders among those that stay. Each list keeps its order.
func mergeFolders(staying []*input.Unit, fresh []string) (all []string) {
	for _, u := range staying {
		for len(fresh) > 0 && fresh[0] < u.Path {
			all, fresh = append(all, fresh[0]), fresh[1:]
		}
		all = append(all, u.Path)
	}
	return append(all, fresh...)
}
