package reading

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/commbench/commbench/internal/shell"
)

// option matches how a reader names an option in a message: by its key in a spec,
// as {{weight}}, or with a value, as {{weight=none}} or {{types=age=numeric}}.
var option = regexp.MustCompile(`\{\{([a-z_]+)(?:=(.*?))?\}\}`)

// Word writes the options in a reader's message as flags, or as the keys of a spec.
func (g *Guide) Word(message string) string {
	if g != nil && g.InSpec {
		message = strings.ReplaceAll(message, "}} {{", "}} and {{")
	}
	return option.ReplaceAllStringFunc(message, func(text string) string {
		m := option.FindStringSubmatch(text)
		if g != nil && g.InSpec {
			return asKey(m[1], m[2])
		}
		return asFlag(m[1], m[2])
	})
}

func asFlag(key, value string) string {
	flag := "--" + cmp.Or(map[string]string{"format": "graph-format", "types": "type"}[key], strings.ReplaceAll(key, "_", "-"))
	switch {
	case value == "" || key == "by_position" && value == "true":
		return flag
	case value[0] == '-' || key == "by_position":
		return flag + "=" + shell.Join(value)
	}
	return flag + " " + shell.Join(value)
}

func asKey(key, value string) string {
	switch at := strings.LastIndex(value, "="); {
	case value == "":
		return "the key " + key
	case key == "by_position":
		return key + " = " + value
	case key == "types" && at >= 0:
		return fmt.Sprintf("types = { %q = %q }", value[:at], value[at+1:])
	}
	return fmt.Sprintf("%s = %q", key, value)
}

// WordAll is [Guide.Word] for notes, which it changes in place.
func (g *Guide) WordAll(notes []string) []string {
	for i, note := range notes {
		notes[i] = g.Word(note)
	}
	return notes
}

// WordError is [Guide.Word] for an error, which may be nil.
func (g *Guide) WordError(err error) error {
	if err == nil || !option.MatchString(err.Error()) {
		return err
	}
	return errors.New(g.Word(err.Error()))
}
