package main

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestBinutilsReadsEachWordAsItsComment(t *testing.T) {
	objdump, err := exec.LookPath("aarch64-linux-gnu-objdump")
	if err != nil {
		testenv.Missing(t, "aarch64-linux-gnu-objdump, from binutils-aarch64-linux-gnu")
	}
	source, err := os.ReadFile("../neon_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	words := regexp.MustCompile(`WORD \$(\w+)(?: // )?(.*)`).FindAllStringSubmatch(string(source), -1)
	var code []byte
	for _, w := range words {
		bits, err := strconv.ParseUint(w[1], 0, 32)
		if err != nil {
			t.Fatal(err)
		}
		code = binary.LittleEndian.AppendUint32(code, uint32(bits))
	}
	file := filepath.Join(t.TempDir(), "words")
	if err := os.WriteFile(file, code, 0o600); err != nil {
		t.Fatal(err)
	}
	listing, err := exec.CommandContext(t.Context(), objdump, "-D", "-b", "binary", "-m", "aarch64", "--no-show-raw-insn", file).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing)
	}
	read := regexp.MustCompile(`(?m)^ *[0-9a-f]+:\t(\S+)\t(.*)`).FindAllStringSubmatch(string(listing), -1)
	if len(words) == 0 || len(read) != len(words) {
		t.Fatalf("%d words gave %d instructions", len(words), len(read))
	}
	for i, w := range words {
		if got := read[i][1] + " " + read[i][2]; got != w[2] {
			t.Errorf("%s is %q, not %q", w[1], got, w[2])
		}
	}
}
