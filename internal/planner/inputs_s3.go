package planner

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/objstore"
	"github.com/colorfleet/colorfleet/results"
)

// objects adds what bucket/key, bucket/folder or bucket/glob names.
func (f *finder) objects(ctx context.Context, location string) error {
	name, pattern, _ := strings.Cut(location, "/")
	bucket, err := f.Bucket(name)
	if err != nil {
		return err
	}
	keys, err := f.matchingKeys(ctx, bucket, pattern)
	if err != nil {
		return err
	}
	// Workers compare with what Stat says, which a listing may spell otherwise.
	inputs, err := ledger.AskAll(ctx, keys, func(ctx context.Context, key string) (input Input, err error) {
		err = f.Retry(ctx, func() error {
			info, err := bucket.Stat(ctx, key)
			input.Graph = results.Graph{Bucket: name, Key: key, Size: info.Size, ETag: info.ETag, Modified: info.Modified.UTC()}
			return err
		})
		return input, err
	})
	if err != nil {
		return err
	}
	for _, input := range inputs {
		f.add(input)
	}
	return nil
}

func (f *finder) matchingKeys(ctx context.Context, bucket objstore.Store, pattern string) ([]string, error) {
	prefix := pattern
	if first := strings.IndexAny(pattern, globCharacters); first >= 0 {
		prefix = pattern[:first]
	}
	matched := make(map[string]bool)
	folder := strings.TrimPrefix(strings.TrimSuffix(pattern, "/")+"/", "/")
	// passedOver gives the reason for each folder that is left out.
	passedOver := make(map[string]string)
	err := f.Each(ctx, bucket, prefix, func(object objstore.Info) {
		parent, name := path.Split(object.Key)
		if fits, _ := doublestar.Match(pattern, object.Key); fits || object.Key == pattern || strings.HasPrefix(object.Key, folder) {
			if matched[object.Key] = true; name == results.StoreKey {
				passedOver[parent] = "a colorfleet store"
			}
		} else if fits, _ := doublestar.Match(pattern, path.Dir(object.Key)); fits && parent != "" {
			passedOver[parent] = "a folder; ** also matches what is in folders"
		}
	})
	if errors.Is(err, objstore.ErrRefused) && prefix == pattern && prefix != folder {
		// A public bucket may let anyone read, and no one list.
		return []string{pattern}, nil
	}
	if err != nil {
		return nil, err
	}
	if matched[pattern] {
		return []string{pattern}, nil
	}
	if len(matched) == 0 && !doublestar.ValidatePattern(pattern) {
		return nil, fmt.Errorf("%s/%s: %w", bucket, pattern, doublestar.ErrBadPattern)
	}
	for _, folder := range slices.Sorted(maps.Keys(passedOver)) {
		f.skip(bucket.String()+"/"+folder, passedOver[folder])
		if matched[folder+results.StoreKey] {
			maps.DeleteFunc(matched, func(key string, _ bool) bool { return strings.HasPrefix(key, folder) })
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(matched)), func(key string) bool {
		return f.skips(bucket.String() + "/" + key)
	}), nil
}
