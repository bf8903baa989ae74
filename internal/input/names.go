package input

import (
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/project"
)

var (
	device    = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)`)
	notInName = regexp.MustCompile(`[<>:"/\\|?*\x00-\x1F]|^[. ]|[. ]$`)
)

// IsDevice reports whether Windows takes a name for a device, and so allows no such file.
func IsDevice(name string) bool { return device.MatchString(name) }

// safeName returns a name for a folder that every system allows.
func safeName(name string) string {
	const longest = 120
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "")
	}
	name = notInName.ReplaceAllString(name, "_")
	if IsDevice(name) || strings.EqualFold(name, project.ManifestName) {
		return "_" + name
	}
	return name
}

// numbered returns a name with number i of n, from 1, with zeros so that the names sort as the numbers do.
func numbered(prefix string, i, n int) string {
	return fmt.Sprintf("%s-%0*d", prefix, len(strconv.Itoa(n)), i+1)
}

// settlePaths gives the groups folders that can be made on any disk. Those of PAULA documents keep their
// names unless two differ only in case.
func settlePaths(groups []*Group) {
	taken := map[string]bool{}
	for _, g := range groups {
		if g.Path == "" {
			continue
		}
		if g.Units[0].tool != nil {
			g.Path = path.Join(Parent(g.Path), safeName(path.Base(g.Path)))
		}
		for n, base := 2, g.Path; taken[fold(g.Path)]; n++ {
			g.Path = base + "-" + strconv.Itoa(n)
		}
		taken[fold(g.Path)] = true
		for _, u := range g.Units {
			if u.piece != nil {
				u.Path = g.Path
			}
		}
	}
}
