package runner

import (
	"os"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/lazy"
)

var (
	// secretName matches our own settings, and the names under which other tools keep the same credentials.
	secretName = lazy.Regexp(`(?i)^(AWS|COLORFLEET|MINIO|MC_HOST|RCLONE)_|(^|_)(S3|REDIS|REDISCLI|VALKEY|VALKEYCLI|TOKEN)(_|$)|SECRET|PASSWORD|PASSWD|ACCESS_KEY`)
	// secretValue matches an address that may hold a password, whatever its variable is called.
	secretValue = lazy.Regexp(`rediss?://|://[^/\s]*:[^/\s]*@`)
)

// withoutSecrets returns the environment for a child, which reads strangers' files and starts users' programs.
// It keeps all else, since programs need their libraries' paths, licenses and OpenMP settings.
func withoutSecrets() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, value, _ := strings.Cut(variable, "=")
		return secretName().MatchString(name) || secretValue().MatchString(value)
	})
}
