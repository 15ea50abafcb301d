// Package experiments turns a TOML spec into stored runs.
//
// [Load] reads and checks a spec, [Spec.Plan] loads its data and lists its
// runs, and [Plan.Run] does those that the results folder lacks. Package
// reports renders the folder.
//
// A spec with a command runs that program, so treat a spec like a script.
package experiments

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/paper"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/results"
)

// Spec is a checked experiment.
type Spec struct {
	// Threads is the most threads with which [Spec.Plan] loads a dataset; 0 means
	// one for each processor. It changes no result.
	Threads int
	// Folder is the results folder that the plan is to run in, if that is known.
	// [Spec.Plan] reads unchanged files as they were read for the runs there.
	Folder string

	name   string
	path   string // empty for a built-in spec
	source *source
	files  *files
	file   specFile

	timeout    time.Duration
	datasets   []datasetPoint
	algorithms []algorithmPoint
	// outline is the part of the manifest that needs no data.
	outline results.Manifest
	// stored is the manifest of the folder that the spec was reloaded from, or nil.
	stored *results.Manifest
}

// specFile is the TOML document.
type specFile struct {
	Name        string             `toml:"name"`
	Title       string             `toml:"title"`
	Description string             `toml:"description"`
	Notes       []string           `toml:"notes"`
	Seed        int64              `toml:"seed"`
	Repetitions int                `toml:"repetitions"`
	Timeout     string             `toml:"timeout"`
	MemoryLimit string             `toml:"memory_limit"`
	Metrics     []string           `toml:"metrics"`
	CopyInputs  bool               `toml:"copy_inputs"`
	Datasets    []datasetKeys      `toml:"dataset"`
	Algorithms  []algorithmKeys    `toml:"algorithm"`
	Tables      []tableKeys        `toml:"table"`
	Figures     []results.Figure   `toml:"figure"`
	Statistics  results.Statistics `toml:"statistics"`
	Published   *publishedKeys     `toml:"published"`
	Quoted      []valuesKeys       `toml:"quoted"`
	Report      reportKeys         `toml:"report"`
	Slurm       Slurm              `toml:"slurm"`
}

type datasetKeys struct {
	datasets.Source
	Label       string           `toml:"label"`
	Title       string           `toml:"title"`
	Params      map[string]sweep `toml:"params"`
	Perturb     sweeps           `toml:"perturb"`
	Seed        sweep            `toml:"seed"`
	Graphs      *int             `toml:"graphs"`
	Repetitions *int             `toml:"repetitions"`
}

type algorithmKeys struct {
	Name          string           `toml:"name"`
	Label         string           `toml:"label"`
	Title         string           `toml:"title"`
	Baseline      bool             `toml:"baseline"`
	Weighted      *bool            `toml:"weighted"`
	Params        map[string]sweep `toml:"params"`
	ParamsFor     sweepsByLabel    `toml:"params_for"`
	Select        *results.Tuning  `toml:"select"`
	Datasets      []string         `toml:"datasets"`
	PublishedAs   string           `toml:"published_as"`
	Command       []string         `toml:"command"`
	Depends       []string         `toml:"depends"`
	Deterministic bool             `toml:"deterministic"`
	Partial       bool             `toml:"partial"`
}

type tableKeys struct {
	results.Table
	Digits  *int  `toml:"digits"`
	Percent bool  `toml:"percent"`
	Notes   *bool `toml:"notes"`
}

// valuesKeys name a file of the values that a paper printed.
type valuesKeys struct {
	Path   string      `toml:"path"`
	Source string      `toml:"source"`
	Scale  paper.Scale `toml:"scale"`
}

type publishedKeys struct {
	valuesKeys
	Rounding results.Rounding `toml:"rounding"`
	Summary  results.Summary  `toml:"summary"`
	Runs     int              `toml:"runs"`
}

type reportKeys struct {
	Columns *int `toml:"columns"`
}

// Slurm is the [slurm] of a spec. An empty field leaves the choice to the cluster.
type Slurm struct {
	Partition string `toml:"partition"`
	Time      string `toml:"time"`
	Memory    string `toml:"memory"`
	Account   string `toml:"account"`
	// Tasks is the size of the job array, and CPUs the processors of each task.
	Tasks int `toml:"tasks"`
	CPUs  int `toml:"cpus"`
	// Options are further arguments of sbatch.
	Options []string `toml:"options"`
}

// Load reads the spec at a path, or else the built-in spec of that name. It
// refuses an unknown key, name or parameter, with its place and the nearest
// valid one. It loads no dataset and runs nothing.
func Load(pathOrName string) (*Spec, error) {
	// A folder is no spec: it may be the output of the built-in one of its name.
	info, err := os.Stat(pathOrName)
	if err != nil || info.IsDir() {
		name := strings.TrimSuffix(pathOrName, ".toml")
		switch {
		case slices.Contains(BuiltIns(), name) && (name == pathOrName || err != nil):
			return loadBuiltIn(name)
		case err == nil:
			return nil, fmt.Errorf("%s is a folder; name the .toml file in it", pathOrName)
		case errors.Is(err, fs.ErrNotExist) && name == pathOrName && filepath.Base(name) == name:
			return nil, fmt.Errorf("there is no file %s, and it is an %w", name, suggest.Unknown("experiment", name, BuiltIns()))
		}
		return nil, err
	}
	text, err := os.ReadFile(pathOrName)
	if err != nil {
		return nil, err
	}
	path, err := filepath.Abs(pathOrName)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if strings.Trim(name, ".") == "" {
		return nil, fmt.Errorf("%s: the file's name names the results folder; rename it to NAME.toml", pathOrName)
	}
	s, err := parse(name, pathOrName, text, &files{dir: filepath.Dir(path)})
	if err != nil {
		return nil, err
	}
	s.path = path
	if err := s.checkNamesOn(runtime.GOOS); err != nil {
		return nil, err
	}
	return s, nil
}

// Name returns the name of the spec's results folder.
func (s *Spec) Name() string { return s.name }

// Title returns the spec's title, or else its name.
func (s *Spec) Title() string { return s.outline.Title }

// Slurm returns the spec's cluster settings.
func (s *Spec) Slurm() Slurm { return s.file.Slurm }

// Commands returns the external programs that the spec runs, with their arguments.
func (s *Spec) Commands() [][]string {
	var commands [][]string
	for _, a := range s.file.Algorithms {
		if a.Command != nil {
			commands = append(commands, a.Command)
		}
	}
	return commands
}
