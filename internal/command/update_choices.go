package command

import (
	"cmp"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
)

// This file works out the choices of the earlier merge that its project has not recorded.

// inferChoices reads those that the root has not recorded off the folders.
func (p *pass) inferChoices() {
	root := p.project.Merged
	for _, f := range p.taken.folders {
		if root.Migrated || root.Folders == nil || f.manifest.Tokens == p.project.Labels()[0] {
			p.choices.Tokens = cmp.Or(p.choices.Tokens, revise.ChosenTokens(f.manifest))
		}
		if unit := revise.ChosenUnit(f.manifest); root.Migrated && unit != 0 {
			p.choices.Offsets = cmp.Or(p.choices.Offsets, f.manifest.Offsets)
		}
	}
	if !p.canChoose(p.choices.Tokens) {
		p.choices.Tokens = ""
	}
	if root.Migrated && p.choices.Documents == "" && !p.Documents.Auto && p.wasCutInStep() {
		p.choices.Documents = input.Documents{Marked: true}.String()
	}
}

// wasCutInStep reports whether files were cut although they have their documents in one order, which auto does not do.
func (p *pass) wasCutInStep() bool {
	isCut := false
	for _, f := range p.taken.folders {
		var first *spelling.Piece
		for _, source := range f.manifest.Sources {
			if !f.unit.Document || source.Recipe != nil {
				continue
			}
			if source.Import == nil || source.Import.Piece == nil {
				return false
			}
			piece := source.Import.Piece
			first = cmp.Or(first, piece)
			if piece.Index != first.Index || piece.Count != first.Count {
				return false
			}
			isCut = true
		}
	}
	return isCut && !p.project.Merged.Parts
}

// wasOneFile reports whether a source of only one file was given as that, and not as its folder.
func (p *pass) wasOneFile(s *stored, name string) bool {
	file, root := p.taken.files[fileKey{s.label, name}], p.project.Merged
	record := file.record()
	if record == nil || slices.Contains(root.Choices.InFolders, s.label) || input.Parent(name) != "" {
		return false
	}
	if entries, _ := os.ReadDir(s.folder); len(entries) != len(record.Names()) {
		return false
	}
	// Without a record of that, the documents of a folder are named for their file.
	first, _, _ := strings.Cut(file.pieces[0].document.name, "/")
	return !root.Migrated || first != strings.TrimSuffix(name, path.Ext(name))
}
