package objstore

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"
)

// askInterval keeps a source that fails, or gives what the service rejects, from being asked for every request.
const askInterval = 3 * time.Second

// sourceError is a failure to get credentials.
type sourceError struct{ error }

// renewer stands between a client and its source of credentials.
type renewer struct {
	source *credentials.Credentials
	// credentials is what the client signs with, or nil. Its lock guards asked, value and err.
	credentials *credentials.Credentials
	asked       time.Time
	value       credentials.Value
	err         error
	// session says that the credentials have a token, and so will lapse.
	session atomic.Bool
}

func newRenewer(source *credentials.Credentials) *renewer {
	r := &renewer{source: source}
	if source != nil {
		r.credentials = credentials.New(r)
	}
	return r
}

// reject has the source asked again, whatever it says of its credentials' life.
func (r *renewer) reject() {
	if r.source != nil {
		r.source.Expire()
	}
}

func (r *renewer) due() bool {
	return r.asked.IsZero() || time.Since(r.asked) > askInterval && (r.err != nil || r.source.IsExpired())
}

func (r *renewer) IsExpired() bool { return r.err != nil || r.due() }

func (r *renewer) Retrieve() (credentials.Value, error) { return r.RetrieveWithCredContext(nil) }

func (r *renewer) RetrieveWithCredContext(cc *credentials.CredContext) (credentials.Value, error) {
	if r.due() {
		value, err := r.source.GetWithContext(cc)
		if errors.Is(err, context.Canceled) {
			return value, err
		}
		r.asked, r.value, r.err = time.Now(), value, err
		r.session.Store(value.SessionToken != "")
	}
	if r.err != nil {
		return r.value, sourceError{r.err}
	}
	return r.value, nil
}
