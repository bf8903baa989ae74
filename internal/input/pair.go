package input

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/project"
)

// A Group is the units that make one folder of a merged project.
type Group struct {
	Path     string
	Document bool
	Units    []*Unit // in the order of the inputs
	// Strays are folders of an input's corpus that the merged one has no place for. Their files
	// travel with that input's unit here.
	Strays []*Unit
}

// Has reports whether the group has a unit of an input.
func (g *Group) Has(in *Input) bool {
	return slices.ContainsFunc(g.Units, func(u *Unit) bool { return u.Input == in })
}

// Pair groups the units of all inputs. The groups mirror the folders of the first.
func Pair(inputs Inputs) ([]*Group, error) {
	single := !slices.ContainsFunc(inputs, func(in *Input) bool { return len(in.Documents()) > 1 })
	var groups []*Group
	byPath := map[string]*Group{}
	for _, in := range inputs {
		documents := in.Documents()
		var left []*Unit
		for _, u := range documents {
			g := byPath[u.Path]
			if single && len(groups) > 0 {
				g = groups[0]
			} else if u.Path == "" && len(documents) == 1 {
				g = nil
			}
			if g == nil {
				left = append(left, u)
			} else {
				g.Units = append(g.Units, u)
			}
		}
		for _, u := range pairByName(groups, in, left) {
			g := &Group{Path: u.Path, Document: true, Units: []*Unit{u}}
			if !single && len(documents) == 1 {
				g.Path = u.Name()
			}
			if byPath[g.Path] != nil {
				return nil, fault.InFile(u.Place(), "this would take the place of another document of the merged corpus; rename it")
			}
			groups, byPath[g.Path] = append(groups, g), g
		}
	}
	return addFolders(groups, byPath, inputs)
}

// nameForms are ever shorter names by which documents pair.
var nameForms = []func(string) string{path.Base, func(p string) string { return project.Stem(path.Base(p)) }}

// pairByName adds each unit to the one group that has its name, and returns the units left over.
func pairByName(groups []*Group, in *Input, units []*Unit) []*Unit {
	for _, name := range nameForms {
		free := map[string][]*Group{}
		for _, g := range groups {
			if !g.Has(in) {
				free[name(g.Units[0].Name())] = append(free[name(g.Units[0].Name())], g)
			}
		}
		count := map[string]int{}
		for _, u := range units {
			count[name(u.Name())]++
		}
		units = slices.DeleteFunc(units, func(u *Unit) bool {
			match := free[name(u.Name())]
			paired := len(match) == 1 && count[name(u.Name())] == 1
			if paired {
				match[0].Units = append(match[0].Units, u)
			}
			return paired
		})
	}
	return units
}

// Parent returns the folder that holds a path, which is "" for the root.
func Parent(p string) string { return strings.TrimPrefix(path.Dir("/"+p), "/") }

// addFolders adds the folders that are not documents, and returns all groups in order.
func addFolders(groups []*Group, byPath map[string]*Group, inputs Inputs) ([]*Group, error) {
	above := map[string]bool{}
	for _, g := range groups {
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
				return nil, fault.InFile(u.Place(), "the first input has no place for this folder; name the merged project first")
			}
		}
	}
	if byPath[""] == nil {
		groups = append(groups, &Group{})
	}
	slices.SortFunc(groups, func(a, b *Group) int { return cmp.Compare(a.Path, b.Path) })
	return groups, nil
}
