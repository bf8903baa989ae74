package corpus

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/respell"
)

// A group is the units that make one folder of a merged project.
type group struct {
	path     string
	document bool
	units    []*Unit // in the order of the inputs
	// strays are folders of an input's corpus that the merged one has no place for. Their files
	// travel with that input's unit here.
	strays []*Unit
}

func (g *group) has(in *Input) bool {
	return slices.ContainsFunc(g.units, func(u *Unit) bool { return u.Input == in })
}

// pair groups the units of all inputs. The groups mirror the folders of the first.
func pair(inputs Inputs) ([]*group, error) {
	single := !slices.ContainsFunc(inputs, func(in *Input) bool { return len(in.Documents()) > 1 })
	var groups []*group
	byPath := map[string]*group{}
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
				g.units = append(g.units, u)
			}
		}
		for _, u := range pairByName(groups, in, left) {
			g := &group{path: u.Path, document: true, units: []*Unit{u}}
			if !single && len(documents) == 1 {
				g.path = u.Name()
			}
			if byPath[g.path] != nil {
				return nil, fault.InFile(u.Place(), "this would take the place of another document of the merged corpus; rename it")
			}
			groups, byPath[g.path] = append(groups, g), g
		}
	}
	return addFolders(groups, byPath, inputs)
}

// nameForms are ever shorter names by which documents pair.
var nameForms = []func(string) string{path.Base, func(p string) string { return respell.Stem(path.Base(p)) }}

// pairByName adds each unit to the one group that has its name, and returns the units left over.
func pairByName(groups []*group, in *Input, units []*Unit) []*Unit {
	for _, name := range nameForms {
		free := map[string][]*group{}
		for _, g := range groups {
			if !g.has(in) {
				free[name(g.units[0].Name())] = append(free[name(g.units[0].Name())], g)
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
				match[0].units = append(match[0].units, u)
			}
			return paired
		})
	}
	return units
}

func parent(p string) string { return strings.TrimPrefix(path.Dir("/"+p), "/") }

// addFolders adds the folders that are not documents, and returns all groups in order.
func addFolders(groups []*group, byPath map[string]*group, inputs Inputs) ([]*group, error) {
	above := map[string]bool{}
	for _, g := range groups {
		for p := g.path; p != ""; {
			p = parent(p)
			above[p] = true
		}
	}
	inDocument := func(p string) bool {
		for ; p != ""; p = parent(p) {
			if g := byPath[p]; g != nil && g.document {
				return true
			}
		}
		return byPath[""] != nil && byPath[""].document
	}
	for i, in := range inputs {
		for _, u := range in.Units {
			g := byPath[u.Path]
			switch placed := !inDocument(u.Path) && (g != nil || above[u.Path] || i == 0 || u.folder.Merged); {
			case u.Document:
			case placed && g != nil:
				g.units = append(g.units, u)
			case placed:
				byPath[u.Path] = &group{path: u.Path, units: []*Unit{u}}
				groups = append(groups, byPath[u.Path])
			case !u.folder.Merged:
				host := groups[slices.IndexFunc(groups, func(g *group) bool { return g.has(in) })]
				host.strays = append(host.strays, u)
			case u.Path != "" || len(in.Merged.Sources) > 0:
				return nil, fault.InFile(u.Place(), "the first input has no place for this folder; name the merged project first")
			}
		}
	}
	if byPath[""] == nil {
		groups = append(groups, &group{})
	}
	slices.SortFunc(groups, func(a, b *group) int { return cmp.Compare(a.path, b.path) })
	return groups, nil
}
