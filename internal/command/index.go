package command

import (
	"cmp"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// An index is what the manifest at the root says of the whole project.
type index struct {
	choices         project.Choices
	labels, derived []string
	folders         []string
	bundles         map[string]int // the documents of each
	plan            *input.Plan
	migrated        bool
}

// indexOf begins the index of a merge. It has the given choices, or else those of the projects among the inputs.
func indexOf(inputs input.Inputs, given project.Choices) index {
	x := index{choices: given, labels: inputs.Labels(), bundles: map[string]int{}}
	if first := inputs[0].Merged; first != nil {
		x.choices.Tokens = cmp.Or(given.Tokens, first.Choices.Tokens)
	}
	for _, in := range inputs {
		if in.IsFolderOfFiles() {
			x.choices.InFolders = append(x.choices.InFolders, in.Options.Label)
		}
		if in.Merged == nil {
			continue
		}
		earlier := in.Merged.Choices
		x.choices.Offsets = cmp.Or(x.choices.Offsets, earlier.Offsets)
		x.choices.Documents = cmp.Or(x.choices.Documents, earlier.Documents)
		x.choices.InFolders = append(x.choices.InFolders, earlier.InFolders...)
		x.derived = append(x.derived, in.Merged.DerivedLabels()...)
		x.migrated = x.migrated || in.Merged.Migrated
	}
	return x
}

// amend makes a manifest that of the root.
func (x *index) amend(root *project.Manifest) {
	root.Choices = x.choices
	root.Migrated = root.Migrated || x.migrated
	if x.folders == nil || x.choices.Tokens == x.labels[0] { // The documents show that.
		root.Choices.Tokens = ""
	}
	if x.folders == nil {
		return
	}
	root.Folders, root.Bundles = x.folders, x.bundles
	root.Parts, root.Unnamed = x.plan.Parts, x.plan.Unnamed
	root.AllLabels, root.Derived = x.labels, x.derived
}

// unitNamed returns a unit that a manifest names. Splitting reports one that is not known.
func unitNamed(name string) paula.Unit {
	unit, _ := standoff.ParseUnit(name)
	return paula.Unit(unit)
}
