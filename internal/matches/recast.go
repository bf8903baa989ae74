package matches

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file tells a user's edit from what a spreadsheet does to a cell by itself.

var (
	number = regexp.MustCompile(`^[-+]?[\d.,]*\d(?:[eE][-+]?\d+)?%?$`)
	// A date or a time has digits and separators, or the name of a month.
	date = regexp.MustCompile(`(?i)^(\d+([-/.:] ?\d+)+\.?( [\d:]+)?( ?[ap]m)?|(\d+[-. ]+)?(` + months +
		`)[a-z]*[-., ]*[\d, -]*)$`)
	part = regexp.MustCompile(`(?i)\d+|` + months)
)

const months = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"

// Recast reports whether a cell is a value, or what a spreadsheet makes of it by itself: the same number or
// date in another spelling, TRUE for true, or no apostrophe or space at its start.
func Recast(value, cell string) bool {
	switch {
	case cell == value || cell == strings.TrimPrefix(value, "'") && cell != "" || cell == strings.TrimSpace(value):
		return true
	case cell == "TRUE" || cell == "FALSE":
		return strings.EqualFold(value, cell)
	case number.MatchString(value) && number.MatchString(cell):
		return slices.ContainsFunc(readings(value), func(x float64) bool { return slices.Contains(readings(cell), x) })
	case date.MatchString(value) && date.MatchString(cell) && strings.ContainsAny(value, "0123456789"):
		given := dateParts(cell) // which may have gained a year, or seconds
		return !slices.ContainsFunc(dateParts(value), func(n int) bool { return !slices.Contains(given, n) })
	}
	return false
}

var (
	thousands = regexp.MustCompile(`[.,](\d{3})\b`)
	point     = strings.NewReplacer(",", ".", "%", "")
)

// readings returns what a number may be, since countries differ in what parts thousands.
func readings(number string) (all []float64) {
	for _, spelling := range []string{number, thousands.ReplaceAllString(number, "$1")} {
		if x, err := strconv.ParseFloat(point.Replace(spelling), 64); err == nil {
			all = append(all, x)
		}
	}
	return all
}

// dateParts returns the numbers in a date, with a month's for its name, and a year without its century.
func dateParts(date string) (parts []int) {
	for _, p := range part.FindAllString(date, -1) {
		n, err := strconv.Atoi(p)
		if err != nil {
			n = 1 + strings.Index(months, strings.ToLower(p))/len("jan|")
		}
		parts = append(parts, n%100)
	}
	return parts
}
