package shard

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Shards are the complete records of all the shards of one run.
type Shards struct {
	Run Run
	// Paths names the record of each shard, in order.
	Paths []string
	// Cached is what each record says of its shard's cache.
	Cached []Cached
}

// A survey is what one pass over a record shows.
type survey struct {
	path string
	header
	end *trailer // nil if the record is cut short
}

// OpenAll checks the records that paths name, or hold as folders. Its error
// has a line for each shard that is missing, cut short or from another run.
func OpenAll(paths []string) (*Shards, error) {
	files, err := recordFiles(paths)
	if err != nil {
		return nil, err
	}
	var surveys []survey
	var faults []error
	for _, path := range files {
		if s, err := surveyRecord(path); err != nil {
			faults = append(faults, err)
		} else {
			surveys = append(surveys, s)
		}
	}
	if len(surveys) == 0 {
		return nil, errors.Join(append(faults, fmt.Errorf("no record of a shard is in %s", strings.Join(paths, ", ")))...)
	}
	run := commonest(surveys, func(s survey) (header, bool) { return header{Run: s.Run, Shard: Shard{Count: s.Count}}, true })
	input := commonest(surveys, func(s survey) (string, bool) {
		if s.end == nil || s.Run != run.Run || s.Count != run.Count {
			return "", false
		}
		return s.end.Input, true
	})
	shards := &Shards{Run: run.Run, Paths: make([]string, run.Count), Cached: make([]Cached, run.Count)}
	for _, s := range surveys {
		if err := shards.admit(s, input); err != nil {
			faults = append(faults, fmt.Errorf("shard %v (%s) %w", s.Shard, s.path, err))
		}
	}
	if err := errors.Join(append(faults, shards.missing())...); err != nil {
		return nil, err
	}
	return shards, nil
}

func (all *Shards) admit(s survey, input string) error {
	if s.Count != len(all.Paths) {
		return fmt.Errorf("is from another run: the others are of %d shards", len(all.Paths))
	}
	earlier := all.Paths[s.Index-1]
	all.Paths[s.Index-1] = s.path
	switch {
	case s.Run != all.Run:
		return fmt.Errorf("is from another run: it ran %q, and the others %q",
			s.Command+" "+s.Settings, all.Run.Command+" "+all.Run.Settings)
	case s.end == nil:
		return errors.New("is cut short: run it again")
	case s.end.Input != input:
		return errors.New("is from another run: it read other curves than the others")
	case earlier != "":
		return fmt.Errorf("is there twice: also as %s", earlier)
	}
	all.Cached[s.Index-1] = s.end.Cached
	return nil
}

// missing names the shards that have no record, as a job array would.
func (all *Shards) missing() error {
	var numbers []string
	for i, path := range all.Paths {
		if path == "" {
			numbers = append(numbers, strconv.Itoa(i+1))
		}
	}
	switch len(numbers) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("shard %s/%d is missing", numbers[0], len(all.Paths))
	}
	return fmt.Errorf("shards %s of %d are missing", strings.Join(numbers, ","), len(all.Paths))
}

// commonest returns the key that most surveys have.
func commonest[K comparable](surveys []survey, key func(survey) (K, bool)) (best K) {
	votes := map[K]int{}
	for _, s := range surveys {
		if k, ok := key(s); ok {
			if votes[k]++; votes[k] > votes[best] {
				best = k
			}
		}
	}
	return best
}

func recordFiles(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			files = append(files, filepath.Clean(path))
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if ok, _ := filepath.Match("shard-*-of-*"+recordExtension, e.Name()); ok {
				files = append(files, filepath.Join(path, e.Name()))
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}

// openRecord reads a record's header. The caller closes the file.
func openRecord(path string) (*os.File, *json.Decoder, header, error) {
	var h header
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, h, err
	}
	decoder := json.NewDecoder(file)
	switch {
	case decoder.Decode(&h) != nil || h.Format != recordFormat || !h.valid():
		err = fmt.Errorf("%s is not the record of a shard", path)
	case h.Version != recordVersion:
		err = fmt.Errorf("%s has version %d, which needs a later twocover", path, h.Version)
	default:
		return file, decoder, h, nil
	}
	file.Close()
	return nil, nil, h, err
}

func surveyRecord(path string) (survey, error) {
	file, decoder, h, err := openRecord(path)
	if err != nil {
		return survey{}, err
	}
	defer file.Close()
	s := survey{path: path, header: h}
	for n := int64(0); ; n++ {
		var line recordLine[json.RawMessage]
		if decoder.Decode(&line) != nil || line.Result == nil {
			if line.End != nil && line.End.Results == n && !decoder.More() {
				s.end = line.End
			}
			return s, nil
		}
	}
}

// Results yields the first result of each shard, then the second of each, and
// so on. For shards of one result an input, that is the order of the input.
func Results[T any](shards *Shards) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var zero T
		var open []*json.Decoder
		for _, path := range shards.Paths {
			file, decoder, _, err := openRecord(path)
			if err != nil {
				yield(zero, err)
				return
			}
			defer file.Close()
			open = append(open, decoder)
		}
		for ; len(open) > 0; open = open[1:] {
			var line recordLine[T]
			if err := open[0].Decode(&line); err != nil {
				yield(zero, fmt.Errorf("reading a shard's record: %w", err))
				return
			}
			if line.Result != nil {
				if !yield(*line.Result, nil) {
					return
				}
				open = append(open, open[0])
			}
		}
	}
}
