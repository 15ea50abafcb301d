package bench

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/commbench/commbench/internal/document"
)

// commit is what a history keeps of a commit.
type commit struct {
	hash, subject string
	time          time.Time
	// number counts the commits along first parents. It is 0 in a shallow clone.
	number int
}

func (c commit) short() string { return c.hash[:min(7, len(c.hash))] }

// describeCommit reads a commit from the repository.
func describeCommit(ctx context.Context, repository, revision string) (c commit, err error) {
	if c.hash, err = resolve(ctx, repository, revision); err != nil {
		return c, err
	}
	log, err := git(ctx, repository, "log", "--no-show-signature", "--first-parent", "--format=%ct %s", c.hash, "--")
	if err != nil {
		return c, err
	}
	ancestors := strings.Split(log, "\n")
	date, subject, _ := strings.Cut(ancestors[0], " ")
	seconds, err := strconv.ParseInt(date, 10, 64)
	if err != nil {
		return c, fmt.Errorf("the date of %s: %w", revision, err)
	}
	// A rebase gives many commits one second, and benchseries keeps only one commit
	// for each time. So each gets a nanosecond more than a parent of the same second.
	tied := 0
	for tied+1 < len(ancestors) && strings.HasPrefix(ancestors[tied+1], date+" ") {
		tied++
	}
	c.subject, c.time = strings.TrimSpace(document.OneLine(subject)), time.Unix(seconds, int64(tied)).UTC()
	shallow, err := git(ctx, repository, "rev-parse", "--is-shallow-repository")
	if shallow == "false" {
		c.number = len(ancestors)
	}
	return c, err
}

// commitRange returns the start of a range A..B, and the commits after it along
// first parents, oldest first.
func commitRange(ctx context.Context, repository, span string) (start string, hashes []string, err error) {
	from, to, ok := strings.Cut(span, "..")
	if !ok || from == "" || strings.HasPrefix(to, ".") {
		return "", nil, fmt.Errorf("--commits %s: want a range of the form A..B, such as v1.0.0..main", span)
	}
	if start, err = resolve(ctx, repository, from); err != nil {
		return "", nil, err
	}
	end, err := resolve(ctx, repository, cmp.Or(to, "HEAD"))
	if err != nil {
		return "", nil, err
	}
	list, err := git(ctx, repository, "rev-list", "--reverse", "--first-parent", start+".."+end, "--")
	if err == nil && list == "" {
		err = fmt.Errorf("--commits %s: the range has no commit; the older revision comes first, and is not part of it", span)
	}
	return start, strings.Fields(list), err
}

// keys returns the configuration keys that record the commit in a role.
func (c commit) keys(role string) [][2]string {
	return [][2]string{
		{role + "-commit", c.hash},
		{role + "-commit-time", c.time.Format(time.RFC3339Nano)},
		{role + "-commit-number", strconv.Itoa(c.number)},
		{role + "-commit-subject", c.subject},
	}
}

// recordedCommit returns the commit that a result of a history has in a role. Only
// the keys of benchseries are required.
func recordedCommit(line *benchfmt.Result, role string) (c commit, err error) {
	key := role + "-commit"
	c.hash, c.subject = line.GetConfig(key), line.GetConfig(key+"-subject")
	if c.hash == "" {
		return c, fmt.Errorf("the result has no %s", key)
	}
	c.number, _ = strconv.Atoi(line.GetConfig(key + "-number")) // 0 is unknown
	if c.time, err = time.Parse(time.RFC3339Nano, line.GetConfig(key+"-time")); err != nil && role == roleCommit {
		return c, fmt.Errorf("%s-time is not a time such as 2006-01-02T15:04:05Z", key)
	}
	return c, nil
}
