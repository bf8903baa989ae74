package input

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/project"
)

// A Group is the units that make one folder of a merged project.
type Group struct {
	Path     string
	Document bool
	Part     bool    // it is only a part of one
	Units    []*Unit // in the order of the inputs
	// Strays are folders of an input's corpus that the merged one has no place for. Their files
	// travel with that input's unit here.
	Strays []*Unit
	text   *Unit // its piece of a raw text that was cut along with the sources
}

// Has reports whether the group has a unit of an input.
func (g *Group) Has(in *Input) bool {
	return slices.ContainsFunc(g.Units, func(u *Unit) bool { return u.Input == in })
}

// Parent returns the folder that holds a path, which is "" for the root.
func Parent(p string) string { return strings.TrimPrefix(path.Dir("/"+p), "/") }

// pair groups the documents of all inputs. The groups mirror the folders of the first.
func pair(inputs Inputs) ([]*Group, error) {
	single := !slices.ContainsFunc(inputs, func(in *Input) bool { return len(in.Documents()) > 1 })
	var groups []*Group
	for _, in := range inputs {
		left := in.Documents()
		if single && len(groups) > 0 {
			groups[0].Units = append(groups[0].Units, left...)
			continue
		}
		alone := len(left) == 1
		for _, key := range nameKeys {
			left = pairBy(key, false, groups, left)
		}
		left, err := pairByText(groups, in, left)
		if err != nil {
			return nil, err
		}
		for _, u := range left {
			g := &Group{Path: u.Path, Document: true, Units: []*Unit{u}}
			if !single && alone {
				g.Path = u.Name()
			}
			groups = append(groups, g)
		}
	}
	return groups, nil
}

// fold makes names alike that differ only in letter case or in Unicode normalization.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// nameForms are ever shorter names by which documents pair.
var nameForms = []func(string) string{
	func(p string) string { return p },
	fold,
	path.Base,
	func(p string) string { return fold(path.Base(p)) },
	func(p string) string { return project.Stem(fold(path.Base(p))) },
}

// nameKeys give those names of a unit, or "". A piece has only its id, of which a dot ends no extension.
var nameKeys = func() (keys []func(*Unit) string) {
	for i, form := range nameForms {
		keys = append(keys, func(u *Unit) string {
			if u.piece != nil && (u.piece.id == "" || i == len(nameForms)-1) {
				return ""
			}
			return form(u.Name())
		})
	}
	return append(keys, func(u *Unit) string { // an id may be a file's name, with its extension
		if u.piece != nil {
			return fold(u.piece.id)
		}
		return fold(path.Base(u.File))
	})
}()

// pairBy adds each unit to the one group that has its key, and returns the units left over. With inOrder,
// several units of one key pair with several groups.
func pairBy(key func(*Unit) string, inOrder bool, groups []*Group, units []*Unit) []*Unit {
	if len(units) == 0 {
		return nil
	}
	free := map[string][]*Group{}
	for _, g := range groups {
		if k := key(g.Units[0]); k != "" && !g.Has(units[0].Input) {
			free[k] = append(free[k], g)
		}
	}
	count := map[string]int{}
	for _, u := range units {
		count[key(u)]++
	}
	return slices.DeleteFunc(units, func(u *Unit) bool {
		k := key(u)
		match := free[k]
		if len(match) == 0 || !inOrder && (len(match) > 1 || count[k] > 1) {
			return false
		}
		match[0].Units = append(match[0].Units, u)
		free[k] = match[1:]
		return true
	})
}

// pairByText pairs what names have left over, where files were cut: by all the letters of the documents,
// by their first or their last, and then by position.
func pairByText(groups []*Group, in *Input, units []*Unit) ([]*Unit, error) {
	isPiece := func(u *Unit) bool { return u.piece != nil }
	isTaken := func(g *Group) bool { return g.Has(in) }
	free := slices.DeleteFunc(slices.Clone(groups), isTaken)
	leads := leadsOf(free)
	if len(units) == 0 || len(free) == 0 || !slices.ContainsFunc(units, isPiece) && !slices.ContainsFunc(leads,
		isPiece) {
		return units, nil
	}
	// A whole file that may yet be cut is not read for its fingerprint.
	mayBeCut := func(u *Unit) bool { return u.tool != nil && u.piece == nil && len(u.Input.Documents()) == 1 }
	if mayBeCut(units[0]) || len(leads) == 1 && mayBeCut(leads[0]) {
		return units, nil
	}
	namesPaired := len(free) < len(groups)
	if err := takeFingerprints(slices.Concat(units, leads)); err != nil {
		return nil, err
	}
	units = pairBy(func(u *Unit) string { return fmt.Sprint(u.print.sum) }, true, free, units)
	units = pairBy(func(u *Unit) string { return u.print.head }, false, free, units)
	units = pairBy(func(u *Unit) string { return u.print.tail }, false, free, units)

	free = slices.DeleteFunc(free, isTaken)
	if len(free) != len(units) {
		return units, nil
	}
	var left []*Unit
	for i, u := range units {
		// Where ids pair other documents, two that differ are two documents.
		if other := free[i].Units[0]; alikeInLength(u, other) && !namesPaired && sharesText(u, other) {
			free[i].Units = append(free[i].Units, u)
		} else {
			left = append(left, u)
		}
	}
	return left, nil
}

func leadsOf(groups []*Group) []*Unit {
	leads := make([]*Unit, len(groups))
	for i, g := range groups {
		leads[i] = g.Units[0]
	}
	return leads
}

// checkPaired returns an error if an input shares no document with any other.
func checkPaired(inputs Inputs, groups []*Group) error {
	const shown = 3
	names := func(in *Input) string {
		var some []string
		documents := in.Documents()
		for _, u := range documents[:min(len(documents), shown)] {
			some = append(some, u.Name())
		}
		if len(documents) > shown {
			some = append(some, fmt.Sprintf("and %d more", len(documents)-shown))
		}
		return strings.Join(some, ", ")
	}
	for i, in := range inputs {
		if len(inputs) == 1 || slices.ContainsFunc(groups, func(g *Group) bool {
			return len(g.Units) > 1 && g.Has(in)
		}) {
			continue
		}
		other := inputs[0]
		if i == 0 {
			other = inputs[1]
		}
		return fault.InFile(in.Path(), "none of its documents pairs with one of another input, by name or by text\n"+
			"    %s has %s\n    %s has %s", in.Path(), names(in), other.Path(), names(other))
	}
	return nil
}

// add adds a unit, and keeps the units in the order of their inputs.
func (g *Group) add(u *Unit, inputs Inputs) {
	if len(g.Units) > 0 && u.print == nil {
		u.print = g.Units[0].print
	}
	if len(g.Units) > 0 {
		u.rank = g.Units[0].rank
	}
	g.Units = append(g.Units, u)
	slices.SortStableFunc(g.Units, func(a, b *Unit) int {
		return slices.Index(inputs, a.Input) - slices.Index(inputs, b.Input)
	})
}
