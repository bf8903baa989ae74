package command

import (
	"cmp"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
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

// wasCutInStep reports whether some files were cut although they have the same documents in one order, which auto does
// not do.
func (p *pass) wasCutInStep() bool {
	inStep := map[string]bool{} // by the folder that has the documents of a file
	for _, f := range p.taken.folders {
		if !f.unit.Document {
			continue
		}
		parent := input.Parent(f.unit.Path)
		was, seen := inStep[parent]
		inStep[parent] = (was || !seen) && isInStep(f.manifest)
	}
	return slices.Contains(slices.Collect(maps.Values(inStep)), true) && !p.project.Merged.Parts
}

// isInStep reports whether each source of a document is the same piece of its file.
func isInStep(m *project.Manifest) bool {
	var first *spelling.Piece
	for _, source := range m.Sources {
		if source.Import == nil || source.Import.Piece == nil {
			return false
		}
		piece := source.Import.Piece
		first = cmp.Or(first, piece)
		if piece.Index != first.Index || piece.Count != first.Count {
			return false
		}
	}
	return true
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
