// Package buildinfo identifies the running program and its machine.
package buildinfo

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/commbench/commbench/results"
)

// Version is the release of commbench.
const Version = "1.1.0"

// OpenExecutable opens the file that this process runs. On Linux that holds
// even after a rebuild has replaced it.
func OpenExecutable() (*os.File, error) {
	if f, err := os.Open("/proc/self/exe"); err == nil {
		return f, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}

// Program describes the running program. Its Build is the checksum of the
// executable, so it also covers algorithms that a library user has registered.
var Program = sync.OnceValues(func() (results.Program, error) {
	p := results.Program{Version: Version, Go: runtime.Version(), Dependencies: map[string]string{}}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			p.Dependencies[module.Path] = module.Version
		}
	}
	f, err := OpenExecutable()
	if err == nil {
		p.Build, err = Checksum(f)
	}
	if err != nil {
		return p, fmt.Errorf("cannot read this program to identify its build: %w", err)
	}
	return p, nil
})

// Checksum returns the SHA-256 of a file in hexadecimal, and closes the file.
func Checksum(f io.ReadCloser) (string, error) {
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	_, err := io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// Machine describes this computer. Only Linux tells the processor's name.
func Machine() results.Machine {
	m := results.Machine{OS: runtime.GOOS, Arch: runtime.GOARCH, Cores: runtime.NumCPU()}
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			m.CPU = strings.TrimSpace(value)
			break
		}
	}
	return m
}
