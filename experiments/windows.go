package experiments

import (
	"errors"
	"fmt"
	"regexp"
)

// deviceName matches the names that Windows reserves, with or without an extension.
var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|(com|lpt)[1-9¹²³])(\.|$)`)

// checkNamesOn refuses a name that the given system cannot give to the results
// folder, or to the files of a table or figure.
func (s *Spec) checkNamesOn(system string) error {
	var faults []error
	check := func(at place, name string) {
		if system == "windows" && deviceName.MatchString(name) {
			faults = append(faults, s.source.errorAt(at.at("name"), fmt.Errorf("%q is reserved for a device on Windows; set another name", name)))
		}
	}
	check(place{}, s.name)
	for i, table := range s.outline.Tables {
		check(place{section: "table", index: i}, table.Name)
	}
	for i, figure := range s.outline.Figures {
		check(place{section: "figure", index: i}, figure.Name)
	}
	return errors.Join(faults...)
}
