package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A cost is what a command took.
type cost struct {
	wall, cpu time.Duration
	memory    int64 // the peak, in bytes
}

func (c cost) String() string {
	return fmt.Sprintf("%7.3f s %6d MiB %4.1f cores", c.wall.Seconds(), c.memory>>20, c.cpu.Seconds()/c.wall.Seconds())
}

func (c cost) over(other cost) float64 { return c.wall.Seconds() / other.wall.Seconds() }

// A job is a command, and the folder or file that it writes.
type job struct {
	name   string
	argv   []string
	output string
}

func (j job) run() (cost, error) {
	if j.output != "" {
		if err := os.RemoveAll(j.output); err != nil {
			return cost{}, err
		}
	}
	settle()
	var stderr bytes.Buffer
	cmd := exec.Command(j.argv[0], j.argv[1:]...)
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%.2000s", j.name, err, stderr.String())
	}
	state := cmd.ProcessState
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), peakMemory(state)}, nil
}

// measure runs jobs in turn, several times over, so that a busy moment hits all alike. It returns
// each one's run of median time.
func measure(rounds int, jobs ...job) ([]cost, error) {
	runs := make([][]cost, len(jobs))
	for range rounds {
		for i, j := range jobs {
			c, err := j.run()
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], c)
		}
	}
	medians := make([]cost, len(jobs))
	for i, all := range runs {
		slices.SortFunc(all, func(a, b cost) int { return int(a.wall - b.wall) })
		medians[i] = all[len(all)/2]
	}
	return medians, nil
}

// xmlFiles returns the XML files of a pair, and the bytes of all its files.
func (p pair) xmlFiles() (names []string, size int64, err error) {
	for _, root := range p {
		err := filepath.WalkDir(root, func(name string, d fs.DirEntry, err error) error {
			if err != nil || d.IsDir() {
				return err
			}
			info, err := d.Info()
			if err != nil {
				return err
			}
			size += info.Size()
			if strings.HasSuffix(name, ".xml") {
				names = append(names, name)
			}
			return nil
		})
		if err != nil {
			return nil, 0, err
		}
	}
	return names, size, nil
}

// peer returns the job for a peer's shell command in an environment variable, which gets the two
// inputs and a place for its output as $1, $2 and $3.
func peer(name, variable string, p pair, output string) (job, bool) {
	command := os.Getenv(variable)
	return job{name, []string{"sh", "-c", command, name, p[0], p[1], output}, output}, command != ""
}
