package input

import (
	"cmp"
	"slices"

	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// addFolders adds the folders that are not documents, and returns all groups in order.
func addFolders(groups []*Group, inputs Inputs) ([]*Group, error) {
	above, byPath := map[string]bool{}, map[string]*Group{}
	for _, g := range groups {
		byPath[g.Path] = g
		for p := g.Path; p != ""; {
			p = Parent(p)
			above[p] = true
		}
	}
	inDocument := func(p string) bool {
		for ; p != ""; p = Parent(p) {
			if g := byPath[p]; g != nil && g.Document {
				return true
			}
		}
		return byPath[""] != nil && byPath[""].Document
	}
	for i, in := range inputs {
		for _, u := range in.Units {
			g := byPath[u.Path]
			switch placed := !inDocument(u.Path) && (g != nil || above[u.Path] || i == 0 || u.Folder.Merged); {
			case u.Document:
			case placed && g != nil:
				g.Units = append(g.Units, u)
			case placed:
				byPath[u.Path] = &Group{Path: u.Path, Units: []*Unit{u}}
				groups = append(groups, byPath[u.Path])
			case !u.Folder.Merged:
				host := groups[slices.IndexFunc(groups, func(g *Group) bool { return g.Has(in) })]
				host.Strays = append(host.Strays, u)
			case u.Path != "" || len(in.Merged.Sources) > 0:
				return nil, fault.InFile(u.Place(),
					"the first input has no place for this folder; name the merged project first")
			}
		}
	}
	if byPath[""] == nil {
		groups = append(groups, &Group{})
	}
	slices.SortStableFunc(groups, func(a, b *Group) int { return cmp.Compare(a.sortKey(), b.sortKey()) })
	if len(inputs) == 1 && inputs[0].Merged != nil {
		keepOrderOf(inputs[0], groups)
	}
	return groups, nil
}

// keepOrderOf puts the groups of a project that is merged alone in the order of its folders, which is that of the
// records that it was made of.
func keepOrderOf(project *Input, groups []*Group) {
	places := map[string]int{}
	for i, u := range project.Units {
		places[u.Path] = i + 1
	}
	delete(places, "")
	slices.SortStableFunc(groups, func(a, b *Group) int { return places[a.Path] - places[b.Path] })
}

// sortKey puts folders in the order of their paths, but the records of a file in the order of that file.
func (g *Group) sortKey() string {
	if len(g.Units) > 0 && g.Units[0].piece != nil && g.Units[0].tool.hasRecords() {
		return Parent(g.Path) + "/"
	}
	return g.Path
}
