//go:build unix

package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// withProfile makes an empty home the working directory, and gives it the AWS profile "lab".
func withProfile(t *testing.T, lines string) *Settings {
	home := t.TempDir()
	t.Chdir(home)
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, "")
		}
	}
	t.Setenv("HOME", home)
	t.Setenv("AWS_PROFILE", "lab")
	check(t, os.Mkdir(".aws", 0o700))
	check(t, os.WriteFile(filepath.Join(".aws", "config"), []byte("[profile lab]\n"+lines+"\n"), 0o600))
	return &Settings{}
}

func script(t *testing.T, text string) {
	check(t, os.WriteFile("my keys", []byte("#!/bin/sh\necho >>runs\n"+text+"\n"), 0o700))
}

func sign(t *testing.T, settings *Settings) credentials.Value {
	t.Helper()
	signer, err := settings.credentials(readProfile())
	check(t, err)
	value, err := signer.GetWithContext(nil)
	check(t, err)
	return value
}

func TestCredentialProcessIsRunOnceUnlessItExpires(t *testing.T) {
	for expiry, wantRuns := range map[string]int{
		"": 1,
		fmt.Sprintf(`,"Expiration":%q`, time.Now().Add(time.Hour).Format(time.RFC3339)): 1,
		`,"Expiration":"2001-01-01T00:00:00Z"`:                                          6,
	} {
		settings := withProfile(t, `credential_process = ./my\ keys`)
		script(t, `echo '{"Version":1,"AccessKeyId":"id","SecretAccessKey":"secret"`+expiry+`}'`)
		for range 3 {
			if value := sign(t, settings); value.AccessKeyID != "id" || value.SecretAccessKey != "secret" {
				t.Errorf("got %+v", value)
			}
		}
		if runs, _ := os.ReadFile("runs"); len(runs) != wantRuns {
			t.Errorf("with the expiry %q it was run %d times, want %d", expiry, len(runs), wantRuns)
		}
	}
}

func TestRejectedKeysAreReadAgain(t *testing.T) {
	settings := withProfile(t, "aws_access_key_id = old\naws_secret_access_key = x")
	sign(t, settings)
	check(t, os.WriteFile(filepath.Join(".aws", "credentials"), []byte("[lab]\naws_access_key_id = new\naws_secret_access_key = y\n"), 0o600))
	settings.signer.Expire()
	if value := sign(t, settings); value.AccessKeyID != "new" {
		t.Errorf("got %+v", value)
	}
}

func TestFailingProfileShowsItsError(t *testing.T) {
	for _, c := range []struct{ profile, script, says string }{
		{`credential_process = "./my keys" --role x`, "echo the vault is sealed >&2; exit 3", "exit status 3): the vault is sealed"},
		{`credential_process = "./my keys" --role x`, "echo hush-hush", "did not print JSON"},
		{"credential_process = ./absent", "", "absent"},
		// With no cached login, the portal is never asked.
		{"sso_start_url = http://127.0.0.1:1/\nsso_account_id = 1\nsso_role_name = r", "", "aws sso login"},
		{"aws_access_key_id = half", "", "needs both"},
		{"region = x", "", "no S3 credentials in AWS_ACCESS_KEY_ID"},
	} {
		settings := withProfile(t, c.profile)
		script(t, c.script)
		if _, err := settings.credentials(readProfile()); err == nil || !strings.Contains(err.Error(), c.says) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s: got %v, want %q", c.profile, err, c.says)
		}
	}
}
