package revise

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// This file reads the choices of an earlier merge off a folder.

// ChosenTokens returns the privileged tokens of a folder, or "" if they are those that a merge takes by default.
func ChosenTokens(m *project.Manifest) string {
	if len(m.Sources) == 0 {
		return ""
	}
	first := slices.IndexFunc(m.Sources, func(s project.Source) bool { return !s.SpansOnly() && s.Recipe == nil })
	if m.Tokens == m.Sources[max(0, first)].Label {
		return ""
	}
	return m.Tokens
}

// ChosenUnit returns the unit of offsets that the user must have named for a folder, or 0.
func ChosenUnit(m *project.Manifest) paula.Unit {
	unit, _ := standoff.ParseUnit(m.Offsets) // Opening the folder has checked it.
	isDefault := unit == standoff.CodePoints
	if len(m.Sources) > 0 && m.Sources[0].Import == nil && m.Sources[0].Offsets != "" {
		isDefault = m.Sources[0].Offsets == m.Offsets
	}
	if isDefault {
		return 0
	}
	return paula.Unit(unit)
}

func (e *Earlier) unit() paula.Unit { return paula.Unit(e.Unit) }
