package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// stageInterval is how often the time of a stage is shown anew.
const stageInterval = 200 * time.Millisecond

// stages shows, in one line of a terminal, what a command is doing and the time
// that it has taken. It stands in for the command's stderr, so that a note takes
// the place of that line.
type stages struct {
	terminal io.Writer // nil if there is none
	start    time.Time

	mutex sync.Mutex
	stage string // empty while nothing is shown
	width int    // of the line on the screen
	timer *time.Timer
}

// showStages returns the stages of a command, which show nothing unless its
// stderr is a terminal. The caller must end them before it prints its results.
func showStages(cmd *cobra.Command) *stages {
	s := &stages{start: time.Now()}
	if f, ok := cmd.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		s.terminal = f
		cmd.SetErr(s)
	}
	return s
}

func (s *stages) begin(stage string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stage = stage
	s.draw()
}

func (s *stages) end() { s.begin("") }

func (s *stages) draw() {
	if s.terminal == nil {
		return
	}
	s.erase()
	if s.stage == "" {
		return
	}
	line := fmt.Sprintf("%s (%v)", s.stage, time.Since(s.start).Truncate(time.Second))
	fmt.Fprint(s.terminal, line)
	s.width = len(line)
	s.timer = time.AfterFunc(stageInterval, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.draw()
	})
}

func (s *stages) erase() {
	if s.width > 0 {
		s.timer.Stop()
		fmt.Fprint(s.terminal, "\r"+strings.Repeat(" ", s.width)+"\r")
		s.width = 0
	}
}

// Write prints whole lines above the stage.
func (s *stages) Write(lines []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.erase()
	defer s.draw()
	return s.terminal.Write(lines)
}
