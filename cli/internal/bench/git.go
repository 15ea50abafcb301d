package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// git runs git in a folder, and returns what it printed without the last line end.
func git(ctx context.Context, dir string, args ...string) (string, error) {
	out, err := command(ctx, dir, "git", args...)
	return strings.TrimRight(string(out), "\n"), err
}

// resolve returns the hash of the commit that a revision names.
func resolve(ctx context.Context, repository, revision string) (string, error) {
	hash, err := git(ctx, repository, "rev-parse", "--verify", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return "", fmt.Errorf("%s: no such revision here (a shallow clone must fetch it first): %w", revision, err)
	}
	return hash, nil
}

// buildRevision writes the files of a revision into a folder, which it empties
// first, and builds their benchmarks. It only reads the repository.
func (o Options) buildRevision(ctx context.Context, repository, revision, dir string) (*suite, error) {
	hash, err := resolve(ctx, repository, revision)
	if err != nil {
		return nil, err
	}
	if err := os.RemoveAll(dir); err != nil {
		return nil, err
	}
	if err := os.Mkdir(dir, 0o755); err != nil {
		return nil, err
	}
	const archive = "revision.tar"
	if _, err := git(ctx, repository, "archive", "--output="+filepath.Join(dir, archive), hash); err != nil {
		return nil, err
	}
	if _, err := command(ctx, dir, "tar", "-xf", archive); err != nil {
		return nil, err
	}
	return o.build(ctx, revision, dir, dir)
}
