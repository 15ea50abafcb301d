package experiments

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/external"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/buildinfo"
)

// command is an external algorithm at one setting of its parameters.
type command struct {
	program external.Program
	// key covers the arguments, the executable and the files, so that an edited
	// script gets no stale result.
	key string
	// code is the executable, the scripts and the files in depends. Any other file
	// that the arguments name may be one that the program writes.
	code []snapshot
}

// snapshot is the state of a file when the plan was made.
type snapshot struct {
	path, checksum string
	modified       time.Time
}

func takeSnapshot(path string) (snapshot, error) {
	info, err := os.Stat(path)
	if err != nil {
		return snapshot{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return snapshot{}, err
	}
	checksum, err := buildinfo.Checksum(file)
	return snapshot{path, checksum, info.ModTime()}, err
}

// checkUnchanged fails if the command is no longer the one that its key stands
// for.
func (c *command) checkUnchanged() error {
	for _, then := range c.code {
		if info, err := os.Stat(then.path); err == nil && info.ModTime().Equal(then.modified) {
			continue
		}
		if now, err := takeSnapshot(then.path); err != nil || now.checksum != then.checksum {
			return fmt.Errorf("%s changed while the experiment ran; run it again", filepath.Base(then.path))
		}
	}
	return nil
}

// commands makes the commands of one plan. It reads each file once, however
// many points of a sweep name it.
type commands struct {
	from      *files
	made      map[commandID]*command
	snapshots map[string]snapshot // by path
}

type commandID struct {
	entry     *algorithmKeys
	arguments string
}

func newCommands(from *files) *commands {
	return &commands{from: from, made: map[commandID]*command{}, snapshots: map[string]snapshot{}}
}

// get returns the command of an entry with the given parameters, on the dataset
// of a label.
func (c *commands) get(keys *algorithmKeys, params catalog.Values, label string) (*command, error) {
	args := external.Fill(keys.Command, params, label)
	id := commandID{keys, strings.Join(args, "\x00")}
	if made := c.made[id]; made != nil {
		return made, nil
	}
	program := external.Program{Args: keys.Command, Executable: args[0], Dir: c.from.dir, Partial: keys.Partial}
	if filepath.Base(args[0]) != args[0] {
		program.Executable = c.from.locate(args[0])
	}
	if _, err := os.Stat(program.Dir); errors.Is(err, os.ErrNotExist) {
		program.Dir = "" // It is a results folder without copied inputs.
	}
	parts := append([]string{strconv.FormatBool(keys.Partial)}, keys.Command...)
	if external.TakesDataset(keys.Command, params) {
		parts = append(parts, label)
	}
	var code []snapshot
	for _, name := range slices.Concat(keys.Depends, namedFiles(args, c.from)) {
		// Opening the file makes it one of the spec's inputs.
		file, err := c.from.open(name)
		if err != nil {
			return nil, err
		}
		_ = file.Close()
		state, err := c.snapshot(c.from.locate(name))
		if err != nil {
			return nil, err
		}
		parts = append(parts, name, state.checksum)
		if isScript(name) || slices.Contains(keys.Depends, name) {
			code = append(code, state)
		}
		if moved, ok := c.from.moved[name]; ok && !filepath.IsLocal(name) {
			program.Moved = append(program.Moved, name, moved)
		}
	}
	// A program that is not installed fails its own runs, and no others.
	if path, err := exec.LookPath(program.Executable); err == nil {
		if state, err := c.snapshot(path); err == nil {
			parts = append(parts, state.checksum)
			code = append(code, state)
		}
	}
	c.made[id] = &command{program, digest(parts...), code}
	return c.made[id], nil
}

func (c *commands) snapshot(path string) (snapshot, error) {
	if state, ok := c.snapshots[path]; ok {
		return state, nil
	}
	state, err := takeSnapshot(path)
	if err == nil {
		c.snapshots[path] = state
	}
	return state, err
}

// planCommand checks that a cell's program can run on a graph, and notes all that
// identifies it there.
func (p *Plan) planCommand(c, graph int, data *datasets.Dataset) error {
	cell, planned := &p.manifest.Cells[c], &p.cells[c][graph]
	keys, label := p.spec.algorithms[cell.Algorithm].keys, p.manifest.Datasets[cell.Dataset].Label
	hidden := withheld(data, p.spec.datasets[cell.Dataset].recipe.Source)
	shown, err := without(data.Graph, hidden)
	if err != nil {
		return err
	}
	if err := external.CheckGraph(external.Fill(keys.Command, planned.params, label), shown); err != nil {
		return err
	}
	if planned.command, err = p.commands.get(keys, planned.params, label); err != nil {
		return err
	}
	planned.method = planned.command.key + "\x00" + hidden
	// On a later graph, the number that goes with a seed changes with the repetitions.
	if first := p.numberOf(task{c, graph * cell.RunsPerGraph()}); first > 1 && external.TakesRepetition(keys.Command, planned.params) {
		planned.method += "\x00" + strconv.Itoa(first)
	}
	return nil
}

// numberOf returns the {repetition} of a run. Those with other seeds follow the
// reported ones, since a program may take that number for its seed.
func (p *Plan) numberOf(t task) int {
	if cell := &p.manifest.Cells[t.cell]; p.manifest.Algorithms[cell.Algorithm].Judges != "" {
		return cell.Runs + t.repetition + 1
	}
	return t.repetition + 1
}

// without returns g less the attribute of a name.
func without(g *graph.Graph, name string) (*graph.Graph, error) {
	return g.WithAttributes(slices.DeleteFunc(slices.Clone(g.Attributes()), func(a *graph.Attribute) bool { return a.Name() == name })...)
}

// withheld returns the attribute in use that external programs do not get: the
// truth, unless the spec itself lists it in use. Only a built-in dataset uses
// its truth unasked.
func withheld(data *datasets.Dataset, source datasets.Source) string {
	inUse := slices.ContainsFunc(data.Graph.Attributes(), func(a *graph.Attribute) bool { return a.Name() == data.TruthName })
	if data.Truth == nil || !inUse || slices.ContainsFunc(source.Use, func(name string) bool { return strings.EqualFold(name, data.TruthName) }) {
		return ""
	}
	return data.TruthName
}
