package verify

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/buildinfo"
	"github.com/commbench/commbench/results"
)

// checkCopies holds the folder's copies of its inputs against the manifest. It
// returns the checksum of each sound copy, by its path in the spec.
func (c *checker) checkCopies() map[string]string {
	checksums := map[string]string{}
	for _, input := range c.stored.Manifest.Spec.Inputs {
		// compareInputs reports a copy that the manifest puts outside the folder.
		if !filepath.IsLocal(input.Copy) {
			continue
		}
		path := filepath.Join(c.stored.Dir, filepath.FromSlash(input.Copy))
		checksum, err := checksumOf(path)
		if err != nil {
			c.differ("%s: the copy cannot be read: %v", input.Copy, err)
		} else if checksum != input.SHA256 && !differsInLineEnds(path, input.SHA256) {
			c.differ("%s: the copy has checksum %s, the manifest %s", input.Copy, short(checksum), short(input.SHA256))
		} else {
			checksums[input.Path] = checksum
			c.Copies++
			continue
		}
		c.advise("put the original of a damaged copy back, or get the folder again from its author")
	}
	return checksums
}

func checksumOf(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	return buildinfo.Checksum(file)
}

// differsInLineEnds reports whether a file has the checksum with other line
// ends, which version control may have changed.
func differsInLineEnds(path, checksum string) bool {
	content, _ := os.ReadFile(path) // An unreadable file has no such checksum.
	unix := withUnixLineEnds(content)
	windows := bytes.ReplaceAll(unix, []byte("\n"), []byte("\r\n"))
	return checksum == fmt.Sprintf("%x", sha256.Sum256(unix)) || checksum == fmt.Sprintf("%x", sha256.Sum256(windows))
}

func withUnixLineEnds(text []byte) []byte {
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
}

// compareInputs makes sure that the rerun reads the files that the manifest lists.
func (c *checker) compareInputs(fresh []results.Input, copies map[string]string) {
	unlisted := slices.Clone(fresh)
	for _, then := range c.stored.Manifest.Spec.Inputs {
		i := slices.IndexFunc(unlisted, func(now results.Input) bool { return now.Path == then.Path && now.Copy == then.Copy })
		if i < 0 {
			// An earlier release took the output of a command for one of its inputs.
			report := c.differ
			if c.otherProgram && copies[then.Path] != "" && isInACommand(c.stored.Manifest, then.Path) {
				report = c.note
			}
			report("%s: the spec has no input %q with the copy %q", results.ManifestFile, then.Path, then.Copy)
			continue
		}
		now := unlisted[i]
		unlisted = slices.Delete(unlisted, i, i+1)
		if now.SHA256 == then.SHA256 || now.SHA256 == copies[then.Path] {
			continue
		}
		c.leaveUnchecked("file %s: the folder has checksum %s, but the file that was read %s", then.Path, short(then.SHA256), short(now.SHA256))
		if copies[then.Path] != "" {
			c.advise("--inputs %s reads the folder's own copies", filepath.Join(c.stored.Dir, "inputs"))
		} else {
			c.advise("--inputs DIR says where the spec's files are, as they were when it ran")
		}
	}
	for _, now := range unlisted {
		// An earlier release listed fewer of the files that a command reads.
		const text = "file %s: the spec reads it, but %s has no checksum of it"
		if copied, err := checksumOf(filepath.Join(c.stored.Dir, now.Copy)); c.otherProgram && (err != nil || copied == now.SHA256) {
			c.note(text, now.Path, results.ManifestFile)
		} else {
			c.differ(text, now.Path, results.ManifestFile)
			c.advise("if a command writes %s and does not read it, remove it and verify again", now.Path)
		}
	}
}

func isInACommand(m *results.Manifest, path string) bool {
	return slices.ContainsFunc(m.Algorithms, func(a results.Algorithm) bool { return strings.Contains(strings.Join(a.Command, " "), path) })
}
