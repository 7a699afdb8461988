package api

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

const linkPath = "/link/"

// Link returns the address that signs a browser in to the server at host:port.
func Link(address, token string) string {
	return "http://" + address + linkPath + url.PathEscape(token)
}

// KeptToken returns the token of a data folder, and makes one the first time.
func KeptToken(dir string) (string, error) {
	path := filepath.Join(dir, "token")
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err = makeToken(path); err == nil {
			text, err = os.ReadFile(path)
		}
	}
	if err != nil {
		return "", err
	}
	token := strings.TrimSpace(strings.TrimPrefix(string(text), "\uFEFF"))
	if token == "" || strings.ContainsFunc(token, unicode.IsControl) {
		return "", fmt.Errorf("%s must hold a token on one line: delete it to have a new one made", path)
	}
	return token, nil
}

// makeToken never leaves a file half written, or open to other users.
func makeToken(path string) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".token") // mode 0600
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = fmt.Fprintln(draft, rand.Text())
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
