package results

import (
	"encoding/json"
	"errors"
	"fmt"
)

// The storage formats. Each record is written in the oldest one that can hold it.
const (
	// Format is that of results, and of plans that need nothing newer.
	Format = 1
	// NewestFormat adds extensions, and plans with users' own colorers or with options for single tasks and graphs.
	NewestFormat = 2
)

// Errors for a record that cannot be read, however often it is tried.
var (
	ErrMalformed   = errors.New("malformed record")
	ErrNewerFormat = errors.New("written by a newer colorfleet")
)

// StoreRecord identifies a store, which hosts may reach by different addresses.
type StoreRecord struct {
	Format int    `json:"format"`
	ID     string `json:"id"`
}

// DecodeStore reads a store's record.
func DecodeStore(data []byte) (*StoreRecord, error) {
	var s StoreRecord
	if err := decode(data, &s, Format); err != nil {
		return nil, err
	}
	if s.ID == "" {
		return nil, fmt.Errorf("%w: it has no id", ErrMalformed)
	}
	return &s, nil
}

// decode reads the format number first, since a newer record may have any shape.
func decode[T StoreRecord | Sweep | Extension | Result](data []byte, record *T, newest int) error {
	var head struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	if head.Format > newest {
		return fmt.Errorf("%w: it has format %d and this version reads up to %d, so upgrade", ErrNewerFormat, head.Format, newest)
	}
	if head.Format < 1 {
		return fmt.Errorf("%w: it has no format number", ErrMalformed)
	}
	if err := json.Unmarshal(data, record); err != nil {
		return fmt.Errorf("%w: %w", ErrMalformed, err)
	}
	return nil
}
