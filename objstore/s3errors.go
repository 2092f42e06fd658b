package objstore

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7"
)

// This file alone decides which errors of S3 pass and which are final.

var (
	// errDenied comes along with ErrRefused when a policy does not allow a request.
	errDenied = errors.New(minio.AccessDenied)
	// errNoBucket comes along with ErrNotFound.
	errNoBucket = errors.New("no such bucket")
	// errStartOver ends a transfer that cannot be resumed. Its caller gets ErrUnavailable.
	errStartOver = errors.New("the transfer must start over")
)

var (
	expiredCodes = []string{"ExpiredToken", "ExpiredTokenException", "TokenRefreshRequired"}
	// Some services say no more than this of a session that they have forgotten.
	unknownKeyCodes = []string{"InvalidAccessKeyId", "InvalidToken", "InvalidTokenId"}
	// These pass although their status is 400.
	passingCodes = []string{
		"RequestTimeout", "IncompleteBody", "BadDigest", "XAmzContentSHA256Mismatch",
		"SlowDown", "Throttling", "ThrottlingException", "RequestLimitExceeded",
	}
	// 499 is nginx's, for a connection that broke.
	passingStatuses = []int{http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests, 499}
)

// hiccup is an ErrUnavailable that the very next request is likely to be spared.
type hiccup struct{ error }

func (h hiccup) Unwrap() error { return h.error }

// reply returns what the service answered, which is empty if it did not.
func reply(err error) minio.ErrorResponse {
	response, _ := errors.AsType[minio.ErrorResponse](err)
	return response
}

// rejectsCredentials reports whether other credentials of the same user could mend an error.
func rejectsCredentials(err error) bool {
	code := reply(err).Code
	return slices.Contains(expiredCodes, code) || slices.Contains(unknownKeyCodes, code) || code == "SignatureDoesNotMatch"
}

// regionInstead returns the region in which an error says that the bucket is, or "".
func regionInstead(err error) string {
	switch response := reply(err); response.StatusCode {
	case http.StatusMovedPermanently, http.StatusTemporaryRedirect, http.StatusBadRequest:
		if !rejectsCredentials(err) && !slices.Contains(passingCodes, response.Code) {
			return response.Region
		}
	}
	return ""
}

// explain gives an error of minio-go its kind, its place and, where one is known, the next step.
func (b *bucket) explain(ctx context.Context, key string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(ctx.Err(), context.Canceled):
		return ctx.Err()
	case errors.Is(err, errStartOver):
		return err
	}
	if response, answered := errors.AsType[minio.ErrorResponse](err); answered {
		return b.explainReply(strings.TrimSuffix(b.String()+"/"+key, "/"), response)
	}
	if source, ok := errors.AsType[sourceError](err); ok {
		return fmt.Errorf("%w: %w: %w", ErrUnavailable, ErrExpired, source)
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		err = request.Err
	}
	err = fmt.Errorf("S3 at %s: %w", b.endpoint.Host, err)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted || errors.Is(err, http.ErrSchemeMismatch) {
		return fmt.Errorf("%w: %w", ErrRefused, err)
	}
	err = fmt.Errorf("%w: %w", ErrUnavailable, err)
	if failed, ok := errors.AsType[*net.OpError](err); ok && (failed.Op == "dial" || failed.Op == "proxyconnect" || failed.Timeout()) {
		return err
	}
	return hiccup{err}
}

func (b *bucket) explainReply(place string, response minio.ErrorResponse) error {
	refused := func(advice string) error { return fmt.Errorf("%w: %s: %w%s", ErrRefused, place, response, advice) }
	switch status, code := response.StatusCode, response.Code; {
	case status == http.StatusNotFound:
		return b.explainMissing(place, response)
	case status == http.StatusPreconditionFailed:
		return fmt.Errorf("%s: %w", place, ErrExists)

	case slices.Contains(expiredCodes, code), slices.Contains(unknownKeyCodes, code) && b.renewer.session.Load() && b.known.found.Load():
		return fmt.Errorf("%w: %w: their session token has expired (%s); a profile is read again by itself, but AWS_SESSION_TOKEN needs a restart",
			ErrUnavailable, ErrExpired, code)
	case code == minio.AccessDenied:
		return fmt.Errorf("%w: %s: %w: check that the S3 credentials have the rights s3:GetObject, s3:PutObject, s3:DeleteObject and s3:ListBucket for this prefix",
			ErrRefused, place, errDenied)
	case code == "RequestTimeTooSkewed":
		return refused(" (set this machine's clock)")
	case status == http.StatusUnauthorized, status == http.StatusForbidden, slices.Contains(unknownKeyCodes, code):
		return fmt.Errorf("%w: %s: %s: check the S3 credentials (AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE) and their rights", ErrRefused, place, code)

	case status == http.StatusNotImplemented, code == minio.BucketAlreadyExists:
		return refused("")
	case status < 300, status >= 500, slices.Contains(passingStatuses, status), slices.Contains(passingCodes, code):
		return hiccup{fmt.Errorf("%w: %s: %w", ErrUnavailable, place, response)}
	case regionInstead(response) != "":
		return refused(fmt.Sprintf(" (the bucket is in the region %q; check AWS_REGION)", response.Region))
	case status <= http.StatusBadRequest:
		return refused(" (check the endpoint, and the region in AWS_REGION)")
	}
	return refused("")
}

// explainMissing believes a 404 only if it is S3's own, and the bucket has not just vanished.
func (b *bucket) explainMissing(place string, response minio.ErrorResponse) error {
	// minio-go makes up a code for a reply that is not S3's XML, but leaves its XMLName empty.
	code := response.Code
	if response.XMLName.Local == "" {
		code = ""
	}
	switch {
	case code == minio.NoSuchKey:
		b.known.found.Store(true)
		return fmt.Errorf("%s: %w", place, ErrNotFound)
	case code == minio.NoSuchUpload:
		return fmt.Errorf("%s: the service has dropped the upload: %w", place, errStartOver)
	case code == minio.NoSuchBucket && !b.known.found.Load():
		return fmt.Errorf("%s: %w: %w", place, ErrNotFound, errNoBucket)
	case code == minio.NoSuchBucket:
		return fmt.Errorf("%w: the bucket %s has vanished", ErrUnavailable, b.name)
	}
	return hiccup{fmt.Errorf("%w: S3 at %s answered 404 (%s), as a proxy does while the service behind it is down",
		ErrUnavailable, b.endpoint.Host, cmp.Or(code, "with no S3 error"))}
}

// startingOver gives errStartOver its kind, once it has ended the retries of a part.
func startingOver(err error) error {
	if errors.Is(err, errStartOver) {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return err
}

// needing names the right that a denied request lacked, where that is not one of the usual.
func needing(right string, store Store, err error) error {
	if errors.Is(err, errDenied) {
		return fmt.Errorf("%w: %s: %w: the S3 credentials lack the right %s", ErrRefused, store, errDenied, right)
	}
	return err
}
