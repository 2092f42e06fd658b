package config

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"
	"gopkg.in/ini.v1"
)

// processTimeout leaves a credential_process time to ask its user.
const processTimeout = 2 * time.Minute

// signerLock is not in Settings, which callers copy.
var signerLock sync.Mutex

// credentials avoids minio-go's chain, which falls back to anonymous in silence.
func (s *Settings) credentials(profile awsProfile) (*credentials.Credentials, error) {
	if s.S3Anonymous {
		return nil, nil
	}
	if s.S3IAM {
		return credentials.NewIAM(""), nil
	}
	fromEnvironment := credentials.NewEnvAWS()
	if found, _ := fromEnvironment.GetWithContext(nil); found.SignerType != credentials.SignatureAnonymous {
		return fromEnvironment, nil
	}
	if !profile.hasCredentials() {
		return nil, fmt.Errorf("no S3 credentials in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, nor in the AWS profile %q; set them, or give --s3-iam or --s3-anonymous", profileName())
	}
	signerLock.Lock()
	defer signerLock.Unlock()
	if s.signer == nil {
		s.signer = credentials.New(&profileSource{})
	}
	_, err := s.signer.GetWithContext(nil)
	return s.signer, err
}

func profileName() string { return cmp.Or(os.Getenv("AWS_PROFILE"), "default") }

// awsProfile is a profile's sections in the two AWS files. One is empty if it is missing.
type awsProfile struct{ config, keys *ini.Section }

func readProfile() awsProfile {
	home, _ := os.UserHomeDir()
	read := func(variable, name string) *ini.File {
		file, err := ini.LoadSources(ini.LoadOptions{AllowNestedValues: true, SpaceBeforeInlineComment: true},
			cmp.Or(os.Getenv(variable), filepath.Join(home, ".aws", name)))
		if err != nil {
			return ini.Empty()
		}
		return file
	}
	config, name := read("AWS_CONFIG_FILE", "config"), profileName()
	section := "profile " + name
	if name == "default" && !config.HasSection(section) {
		section = name
	}
	return awsProfile{config.Section(section), read("AWS_SHARED_CREDENTIALS_FILE", "credentials").Section(name)}
}

func (p awsProfile) get(key string) string {
	return cmp.Or(p.keys.Key(key).String(), p.config.Key(key).String())
}

func (p awsProfile) usesSSO() bool {
	return cmp.Or(p.get("sso_role_name"), p.get("sso_session"), p.get("sso_start_url")) != ""
}

func (p awsProfile) hasCredentials() bool {
	return p.usesSSO() || cmp.Or(p.get("aws_access_key_id"), p.get("credential_process")) != ""
}

// profileSource reads the profile again when its credentials near their end. Those that state none
// last until the service rejects them; minio-go's own source would get them anew for each request.
type profileSource struct {
	renewAt time.Time
}

func (p *profileSource) IsExpired() bool { return !p.renewAt.IsZero() && time.Now().After(p.renewAt) }

func (p *profileSource) Retrieve() (credentials.Value, error) { return p.RetrieveWithCredContext(nil) }

func (p *profileSource) RetrieveWithCredContext(cc *credentials.CredContext) (value credentials.Value, err error) {
	profile := readProfile()
	for _, section := range []*ini.Section{profile.keys, profile.config} {
		id, secret := section.Key("aws_access_key_id").String(), section.Key("aws_secret_access_key").String()
		if id != "" && secret != "" {
			p.renewAt = time.Time{}
			return credentials.NewStaticV4(id, secret, section.Key("aws_session_token").String()).GetWithContext(cc)
		}
	}
	switch command := profile.get("credential_process"); {
	case profile.usesSSO():
		value, err = credentials.NewFileAWSCredentials("", "").GetWithContext(cc)
	case command != "":
		value, err = runCredentialProcess(command)
	default:
		err = errors.New("it needs both aws_access_key_id and aws_secret_access_key")
	}
	if err != nil {
		return value, fmt.Errorf("no S3 credentials from the AWS profile %q: %w", profileName(), err)
	}
	if p.renewAt = value.Expiration; !p.renewAt.IsZero() {
		p.renewAt = p.renewAt.Add(-min(time.Until(p.renewAt)/5, 5*time.Minute))
	}
	return value, nil
}

// runCredentialProcess uses the shell, as Amazon's SDK does. minio-go knows no quotes, and refuses a command of one word.
func runCredentialProcess(command string) (credentials.Value, error) {
	ctx, cancel := context.WithTimeout(context.Background(), processTimeout)
	defer cancel()
	process := exec.CommandContext(ctx, "sh", "-c", command)
	if runtime.GOOS == "windows" {
		process = exec.CommandContext(ctx, "cmd.exe", "/C", command)
	}
	process.WaitDelay = time.Second
	output, err := process.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return credentials.Value{}, fmt.Errorf("its credential_process failed (%w): %.500s", err, strings.TrimSpace(string(exit.Stderr)))
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return credentials.Value{}, fmt.Errorf("its credential_process: %w", err)
	}
	// The output is never shown, since it may hold the secret.
	value := credentials.Value{SignerType: credentials.SignatureV4}
	if json.Unmarshal(output, &value) != nil || value.AccessKeyID == "" || value.SecretAccessKey == "" {
		return credentials.Value{}, errors.New("its credential_process did not print JSON with AccessKeyId, SecretAccessKey and, if any, an Expiration such as 2030-01-31T12:00:00Z")
	}
	return value, nil
}
