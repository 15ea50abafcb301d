package external

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// scriptExtensions mark the files that are the user's own even where they look
// like an installed program.
var scriptExtensions = []string{".py", ".r", ".jl", ".sh", ".pl", ".rb", ".js", ".m", ".jar", ".go", ".awk"}

// written matches a file that a command writes, as in "2>> errors.txt",
// "-o rows.csv", "--output=rows.csv" or "| tee rows.csv".
var written = regexp.MustCompile(`(?:>\s*|[\s;|](?:-o|--out(?:put)?(?:-?file)?|tee(?: -a)?)[\s;=]+)['"]?([^\s;&|()<>'"]+)`)

// stream matches the names of a process's own streams. They look like files when
// the output of commbench is sent to one, as it is under Slurm.
var stream = regexp.MustCompile(`^/dev/(std|fd/)|^/proc/`)

// word matches a quoted text, or else what stands between separators.
var word = regexp.MustCompile(`'[^']*'|"[^"]*"|[^\s;&|()<>=,'"]+`)

func isScript(name string) bool {
	return slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(name)))
}

// namedFiles returns the existing files that the arguments of a command name,
// other than an installed program, which a results folder does not copy.
func namedFiles(args []string, locate func(name string) string) []string {
	var outputs []string
	for _, match := range written.FindAllStringSubmatch(strings.Join(args, ";"), -1) {
		outputs = append(outputs, filepath.Clean(match[1]))
	}
	isInput := func(name string) bool {
		isOutput := filepath.Ext(name) == ".log" || slices.Contains(outputs, filepath.Clean(name))
		if isOutput || stream.MatchString(name) {
			return false
		}
		info, err := os.Stat(locate(name))
		return err == nil && info.Mode().IsRegular()
	}
	var names []string
	for i, arg := range args {
		if i == 0 && !isScript(arg) && (filepath.IsAbs(arg) || filepath.Base(arg) == arg) {
			continue
		}
		names = append(names, filesIn(arg, isInput)...)
		if i > 0 && args[i-1] == "-m" { // The argument is a Python module.
			names = append(names, filesIn(strings.ReplaceAll(arg, ".", "/")+".py", isInput)...)
		}
	}
	return names
}

// filesIn returns the inputs that an argument names: as a whole, as the value of
// an option, or among its words, as in sh -c "python3 mine.py <rows.csv".
func filesIn(arg string, isInput func(name string) bool) []string {
	_, value, _ := strings.Cut(arg, "=")
	for _, name := range []string{arg, value} {
		if isInput(name) {
			return []string{name}
		}
	}
	var names []string
	for _, match := range word.FindAllString(arg, -1) {
		name := strings.Trim(match, `'"`)
		switch {
		case isInput(name) && !isInstalled(name):
			names = append(names, name)
		case name != match:
			names = append(names, filesIn(name, isInput)...)
		}
	}
	return names
}

// isInstalled reports whether a word is the full path of a program.
func isInstalled(name string) bool {
	if !filepath.IsAbs(name) || isScript(name) {
		return false
	}
	_, err := exec.LookPath(name)
	return err == nil
}
