//go:build unix

package outfile

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestOnlyAFileIsReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(syscall.Mkfifo("pipe", 0o600), os.Mkdir("folder", 0o700), os.WriteFile("file", nil, 0o600), os.Symlink("file", "link")); err != nil {
		t.Fatal(err)
	}
	write := text("", "new", nil).Write
	for path, cause := range map[string]string{"pipe": "a pipe", "folder": "a folder", "folder/": "a folder", "absent/": "a folder"} {
		if err := Write(path, write); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", path, err)
		}
	}
	err := Write("link", write)
	if content, _ := os.ReadFile("file"); string(content) != "new" {
		t.Errorf("the link's file reads %q: %v", content, err)
	}
}
