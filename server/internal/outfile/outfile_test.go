package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(name, content string, err error) File {
	return File{Name: name, Write: func(w io.Writer) error {
		_, _ = io.WriteString(w, content)
		return err
	}}
}

func TestAFailureLeavesTheFolderAsItWas(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	if err := WriteAll(dir, text("a", "old", nil)); err != nil {
		t.Fatal(err)
	}
	err := WriteAll(dir, text("a", "new", nil), text("b", "half", errors.New("disk full")))
	if err == nil || !strings.HasSuffix(err.Error(), "b: disk full") {
		t.Errorf("error: %v", err)
	}
	entries, _ := os.ReadDir(dir)
	if content, _ := os.ReadFile(filepath.Join(dir, "a")); len(entries) != 1 || string(content) != "old" {
		t.Errorf("the folder holds %v, and a reads %q", entries, content)
	}
}
