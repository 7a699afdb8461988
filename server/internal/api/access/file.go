package access

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxTokenFile = 4 << 10

// Variable names the environment variable that overrides a role's kept token.
func (r Role) Variable() string {
	if r == Viewer {
		return "CAIRN_VIEW_TOKEN"
	}
	return "CAIRN_TOKEN"
}

// Given returns the token that the environment gives a role, or "".
func (r Role) Given() string { return strings.TrimSpace(os.Getenv(r.Variable())) }

func (r Role) file(dir string) string {
	if r == Viewer {
		return filepath.Join(dir, "view-token")
	}
	return filepath.Join(dir, "token")
}

func (r Role) token(dir string) (string, error) {
	if token := r.Given(); token != "" {
		return token, nil
	}
	return Kept(dir, r)
}

// Kept returns a role's token from a data folder, and makes one the first time.
func Kept(dir string, r Role) (string, error) {
	token, err := readToken(r.file(dir))
	if errors.Is(err, fs.ErrNotExist) {
		if err = Rotate(dir, r); err == nil {
			return readToken(r.file(dir))
		}
	}
	return token, err
}

// readToken also closes to other users a file that an editor has opened to them.
func readToken(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
		_ = file.Chmod(0o600) // a mounted secret or a FAT card has no modes to change
	}
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, textunicode.BOMOverride(encoding.Nop.NewDecoder())), maxTokenFile+1))
	if err != nil {
		return "", err
	}
	token := strings.TrimSpace(string(text))
	if token == "" || len(text) > maxTokenFile || strings.ContainsFunc(token, unicode.IsControl) {
		return "", fmt.Errorf("%s must hold a token on one line: delete it to have a new one made", path)
	}
	return token, nil
}

// Rotate gives a role a new token of 130 random bits. It never leaves the file
// half written, or open to other users.
func Rotate(dir string, role Role) error {
	draft, err := os.CreateTemp(dir, ".token") // mode 0600
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = fmt.Fprintln(draft, rand.Text())
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), role.file(dir))
}
